"""Which cells must be free of binary noise, for the workbook to take the engine's branches."""

from collections.abc import Mapping
from functools import lru_cache

from ...engine.trace import Calc, CheckRecord
from ...formula.formula import Formula
from .cell_formulas import compared_names, may_meet_at_zero


def is_close_run(record: CheckRecord) -> bool:
    """Whether noise in place of a zero could turn the verdict."""
    if record.check.relation:
        return may_meet_at_zero([side.tree for side in record.sides])
    return record.capacity.value <= 0


def exact_names(calcs: Mapping[str, Calc]) -> dict[str, set[str]]:
    """By calc, the values that some comparison with zero depends on, in that calc or another."""
    waiting = []
    for calc in calcs.values():
        formulas = [r.working.formula for r in calc.steps] + [
            r.working.formula for r in calc.checks
        ]
        formulas += [premise.plan.formula for premise in calc.premises]
        names = set().union(*map(_compared_in, formulas))
        for sides in ([side.formula for side in r.comparison.sides] for r in calc.limits):
            if may_meet_at_zero([side.tree for side in sides]):
                names.update(*(side.names for side in sides))
        names.update(*(r.working.formula.names for r in calc.checks if is_close_run(r)))
        names.update([r.name for r in calc.steps if r.step.name in names])  # in every row
        waiting += [(calc.id, name) for name in names]
    steps = {key: {record.name: record for record in calc.steps} for key, calc in calcs.items()}
    found: dict[str, set[str]] = {key: set() for key in calcs}
    while waiting:
        key, name = waiting.pop()
        if key in found and name not in found[key]:
            found[key].add(name)
            if step := steps[key].get(name):
                waiting += [(key, operand) for operand in step.working.reads.values()]
            elif (record := calcs[key].input(name)) and record.given.reference:
                waiting.append(record.given.reference)
    return found


@lru_cache(maxsize=4096)
def _compared_in(formula: Formula) -> set[str]:
    return compared_names(formula.tree)
