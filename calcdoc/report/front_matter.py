"""The design conditions, the summary of checks and the statistics, gathered from all calcs."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..engine.declarations import Input
from ..engine.job import Agreement, Job, Section
from ..engine.sources import Source
from ..engine.trace import Calc, CheckRecord, InputRecord
from ..text import Text
from ..typeset import notation as nt
from ..typeset.boxes import Box
from .calc_view import Context, Verdict, axis_label, verdict
from .working import CalcFormulas

_MOST_NAMED = 8  # members named in a cell
_MOST_VALUES = 5  # of one material value; more are given as a range
_MOST_SUMMARISED = 50  # rows of one table; beyond it the summary keeps those that matter


class Users(NamedTuple):
    ids: list[str]
    more: int


class Standard(NamedTuple):
    title: Text
    sources: list[tuple[int, Text]]
    users: Users


class Condition(NamedTuple):
    label: Text
    symbol: Box
    value: Box
    users: Users


class SummaryRow(NamedTuple):
    calc: Calc
    anchor: str
    first: bool
    label: Text | Box
    demand: Box | None
    capacity: Box | None
    ratio: Box | None
    verdict: Verdict
    governs: bool
    result: Box | None = None  # of a calc that has no check


class OtherRows(NamedTuple):
    section: str
    anchor: str
    others: int
    title: Text
    all: bool  # none of its rows is listed


class Statistics(NamedTuple):
    label: Text
    symbol: Box
    theirs: Text
    n: int
    left_out: int
    figures: list[Box | None]
    plot: Box
    figure_number: int


def _users(ids: Iterable[str]) -> Users:
    distinct = list(dict.fromkeys(ids))
    return Users(distinct[:_MOST_NAMED], max(len(distinct) - _MOST_NAMED, 0))


def standards(job: Job, context: Context) -> list[Standard]:
    """This numbers the references: method by method, the most cited first."""
    found: dict[Text, tuple[Counter[Source], list[str]]] = {}
    for section in job.sections:
        for calc in section.calcs:
            sources, ids = found.setdefault(calc.method.title, (Counter(), []))
            ids.append(section.id)
            cited = [r.citations for r in calc.steps] + [r.citations for r in calc.limits]
            cited += [r.citations for r in calc.checks]
            sources.update(citation.source for citations in cited for citation in citations)
    rows = []
    for title, (sources, ids) in found.items():
        numbered = {context.bibliography.number(s): s.title for s, _ in sources.most_common()}
        rows.append(Standard(title, sorted(numbered.items()), _users(ids)))
    return rows


def conditions(job: Job, context: Context, role: str) -> list[Condition]:
    """The inputs of one role, each distinct value once."""
    found: dict[tuple[str, Text], dict[tuple, tuple[Calc, InputRecord, list[str]]]] = {}
    for section in job.sections:
        for calc in section.calcs:
            for record in calc.inputs:
                declared, figure = record.declared, record.figure
                if not (isinstance(declared, Input) and figure and record.used):
                    continue
                if role == (
                    declared.role or ("material" if record.given.option[:2] in ("SD", "Fc") else "")
                ):
                    values = found.setdefault(
                        (declared.symbol or declared.name, declared.label), {}
                    )
                    values.setdefault((figure.value, record.given.option), (calc, record, []))[
                        2
                    ].append(section.id)
    rows = []
    for (symbol, label), values in found.items():
        entries = [values[key] for key in sorted(values)]
        groups = [[entry] for entry in entries] if len(entries) <= _MOST_VALUES else [entries]
        for group in groups:
            ends = [_stated(context, calc, record) for calc, record, _ in (group[0], group[-1])]
            row = ends[0] if len(group) == 1 else (*ends[0], nt.Sign("–", "sum"), *ends[1])
            formulas = CalcFormulas(context.formulas, group[0][0])
            rows.append(
                Condition(
                    label,
                    formulas.box(nt.symbol(symbol)),
                    formulas.wrapped(row, 130),
                    _users(i for _, _, ids in group for i in ids),
                )
            )
    return rows


def _stated(context: Context, calc: Calc, record: InputRecord) -> nt.Row:
    assert record.typed_figure
    row = CalcFormulas(context.formulas, calc).quantity(record.typed_figure)
    return (*row, nt.Word(f" ({record.given.option})")) if record.given.option else row


def tally(job: Job) -> Counter[str]:
    counts: Counter[str] = Counter()
    for calc in job.calcs.values():
        counts["ng"] += calc.status == "ng"
        counts["accepted" if calc.accepted else "out_of_range"] += calc.outside_limits
        counts["untested"] += calc.outside_tests
        counts["warning"] += bool(calc.cautions)
        counts["factored"] += any(c.demand.name != c.name and not c.workings for c in calc.checks)
        counts["checked" if calc.checks else "unchecked"] += 1
    return counts


def summary(
    job: Job, sections: Iterable[tuple[Section, str]], context: Context
) -> list[SummaryRow | OtherRows]:
    checks = [check for calc in job.calcs.values() for check in calc.checks]
    worst = max(checks, key=lambda check: check.severity, default=None)
    rows: list[SummaryRow | OtherRows] = []
    for section, anchor in sections:
        calcs = list(section.calcs)
        if section.table and (
            len(calcs) > _MOST_SUMMARISED or not any(calc.checks for calc in calcs)
        ):
            governing = section.governing()
            calcs = [
                c
                for c in calcs
                if (c is governing and c.checks) or c.status == "ng" or c.outside_limits
            ]
        for calc in calcs:
            rows += [
                _row(context, calc, check, not i, check is worst)
                for i, check in enumerate(calc.checks)
            ] or [_row(context, calc, None, True, False)]
        if len(calcs) < len(section.calcs):
            rows.append(
                OtherRows(
                    section.id,
                    anchor,
                    len(section.calcs) - len(calcs),
                    section.name or section.calcs[0].method.title,
                    not calcs,
                )
            )
    return rows


def _row(
    context: Context, calc: Calc, check: CheckRecord | None, first: bool, governs: bool
) -> SummaryRow:
    formulas = CalcFormulas(context.formulas, calc)
    anchor, result = context.locate(calc.id)[0], verdict(context.formulas, calc, check)
    if check is None:
        named = (step for name in calc.method.results if (step := calc.step(name)))
        main = next(named, calc.steps[-1] if calc.steps else None)
        value = main and formulas.wrapped(
            (*formulas.symbol(main.name), nt.relation("="), *formulas.quantity(main.displayed)), 150
        )
        label = (main and main.step.label) or calc.method.title
        return SummaryRow(
            calc, anchor, first, label, None, None, None, result, False, value or None
        )
    demand, capacity = (
        formulas.box(formulas.quantity(figure)) for figure in (check.demand, check.capacity)
    )
    ratio = None if check.ratio is None else formulas.box(formulas.number(check.working.result))
    what = check.check.label or formulas.wrapped(formulas.symbolic(check.working.formula, True), 88)
    return SummaryRow(calc, anchor, first, what, demand, capacity, ratio, result, governs)


def statistics(agreement: Agreement, context: Context) -> Statistics:
    from . import plots  # matplotlib takes half a second to import

    calc, first = agreement.rows[0]
    formulas, wording, unit = (
        CalcFormulas(context.formulas, calc),
        context.formulas.wording,
        first.ours.unit,
    )
    theirs = first.label or wording.text("theirs")
    scales = [float(record.ours.unit.factor / unit.factor) for _, record in agreement.rows]
    pairs = [
        (record.ours.value * scale, record.theirs.value * scale)
        for (_, record), scale in zip(agreement.rows, scales, strict=True)
    ]
    labels = (
        axis_label(wording.plain(text)[:44], unit.printed)
        for text in (wording.text("ours"), theirs)
    )
    plot = plots.parity(formulas.typesetter, [x for x, _ in pairs], [y for _, y in pairs], *labels)
    figures = [
        formulas.box(nt.with_unit(nt.number(f.shown), f.unit)) if f else None
        for f in (agreement.mean, agreement.variation, agreement.minimum)
    ]
    step = calc.step(agreement.name)
    assert step
    return Statistics(
        step.step.label,
        formulas.box(formulas.symbol(agreement.name)),
        theirs,
        agreement.n,
        len(agreement.rows) - agreement.n,
        figures,
        plot,
        context.next_figure(),
    )
