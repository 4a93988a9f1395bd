"""Boxes as SVG that needs no font: outlines to see, and transparent text to find and copy."""

from functools import lru_cache
from html import escape

from ..assets import FONTS
from .boxes import Box, Run, Shape, walk
from .fonts import Face, Segment
from .glyphs import math_italic


def _path(segments: list[Segment] | tuple[Segment, ...], digits: int = 2) -> str:
    return "".join(
        f"{s[0]}{' '.join(f'{round(float(v), digits):g}' for v in s[1:])}" for s in segments
    )


def _colour(grey: float | None) -> str:
    return (
        "none"
        if grey is None
        else "currentColor"
        if not grey
        else f"#{round(grey * 255):02x}" + f"{round(grey * 255):02x}" * 2
    )


class SvgWriter:
    """Drawings share their glyphs: put `definitions()` once on the page that holds them."""

    def __init__(self) -> None:
        self.glyphs: dict[str, tuple[Face, int]] = {}
        self.parts: list[str] = []
        self.words = ""

    def drawing(self, box: Box, css_class: str = "") -> str:
        role, content = self._drawn(box)
        return (
            f'<svg class="{css_class}" {role} width="{box.width:.2f}pt" height="{box.height:.2f}pt" '
            f'viewBox="0 {-box.ascent:.2f} {box.width:.2f} {box.height:.2f}" style="vertical-align:{-box.descent:.2f}pt;overflow:visible" '
            f'fill="currentColor">{content}</svg>'
        )

    def _drawn(self, box: Box) -> tuple[str, str]:
        """Its role for a screen reader, and its content."""
        self.parts, self.words = [], ""
        walk(box, self)
        return f'role="img" aria-label="{escape(self.words[:300])}"', "".join(self.parts)

    def definitions(self) -> str:
        paths = (
            f'<path id="{key}" d="{_outline(face, glyph)}"/>'
            for key, (face, glyph) in self.glyphs.items()
        )
        return f'<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs>{"".join(paths)}</defs></svg>'

    def enter(self, box: Box, x: float, y: float) -> None:
        if box.link:
            self.parts.append(f'<a href="#{escape(box.link)}">')

    def leave(self, box: Box) -> None:
        if box.link:
            self.parts.append("</a>")

    def shape(self, shape: Shape, x: float, y: float) -> None:
        self.parts.append(_shape(shape, x, y))

    def run(self, run: Run, x: float, y: float) -> None:
        self.words += run.text
        uses, advance = [], 0.0
        for glyph in run.glyphs:
            key = f"{run.face.name}-{glyph}".replace("STIXTwo", "")
            self.glyphs[key] = run.face, glyph
            uses.append(f'<use href="#{key}" x="{advance:.3f}"/>')
            advance += run.face.glyph(glyph).advance
        size = f"{run.size:g}"
        turn = " rotate(-90)" if run.upward else ""
        fill = f' fill="{_colour(run.grey)}"' if run.grey else ""
        self.parts.append(
            f'<g transform="translate({x:.2f} {-y:.2f}){turn}"><g transform="scale({size} -{size})"{fill}>{"".join(uses)}</g>'
            f'<text font-size="{size}" textLength="{advance * run.size:.2f}" fill-opacity="0">{escape(run.text)}</text></g>'
        )


class LiveSvg(SvgWriter):
    """For a page that has our fonts. One text element is laid out far sooner, and values keep their marks."""

    def _drawn(self, box: Box) -> tuple[str, str]:
        self.parts, self.spans = [], list[str]()
        walk(box, self)
        return 'role="presentation"', f"{''.join(self.parts)}<text>{''.join(self.spans)}</text>"

    def enter(self, box: Box, x: float, y: float) -> None:
        mark = escape(box.mark).replace("\t", "&#9;")
        self.spans += [f'<tspan data-mark="{mark}">'] if mark else []

    def leave(self, box: Box) -> None:
        self.spans += ["</tspan>"] if box.mark else []

    def run(self, run: Run, x: float, y: float) -> None:
        fill = f' fill="{_colour(run.grey)}"' if run.grey else ""
        place = f'x="{x:.2f}" y="{-y:.2f}" font-size="{run.size:g}"'
        if not run.upward and (text := _as_text(run.face, run.glyphs, run.text)):
            verdict = " data-verdict" * (text in ("OK", "NG"))
            self.spans.append(
                f'<tspan class="{run.face.name}" {place}{fill}{verdict}>{text}</tspan>'
            )
            return
        self.spans.append(f'<tspan {place} fill="none">{escape(run.text)}</tspan>')
        turn = f"rotate(-90 {x:.2f} {-y:.2f}) " if run.upward else ""
        for glyph in run.glyphs:
            place = f"{turn}matrix({run.size:g} 0 0 {-run.size:g} {x:.2f} {-y:.2f})"
            self.parts.append(f'<path transform="{place}" d="{_outline(run.face, glyph)}"{fill}/>')
            x += run.size * run.face.glyph(glyph).advance


@lru_cache(maxsize=4096)
def _as_text(face: Face, glyphs: tuple[int, ...], text: str) -> str:
    """ "" if no characters give these glyphs, as with a stretched bracket, or the font is a user's."""
    spellings = (text, "".join(map(math_italic, text))) if face.path.parent == FONTS else ()
    return next((escape(x) for x in spellings if tuple(map(face.find, x)) == glyphs), "")


@lru_cache(maxsize=4096)
def _outline(face: Face, glyph: int) -> str:
    return _path(face.outline(glyph), 3)


def _shape(shape: Shape, x: float, y: float) -> str:
    stroke = (
        ""
        if shape.stroke is None
        else f' stroke="{_colour(shape.stroke)}" stroke-width="{shape.line_width:g}"'
    )
    dashes = (
        f' stroke-dasharray="{" ".join(f"{dash:.2f}" for dash in shape.dashes)}"'
        if shape.dashes
        else ""
    )
    return f'<path transform="matrix(1 0 0 -1 {x:.2f} {-y:.2f})" d="{_path(tuple(shape.segments))}" fill="{_colour(shape.fill)}"{stroke}{dashes}/>'
