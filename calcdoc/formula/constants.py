"""A constant with a unit. In a tree it is a symbol whose name is its own text: `20 mm`, or `20[m]`."""

import re
from collections.abc import Container, Iterable
from functools import lru_cache

from ..faults import Problem
from .units.known import Unit
from .units.typed import read_unit, unit_or_none

_NEVER_UNITS = ("from", "to", "step", "for", "against", "and", "or")
_BRACKETED = re.compile(r"\s*\[([^\[\]]{1,40})\]")
# In 20 mm-5, the minus sign is no power.
_RUN = re.compile(r"\s*((?:[^\W\d]|°C|‰)(?:[\w*/^()°]|-(?=[^\W\d])|(?<=[\^(])-){0,39})")
_PARTS = re.compile(r"([-+0-9.e]+) ?\[?(.*?)\]?")
_WORD = re.compile(r"[^\W\d]\w*")


def is_constant(name: str) -> bool:
    return "0" <= name[:1] <= "9"


@lru_cache(maxsize=4096)
def constant(name: str) -> tuple[str, Unit]:
    """Its number, as it is spelled, and its unit."""
    parts = _PARTS.fullmatch(name)
    assert parts
    return parts[1], read_unit(parts[2])


def unit_after(text: str, position: int) -> tuple[str, int]:
    """The unit that follows a number, as it goes into the constant's name, and where it ends."""
    if bracketed := _BRACKETED.match(text, position):
        read_unit(bracketed[1])
        return f"[{bracketed[1].strip()}]", bracketed.end()
    run = _RUN.match(text, position)
    if not run or run[1] in _NEVER_UNITS:
        return "", position
    for end in range(run.end(), run.start(1), -1):
        unit = text[run.start(1) : end]
        whole = not re.match(r"[\w'.(]", text[end : end + 1]) and unit.count("(") == unit.count(")")
        if whole and unit[-1] not in "*/^-(" and unit_or_none(unit):
            if re.match(r"\s*(\^|\*\*)", text[end:]):
                break
            return f" {unit}", end
    return "", position


def refuse_clashes(constants: Iterable[str], names: Container[str]) -> None:
    """`2 t` may be two tonnes, or twice the thickness."""
    for name in constants:
        number, _, unit = name.partition(" ")
        for word in _WORD.findall(unit) if "[" not in name else ():
            if word in names:
                raise Problem(
                    f'in "{name}", "{word}" may be a unit or the name {word}. Put the unit in brackets, {number}[{unit}], or write * before the name.',
                    f"「{name}」の「{word}」は単位とも変数とも読めます。単位であれば {number}[{unit}] のように角括弧でくくり、変数であれば前に * を書いてください。",
                )
