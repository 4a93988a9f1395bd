"""Boxes as PDF operators, and the subset fonts that they need."""

import hashlib
from typing import Any, NamedTuple

import pydyf

from .boxes import Box, Run, Shape, walk
from .fonts import Face

MARK_TAG = "CalcdocValue"
_OPERATORS = {"M": "m", "L": "l", "C": "c", "Z": "h"}


class Link(NamedTuple):
    target: str
    corners: tuple[float, float, float, float]


class PdfWriter:
    """One for each document. It remembers the glyphs drawn, to embed them at the end."""

    def __init__(self) -> None:
        self.used: dict[Face, dict[int, str]] = {}
        self.keys: dict[Face, str] = {}
        self.parts: list[str] = []
        self.links: list[Link] = []

    def drawing(self, box: Box) -> tuple[bytes, list[Link]]:
        """With the origin on the baseline at the left, in points, y up."""
        self.parts, self.links = ["0 g 0 G"], []
        walk(box, self)
        return "\n".join(self.parts).encode("ascii"), self.links

    def enter(self, box: Box, x: float, y: float) -> None:
        if box.mark:
            self.parts.append(f"/{MARK_TAG} <</Key <{box.mark.encode().hex()}>>> BDC")
        if box.link:
            self.links.append(
                Link(box.link, (x, y - box.descent - 1, x + box.width, y + box.ascent + 1))
            )

    def leave(self, box: Box) -> None:
        if box.mark:
            self.parts.append("EMC")

    def shape(self, shape: Shape, x: float, y: float) -> None:
        self.parts.append(_shape(shape, x, y))

    def run(self, run: Run, x: float, y: float) -> None:
        if run.face not in self.keys:
            self.keys[run.face], self.used[run.face] = f"Math{len(self.keys)}", {}
        self.used[run.face].update(zip(run.glyphs, run.text, strict=True))
        glyphs = "".join([f"{glyph:04x}" for glyph in run.glyphs])
        matrix = "0 1 -1 0" if run.upward else "1 0 0 1"
        text = f"BT /{self.keys[run.face]} {run.size:g} Tf {matrix} {x:.2f} {y:.2f} Tm <{glyphs}> Tj ET"
        self.parts.append(f"{run.grey:g} g {text} 0 g" if run.grey else text)

    def embed_fonts(self, pdf: pydyf.PDF) -> dict[str, Any]:
        """The entries to add to the pages' font resources."""
        return {
            self.keys[face]: _embed(pdf, face, dict(sorted(glyphs.items())))
            for face, glyphs in self.used.items()
        }


def _shape(shape: Shape, x: float, y: float) -> str:
    path = " ".join(
        " ".join(
            [
                *(f"{float(v) + (y if i % 2 else x):.2f}" for i, v in enumerate(s[1:])),
                _OPERATORS[str(s[0])],
            ]
        )
        for s in shape.segments
    )
    if shape.stroke is None:
        return f"q {shape.fill:.2f} g {path} f Q" if shape.fill else f"{path} f"
    dashes = " ".join(f"{dash:.2f}" for dash in shape.dashes)
    fill = "" if shape.fill is None else f"{shape.fill:.2f} g "
    return f"q {fill}{shape.stroke:.2f} G {shape.line_width:.2f} w 1 j [{dashes}] 0 d {path} {'B' if fill else 'S'} Q"


def _added(pdf: pydyf.PDF, item: Any) -> bytes:
    pdf.add_object(item)
    return item.reference


def _embed(pdf: pydyf.PDF, face: Face, glyphs: dict[int, str]) -> bytes:
    program = face.subset(glyphs)
    tag = "".join(chr(65 + byte % 26) for byte in hashlib.sha256(program).digest()[:6])
    name = f"/{tag}+{face.name}"
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": 4,
        "FontBBox": pydyf.Array([-200, -300, 1200, 900]),
        "ItalicAngle": 0,
        "Ascent": 762,
        "Descent": -238,
        "CapHeight": 660,
        "StemV": 80,
        "FontFile2": _added(pdf, pydyf.Stream([program], {"Length1": len(program)}, compress=True)),
    }
    widths = [
        item
        for glyph in glyphs
        for item in (glyph, pydyf.Array([round(face.glyph(glyph).advance * 1000, 2)]))
    ]
    descendant = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": pydyf.Dictionary(
            {
                "Registry": pydyf.String("Adobe"),
                "Ordering": pydyf.String("Identity"),
                "Supplement": 0,
            }
        ),
        "CIDToGIDMap": "/Identity",
        "W": pydyf.Array(widths),
        "FontDescriptor": _added(pdf, pydyf.Dictionary(descriptor)),
    }
    font = {
        "Type": "/Font",
        "Subtype": "/Type0",
        "BaseFont": name,
        "Encoding": "/Identity-H",
        "DescendantFonts": pydyf.Array([_added(pdf, pydyf.Dictionary(descendant))]),
        "ToUnicode": _added(pdf, pydyf.Stream([_to_unicode(glyphs)], compress=True)),
    }
    return _added(pdf, pydyf.Dictionary(font))


def _to_unicode(glyphs: dict[int, str]) -> bytes:
    """An italic V maps to a plain V, so that a search finds it."""
    pairs = [f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>" for glyph, text in glyphs.items()]
    blocks = [pairs[i : i + 100] for i in range(0, len(pairs), 100)]
    lines = [
        "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def",
        "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
        *(line for block in blocks for line in (f"{len(block)} beginbfchar", *block, "endbfchar")),
        "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend",
    ]
    return "\n".join(lines).encode("ascii")
