"""What would pass: one input solved from the method's own formulas, then verified by a run."""

import math
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import cache, partial

from ...faults import InputError
from ...formula.units.known import PERCENT
from ..declarations import Bars, Check, Input
from ..sheet import Sheet
from ..trace import Calc, CheckRecord, Figure, Given, Remedy
from .run import Case, Run
from .scope import Givens
from .starting import start

_MOST_STEEL = 10.0  # per cent
_REACH = 1000.0  # the search goes no further than this many times the present value
_STEP = 1.3
_FINE = 1e-5  # what the bisection leaves of a step
_GOLDEN = (math.sqrt(5) - 1) / 2


def with_remedies(case: Case, givens: Givens, calc: Calc) -> Calc:
    broken = {record.limit for record in calc.limits if not record.ok}
    worst = {record.check: record for record in sorted(calc.checks, key=lambda x: x.severity)}
    is_sheet = isinstance(calc.method, Sheet)  # it may take seconds to run, so it must ask
    checks = tuple(
        record
        if record.ok
        or record is not worst[record.check]
        or (is_sheet and not record.check.solve_for)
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
    if (
        (demand := check.formulas[0].text) in used
        and demand not in names
        and check.relation[:1] != ">"
    ):
        names.append(demand)
    return tuple(_solve(case, givens, check, name, broken) for name in names)


def _feeding(calc: Calc, record: CheckRecord) -> list[str]:
    """For a check that names none: the first typed inputs behind its capacity."""
    behind = calc.inputs_behind(record.check.formulas[2].names)
    return [r.declared.name for r in behind if r.figure and r.given.origin != "method"][:3]


def _solve(case: Case, givens: Givens, check: Check, name: str, broken: set) -> Remedy:
    declared, present = case.method.by_name[name], givens[name]
    assert present
    allow = declared.allow if isinstance(declared, Input) else "count"
    whole = allow.startswith("count")
    now, unit = present.value, present.unit
    if present.parts and "count" not in present.parts:
        return Remedy(name)
    if present.parts:
        now = present.parts["count"].value
    elif allow == "steel-ratio":
        now, unit = now * float(unit.factor) * 100, PERCENT
    sign = -1 if now < 0 else 1

    def candidate(size: float, up: bool, digits: int) -> Given:
        if whole:
            text = str(math.ceil(size) if up else math.floor(size))
        else:
            rounding = Context(prec=digits, rounding=ROUND_CEILING if up else ROUND_FLOOR)
            text = f"{rounding.create_decimal(repr(size)) * sign:f}"
        number = Given(f"{text} {unit.printed}".strip(), float(text), unit, text)
        if isinstance(declared, Bars) and present.parts:
            typed = f"{text}-{present.option.partition('-')[2]}"
            return present._replace(
                typed=typed, option=typed, parts={**present.parts, "count": number}
            )
        return number

    def tried(given: Given) -> Run | None:
        try:
            return start(case._replace(compare={}), {**givens, name: given})
        except InputError:
            return None

    def excess(size: float, up: bool) -> float:
        again = tried(candidate(size, up, 12))
        return again.excesses.get(check, math.inf) if again else math.inf

    only_smaller = name == check.demand and (now >= 0 or not check.relation)
    for up in (False,) if only_smaller else (True, False):
        ceiling = _MOST_STEEL if allow == "steel-ratio" else max(abs(now), 1.0) * _REACH
        for size in _edges(abs(now), up, ceiling, partial(excess, up=up)):
            # Rounded to the safe side, a value may overshoot a narrow band, or a limit.
            for digits in () if whole and size <= 0.5 else (3,) if whole else (3, 4, 5, 6):
                given = candidate(size, up, digits)
                if not whole:  # the edge is known only so finely, and may be a round number itself
                    rounder = candidate(size * (1 - _FINE if up else 1 + _FINE), up, digits)
                    given = rounder if excess(abs(rounder.value), up) <= 0 else given
                again = tried(given)
                if again and again.excesses.get(check) == 0 and again.broken_limits <= broken:
                    calc = again.record()
                    verified = max(
                        (x for x in calc.checks if x.check is check), key=lambda x: x.severity
                    )
                    untested = any(not r.ok and r.limit not in broken for r in calc.limits)
                    figure = (
                        None
                        if given.parts
                        else Figure(name, given.value, given.spelling or "", unit)
                    )
                    at_least = up == (sign > 0)
                    return Remedy(
                        name, given.typed, figure, at_least, verified.shown or "", untested
                    )
    return Remedy(name)


def _edges(
    start: float, up: bool, ceiling: float, excess: Callable[[float], float]
) -> Iterator[float]:
    """Where each band of passing sizes begins, the nearest first: step out, then bisect.

    A band narrower than a step shows as a dip in `excess`, and is looked for at its bottom.
    """
    size = max(start * _STEP, ceiling / 1000 * (not start)) if up else start / _STEP
    before = last = (start, excess(start))
    while size and start / _REACH / _STEP <= size <= ceiling * _STEP:
        here = (size, excess(size))
        if here[1] <= 0 < last[1]:
            yield _bisected(last[0], size, excess)
        dip = 0 < last[1] < here[1] and (before is last or last[1] < before[1])
        if dip and (inside := _in_the_dip(before[0], size, excess)) is not None:
            yield _bisected(before[0], inside, excess)
        before, last, size = last, here, size * _STEP if up else size / _STEP


def _bisected(failing: float, passing: float, excess: Callable[[float], float]) -> float:
    for _ in range(16):
        middle = (failing + passing) / 2
        failing, passing = (failing, middle) if excess(middle) <= 0 else (middle, passing)
    return passing


def _in_the_dip(near: float, far: float, excess: Callable[[float], float]) -> float | None:
    """A golden-section search, which ends at the first size that passes."""
    excess = cache(excess)
    one, other = far - _GOLDEN * (far - near), near + _GOLDEN * (far - near)
    for _ in range(20):
        best = min(one, other, key=excess)
        if excess(best) <= 0:
            return best
        if best == one:
            far, other, one = other, one, other - _GOLDEN * (other - near)
        else:
            near, one, other = one, other, one + _GOLDEN * (far - one)
    return None
