"""Units: the ones calcdoc knows, their dimensions, and the working systems.

They are a table of exact fractions. pint's registry is slow to load, and reads `ton` as 907 kg and
`Nm` as a yarn count.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

_BASES = ("kg", "m", "s", "K")
# Each is a factor, times earlier symbols. It means the same in pint; a test holds the two together.
_DEFINITIONS = {
    **dict.fromkeys((*_BASES, "rad"), "1"),
    "g": "1e-3 kg", "t": "1e3 kg",
    "um": "1e-6 m", "mm": "1e-3 m", "cm": "1e-2 m", "km": "1e3 m",
    "inch": "0.0254 m", "ft": "12 inch",
    "min": "60 s", "h": "3600 s", "Hz": "1 s^-1", "Gal": "1 cm s^-2", "delta_degC": "1 K",
    "N": "1 kg m s^-2", "kN": "1e3 N", "MN": "1e6 N",
    "kgf": "9.80665 N", "tf": "1e3 kgf", "lbf": "0.45359237 kgf", "kip": "1e3 lbf",
    "Pa": "1 N m^-2", "kPa": "1e3 Pa", "MPa": "1e6 Pa", "GPa": "1e9 Pa",
    "psi": "1 lbf inch^-2", "ksi": "1e3 psi", "J": "1 N m", "kJ": "1e3 J",
    "deg": f"{Fraction(repr(math.pi)) / 180} rad", "percent": "1e-2", "permille": "1e-3", "ppm": "1e-6",
}  # fmt: skip
ATOMS = tuple(_DEFINITIONS)
PRINTED = {
    "deg": "°",
    "percent": "%",
    "permille": "‰",
    "ppm": "µ",
    "um": "µm",
    "inch": "in",
    "delta_degC": "°C",
}
_AS_FORCE = {"kg": "kgf", "t": "tf"}
_FORCES = ("N", "kN", "MN", "kgf", "tf", "lbf", "kip")
_LENGTHS = ("um", "mm", "cm", "m", "km", "inch", "ft")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Dimension = tuple[int | Fraction, ...]  # the powers of `_BASES`
Powers = tuple[tuple[str, int], ...]
PURE: Dimension = (0,) * len(_BASES)
SYSTEMS = {
    "N-mm": ("N", "mm"),
    "kN-m": ("kN", "m"),
    "N-m": ("N", "m"),
    "kgf-cm": ("kgf", "cm"),
    "kip-in": ("kip", "inch"),
    "kip-ft": ("kip", "ft"),
    "lbf-in": ("lbf", "inch"),
}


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
def _atom(symbol: str) -> tuple[Fraction, Dimension]:
    factor, *parts = _DEFINITIONS[symbol].split()
    if not parts:
        return Fraction(factor), tuple(int(symbol == base) for base in _BASES)
    unit = unit_of(
        tuple((name, int(power or 1)) for name, _, power in (x.partition("^") for x in parts))
    )
    return Fraction(factor) * unit.factor, unit.dimension


def _joined(powers: Iterable[tuple[str, int]], pretty: bool) -> list[str]:
    def shown(atom: str, power: int) -> str:
        if pretty:
            return PRINTED.get(atom, atom) + (str(power).translate(_RAISED) if power != 1 else "")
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
PERCENT = unit_of((("percent", 1),))


def as_force(unit: Unit) -> Unit:
    """The unit with kg and t read as kgf and tf, as engineers write them."""
    return unit_of(tuple((_AS_FORCE.get(atom, atom), power) for atom, power in unit.powers))


def is_static(dimension: Dimension) -> bool:
    """Whether force, length and temperature alone make it up."""
    return dimension[2] == -2 * dimension[0]


@cache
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
    working = in_the_form_of(unit, working, system)
    return working, working.factor != unit.factor


def says_more(unit: Unit) -> bool:
    """Whether it says what its dimension does not: Hz, °C, kN·m/rad, or kN·m/m, which is no force."""
    atoms = {atom for atom, _ in unit.powers}
    lengths = {power > 0 for atom, power in unit.powers if atom in _LENGTHS}
    return any(unit.dimension) and (
        len(lengths) > 1 or bool(atoms & {"Hz", "rad", "deg", "delta_degC"})
    )


@cache
def in_the_form_of(model: Unit, working: Unit, system: str) -> Unit:
    """`working`, written so that it still says what `model` says."""
    force, length = SYSTEMS[system]
    atoms = dict.fromkeys(_FORCES, force) | dict.fromkeys(_LENGTHS, length) | {"deg": "rad"}
    form = unit_of(tuple((atoms.get(atom, atom), power) for atom, power in model.powers))
    fits = (form.factor, form.dimension) == (working.factor, working.dimension)
    return form if fits and says_more(model) else working


def power_of(unit: Unit, *atoms: str) -> int:
    return sum(power for atom, power in unit.powers if atom in atoms)


def described(dimension: Dimension) -> str:
    """A dimension as a unit, for messages."""
    if all(exponent.denominator == 1 for exponent in dimension):
        return working_unit(dimension, SYSTEMS["N-mm"]).printed or "-"
    mass, length, *_ = dimension
    parts = (("N", mass), ("mm", length - mass))
    return "·".join(f"{atom}^({power})" for atom, power in parts if power) or "?"
