"""Words, stretched brackets and radicals as boxes."""

import itertools
import re
import unicodedata
from functools import cache

import uharfbuzz as hb

from .boxes import BLACK, Box, Item, Run, Shape
from .fonts import Face, Fonts, is_invisible


def math_italic(character: str) -> str:
    """Capital Greek stays upright, as in TeX."""
    if character == "h":
        return "ℎ"
    if character.isascii() and character.isalpha():
        return chr((0x1D434 - 65 if character.isupper() else 0x1D44E - 97) + ord(character))
    return chr(0x1D6FC + ord(character) - 0x3B1) if "α" <= character <= "ω" else character


class Glyphs:
    def __init__(self, fonts: Fonts) -> None:
        self.fonts = fonts
        self.math = fonts.math
        self.constants = {
            c.name: self.math.font.get_math_constant(c) / self.math.em for c in hb.OTMathConstant
        }
        self.word = cache(self._word)
        self.stretched = cache(self._stretched)
        self._digits = {c: self.math.glyph(self.math.find(c)) for c in "0123456789."}

    def _word(
        self,
        text: str,
        size: float,
        italic: bool = False,
        face: Face | None = None,
        grey: float = BLACK,
        upward: bool = False,
    ) -> Box:
        if text and not (italic or face or upward or text.strip("0123456789.")):
            return self._number(text, size, grey)
        if not text.isascii():
            text = re.sub(
                "[\u3041-\u30ff][\u3099\u309a]",
                lambda kana: unicodedata.normalize("NFC", kana[0]),
                text,
            )
        text = "".join(c for c in re.sub("[\n\u2028\u2029]", " ", text) if not is_invisible(c))
        found = [
            (*self.fonts.holding(math_italic(c) if italic else c, face or self._first(c)), c)
            for c in text
        ]
        items: list[Item] = []
        x = top = bottom = overhang = 0.0
        for holder, group in itertools.groupby(found, key=lambda entry: entry[0]):
            entries = list(group)
            glyphs = [holder.glyph(glyph_id) for _, glyph_id, _ in entries]
            run = Run(
                holder,
                size,
                tuple(g.id for g in glyphs),
                "".join(c for _, _, c in entries),
                grey,
                upward,
            )
            items.append((0, x, run) if upward else (x, 0, run))
            x += size * sum(glyph.advance for glyph in glyphs)
            top, bottom = (
                max(top, *(g.top for g in glyphs)),
                min(bottom, *(g.bottom for g in glyphs)),
            )
            overhang = size * glyphs[-1].italic if italic else 0.0
        return Box(x + overhang, size * top, -size * bottom, items, italic=overhang)

    def _number(self, text: str, size: float, grey: float) -> Box:
        """Most words are numbers, and no two are alike."""
        ids, advances, tops, bottoms, _ = zip(*map(self._digits.__getitem__, text), strict=True)
        run = Run(self.math, size, ids, text, grey)
        return Box(size * sum(advances), size * max(tops), -size * min(0, *bottoms), [(0, 0, run)])

    def _first(self, character: str) -> Face:
        """The math font has a few kana, which would not match the rest."""
        return self.math if ord(character) < 0x3000 else self.fonts.mincho

    def _stretched(self, character: str, height: float, size: float) -> Box:
        """The smallest variant that is `height` tall, or else one built from parts."""
        base = self.math.find(character)
        variants = self.math.font.get_math_glyph_variants(base, "TTB")
        needed = height / size * self.math.em
        chosen = next((variant.glyph for variant in variants if variant.advance >= needed), None)
        if chosen is None:
            return self._assembled(base, needed, size)
        glyph = self.math.glyph(chosen)
        return Box(
            size * glyph.advance,
            size * glyph.top,
            -size * glyph.bottom,
            [(0, 0, Run(self.math, size, (chosen,), character))],
        )

    def _assembled(self, base: int, needed: float, size: float) -> Box:
        """Drawn as outlines: as text, each part would be read as a bracket of its own."""
        recipe, _ = self.math.font.get_math_glyph_assembly(base, "TTB")
        least = self.math.font.get_math_min_connector_overlap("TTB")
        for repeats in itertools.count():
            parts = [part for part in recipe for _ in range(repeats if part.flags else 1)]
            total = sum(part.full_advance for part in parts)
            if len(parts) > 1 and total - least * (len(parts) - 1) >= needed:
                break
        most = min(
            min(a.end_connector_length, b.start_connector_length)
            for a, b in itertools.pairwise(parts)
        )
        overlap = min(most, (total - needed) / (len(parts) - 1))
        items: list[Item] = []
        y, scale = 0.0, size / self.math.em
        for part in parts:
            glyph = self.math.glyph(part.glyph)
            outline = [
                (s[0], *(float(v) * size for v in s[1:])) for s in self.math.outline(part.glyph)
            ]
            items.append((0, y - size * glyph.bottom, Shape(outline, fill=BLACK)))
            y += (part.full_advance - overlap) * scale
        return Box(
            size * max(self.math.glyph(part.glyph).advance for part in parts),
            y + overlap * scale,
            0,
            items,
        )
