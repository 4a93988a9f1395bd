"""Typeset, full-width and IME characters as the ASCII that they stand for, and as no other."""

import re
import unicodedata
from functools import lru_cache

_RAISED_DIGITS = "[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
_RAISED = re.compile(rf"([⁻⁺]?{_RAISED_DIGITS}(?:[.·˙．]{_RAISED_DIGITS})?)(?=(\d)?)")
# Before NFKC, which would make a letter of º and a space of ˚.
_LOOKALIKES = str.maketrans({"º": "°", "˚": "°", "ｰ": "ー", "｡": "。", "､": "、"})
_SIGNS = str.maketrans(
    {"×": "*", "·": "*", "⋅": "*", "・": "*", "∙": "*", "÷": "/", "′": "'", "’": "'", "、": ","}
    | {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "!="}
    | dict.fromkeys("−‐‑‒–—―", "-")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff", "")
)
_IME_MINUS = re.compile(r"(?<![ぁ-ヿ])ー")
_IME_POINT = re.compile(r"(?<=[0-9])。(?=[0-9])")
_IN_A_NAME = re.compile(r"[^\W\d][\w']*$")


def is_mark(character: str) -> bool:
    """Whether NFKC would make a digit or a letter of what is not one: ①, ₂, ½, ⁿ."""
    tag = unicodedata.decomposition(character).partition(" ")[0]
    return character not in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺º" and (
        tag == "<super>" or (bool(tag) and unicodedata.category(character) == "No")
    )


def _power(raised: re.Match[str]) -> str:
    # The space keeps k²5 from becoming k^25.
    return "^" + re.sub("[·˙．]", ".", raised[1]) + (" " if raised[2] else "")


def normalised(text: str) -> str:
    """A mark is left as it is, to be refused, unless it numbers a name: W① and x₁ are W1 and x1."""
    return text if text.isascii() else _normalised(text)


@lru_cache(maxsize=16384)
def _normalised(text: str) -> str:
    done = run = ""
    for character in _RAISED.sub(_power, text.translate(_LOOKALIKES)):
        if character.isascii() or not is_mark(character):
            run += character
            continue
        done, run = done + unicodedata.normalize("NFKC", run), ""
        folded = unicodedata.normalize("NFKC", character)
        name = _IN_A_NAME.search(done[-60:])
        done += folded if folded.isdecimal() and name and name[0][0].isalpha() else character
    done = (done + unicodedata.normalize("NFKC", run)).translate(_SIGNS)
    return _IME_POINT.sub(".", _IME_MINUS.sub("-", done))
