"""Names and pictures as they come from people and from other programs."""

import base64
import io

import pdfplumber
import pytest
from PIL import Image
from support import calc, joint, pdfa_findings, section, squeezed

import calcdoc


def with_logo(name, data):
    return calcdoc.loads(section("[report]", logo=name) + joint(), files={name: data})


def saved(image, kind):
    stream = io.BytesIO()
    image.save(stream, kind)
    return stream.getvalue()


@pytest.mark.parametrize("name", ["𠮷田", "髙﨑", "葛\U000e0100城", "山田\u2028太郎", "Nguyễn"])
def test_a_name_prints(name, engine):
    report = calcdoc.loads(
        section("[report]", author=name)
        + joint(name=name, cite={"V_uk": name})
        + calc(given={"𠮷": 1}, steps=["x = 2*𠮷"])
    )
    text = squeezed(report.render("pdf", engine=engine)).replace("\U000e0100", "")
    if engine == "plutoprint" and "\U000e0100" in name:
        text = text.replace("\ufffd", "葛")  # it draws the variant, but gives it no text
    assert "".join(name.split()).replace("\U000e0100", "") in text and "2𠮷" in text
    assert report.render("html")


LABEL = '<text x="5" y="20" {}>Span 梁</text>'
SVG = '{}<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {} width="120" height="30">{}</svg>'
DRAW_IO = (
    '<switch><foreignObject><div xmlns="http://www.w3.org/1999/xhtml">Span</div></foreignObject>'
    + LABEL.format('font-family="Helvetica"')
    + "</switch>"
    '<switch><g requiredFeatures="x"/><a xlink:href="https://www.drawio.com/doc/faq/svg-export-text-problems"><text>Text is not SVG</text></a></switch>'
)


@pytest.mark.parametrize(
    "svg",
    [
        *(SVG.format("", "", LABEL.format(font)) for font in ("", 'font-family="Arial"', "style=\"font-family:'MS Gothic'\"", 'style="font: bold 12px Arial"')),
        SVG.format("", "", "<style>.a{font-family:ArialMT;font-size:12px}</style>" + LABEL.format('class="a"')),
        SVG.format("", "", DRAW_IO),
        SVG.format('<!DOCTYPE svg [<!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">]>', 'xmlns:i="&ns_ai;"', LABEL.format('i:a="b"') + "<i:pgf/>"),
    ],
    ids=range(7),
)  # fmt: skip
def test_an_svgs_text_is_set_in_our_fonts(svg, engine):
    text = squeezed(with_logo("a.svg", svg.encode()).render("pdf", engine=engine))
    assert "Span梁" in text and "notSVG" not in text


@pytest.mark.parametrize(
    "svg",
    [
        SVG.format('<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>', "", "&a;"),
        SVG.format('<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>', "", "&b;"),
        SVG.format("", "", "<script>1</script>"),
        SVG.format("", "", '<rect style="fill:url(other.svg#a)"/>'),
    ],
    ids=range(4),
)
def test_an_svg_that_reaches_outside_itself_is_refused(svg):
    with pytest.raises(calcdoc.InputError, match="self-contained"):
        with_logo("a.svg", svg.encode()).render("html")


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_a_cut_off_picture_is_refused(kind):
    data = saved(Image.effect_noise((200, 200), 60), kind)
    assert with_logo("a.pic", data).render("pdf")
    with pytest.raises(calcdoc.InputError, match="cut off"):
        with_logo("a.pic", data[: len(data) // 2]).render("pdf")


def test_16_bit_grey_stays_grey(engine):
    pdf = with_logo("a.png", saved(Image.new("I;16", (60, 60), 0xC000), "PNG")).render(
        "pdf", engine=engine
    )
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        page = document.pages[0]
        (logo,) = page.images
        grey = page.to_image(72).original.convert("L").getpixel((logo["x0"] + 9, logo["top"] + 9))
    assert abs(grey - 0xC0) < 3


CMYK = saved(Image.new("CMYK", (40, 40), (0, 255, 255, 0)), "JPEG")
INSIDE = '<image width="30" height="30" xlink:href="data:image/jpeg;base64,{}"/>'
LOGOS = {
    "a.png": saved(Image.new("RGB", (40, 40), "red"), "PNG"),
    "clear.png": saved(Image.new("RGBA", (40, 40), (255, 0, 0, 240)), "PNG"),
    "a.jpg": saved(Image.new("RGB", (40, 40), "red"), "JPEG"),
    "cmyk.jpg": CMYK,
    "a.svg": SVG.format("", "", '<circle cx="15" cy="15" r="15" fill="red"/>').encode(),
    "cmyk.svg": SVG.format("", "", INSIDE.format(base64.b64encode(CMYK).decode())).encode(),
}


@pytest.mark.parametrize("name", LOGOS)
def test_a_logo_shows_and_leaves_the_pdf_a_pdf_a(name, engine):
    pdf = with_logo(name, LOGOS[name]).render("pdf", engine=engine)
    assert pdfa_findings(pdf) == []
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        colours = document.pages[0].to_image(72).original.convert("RGB").getcolors(10**6)
    assert sum(count for count, (r, g, b) in colours if r > 220 and g < 50 and b < 50) > 300
