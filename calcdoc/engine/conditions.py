"""The `when` of a declaration, and comparisons that end in a unit.

edition is railway            slip is ultimate or safety and n_dwl > 0
surface is not cotter         h_key or l_key is given          27 <= fck <= 40 N/mm2
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ..faults import Problem, brief
from ..formula import nodes
from ..formula.characters import normalised
from ..formula.formula import Formula, formula_of
from ..formula.parser import MAX_CHARACTERS, parse_comparison
from ..formula.plain import as_text
from ..formula.plan import Empirical
from ..formula.units.known import DEGREE, PERCENT, Unit
from ..formula.units.typed import read_unit

_TRAILING_UNIT = re.compile(
    r"(.*[<>=]\s*-?[0-9.]+(?:e[-+]?[0-9]+)?)\s*((?![eE][-+]?[0-9])(?:[^\W\d]|[%‰°])[^<>=]*)"
)


class Chosen(NamedTuple):
    name: str
    options: tuple[str, ...]
    wanted: bool


class Supplied(NamedTuple):
    names: tuple[str, ...]
    wanted: bool


class Inequality(NamedTuple):
    formula: Formula
    unit: Unit | None
    empirical: Empirical


Clause = Chosen | Supplied | Inequality


@lru_cache(maxsize=4096)
def inequality(text: str) -> Inequality:
    match = (
        _TRAILING_UNIT.fullmatch(normalised(text).strip()) if len(text) <= MAX_CHARACTERS else None
    )
    # In "0.2 % <= p <= 1.2 %" the unit may stand after the first number too.
    bare = (
        re.sub(rf"^(-?[0-9.]+)\s*{re.escape(match[2])}(?=\s*[<>])", r"\1", match[1])
        if match
        else text
    )
    formula = formula_of(parse_comparison(bare))
    if not match:
        return Inequality(formula, None, ())
    unit = read_unit(match[2])
    if not all(
        side.is_Symbol or formula_of(side).literal
        for side in map(nodes.ungrouped, formula.tree.sides)
    ):
        if unit in (DEGREE, PERCENT):  # a formula can hold these itself
            return Inequality(formula_of(parse_comparison(text)), None, ())
        raise Problem(
            f'"{brief(text)}" ends in a unit, so it may compare only names and numbers. Work the expression out in a step first.',
            f"単位付きの条件「{brief(text)}」では変数名と数値だけを比較できます。式は先に計算しておいてください。",
        )
    return Inequality(formula, unit, tuple((name, unit) for name in formula.names))


def split_check(text: str) -> tuple[str, str, str]:
    """`a <= b` or `b >= a` as its smaller side, its larger side and its sign."""
    comparison = parse_comparison(text)
    relation, *more = comparison.operators
    if more or relation not in ("<=", "<", ">=", ">"):
        raise Problem(
            f'"{brief(text)}" is not one check. Set two sides against each other with one of <= < >= >.',
            f"「{brief(text)}」は1つの照査として読めません。2つの値を <=、<、>=、> のいずれか1つで比較してください。",
        )
    left, right = map(as_text, comparison.sides)
    return (left, right, relation) if relation[0] == "<" else (right, left, relation)


@lru_cache(maxsize=4096)
def clauses(when: str) -> tuple[Clause, ...]:
    return tuple(_clause(part.strip()) for part in when.split(" and ")) if when else ()


def _clause(text: str) -> Clause:
    subject, verb, rest = text.partition(" is ")
    if not verb:
        return inequality(text)
    wanted = not rest.startswith("not ")
    rest = rest.removeprefix("not ").strip()
    if rest == "given":
        return Supplied(_alternatives(normalised(subject)), wanted)
    return Chosen(normalised(subject).strip(), _alternatives(rest), wanted)


def _alternatives(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(" or "))
