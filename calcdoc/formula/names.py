"""Greek letters in names, and names that are nearly the same."""

import re

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega"
GREEK = dict(zip(_LOWER.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {word.capitalize(): letter.upper() for word, letter in GREEK.items()}
_WORDS = {letter: word for word, letter in GREEK.items()}


def spelled_out(name: str) -> str:
    """`γ_b` and `γb` as `gamma_b`."""
    if name[:1] not in _WORDS:
        return name
    return _WORDS[name[0]] + ("_" + name[1:].lstrip("_") if name[1:] else "")


def near_miss(typed: str, name: str) -> bool:
    """The same but for case and punctuation or, in three letters or more, for one slip."""
    one, other = (
        re.sub(r"[\W_]", "", spelled_out(word)).casefold().replace("lambda", "lam")
        for word in (typed, name)
    )
    if one == other:
        return True
    if max(len(one), len(other)) < 3:
        return False
    start = next(
        (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b),
        min(len(one), len(other)),
    )
    one, other = one[start:], other[start:]
    swapped = one[:2] == other[:2][::-1] and one[2:] == other[2:]
    return swapped or one[1:] == other[1:] or one[1:] == other or one == other[1:]
