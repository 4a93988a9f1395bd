"""What would pass: one input solved from the method's own formulas, then verified by a run."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from ..faults import InputError
from ..formula.units import read_unit
from .declarations import Bars, Check, Input
from .run import Case, Run
from .scope import Givens
from .trace import Calc, CheckRecord, Figure, Given, Remedy

_PERCENT = read_unit("%")
_MOST_STEEL = 10.0  # per cent
_REACH = 1000.0  # the search goes no further than this many times the present value
_STEP = 1.3


def with_remedies(case: Case, givens: Givens, calc: Calc) -> Calc:
    broken = {record.limit for record in calc.limits if not record.ok}
    checks = tuple(
        record
        if record.ok
        else record._replace(remedies=_remedies(case, givens, calc, record, broken))
        for record in calc.checks
    )
    return calc._replace(checks=checks)


def _remedies(
    case: Case, givens: Givens, calc: Calc, record: CheckRecord, broken: set
) -> tuple[Remedy, ...]:
    check = record.check
    used = [r.declared.name for r in calc.inputs if r.used and not r.given.reference]
    names = [name for name in check.solve_for or _feeding(calc, record) if name in used]
    if record.name in used and record.name not in names:
        names.append(record.name)
    return tuple(_solve(case, givens, check, name, broken) for name in names)


def _feeding(calc: Calc, record: CheckRecord) -> list[str]:
    """For a check that names none: the first typed inputs behind its capacity."""
    needed = set(record.check.formulas[2].names)
    for step in reversed(calc.steps):
        if step.name in needed:
            needed.update(step.working.taken.names)
    inputs = [r for r in calc.inputs if r.figure and r.given.origin != "method"]
    return [r.declared.name for r in inputs if r.declared.name in needed][:3]


def _solve(case: Case, givens: Givens, check: Check, name: str, broken: set) -> Remedy:
    declared, present = case.method.by_name[name], givens[name]
    assert present
    allow = declared.allow if isinstance(declared, Input) else "count"
    whole = allow.startswith("count")
    start, unit = present.value, present.unit
    if present.parts:
        start = present.parts["count"].value
    elif allow == "steel-ratio":
        start, unit = start * float(unit.factor) * 100, _PERCENT
    sign = -1 if start < 0 else 1

    def candidate(size: float, up: bool) -> Given:
        if whole:
            text = str(math.ceil(size) if up else math.floor(size))
        else:
            rounding = Context(prec=3, rounding=ROUND_CEILING if up else ROUND_FLOOR)
            text = f"{rounding.create_decimal(repr(size)) * sign:f}"
        number = Given(f"{text} {unit.printed}".strip(), float(text), unit, text)
        if isinstance(declared, Bars) and present.parts:
            typed = f"{text}-{present.option.partition('-')[2]}"
            return present._replace(
                typed=typed, option=typed, parts={**present.parts, "count": number}
            )
        return number

    def passing(given: Given) -> Run | None:
        """The check passes, and nothing that held before is broken by the change."""
        try:
            again = Run(case._replace(compare={}), {**givens, name: given})
        except InputError:
            return None
        return again if again.verdicts.get(check) and again.broken_limits <= broken else None

    for up in (False,) if name == check.demand else (True, False):
        ceiling = _MOST_STEEL if allow == "steel-ratio" else max(abs(start), 1.0) * _REACH
        size = _nearest(abs(start), up, ceiling, lambda x, way: bool(passing(candidate(x, way))))
        if size is None or (whole and size < 1):
            continue
        given = candidate(size, up)
        if again := passing(given):
            calc = again.record()
            verified = next(record for record in calc.checks if record.check is check)
            untested = any(not record.ok and record.limit not in broken for record in calc.limits)
            figure = (
                Figure(name, given.value, given.spelling or "", unit) if not given.parts else None
            )
            return Remedy(
                name, given.typed, figure, up == (sign > 0), verified.shown or "", untested
            )
    return Remedy(name)


def _nearest(
    start: float, up: bool, ceiling: float, passes: Callable[[float, bool], bool]
) -> float | None:
    """The passing size nearest to `start` in one direction: step out, then bisect."""
    failing = start
    size = max(start * _STEP, ceiling / 1000 * (not start)) if up else start / _STEP
    while size and not passes(size, up):
        if size > ceiling or size < start / _REACH:
            return None
        failing, size = size, size * _STEP if up else size / _STEP
    if not size or size > ceiling * _STEP:
        return None
    for _ in range(10):
        middle = (failing + size) / 2
        failing, size = (failing, middle) if passes(middle, up) else (middle, size)
    return size
