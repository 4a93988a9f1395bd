"""The dimension check."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import sympy

from ..faults import Problem
from ..text import NO_TEXT, Text
from . import nodes as n
from .evaluate import compiled
from .plain import quoted
from .units import known as units
from .units.known import PURE, Dimension

IF_EMPIRICAL = Text(
    en='If the formula is empirical, declare its units: empirical = { name = "unit", ... }.',
    ja='経験式であれば、empirical = { 変数名 = "単位", ... } で単位を指定してください。',
)
_A_WEIGHT = Text(
    en="One is a mass and the other a force: t and kg are masses, so write a weight in tf or kgf.",
    ja="一方が質量、他方が力です。t と kg は質量なので、重量は tf か kgf で書いてください。",
)
_CHECK_UNITS = Text(en="Check the formula and the units.", ja="式と単位を確認してください。")
_ACCELERATION = (0, 1, -2, 0)


class Mismatch(Problem):
    """Its `advice` stands apart: whoever knows where the values came from may have better."""

    def __init__(self, en: str, ja: str, advice: Text = NO_TEXT, certain: bool = False) -> None:
        self.cause, self.certain = Text(en=en, ja=ja), certain
        advice = advice or _CHECK_UNITS
        super().__init__(f"{en} {advice.en}", ja + advice.ja)


def mismatch(en: str, ja: str, one: Dimension, other: Dimension, empirical: bool) -> Mismatch:
    """`empirical` is advised only where it could be the cause: elsewhere it would hide the error."""
    gap = tuple(a - b for a, b in zip(one, other, strict=True))
    if one[0] and _ACCELERATION in (gap, tuple(-exponent for exponent in gap)):
        return Mismatch(en, ja, _A_WEIGHT, certain=True)
    fractional = any(exponent.denominator != 1 for exponent in gap)
    return Mismatch(en, ja, IF_EMPIRICAL if empirical or fractional else NO_TEXT)


def dimension_of(node: sympy.Expr, known: Mapping[str, Dimension]) -> Dimension | None:
    """None for a literal zero, which has any dimension."""
    match node:
        case sympy.Symbol():
            return known[node.name]
        case n.Literal():
            return PURE if float(node.text) else None
        case n.Group() | n.Negation() | n.Subtracted():
            return dimension_of(node.args[0], known)
        case n.Divisor():
            return _scaled(dimension_of(node.args[0], known) or PURE, -1)
        case n.Sum():
            return _common(node.args, known)
        case n.Comparison():
            return _common(node.sides, known)
        case n.Logic():
            for part in node.parts:
                dimension_of(part, known)
        case n.Conditional():
            dimension_of(node.args[0], known)
            return _common(node.args[1:], known)
        case n.Product():
            factors = [dimension_of(factor, known) for factor in node.args]
            found = [factor for factor in factors if factor is not None]
            if len(found) < len(factors):
                return None
            return tuple(map(sum, zip(*found, strict=True)))
        case n.Power():
            return _power(node, known)
        case n.Call() if node.function in ("min", "max", "abs"):
            return _common(node.arguments, known)
        case n.Call() if node.function == "sqrt":
            return _scaled(dimension_of(node.arguments[0], known) or PURE, Fraction(1, 2))
        case n.Call() if node.function == "atan2":
            _common(node.arguments, known)
        case n.Call() if node.function in n.ROUNDING:
            if any(dimension := dimension_of(node.arguments[0], known) or PURE):
                name, unit = node.function, units.described(dimension)
                raise Mismatch(
                    f"{name} needs a pure number, but {quoted(node.arguments[0])} is in {unit}.",
                    f"{name} の対象は無次元でなければなりませんが、{quoted(node.arguments[0])} の単位は {unit} です。",
                    Text(
                        en=f"Give the multiple with a unit of the same kind, as in {name}(s, 25 mm).",
                        ja=f"{name}(s, 25 mm) のように、同じ種類の単位を付けて丸めの単位を与えてください。",
                    ),
                    certain=True,
                )
        case n.Call() if node.function == "sign":
            dimension_of(node.arguments[0], known)
        case n.Call():
            _require_pure(node.arguments[0], node, known)
    return PURE


def _scaled(dimension: Dimension, power: int | Fraction) -> Dimension:
    scaled = [exponent * power for exponent in dimension]
    return tuple([x.numerator if x.denominator == 1 else x for x in scaled])  # integers are faster


def _power(node: n.Power, known: Mapping[str, Dimension]) -> Dimension:
    base, exponent = node.args
    _require_pure(exponent, node, known)
    dimension = dimension_of(base, known) or PURE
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
    dimension = found or dimension_of(part, known) or PURE
    if dimension != PURE:
        inner, outer, unit = quoted(part), quoted(whole), units.described(dimension)
        raise Mismatch(
            f"in {outer}, {inner} must be a pure number but is in {unit}.",
            f"{outer} の {inner} は無次元でなければなりませんが、単位が {unit} です。",
            IF_EMPIRICAL,
        )


def _common(parts: Sequence[sympy.Expr], known: Mapping[str, Dimension]) -> Dimension | None:
    found = [(part, dimension) for part in parts if (dimension := dimension_of(part, known))]
    for part, dimension in found[1:]:
        first, wanted = found[0]
        if dimension != wanted:
            one = f"{quoted(first)} [{units.described(wanted)}]"
            other = f"{quoted(part)} [{units.described(dimension)}]"
            raise mismatch(
                f"{one} and {other} differ in dimension.",
                f"{one} と {other} の次元が異なります。",
                wanted,
                dimension,
                empirical=not (first.free_symbols and part.free_symbols),
            )
    return found[0][1] if found else None
