"""The PDF. This is the one module that touches WeasyPrint, and its internal image interface.

A formula is an `<img>` whose entry in WeasyPrint's image cache draws straight into the page. The
finisher then adds the fonts, links and attachments that those drawings need.
"""

import contextlib
import hashlib
import io
import logging
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from html import escape
from typing import Any, NamedTuple

import pydyf

from ...faults import Problem, brief
from ...system import pango_hint
from ...typeset.boxes import Box
from ...typeset.fonts import Face, no_glyph
from ...typeset.pdf import PdfWriter
from ..outline.report import Outline
from .html import visible_characters
from .look import Look
from .writer import Pages

_PIXELS_PER_POINT = 4 / 3
_VARIANT = "pdf/a-3b"
_PAGE_NUMBER = Box(19, 7, 0)
_ONE_AT_A_TIME = threading.Lock()  # Pango and WeasyPrint's log are shared by all threads


class Attachment(NamedTuple):
    name: str
    data: bytes
    media_type: str
    relationship: str  # PDF/A-3: Source, Data or Supplement


# It is given the digest of each page's content, which is known only at the very end.
Attach = Callable[[list[str]], list[Attachment]]


def _weasyprint() -> Any:
    try:
        # It prints advice of its own when Pango is missing, and warns of a machine without fonts.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import weasyprint
    except OSError as error:
        raise Problem(
            f"a PDF needs the Pango library, which did not load ({brief(error)}). Install it: {pango_hint()}",
            f"PDF の作成に必要な Pango ライブラリを読み込めません（{brief(error)}）。次の方法でインストールしてください: {pango_hint()}",
        ) from None
    return weasyprint


class _Drawing:
    """It keeps the operators and not the box, which is many times their size."""

    def __init__(self, box: Box, paper: "_Paper") -> None:
        self.paper = paper
        self.extent = box._replace(items=())
        self.operators, self.links = paper.writer.drawing(box)

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, float]:
        sizes = self.extent.width, self.extent.height
        width, height = (max(size, 0.1) * _PIXELS_PER_POINT for size in sizes)
        return width, height, width / height

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        scale = _PIXELS_PER_POINT
        stream.transform(a=scale, d=-scale, f=self.extent.ascent * scale)
        stream.stream.append(self.operators)
        point = stream.ctm.transform_point
        for target, (left, bottom, right, top) in self.links:
            self.paper.links.append((stream, target, (*point(left, bottom), *point(right, top))))


class _Paper:
    def __init__(self) -> None:
        self.writer = PdfWriter()
        self.cache: dict[str, Any] = {}
        self.allowed: dict[str, tuple[bytes, str]] = {}
        self.links: list[tuple[Any, str, tuple[float, ...]]] = []
        self.page_references: list[tuple[str, _Drawing]] = []

    def _image(self, drawing: _Drawing, css_class: str) -> str:
        url = f"drawing:{len(self.cache)}"
        self.cache[url] = drawing
        style = f' style="vertical-align:{-drawing.extent.descent:.1f}pt"' * (css_class == "m")
        return f'<img class="{css_class}" src="{url}"{style}>'

    def drawing(self, box: Box, css_class: str) -> str:
        return self._image(_Drawing(box, self), css_class)

    def page_of(self, anchor: str) -> str:
        """Room for a page number. CSS's target-counter would lay out its page a second time."""
        self.page_references.append((anchor, _Drawing(_PAGE_NUMBER, self)))
        return self._image(self.page_references[-1][1], "page")

    def number_pages(self, pages: list[Any], look: Look) -> None:
        numbers = {a: n for n, page in reversed(list(enumerate(pages, 1))) for a in page.anchors}
        for anchor, drawing in self.page_references:
            digits = look.typesetter.text(str(numbers.get(anchor, "–")), 9)
            items = [(_PAGE_NUMBER.width - digits.width, 0, digits)]
            link = anchor if anchor in numbers else ""
            drawing.operators, drawing.links = self.writer.drawing(
                _PAGE_NUMBER._replace(items=items, link=link)
            )

    def picture(self, data: bytes, kind: str) -> str:
        url = f"held:{hashlib.sha256(data).hexdigest()[:16]}"
        self.allowed[url] = data, kind
        return url


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.failures: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if (
            record.levelno >= logging.ERROR
            or "glyph" in str(record.msg)
            or "cannot be loaded" in str(record.msg)
        ):
            self.failures.append(record.getMessage())


@contextlib.contextmanager
def _strictly() -> Iterator[None]:
    """WeasyPrint only logs a picture that it could not draw. That must fail the build."""
    logger, handler = logging.getLogger("weasyprint"), _Complaints()
    logger.addHandler(handler)
    try:
        with _ONE_AT_A_TIME:
            yield
    finally:
        logger.removeHandler(handler)
    if handler.failures:
        cause = handler.failures[0][:200]
        raise Problem(
            f"the page could not be drawn: {cause}. A report may use only the pictures and fonts that its input names.",
            f"ページを描画できません（{cause}）。計算書に使える画像とフォントは、入力ファイルで指定したものだけです。",
        )


def write_pdf(outline: Outline, look: Look, files: Mapping[str, bytes], attach: Attach) -> bytes:
    weasyprint = _weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    paper = _Paper()
    writer = Pages(outline, look, paper, files)
    html = writer.render("report.html")
    characters = visible_characters(html + escape(writer.picture_words), look)
    faces = {f"font:{index}": entry for index, entry in enumerate(look.faces(characters))}
    css = "".join(
        f"@font-face{{font-family:{family};{descriptors}src:url({url})}}"
        for url, (family, descriptors, _) in faces.items()
    )

    class AllowList(URLFetcher):
        def __init__(self) -> None:
            self._fail_on_errors = False

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:image/"):
                return URLFetcher(allowed_protocols=("data",)).fetch(url)
            if url not in faces and url not in paper.allowed:
                raise ValueError("the input does not name it")
            data, kind = (
                (faces[url][2].path.read_bytes(), "font/ttf")
                if url in faces
                else paper.allowed[url]
            )
            return URLFetcherResponse(url, data, {"Content-Type": kind})

    def finish(rendered: Any, pdf: pydyf.PDF) -> None:
        _refuse_foreign_fonts(rendered, [face for _, _, face in faces.values()])
        pages = [
            item for item in pdf.objects if isinstance(item, dict) and item.get("Type") == "/Page"
        ]
        _object(pdf, _object(pdf, pages[0]["Resources"])["Font"]).update(
            paper.writer.embed_fonts(pdf)
        )
        _add_links(pdf, pages, paper)
        _attach(pdf, attach([_page_digest(_object(pdf, page["Contents"])) for page in pages]))

    with _strictly():
        fonts, fetcher = FontConfiguration(), AllowList()
        sheet = weasyprint.CSS(
            string=css + look.families() + look.css, font_config=fonts, url_fetcher=fetcher
        )
        page = weasyprint.HTML(string=html, url_fetcher=fetcher, base_url="held:/")
        laid_out = page.render(fonts, stylesheets=[sheet], cache=paper.cache, pdf_variant=_VARIANT)
        paper.number_pages(laid_out.pages, look)
        return laid_out.write_pdf(pdf_variant=_VARIANT, finisher=finish)


def _object(pdf: pydyf.PDF, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def _page_digest(stream: Any) -> str:
    content = b"\n".join(
        item if isinstance(item, bytes) else pydyf._to_bytes(item) for item in stream.stream
    )
    return hashlib.sha256(content.strip()).hexdigest()


def _refuse_foreign_fonts(rendered: Any, ours: list[Face]) -> None:
    """Pango turns to a system font, unasked, for what it takes to be an emoji."""
    counts = {face.face.glyph_count for face in ours}
    for font in rendered.fonts.values():
        if font.glyph_count not in counts:
            raise no_glyph("".join(font.to_unicode.values()))


def _add_links(pdf: pydyf.PDF, pages: list[Any], paper: _Paper) -> None:
    by_stream = {id(_object(pdf, page["Contents"])): page for page in pages}
    for stream, target, corners in paper.links:
        if page := by_stream.get(id(stream)):
            rect = pydyf.Array([round(value, 2) for value in corners])
            link = pydyf.Dictionary(
                {
                    "Type": "/Annot",
                    "Subtype": "/Link",
                    "Rect": rect,
                    "BS": pydyf.Dictionary({"W": 0}),
                    "F": 4,
                    "Dest": pydyf.String(target),
                }
            )
            pdf.add_object(link)
            page.setdefault("Annots", pydyf.Array()).append(link.reference)


def _attach(pdf: pydyf.PDF, attachments: list[Attachment]) -> None:
    """By hand, since WeasyPrint's own come before the pages are final and carry the clock's time."""
    names = pydyf.Array()
    for name, data, kind, relationship in sorted(attachments):
        parameters = pydyf.Dictionary(
            {"Size": len(data), "ModDate": pydyf.String("D:20000101000000Z")}
        )
        content = pydyf.Stream(
            [data],
            {
                "Type": "/EmbeddedFile",
                "Subtype": "/" + kind.replace("/", "#2f"),
                "Params": parameters,
            },
            compress=True,
        )
        pdf.add_object(content)
        title, files = (
            pydyf.String(name),
            pydyf.Dictionary({"F": content.reference, "UF": content.reference}),
        )
        entry = pydyf.Dictionary(
            {
                "Type": "/Filespec",
                "F": title,
                "UF": title,
                "EF": files,
                "AFRelationship": f"/{relationship}",
            }
        )
        pdf.add_object(entry)
        names.extend((title, entry.reference))
    if names:
        pdf.catalog.setdefault("Names", pydyf.Dictionary())["EmbeddedFiles"] = pydyf.Dictionary(
            {"Names": names}
        )
        pdf.catalog["AF"] = pydyf.Array(names[1::2])
