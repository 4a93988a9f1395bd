"""The kind of one value."""

from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple

from ..units.known import DEGREE, NONE, Unit, power_of, says_more

# A value in kelvin from here up is taken for a temperature, and one below for a difference.
_COLDEST = 200


class Sort(IntEnum):
    """In a sum, the later of two sorts prevails."""

    MEASURED = (
        auto()
    )  # it has a dimension, or is a ratio of such: sound as radians or as a fraction
    WORKED = auto()  # arithmetic on numbers without a unit
    TYPED = auto()  # a number without a unit, or a sum or multiple of such: it may mean degrees
    PERCENT_COUNT = auto()  # 0.8, for 0.8 %
    PERCENT = auto()  # 0.008, typed or shown as 0.8 %
    DEGREE_COUNT = auto()  # 30, for 30°
    RADIANS = auto()
    DEGREES = auto()  # an angle that people see in degrees. Its value is in radians all the same.
    WARMING = auto()  # a difference of temperature
    CELSIUS = auto()  # a temperature or a difference: nothing says which
    KELVIN = auto()


ANGLES = (Sort.RADIANS, Sort.DEGREES)
BARE = (Sort.TYPED, Sort.WORKED)


class Kind(NamedTuple):
    sort: Sort = Sort.MEASURED
    power: int = 0  # of an angle
    turns: float | None = None  # 1 for Hz and 0 for rad/s: how many factors of 2π it lacks
    form: Unit | None = None  # a unit that says more than its dimension, such as kN·m/m
    rooted: bool = False  # it is a root such as √(k/m), with no factor that could be its 1/(2π)
    constant: float | None = None  # the value, if it is π/180 or the like


UNKNOWN = Kind()


def kind_of(unit: Unit, value: float = 0.0) -> Kind:
    """Of a value that was typed or declared in `unit`."""
    return _kind_of(unit, value >= _COLDEST)


@cache
def _kind_of(unit: Unit, large: bool) -> Kind:
    if unit is NONE:
        return Kind(Sort.TYPED)
    if unit.is_angle:
        return Kind(Sort.DEGREES if unit is DEGREE else Sort.RADIANS, 1)
    if not any(unit.dimension) and power_of(unit, "rad", "deg") == -1:
        return Kind(Sort.RADIANS, -1)
    if len(unit.powers) == 1 == power_of(unit, "percent", "permille", "ppm"):
        return Kind(Sort.PERCENT, form=unit)
    form = unit if says_more(unit) else None
    if unit.dimension == (0, 0, 0, 1):
        kelvin = Sort.KELVIN if large else Sort.WARMING
        return Kind(Sort.CELSIUS if power_of(unit, "delta_degC") else kelvin, form=form)
    return Kind(turns=turns_of(unit), form=form)


def turns_of(unit: Unit) -> float | None:
    """None unless it is a rate that says whether it counts cycles or radians."""
    cycles = power_of(unit, "Hz")
    angular = power_of(unit, "rad", "deg") and unit.dimension[2] and not unit.dimension[0]
    return cycles if cycles or angular else None


def rates_differ(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and one != other
