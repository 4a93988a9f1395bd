"""A tree as a spreadsheet formula that takes the same branches as the engine, within Excel's limits."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction

import sympy

from ...faults import Problem
from ...formula import nodes as n
from ...formula.evaluate import CANCELLED, ROUNDED_AT, SAME
from ...formula.units.known import Unit

_FUNCTIONS = {"log": "LN"}
_OPERATORS = {"==": "=", "!=": "<>"}
_MAX_CHARACTERS, _MAX_LEVELS, _MAX_ARGUMENTS, _MAX_TEXT = 8192, 64, 255, 255
_TEXT = re.compile(r'"(?:[^"]|"")*"')


def cell_formula(node: sympy.Expr, cell: Callable[[str], str], exact: bool = False) -> str:
    """`cell` gives each operand as a reference, or as something in brackets.

    With `exact`, binary noise in place of a zero is removed as the engine removes it. That makes a
    formula long, so it is done only where a comparison could turn on it.
    """

    def show(part: sympy.Expr) -> str:
        return cell_formula(part, cell, exact)

    def bare(part: sympy.Expr) -> str:
        return show(n.ungrouped(part))

    match node:
        case sympy.Symbol():
            return cell(node.name)
        case n.Literal():
            return node.text.upper()
        case n.Percent():
            return f"({show(node.args[0])}/100)"
        case n.Group():
            return f"({bare(node.args[0])})"
        case n.Negation():
            return f"(-{show(node.args[0])})"
        case n.Sum():
            terms = [show(x.args[0] if isinstance(x, n.Subtracted) else x) for x in node.args]
            signs = ("-" if isinstance(x, n.Subtracted) else "+" for x in node.args)
            total = "".join(map("".join, zip(signs, terms, strict=True)))[1:]
            return _zeroed(total, "+".join(f"ABS({term})" for term in terms)) if exact else total
        case n.Product():
            return "".join(
                f"/{show(x.args[0])}" if isinstance(x, n.Divisor) else f"*{show(x)}"
                for x in node.args
            )[1:]
        case n.Power():  # not ^, which a spreadsheet binds looser than a minus sign, and from the left
            return f"POWER({bare(node.args[0])},{bare(node.args[1])})"
        case n.Degrees():
            return f"RADIANS({show(node.args[0])})"
        case n.Call() if node.function == "sign":
            return f"SIGN({cell_formula(n.ungrouped(node.arguments[0]), cell, True)})"
        case n.Call():
            return _call(node.function, list(map(bare, node.arguments)), exact)
        case n.Conditional():
            return f"IF({','.join(map(bare, node.args))})"
        case n.Comparison():
            sides = [
                cell_formula(n.ungrouped(x), cell, may_meet_at_zero(node.sides)) for x in node.sides
            ]
            links = list(map(comparison_formula, sides, node.operators, sides[1:]))
            return links[0] if len(links) == 1 else call("AND", links)
        case n.Logic():  # nested IFs, since AND and OR would work out a part that is guarded by another
            *parts, text = map(show, node.parts)
            for part in reversed(parts):
                text = (
                    f"IF({part},{text},FALSE)" if node.word == "and" else f"IF({part},TRUE,{text})"
                )
            return text
    return "PI()"


def may_meet_at_zero(sides: Sequence[sympy.Expr]) -> bool:
    """Beside any other number, noise is within the comparison's own tolerance."""
    constants = [side for side in sides if not side.free_symbols]
    return len(constants) < len(sides) - 1 or any(side.doit() == 0 for side in constants)


def compared_names(tree: sympy.Expr) -> set[str]:
    """Those whose cells must be exact for its comparisons to be."""
    deciding = (
        node
        for node in n.walked(tree)
        if (isinstance(node, n.Comparison) and may_meet_at_zero(node.sides))
        or (isinstance(node, n.Call) and node.function == "sign")
    )
    return {symbol.name for node in deciding for symbol in node.free_symbols}


def _zeroed(value: str, size: str) -> str:
    return f"IF(ABS({value})<={CANCELLED:G}*({size}),0,{value})"


def _call(function: str, arguments: list[str], exact: bool) -> str:
    first = arguments[0]
    if function in n.ROUNDING:
        plain = f"ROUND({first},{ROUNDED_AT})"
        return {
            "ceil": f"(-INT(-{plain}))",
            "floor": f"INT({plain})",
            "round": f"ROUND({plain},0)",
        }[function]
    if function == "atan2":
        return f"ATAN2({arguments[1]},{first})"
    if function == "cot" or (exact and function in n.TRIGONOMETRIC):
        sin, cos = (f"{name}({first})" for name in ("SIN", "COS"))
        if exact:
            sin, cos = (_zeroed(wave, f"MIN(ABS({first}),100)") for wave in (sin, cos))
        return {"sin": sin, "cos": cos, "tan": f"({sin}/{cos})", "cot": f"({cos}/{sin})"}[function]
    if function in ("asin", "acos"):  # a ratio that is 1 but for noise
        arguments = [f"IF(ABS(ABS({first})-1)<={SAME:G},SIGN({first}),{first})"]
    return call(_FUNCTIONS.get(function, function.upper()), arguments)


def call(function: str, arguments: Sequence[str]) -> str:
    """MIN, MAX, AND and OR of more arguments than Excel takes are worked in groups."""
    if len(arguments) > _MAX_ARGUMENTS:
        starts = range(0, len(arguments), _MAX_ARGUMENTS)
        arguments = [call(function, arguments[i : i + _MAX_ARGUMENTS]) for i in starts]
    return f"{function}({','.join(arguments)})"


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
    if right == "0":
        return f"{left}{sign}0"
    return f"IF(ABS({left}-({right}))<={SAME:G}*ABS({right}),0{sign}0,{left}{sign}{right})"


def check_limits(formula: str, owner: str) -> None:
    """Excel calls a workbook with such a formula damaged, and drops the formula."""
    depth = deepest = 0
    for bracket in (
        re.findall("[()]", _TEXT.sub("", formula)) if formula.count("(") > _MAX_LEVELS else ()
    ):
        depth += 1 if bracket == "(" else -1
        deepest = max(deepest, depth)
    if len(formula) > _MAX_CHARACTERS or deepest > _MAX_LEVELS:
        raise Problem(
            f"{owner}: its cell formula would be past Excel's limit of {_MAX_CHARACTERS:,} characters or {_MAX_LEVELS} levels of brackets. Split it into steps.",
            f"{owner}: セルの数式が Excel の上限（{_MAX_CHARACTERS:,}文字、括弧{_MAX_LEVELS}段）を超えます。複数の式に分けてください。",
        )
    if len(formula) > _MAX_TEXT and any(
        len(text) - 2 > _MAX_TEXT for text in _TEXT.findall(formula)
    ):
        raise Problem(
            f"{owner}: a text in its cell formula would be past Excel's limit of {_MAX_TEXT} characters. Shorten the option, or the word in catalogue.toml.",
            f"{owner}: セルの数式中の文字列が Excel の上限（{_MAX_TEXT}文字）を超えます。選択肢か catalogue.toml の語句を短くしてください。",
        )
