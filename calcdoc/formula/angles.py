"""Angles have no dimension, so the dimension check cannot see a 45 that was meant as 45°."""

from collections.abc import Iterator, Mapping

import sympy

from ..faults import Problem, brief
from . import nodes as n
from .plain import as_text
from .units import DEGREE, Unit


def _is_trigonometric(node: sympy.Expr) -> bool:
    return isinstance(node, n.Call) and node.function in n.TRIGONOMETRIC


def outside_trigonometry(node: sympy.Expr) -> Iterator[sympy.Expr]:
    if not _is_trigonometric(node):
        yield node
        for child in node.args:
            yield from outside_trigonometry(child)


def names_in_trigonometry(tree: sympy.Expr) -> set[str]:
    calls = filter(_is_trigonometric, sympy.preorder_traversal(tree))
    return {symbol.name for node in calls for symbol in node.free_symbols}


def _is_atan(node: sympy.Expr) -> bool:
    return isinstance(node, n.Call) and node.function == "atan"


def _degree_power(node: sympy.Expr, homes: Mapping[str, Unit]) -> int:
    """1 for an angle that was written in degrees or that atan gave, and for a multiple of one."""
    if node.is_Symbol:
        return int(homes[node.name] is DEGREE)
    if isinstance(node, n.Degrees) or _is_atan(node):
        return 1
    if isinstance(node, n.Divisor):
        return -_degree_power(node.args[0], homes)
    if isinstance(node, n.Product):
        converted = node.has(sympy.pi) or any(
            any(homes[s.name].dimension)
            for x in node.args
            for s in n.ungrouped(x).free_symbols
            if not _is_atan(x)
        )
        return 0 if converted else sum(_degree_power(factor, homes) for factor in node.args)
    parts = node.args if isinstance(node, (n.Group, n.Negation, n.Subtracted)) else _peers(node)
    return max((_degree_power(part, homes) for part in parts), default=0)


def _peers(node: sympy.Expr) -> tuple[sympy.Expr, ...]:
    """The parts of a node that must be alike."""
    if isinstance(node, n.Call):
        return node.arguments if node.function in ("min", "max", "abs") else ()
    if isinstance(node, n.Conditional):
        return node.args[1:]
    return (
        node.sides
        if isinstance(node, n.Comparison)
        else node.args
        if isinstance(node, n.Sum)
        else ()
    )


def may_be_an_angle(node: sympy.Expr, homes: Mapping[str, Unit]) -> bool:
    parts = list(outside_trigonometry(node))
    if (
        all(float(part.text) == 0 for part in parts if isinstance(part, n.Literal))
        and not node.free_symbols
    ):
        return True
    return any(
        x is sympy.pi
        or isinstance(x, n.Degrees)
        or _is_atan(x)
        or (x.is_Symbol and homes[x.name].is_angle)
        for x in parts
    )


def is_an_angle(tree: sympy.Expr, homes: Mapping[str, Unit]) -> bool:
    tree = n.ungrouped(tree)
    return _degree_power(tree, homes) == 1 or (tree.is_Symbol and homes[tree.name].is_angle)


def refuse_bare_numbers(tree: sympy.Expr, homes: Mapping[str, Unit]) -> None:
    for peers in map(_peers, sympy.preorder_traversal(tree)):
        if len(peers) > 1 and any(_degree_power(peer, homes) == 1 for peer in peers):
            for peer in (peer for peer in peers if not may_be_an_angle(peer, homes)):
                shown = brief(as_text(peer.args[0] if isinstance(peer, n.Subtracted) else peer))
                if not any(any(homes[symbol.name].dimension) for symbol in peer.free_symbols):
                    raise Problem(
                        f'"{shown}" stands beside an angle but has no unit, and would count as radians. Write 45° in a formula, and "45°" or "0.5 rad" for a value.',
                        f'角度と並ぶ「{shown}」に単位がなく、ラジアンとして扱われます。式では 45°、値では "45°" か "0.5 rad" のように書いてください。',
                    )


def refuse_radians_as_degrees(tree: sympy.Expr) -> None:
    """For an empirical formula whose result is declared in degrees."""
    if any(map(_is_atan, outside_trigonometry(tree))) and not tree.has(sympy.pi):
        raise Problem(
            'atan gives radians, but the result is declared in degrees. Declare it in "rad", and add unit = "deg".',
            'atan の結果はラジアンですが、度と指定されています。empirical は "rad" とし、unit = "deg" を加えてください。',
        )


def refuse_degrees_as_radians(tree: sympy.Expr, homes: Mapping[str, Unit]) -> None:
    """For any other formula whose result is to be shown in degrees."""
    over_pi = any(
        isinstance(x, n.Divisor) and x.args[0] is sympy.pi for x in outside_trigonometry(tree)
    )
    ratio = any(any(homes[symbol.name].dimension) for symbol in tree.free_symbols)
    if over_pi or not (ratio or may_be_an_angle(tree, homes)):
        raise Problem(
            'unit = "deg" converts the result from radians, and this one seems to be in degrees already. Write 45° for 45, and leave out *180/pi.',
            'unit = "deg" は結果をラジアンから換算しますが、この式は既に度の値のようです。45 は 45° と書き、*180/pi は除いてください。',
        )
