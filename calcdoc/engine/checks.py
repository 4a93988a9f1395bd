"""Working one check: its ratio, rounded up, and its verdict, from the unrounded ratio."""

from functools import lru_cache

from ..faults import Problem
from ..formula import nodes
from ..formula.evaluate import order
from ..formula.formula import Formula, formula_of, parsed
from ..formula.spelling import last_place, rounded_up
from ..formula.units import NONE, Unit
from .declarations import Check
from .digits import Line, Number, Ordering
from .scope import Scope
from .sheet import Draft, Later, Value, now
from .sources import Citation
from .trace import CheckRecord


def work_check(
    scope: Scope, check: Check, display: Unit | None, cited: tuple[Citation, ...]
) -> tuple[bool, Later[CheckRecord]]:
    sheet = scope.sheet
    bare, factored, resisting, quotient = check.formulas
    unit = scope.plan(_balance(check))[0].result
    planned, values = scope.plan(quotient)
    operands = scope.operands(planned, values)
    taken = sheet.taken(planned.formula, operands) if quotient.branches else planned.formula
    conversions, branches = sheet.take_asides()

    if (
        check.factor
        and parsed(check.factor).evaluate({k: x.value for k, x in operands.items()}) <= 0
    ):
        raise Problem(
            f'the factor "{check.factor}" is not above zero, so the check could never fail. Mend it.',
            f"係数「{check.factor}」が正でないため、照査が意味をもちません。値を直してください。",
        )
    name = bare.text
    above, below = _halves(planned.formula)
    plain = operands.get(bare.bare_name)
    unfactored = not check.factor or (
        check.factor in operands and operands[check.factor].value == 1
    )
    if plain and plain.value >= 0 and unfactored:
        sides = [scope.values[name] or Value(plain, unit)]
        demand = plain
    else:
        demand = sheet.work(above, operands, factored.text, unit).result
        sides = [Value(demand, unit)]
    if resisting.bare_name:
        capacity = operands[resisting.bare_name]
        sides.append(scope.values[resisting.bare_name] or Value(capacity, unit))
    else:
        capacity = sheet.work(below, operands, resisting.text, unit).result
        sides.append(Value(capacity, unit))
    shown = [sheet.in_unit(side, display or unit) for side in sides]
    sheet.take_asides()

    ratio = demand.value / capacity.value if capacity.value > 0 else None
    ok = order(demand.value, capacity.value) <= 0
    result = Number(f"{name}.ratio", ratio or 0.0, NONE, rounded_up(ratio or 0.0))
    if ratio is not None:
        printed = float(result.text)

        def accepts(retyped: float) -> bool:
            return (
                abs(retyped - printed) < last_place(result.text) * (1 - 1e-6)
                and (order(retyped, 1) <= 0) == ok
            )

        used = {key: operands[key] for key in taken.names}
        sheet.constraints += [Line(taken.evaluate, used, result, accepts), Ordering(*shown)]
    working = Draft(planned.formula, taken, operands, result)
    return ok, lambda: CheckRecord(
        check,
        name,
        shown[0].figure(),
        shown[1].figure(),
        working.settled(),
        ratio,
        ok,
        now(conversions),
        now(branches),
        cited,
        (above, below),
        unit,
    )


@lru_cache(maxsize=4096)
def _balance(check: Check) -> Formula:
    """Demand less capacity: its dimension check is the check's, and gives their unit."""
    _, factored, resisting, _ = check.formulas
    return formula_of(nodes.Sum(factored.tree, nodes.Subtracted(resisting.tree)))


@lru_cache(maxsize=4096)
def _halves(quotient: Formula) -> tuple[Formula, Formula]:
    *above, below = quotient.tree.args
    numerator = nodes.Product(*above) if len(above) > 1 else above[0]
    return formula_of(numerator), formula_of(nodes.ungrouped(below.args[0]))
