"""A tree as a spreadsheet formula."""

from collections.abc import Callable
from fractions import Fraction

import sympy

from ..formula import nodes as n
from ..formula.evaluate import SAME
from ..formula.units import Unit

_FUNCTIONS = {"log": "LN"}
_OPERATORS = {"==": "=", "!=": "<>"}


def cell_formula(node: sympy.Expr, cell: Callable[[str], str]) -> str:
    """`cell` gives each operand as a reference, or as something in brackets."""

    def show(part: sympy.Expr) -> str:
        return cell_formula(part, cell)

    def bare(part: sympy.Expr) -> str:
        return show(n.ungrouped(part))

    match node:
        case sympy.Symbol():
            return cell(node.name)
        case n.Literal():
            return node.text.upper()
        case n.Group():
            return f"({bare(node)})"
        case n.Negation():
            return f"(-{show(node.args[0])})"
        case n.Sum():
            return "".join(
                f"-{show(x.args[0])}" if isinstance(x, n.Subtracted) else f"+{show(x)}"
                for x in node.args
            )[1:]
        case n.Product():
            return "".join(
                f"/{show(x.args[0])}" if isinstance(x, n.Divisor) else f"*{show(x)}"
                for x in node.args
            )[1:]
        case n.Power():  # not ^, which a spreadsheet binds looser than a minus sign, and from the left
            return f"POWER({bare(node.args[0])},{bare(node.args[1])})"
        case n.Degrees():
            return f"RADIANS({show(node.args[0])})"
        case n.Call():
            return f"{_FUNCTIONS.get(node.function, node.function.upper())}({','.join(map(bare, node.arguments))})"
        case n.Conditional():
            return f"IF({','.join(map(bare, node.args))})"
        case n.Comparison():
            sides = [bare(side) for side in node.sides]
            links = [
                f"{a}{_OPERATORS.get(op, op)}{b}"
                for a, op, b in zip(sides, node.operators, sides[1:], strict=False)
            ]
            return links[0] if len(links) == 1 else f"AND({','.join(links)})"
        case n.Logic():  # nested IFs, since AND and OR would work out a part that is guarded by another
            *parts, text = map(show, node.parts)
            for part in reversed(parts):
                text = (
                    f"IF({part},{text},FALSE)" if node.word == "and" else f"IF({part},TRUE,{text})"
                )
            return text
    return "PI()"


def rescaled(text: str, source: Unit, target: Unit) -> str:
    """`text`, which is one term in `source`, in `target`."""
    ratio: Fraction = source.factor / target.factor
    if ratio == 1:
        return text
    sign, factor = (
        ("*", ratio)
        if len(repr(float(ratio))) <= len(repr(float(1 / ratio))) and ratio.numerator != 1
        else ("/", 1 / ratio)
    )
    return f"({text}{sign}{repr(float(factor)).removesuffix('.0').upper()})"


def comparison_formula(left: str, operator: str, right: str) -> str:
    """As in the engine, two values that differ only by binary rounding are equal."""
    sign = _OPERATORS.get(operator, operator)
    return f"IF(ABS({left}-({right}))<={SAME:G}*ABS({right}),0{sign}0,{left}{sign}{right})"
