"""The dimension check, and the units that a formula is worked in. Done once for each formula."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import sympy

from ..faults import Problem, brief
from . import angles, units
from . import nodes as n
from .evaluate import compiled
from .formula import Formula, formula_of
from .plain import as_text
from .units import DEGREE, NONE, PURE, RADIAN, Dimension, Unit

Empirical = tuple[tuple[str, Unit], ...]

_EMPIRICAL_EN = (
    'If the formula is empirical, declare its units: empirical = { name = "unit", ... }.'
)
_EMPIRICAL_JA = '経験式であれば、empirical = { 変数名 = "単位", ... } で単位を指定してください。'


class Plan(NamedTuple):
    formula: Formula  # with angles in degrees marked
    operands: tuple[Unit, ...]  # in the order of formula.names
    result: Unit  # for a comparison, the unit of its sides


@lru_cache(maxsize=65536)
def plan(
    formula: Formula,
    held: tuple[Unit, ...],
    system: str,
    empirical: Empirical = (),
    name: str = "",
    display: Unit | None = None,
) -> Plan:
    """How to work `formula` on operands now held in `held`. `name` and `display` are its result's."""
    homes = dict(zip(formula.names, held, strict=True))
    declared = dict(empirical)
    if declared:
        targets = {
            operand: _declared_unit(operand, home, declared) for operand, home in homes.items()
        }
        result = declared.get(name, NONE)
        if result is DEGREE:
            angles.refuse_radians_as_degrees(formula.tree)
    else:
        dimension = _dimension(
            formula.tree, {operand: home.dimension for operand, home in homes.items()}
        )
        angles.refuse_bare_numbers(formula.tree, homes)
        if display is DEGREE:
            angles.refuse_degrees_as_radians(formula.tree, homes)
        if dimension is None:
            dimension = display.dimension if display else PURE
        if any(exponent.denominator != 1 for exponent in dimension):
            unit = units.described(dimension)
            raise Problem(
                f"the result would be in {unit}. {_EMPIRICAL_EN}",
                f"結果の単位が {unit} になります。{_EMPIRICAL_JA}",
            )
        static = all(map(units.is_static, [dimension, *(home.dimension for home in held)]))
        bases = units.SYSTEMS[system] if static else ("N", "m")
        targets = {
            operand: units.working_unit(home.dimension, bases) for operand, home in homes.items()
        }
        result = units.working_unit(dimension, bases)
    if result is NONE and (
        display.is_angle if display else not declared and angles.is_an_angle(formula.tree, homes)
    ):
        result = RADIAN
    if display and display.dimension != result.dimension:
        raise _wrong_display(name, result, display)
    loose = {x.name for x in angles.outside_trigonometry(formula.tree) if x.is_Symbol}
    degrees = set()
    for operand, home in homes.items():
        if home.is_angle and operand not in declared:
            targets[operand] = RADIAN if operand in loose else home
        if targets[operand] is DEGREE and operand not in loose:
            degrees.add(sympy.Symbol(operand))
        elif targets[operand] is DEGREE and operand in angles.names_in_trigonometry(formula.tree):
            raise Problem(
                f'"{operand}" is used both as a number of degrees and as an angle. Split the formula into two steps.',
                f"「{operand}」が度の数値と角度の両方に使われています。式を2つに分けてください。",
            )
    if degrees:
        formula = formula_of(
            formula.tree.xreplace({symbol: n.Degrees(symbol) for symbol in degrees})
        )
    return Plan(formula, tuple(targets.values()), result)


def _declared_unit(operand: str, home: Unit, declared: Mapping[str, Unit]) -> Unit:
    unit = declared.get(operand, NONE)
    if unit.dimension == home.dimension:
        return unit
    raise Problem(
        f'"{operand}" is in {home.printed or "-"}, but is declared in {unit.printed or "no unit"}. Give it a unit of its own kind under "empirical".',
        f"「{operand}」の単位は {home.printed or '-'} ですが、指定は {unit.printed or 'なし'} です。empirical に同じ次元の単位を指定してください。",
    )


def _wrong_display(name: str, result: Unit, display: Unit) -> Problem:
    got, wanted = result.printed or "-", display.printed or "-"
    return Problem(
        f"{name} comes out in [{got}], which cannot be shown in [{wanted}]. Mend the formula or its unit. {_EMPIRICAL_EN}",
        f"{name} の単位は [{got}] となり、[{wanted}] に換算できません。式か単位を直してください。{_EMPIRICAL_JA}",
    )


def _dimension(node: sympy.Expr, known: Mapping[str, Dimension]) -> Dimension | None:
    """None for a literal zero, which has any dimension."""
    match node:
        case sympy.Symbol():
            return known[node.name]
        case n.Literal():
            return PURE if float(node.text) else None
        case n.Group() | n.Negation() | n.Subtracted():
            return _dimension(node.args[0], known)
        case n.Divisor():
            return _scaled(_dimension(node.args[0], known) or PURE, Fraction(-1))
        case n.Sum():
            return _common(node.args, known)
        case n.Comparison():
            return _common(node.sides, known)
        case n.Logic():
            for part in node.parts:
                _dimension(part, known)
        case n.Conditional():
            _dimension(node.args[0], known)
            return _common(node.args[1:], known)
        case n.Product():
            factors = [_dimension(factor, known) for factor in node.args]
            found = [factor for factor in factors if factor is not None]
            if len(found) < len(factors):
                return None
            return tuple(sum(exponents, Fraction(0)) for exponents in zip(*found, strict=True))
        case n.Power():
            return _power(node, known)
        case n.Call() if node.function in ("min", "max", "abs"):
            return _common(node.arguments, known)
        case n.Call() if node.function == "sqrt":
            return _scaled(_dimension(node.arguments[0], known) or PURE, Fraction(1, 2))
        case n.Call():
            _require_pure(node.arguments[0], node, known)
    return PURE


def _scaled(dimension: Dimension, power: Fraction) -> Dimension:
    return tuple(exponent * power for exponent in dimension)


def _power(node: n.Power, known: Mapping[str, Dimension]) -> Dimension:
    base, exponent = node.args
    _require_pure(exponent, node, known)
    dimension = _dimension(base, known) or PURE
    if exponent.free_symbols:
        _require_pure(base, node, known, dimension)
    if dimension == PURE:
        return PURE
    value = compiled(exponent)({})
    power = Fraction(value).limit_denominator(1000)
    if abs(value) > 12 or abs(power - value) > 1e-12:
        _require_pure(base, node, known, dimension)
    return _scaled(dimension, power)


def _require_pure(
    part: sympy.Expr,
    whole: sympy.Expr,
    known: Mapping[str, Dimension],
    found: Dimension | None = None,
) -> None:
    dimension = found or _dimension(part, known) or PURE
    if dimension != PURE:
        inner, outer, unit = _quoted(part), _quoted(whole), units.described(dimension)
        raise Problem(
            f"in {outer}, {inner} must be a pure number but is in {unit}. {_EMPIRICAL_EN}",
            f"{outer} の {inner} は無次元でなければなりませんが、単位が {unit} です。{_EMPIRICAL_JA}",
        )


def _common(parts: Sequence[sympy.Expr], known: Mapping[str, Dimension]) -> Dimension | None:
    found = [(part, dimension) for part in parts if (dimension := _dimension(part, known))]
    for part, dimension in found[1:]:
        if dimension != found[0][1]:
            one = f"{_quoted(found[0][0])} [{units.described(found[0][1])}]"
            other = f"{_quoted(part)} [{units.described(dimension)}]"
            raise Problem(
                f"{one} and {other} differ in dimension. Check their units (a weight is in kgf or tf). {_EMPIRICAL_EN}",
                f"{one} と {other} の次元が異なります。単位を確認してください（重量は kgf か tf で書きます）。{_EMPIRICAL_JA}",
            )
    return found[0][1] if found else None


def _quoted(node: sympy.Expr) -> str:
    return f'"{brief(as_text(node.args[0] if isinstance(node, n.Subtracted) else node))}"'
