"""A parsed formula with all that is worked out once for it."""

from functools import lru_cache

import sympy

from . import nodes as n
from .constants import is_constant
from .evaluate import compiled
from .parser import parse_expression
from .plain import as_python, as_text


class Formula:
    """Get one from `formula_of` or `parsed`, so that equal trees share one object."""

    __slots__ = (
        "bare_name",
        "branches",
        "evaluate",
        "literal",
        "names",
        "template",
        "text",
        "tree",
    )

    def __init__(self, tree: sympy.Expr) -> None:
        walked = n.walked(tree)
        self.tree = tree
        self.text = as_text(tree)
        self.evaluate = compiled(tree)
        self.names: tuple[str, ...] = tuple(dict.fromkeys(x.name for x in walked if x.is_Symbol))
        self.template = as_python(
            tree, {name: f"{{{i}}}" for i, name in enumerate(self.names)}.__getitem__
        )
        self.branches = any(map(_branches, walked))
        self.bare_name: str = tree.name if tree.is_Symbol else ""
        unsigned = tree.args[0] if isinstance(tree, n.Negation) else tree
        self.literal = self.text if isinstance(unsigned, n.Literal) else ""

    @property
    def variables(self) -> list[str]:
        return [name for name in self.names if not is_constant(name)]

    @property
    def constants(self) -> list[str]:
        return [name for name in self.names if is_constant(name)]

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


@lru_cache(maxsize=65536)
def named(name: str) -> sympy.Symbol:
    return sympy.Symbol(name)


def is_extreme(node: sympy.Expr) -> bool:
    return isinstance(node, n.Call) and node.function in ("min", "max")


def is_rounding(node: sympy.Expr) -> bool:
    return isinstance(node, n.Call) and node.function in n.ROUNDING


def _branches(node: sympy.Expr) -> bool:
    """Whether its substituted line is not just itself with numbers."""
    return isinstance(node, (n.Conditional, n.Alias)) or is_extreme(node) or is_rounding(node)


@lru_cache(maxsize=65536)
def has_branches(tree: sympy.Expr) -> bool:
    return any(map(_branches, n.walked(tree)))


@lru_cache(maxsize=65536)
def formula_of(tree: sympy.Expr) -> Formula:
    return Formula(tree)


@lru_cache(maxsize=65536)
def parsed(text: str) -> Formula:
    return formula_of(parse_expression(text))
