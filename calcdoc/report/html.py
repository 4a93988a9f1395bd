"""The document through the Jinja templates, and as one self-contained HTML file."""

import base64
import re
import traceback
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from html import unescape
from pathlib import Path
from typing import Any, Protocol

from markupsafe import Markup

from ..engine.job import Job
from ..faults import Problem, brief
from ..text import Text
from ..typeset.boxes import Box
from ..typeset.fonts import is_invisible, no_glyph
from ..typeset.svg import SvgWriter
from .document import Document
from .look import Look
from .pictures import prepared
from .wording import Wording
from .working import Formulas


class Medium(Protocol):
    def drawing(self, box: Box, css_class: str) -> str:
        """The HTML that stands for a box."""

    def page_of(self, anchor: str) -> str:
        """The HTML for the number of the page that an anchor is on."""

    def picture(self, data: bytes, kind: str) -> str:
        """The URL that stands for a picture."""


def build_document(
    job: Job, look: Look, lang: str, digest: str, front: bool | None = None
) -> Document:
    formulas = Formulas(
        look.typesetter,
        Wording(lang, look.office),
        look.formula_width,
        job.settings.substitution == "quantities",
    )
    return Document(job, formulas, digest, front)


def render(
    document: Document,
    look: Look,
    medium: Medium,
    files: Mapping[str, bytes],
    template: str = "report.html",
    only: str | None = None,
) -> str:
    wording = document.wording

    def say(text: Text | str, *values: object) -> Markup:
        """A user's or a method's `Text`, or a key of the catalogue."""
        return wording.html(text if isinstance(text, Text) else wording.text(text, *values))

    def draw(box: Box | Text | None, css_class: str = "m") -> Markup:
        return (
            Markup(medium.drawing(box, css_class))
            if isinstance(box, Box)
            else say(box)
            if box
            else Markup()
        )

    def picture(name: str) -> str:
        data, kind, words = prepared(name, files[name], look.text_families())
        document.picture_words += words
        return medium.picture(data, kind)

    helpers: dict[str, Callable[..., Any]] = {
        "say": say,
        "widest": _widest,
        "page_of": lambda anchor: Markup(medium.page_of(anchor)),
        "measure": lambda words, size: look.typesetter.text(words, size).width,
        "draw": draw,
        "picture": picture,
        "plain": wording.plain,
        "word": wording.word,
    }
    try:
        html = look.environment.get_template(template).render(
            helpers, doc=document, lang=wording.lang, only=only
        )
        return html.replace("\u2028", "\n").replace("\u2029", "\n")  # no font draws these
    except Problem:
        raise
    except Exception as error:
        if look.office is None:
            raise
        raise _template_problem(error) from None


def _widest(rows: Iterable[object], field: str) -> float:
    cells = (getattr(row, field, None) for row in rows)
    return max((cell.width for cell in cells if isinstance(cell, Box)), default=0.0)


def _template_problem(error: Exception) -> Problem:
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename.endswith(".html")
    ]
    where = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else "?"
    return Problem(
        f"the template at {where} failed: {brief(error)}. Mend it, or remove it to use ours.",
        f"テンプレート {where} でエラーが起きました（{brief(error)}）。修正するか、削除して標準のものを使ってください。",
    )


def visible_characters(html: str, look: Look) -> set[str]:
    """Raises `Problem` if no font has one of them."""
    characters = set(unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", "", html, flags=re.S)))
    invisible = {c for c in characters if is_invisible(c) or unicodedata.category(c) == "Zs"}
    faces = look.typesetter.fonts.fallbacks
    if missing := sorted(
        c for c in characters - invisible if not any(face.find(c) for face in faces)
    ):
        raise no_glyph("".join(missing))
    return characters


class Screen:
    def __init__(self) -> None:
        self.svg = SvgWriter()

    def drawing(self, box: Box, css_class: str) -> str:
        return self.svg.drawing(box, css_class)

    def page_of(self, anchor: str) -> str:
        return f'<a class="page" href="#{anchor}">→</a>'

    def picture(self, data: bytes, kind: str) -> str:
        return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def standalone_html(document: Document, look: Look, files: Mapping[str, bytes]) -> str:
    screen = Screen()
    html = render(document, look, screen, files)
    characters = visible_characters(html, look) | set("0123456789")
    faces = "".join(
        f"@font-face{{font-family:{family};{descriptors}src:url({screen.picture(face.subset(characters=characters), 'font/ttf')})}}"
        for family, descriptors, face in look.faces(characters)
    )
    policy = "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'\">"
    css = (faces + look.families() + look.css).replace("</", "<\\/")
    html = html.replace("</head>", f"{policy}<style>{css}</style></head>", 1)
    return html.replace("</body>", screen.svg.definitions() + "</body>", 1)


def fragment_html(document: Document, look: Look, section: str | None) -> str:
    """The working alone, for a notebook or the local page. Its styles reach nothing outside it."""
    screen = Screen()
    html = render(document, look, screen, {}, "fragment.html", section)
    rules = look.css[look.css.index("/* calc */") : look.css.index("/* end calc */")]
    return f"<div class='calcdoc'><style>.calcdoc{{{rules}}}</style>{html}{screen.svg.definitions()}</div>"
