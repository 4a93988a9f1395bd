"""Units: the ones calcdoc knows, their dimensions, and the working systems.

The pint registry here holds engineering units only. The default one is slow to load, and reads
`ton` as 907 kg and `Nm` as a yarn count.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

import pint

from ..faults import Problem, brief
from .parser import normalised

# Each symbol means the same in pint's default registry; a test holds the two together.
_DEFINITIONS = {
    "kg": "[mass]", "m": "[length]", "s": "[time]", "K": "[temperature]", "rad": "[]",
    "g": "kg/1000", "t": "1000*kg",
    "um": "m/1000000", "mm": "m/1000", "cm": "m/100", "km": "1000*m",
    "inch": "0.0254*m", "ft": "12*inch",
    "min": "60*s", "h": "3600*s", "Hz": "1/s", "delta_degC": "K",
    "N": "kg*m/s**2", "kN": "1000*N", "MN": "1000000*N",
    "kgf": "9.80665*N", "tf": "1000*kgf", "lbf": "0.45359237*kgf", "kip": "1000*lbf",
    "Pa": "N/m**2", "kPa": "1000*Pa", "MPa": "1000*kPa", "GPa": "1000*MPa",
    "psi": "lbf/inch**2", "ksi": "1000*psi", "J": "N*m", "kJ": "1000*J",
    "deg": f"{math.pi!r}/180*rad", "percent": "0.01", "permille": "0.001", "ppm": "0.000001",
}  # fmt: skip
ATOMS = tuple(_DEFINITIONS)
_PRINTED = {
    "deg": "°",
    "percent": "%",
    "permille": "‰",
    "ppm": "µ",
    "um": "µm",
    "inch": "in",
    "delta_degC": "°C",
}
_SPELLINGS = (
    {normalised(printed): atom for atom, printed in _PRINTED.items()}
    | {"ton": "t", "tonf": "tf", "tonne": "t", "トン": "t", "kips": "kip", "sec": "s"}
    | {"度": "deg", "degree": "deg", "degrees": "deg", "radian": "rad", "με": "ppm"}
)
# Case is forgiven only where it cannot turn milli into mega.
_ANY_CASE = {
    atom.lower(): atom
    for atom in ("kN", "kgf", "tf", "kg", "Pa", "kPa", "MPa", "GPa", "psi", "ksi")
}
_FORCE_BY_LENGTH = re.compile(r"([kKM]?N|kgf?|tf?)(mm|cm|m)")
_FACTOR = re.compile(r"\s*([^\W\d]+|°C|[%‰°])(?:(?:\^|\*\*)?\(?(-?[1-9])\)?(?![0-9]))?\s*\*?")
_AS_FORCE = {"kg": "kgf", "t": "tf"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_BASES = ("[mass]", "[length]", "[time]", "[temperature]")

Dimension = tuple[Fraction, ...]
Powers = tuple[tuple[str, int], ...]
PURE: Dimension = (Fraction(0),) * len(_BASES)
SYSTEMS = {"N-mm": ("N", "mm"), "kN-m": ("kN", "m"), "kgf-cm": ("kgf", "cm")}


@dataclass(frozen=True, eq=False, slots=True)
class Unit:
    """Made only by `unit_of`, so equal units are one object."""

    powers: Powers
    text: str  # plain pint reads it
    printed: str
    factor: Fraction  # to kg, m, s, K and rad
    dimension: Dimension
    is_angle: bool

    def __repr__(self) -> str:
        return f"Unit({self.text!r})"


@cache
def _registry() -> pint.UnitRegistry:
    registry = pint.UnitRegistry(None, non_int_type=Fraction)
    for atom, definition in _DEFINITIONS.items():
        registry.define(f"{atom} = {definition}")
    return registry


@cache
def _atom(symbol: str) -> tuple[Fraction, Dimension]:
    exponents = _registry().get_dimensionality(symbol)
    factor = _registry().get_root_units(symbol)[0]
    return Fraction(factor), tuple(Fraction(exponents[base]) for base in _BASES)


def _joined(powers: Iterable[tuple[str, int]], pretty: bool) -> list[str]:
    def shown(atom: str, power: int) -> str:
        if pretty:
            return _PRINTED.get(atom, atom) + (str(power).translate(_RAISED) if power != 1 else "")
        return atom if power == 1 else f"{atom}**{power}"

    return [shown(atom, power) for atom, power in powers]


def _written(powers: Powers, pretty: bool) -> str:
    times = "·" if pretty else "*"
    above = _joined([(atom, power) for atom, power in powers if power > 0], pretty)
    below = _joined([(atom, -power) for atom, power in powers if power < 0], pretty)
    if not below:
        return times.join(above)
    if pretty and not above:
        return times.join(_joined(powers, pretty))
    denominator = below[0] if len(below) == 1 else f"({times.join(below)})"
    return f"{times.join(above) or 1}/{denominator}"


@cache
def unit_of(powers: Powers) -> Unit:
    factor, dimension = Fraction(1), PURE
    for symbol, power in powers:
        atom_factor, atom_dimension = _atom(symbol)
        factor *= atom_factor**power
        dimension = tuple(a + b * power for a, b in zip(dimension, atom_dimension, strict=True))
    is_angle = powers in ((("rad", 1),), (("deg", 1),))
    return Unit(
        powers, _written(powers, False), _written(powers, True), factor, dimension, is_angle
    )


NONE = unit_of(())
RADIAN = unit_of((("rad", 1),))
DEGREE = unit_of((("deg", 1),))


@lru_cache(maxsize=4096)
def read_unit(text: str) -> Unit:
    """A unit as people type it: `N/mm2`, `N/㎟`, `kNm`, `kN・m`, `Mpa`."""
    plain = normalised(text).strip() if len(text) <= 40 else "?"
    if plain in ("", "-", "1", "―", "ー", "–", "—"):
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


def _factors(part: str, whole: str) -> list[tuple[str, int]]:
    factors: list[tuple[str, int]] = []
    position = 0
    while match := _FACTOR.match(part, position):
        joined = _FORCE_BY_LENGTH.fullmatch(match[1])
        if joined:
            force = _symbol(joined[1]) or ""
            factors.append((_AS_FORCE.get(force, force), 1))
        atom = _symbol(joined[2] if joined else match[1])
        if not atom:
            break
        factors.append((atom, int(match[2] or 1)))
        position = match.end()
    if position < len(part) or not factors:
        raise Problem(
            f'unknown unit "{brief(whole)}". Write one such as mm, m, kN, kN*m, N/mm2, kgf/cm2, % or deg.',
            f"単位「{brief(whole)}」は読めません。mm, m, kN, kN*m, N/mm2, kgf/cm2, %, deg などで書いてください。",
        )
    return factors


def _symbol(word: str) -> str | None:
    if word in _DEFINITIONS:
        return word
    return _SPELLINGS.get(word) or _ANY_CASE.get(word.lower())


def as_force(unit: Unit) -> Unit:
    """The unit with kg and t read as kgf and tf, as engineers write them."""
    return unit_of(tuple((_AS_FORCE.get(atom, atom), power) for atom, power in unit.powers))


def is_static(dimension: Dimension) -> bool:
    """Whether force, length and temperature alone make it up."""
    return dimension[2] == -2 * dimension[0]


def working_unit(dimension: Dimension, system: tuple[str, str]) -> Unit:
    """The coherent unit of a dimension whose exponents are whole. Mass and time are in SI."""
    mass, length, time, temperature = map(int, dimension)
    if is_static(dimension):
        powers = [(system[0], mass), (system[1], length - mass), ("K", temperature)]
    else:
        powers = [("kg", mass), ("m", length), ("s", time), ("K", temperature)]
    return unit_of(tuple((atom, power) for atom, power in powers if power))


@cache
def in_system(unit: Unit, system: str) -> tuple[Unit, bool]:
    """The working unit for a value in `unit`, and whether its number changes. Angles stay."""
    working = unit if unit.is_angle else working_unit(unit.dimension, SYSTEMS[system])
    return working, working.factor != unit.factor


def described(dimension: Dimension) -> str:
    """A dimension as a unit, for messages."""
    if all(exponent.denominator == 1 for exponent in dimension):
        return working_unit(dimension, SYSTEMS["N-mm"]).printed or "-"
    mass, length, *_ = dimension
    parts = (("N", mass), ("mm", length - mass))
    return "·".join(f"{atom}^({power})" for atom, power in parts if power) or "?"
