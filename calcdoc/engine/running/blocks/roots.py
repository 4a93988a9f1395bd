"""`solve`: a scan for the one change of sign, then bisection. Each trial works the block's own lines."""

import copy
import itertools
from collections.abc import Callable
from typing import Any

from ....faults import Problem
from ....formula import nodes
from ....formula.formula import formula_of, named
from ....formula.kinds.kind import Kind
from ....formula.units.known import Unit
from ...sheet import MAX_WORK, SCAN, Solve
from ...trace import Found, Visit
from ..digits import Number
from ..scope import Blocked
from ..scratchpad import Draft, Later, Scratchpad, Value, now
from .rows import too_much_work
from .walker import Walker

JUMP = 1e-6  # what may be left at a root, of the difference at the two ends of its interval


class _Overlay(dict[str, Any]):
    """A trial sees the run's values, but converts copies of them."""

    def __init__(self, below: dict[str, Any]) -> None:
        self.below = below

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or name in self.below

    def __missing__(self, name: str) -> Any:
        found = self[name] = copy.copy(self.below[name])
        if isinstance(found, Value):
            found.forms = dict(found.forms)
        return found


def _difference(run: Walker, block: Solve, value: Value) -> float:
    """Left less right, in SI."""
    trial = copy.copy(run)
    scope = trial.scope = copy.copy(run.scope)
    trial.pad = scope.pad = Scratchpad()
    scope.values, scope.loaded, scope.faults, scope.premises, scope.cautions = (
        _Overlay(scope.values),
        {},
        [],
        [],
        [],
    )
    trial.displays, trial.tables, trial.columns = _Overlay(run.displays), _Overlay(run.tables), {}
    trial.steps, trial.used, trial.faulty, trial.impossible = [], [], set(), []
    trial.imported = []
    trial.judging = trial.blocked = False
    assert value.number
    scope.values[value.number.name], trial.displays[value.number.name] = value, value.unit
    trial.visit_all([*block.body, *block.sides])
    if run.spent[0] > MAX_WORK:
        raise too_much_work()
    if not trial.failed:
        trial.scope.plan(block.equation)
        left, right = (trial.needed(side.name).number for side in block.sides)
        assert left and right
        return left.value * float(left.unit.factor) - right.value * float(right.unit.factor)
    at = f"{block.step.name} = {value.number.value:.6g} {value.unit.printed}".strip()
    for fault in scope.faults:
        text = Problem(f"at {at}: {fault.text.en}", f"{at} のとき: {fault.text.ja}").text
        run.scope.faults.append(
            fault if fault.key in run.sheet.by_name else fault._replace(text=text)
        )
    raise Blocked


def work_solve(run: Walker, block: Solve) -> Later[Visit]:
    scope, name = run.scope, run.scope.resolve(block.step.name)
    opening = run.visit_all(block.bounds)
    ends = [run.needed(bound.name) for bound in block.bounds]
    span = formula_of(nodes.compared(named(block.bounds[0].name), "<", named(block.bounds[1].name)))
    planned, _ = scope.plan(span)
    unit: Unit = ends[1].unit if ends[1].unit.is_angle else planned.result
    kind: Kind = ends[1].kind._replace(constant=None)
    low, high = (end.magnitude(unit) for end in ends)
    if low >= high:
        raise Problem(
            '"from" must be less than "to". Mend the range.',
            "from は to より小さくなければなりません。範囲を直してください。",
        )
    if block.step.display and block.step.display.dimension != unit.dimension:
        raise Problem(
            f"{name} is in [{unit.printed or '-'}], which cannot be shown in [{block.step.display.printed or '-'}]. Change the unit.",
            f"{name} の単位は [{unit.printed or '-'}] であり、[{block.step.display.printed or '-'}] に換算できません。単位を直してください。",
        )
    root = _root(
        lambda x: _difference(run, block, Value(Number(name, x, unit), unit, kind)),
        low,
        high,
        f"{block.step.name} = {{:.6g}} {unit.printed}".strip(),
    )
    number, formula = (
        Number(name, root, unit, None, block.step.digits or 4),
        formula_of(named(block.step.name)),
    )
    if block.step.decimals is not None:
        number.placed(block.step.decimals)
    reads = tuple(scope.resolve(step.name) for step in (*block.bounds, *block.sides))
    run.keep(
        block.step,
        Draft(formula, formula, {block.step.name: number}, number),
        kind,
        Found(block, reads),
        numerical=True,
    )
    inner = run.visit_all([*block.body, *block.sides])
    return lambda: Visit(block, name, inner=now([*opening, *inner]))


def _root(difference: Callable[[float], float], low: float, high: float, place: str) -> float:
    points = [(x, difference(x)) for x in (low + (high - low) * i / SCAN for i in range(SCAN + 1))]
    found = [(a, a) for a in points if not a[1]]
    found += [
        (a, b) for a, b in itertools.pairwise(points) if min(a[1], b[1]) < 0 < max(a[1], b[1])
    ]
    if not found:
        ends = place.format(low), place.format(high)
        raise Problem(
            f"there is no root from {ends[0]} to {ends[1]}: the two sides never cross. Widen the range, or check that the equation holds for these values.",
            f"{ends[0]} から {ends[1]} の間で両辺の大小が入れ替わらず、解がありません。範囲を広げるか、この値で式が成り立つか確認してください。",
        )
    if len(found) > 1:
        near = ", ".join(place.format((a[0] + b[0]) / 2) for a, b in sorted(found)[:3])
        raise Problem(
            f"the two sides cross more than once, near {near}. Narrow the range to the root that you mean.",
            f"両辺の大小が2回以上入れ替わります（{near} 付近）。求める解だけを含むように範囲を狭めてください。",
        )
    ((a, b),) = found
    scale = abs(a[1]) + abs(b[1])
    for _ in range(70):
        middle = (a[0] + b[0]) / 2
        if not (a[1] and b[1] and a[0] < middle < b[0]):
            break
        point = middle, difference(middle)
        a, b = (point, b) if (point[1] < 0) == (a[1] < 0) else (a, point)
    root, left = min(a, b, key=lambda point: abs(point[1]))
    if abs(left) > JUMP * scale:
        at = place.format(root)
        raise Problem(
            f"at {at} one side jumps past the other, so they are never equal. Narrow the range, or check each if, rounding and division.",
            f"{at} で値が不連続に飛び、両辺は等しくなりません。範囲を狭めるか、if・丸め・割り算を確認してください。",
        )
    rounder = float(f"{root:.12g}") if abs(root) > 1e-13 * (high - low) else 0.0
    return rounder if low <= rounder <= high and not difference(rounder) else root
