"""A unit as people type it: `N/mm2`, `N/㎟`, `kNm`, `kN-m`, `kN・m`, `Mpa`, `in.`, `psf`."""

import re
from functools import lru_cache

from ...faults import Problem, brief
from ..characters import normalised
from .known import ATOMS, NONE, PRINTED, Powers, Unit, as_force, unit_of

_ALIASES = (
    {atom: atom for atom in ATOMS}
    | {normalised(printed): atom for atom, printed in PRINTED.items()}
    | {"ton": "t", "tonf": "tf", "tonne": "t", "トン": "t", "kips": "kip", "sec": "s"}
    | {
        "度": "deg",
        "degree": "deg",
        "degrees": "deg",
        "radian": "rad",
        "radians": "rad",
        "με": "ppm",
    }
    # A pound is a force to a structural engineer, and a gal is no gallon.
    | {"lb": "lbf", "lbs": "lbf", "gal": "Gal", "inches": "inch", "feet": "ft", "foot": "ft"}
)
_WORDS: dict[str, Powers] = {word: ((atom, 1),) for word, atom in _ALIASES.items()} | {
    word: ((force, 1), (length, -power))
    for word, force, length, power in (
        ("plf", "lbf", "ft", 1), ("psf", "lbf", "ft", 2), ("pcf", "lbf", "ft", 3), ("pci", "lbf", "inch", 3),
        ("klf", "kip", "ft", 1), ("ksf", "kip", "ft", 2), ("kcf", "kip", "ft", 3),
    )
}  # fmt: skip
# Case is forgiven only where it cannot turn milli into mega, or a letter into a unit.
_ANY_CASE = {
    word.lower(): powers
    for word, powers in _WORDS.items()
    if len(word) > 1 and word not in ("mm", "MN", "MPa", "min", "um")
}
_ONE_READING = {"MM": "mm", "M": "m", "MPA": "MPa", "Mpa": "MPa", "mpa": "MPa"}
_FORCE_BY_LENGTH = re.compile(r"([kKM]?N|kgf?|tf?|KGF|TF)(mm|cm|m|MM|CM|M)")
_FACTOR = re.compile(
    r"\s*([^\W\d]+|°C|[%‰°])(?:(?<=[iIfF][nNtT])\.)?(?:(?:\^|\*\*)?\(?(-?[1-9])\)?(?![0-9]))?"
    r"(?:[-.](?=[^\W\d])|\s*\*?)"
)


@lru_cache(maxsize=4096)
def read_unit(text: str) -> Unit:
    plain = normalised(text).strip() if len(text) <= 40 else "?"
    if plain in ("", "-", "1"):
        return NONE
    above, *below = plain.split("/")
    powers = [] if above.strip() in ("1", "") and below else _factors(above, text)
    for part in (part.strip() for part in below):
        bracketed = part.startswith("(") and part.endswith(")")
        factors = _factors(part[1:-1] if bracketed else part, text)
        if len(factors) > 1 and not bracketed:
            raise Problem(
                f'the unit "{text}" can be read in two ways. Put its denominator in brackets.',
                f"単位「{text}」は2通りに読めます。分母を括弧でくくってください。",
            )
        powers += [(atom, -power) for atom, power in factors]
    return unit_of(tuple(powers))


def unit_or_none(text: str) -> Unit | None:
    """None for what is no unit, and for the "-" of a pure number."""
    try:
        unit = read_unit(text)
    except Problem:
        return None
    return unit if unit.powers else None


def _factors(part: str, whole: str) -> list[tuple[str, int]]:
    factors: list[tuple[str, int]] = []
    position = 0
    while match := _FACTOR.match(part, position):
        word, power = match[1], int(match[2] or 1)
        if joined := _FORCE_BY_LENGTH.fullmatch(word):
            force, word = unit_of(_word(joined[1], whole)), joined[2]
            if power != 1 and as_force(force) is not force:
                raise Problem(
                    f'"{whole}" may be a mass or a force times a length, or a stress without its "/". Write it like kg*m2, kgf*m2 or kgf/m2.',
                    f"「{whole}」は質量とも力とも、「/」の抜けた応力度とも読めます。kg*m2、kgf*m2、kgf/m2 のように書いてください。",
                )
            factors += as_force(force).powers
        if word == "k" and re.match(r"k\s*[-*./]\s*(ft|in)", whole):
            word = "kip"
        if not (powers := _word(word, whole)):
            break
        factors += [(atom, own * power) for atom, own in powers]
        position = match.end()
    if re.search(r"°\s*F|degF", part):
        raise Problem(
            "°F is not read. Convert it to °C: (F - 32)/1.8 for a temperature, and F/1.8 for a difference.",
            "°F は読めません。°C に換算してください（温度は (F - 32)/1.8、温度差は F/1.8）。",
        )
    if position < len(part) or not factors:
        raise Problem(
            f'unknown unit "{brief(whole)}". Write one such as mm, m, kN, kN*m, N/mm2, kgf/cm2, % or deg.',
            f"単位「{brief(whole)}」は読めません。mm, m, kN, kN*m, N/mm2, kgf/cm2, %, deg などで書いてください。",
        )
    return factors


def _word(word: str, whole: str) -> Powers:
    if word == "M" and whole != whole.upper():  # beside small letters it may be mega
        return ()
    return _WORDS.get(_ONE_READING.get(word, word)) or _ANY_CASE.get(word.lower(), ())
