"""The rows of a table as the templates see them: one line a member."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..engine.declarations import Note
from ..engine.job import Section
from ..engine.trace import Calc, Figure
from ..text import Text
from ..typeset import notation as nt
from ..typeset.boxes import Box
from .calc_view import CalcView, Context, InputView, Verdict, verdict
from .grids import strips
from .working import INDENT, SMALL, CalcFormulas

_ID, _NAMED_ID, _VERDICT = 96.0, 150.0, 58.0  # points beside the numbers
_WIDEST_WORD = 110.0


class Member(NamedTuple):
    calc: Calc
    anchor: str
    numbers: Box
    verdict: Verdict
    governs: bool


class MemberTable(NamedTuple):
    header: Box
    members: list[Member]
    last: bool  # only the last of several carries the verdicts


class _Column(NamedTuple):
    symbol: nt.Row
    label: Text
    cell: Callable[[Calc, str], Figure | str | None]
    name: str
    tied: bool = False


class TableView:
    def __init__(
        self, context: Context, section: Section, anchor: str, number: str, worked: list[CalcView]
    ) -> None:
        self.context = context
        self.section = section
        self.anchor = anchor
        self.number = number
        self.worked = worked
        self.method = section.calcs[0].method
        self.title = section.name or self.method.title
        self.first = CalcView(context, section.calcs[0], "", "")
        seen: dict[str, set[tuple]] = {}
        counts: dict[str, int] = {}
        for calc in section.calcs:
            for record in calc.inputs:
                name, given = record.declared.name, record.given
                seen.setdefault(name, set()).add(
                    (given.value, given.unit, given.option, given.rows, record.used)
                )
                counts[name] = counts.get(name, 0) + 1
        self.varying = [
            name
            for name in self.method.by_name
            if len(seen.get(name, ())) > 1 or 0 < counts.get(name, 0) < len(section.calcs)
        ]
        self.has_verdicts = any(
            calc.checks or calc.outside_limits or calc.cautions for calc in section.calcs
        )
        self.options = {
            key: label
            for declared in self.method.inputs
            for key, label in getattr(declared, "options", {}).items()
        }
        self.columns = self._columns()
        wordy = any(len(calc.id + calc.name.ja) > 12 for calc in section.calcs)
        self.id_width = _NAMED_ID if wordy and len(self.columns) < 8 else _ID

    def common(self) -> list[InputView]:
        return [
            self.first.input(r)
            for r in self.first.calc.inputs
            if r.declared.name not in self.varying
        ]

    def _columns(self) -> list[_Column]:
        formulas, wording, calcs = self.first.formulas, self.first.wording, self.section.calcs
        symbol, inputs = formulas.symbol, self.method.by_name
        columns = [_Column(symbol(name), inputs[name].label, _typed, name) for name in self.varying]
        steps = {record.name: record.step.label for calc in calcs for record in calc.steps}
        compared = {record.name: record.label for calc in calcs for record in calc.compares}
        checks = {record.name: record for calc in calcs for record in calc.checks}
        implied = [name for check in checks.values() for name in (check.name, check.capacity.name)]
        wanted = {*(self.method.results or list(steps)[-1:]), *implied, *compared}
        for name in (name for name in steps if name in wanted):
            columns.append(_Column(symbol(name), steps[name], _result, name))
            if name in compared:
                theirs = compared[name] or wording.text("theirs")
                star = (nt.Script(symbol(name), above=(nt.Word("∗"),)),)
                ratio = wording.text("theirs_over_ours", theirs)
                columns.append(_Column(star, theirs, _theirs, name, tied=True))
                columns.append(
                    _Column((*star, nt.SLASH, *symbol(name)), ratio, _agreement, name, tied=True)
                )
        for index, (name, record) in enumerate(checks.items(), 1):
            row = formulas.symbolic(record.working.formula, True)
            if formulas.box(row).width > _WIDEST_WORD:
                row = (nt.Word(f"#{index}"),)
            columns.append(
                _Column(row, wording.text("ratio_of", record.check.label or name), _ratio, name)
            )
        return columns

    def legend(self) -> list[tuple[Box, Text]]:
        return [
            (self.first.formulas.box(column.symbol), column.label)
            for column in self.columns
            if column.label
        ]

    def remarks(self) -> list[tuple[Text, list[str]]]:
        """What would be lost with the working of the rows that are not worked in full."""
        wording, worked = self.first.wording, {view.calc.id for view in self.worked}
        found: dict[Text, list[str]] = {}
        for calc in (calc for calc in self.section.calcs if calc.id not in worked):
            texts = [calc.note] if calc.note else []
            texts += [wording.text("accepted_because", calc.accepted)] if calc.accepted else []
            texts += [
                wording.text(f"{r.limit.kind}_broken", r.limit.label or r.limit.condition)
                for r in calc.limits
                if not r.ok
            ]
            texts += [wording.text("warned", caution.text) for caution in calc.cautions]
            for text in texts:
                found.setdefault(text, []).append(calc.id)
        return [
            (text, ids if len(ids) < len(self.section.calcs) else [wording.word("all_rows")])
            for text, ids in found.items()
        ]

    def notes(self) -> list[Note]:
        """Errata and assumptions, unless a worked row prints them."""

        def of(calcs: Iterable[Calc]) -> dict[Note, None]:
            lists = (notes for c in calcs for notes in (*(s.notes for s in c.steps), c.notes))
            return {note: None for notes in lists for note in notes}

        printed = of(view.calc for view in self.worked)
        return [note for note in of(self.section.calcs) if note not in printed]

    def tables(self) -> list[MemberTable]:
        shared, calcs = self.context.formulas, self.section.calcs
        cells = [[column.cell(calc, column.name) for column in self.columns] for calc in calcs]
        headers, mixed = [], []
        for index, column in enumerate(self.columns):
            units = {cell.unit for row in cells if isinstance(cell := row[index], Figure)}
            mixed.append(len(units) > 1)
            unit = nt.bracketed_unit(units.pop())[1:] if len(units) == 1 else ()
            headers.append(
                [self.first.formulas.box(row, SMALL) for row in (column.symbol, unit) if row]
            )
        rows = []
        for calc, row in zip(calcs, cells, strict=True):
            formulas = CalcFormulas(shared, calc)
            rows.append(
                [
                    self._cell(formulas, cell, with_unit)
                    for cell, with_unit in zip(row, mixed, strict=True)
                ]
            )
        room = shared.width + INDENT - self.id_width - _VERDICT * self.has_verdicts
        found = strips(headers, rows, room, {i for i, c in enumerate(self.columns) if c.tied})
        worst = self.section.governing()
        return [
            MemberTable(
                strip.header,
                [
                    Member(
                        calc,
                        f"{self.anchor}-r{i}" if strip is found[-1] else "",
                        line,
                        verdict(shared, calc),
                        calc is worst and bool(calc.checks),
                    )
                    for i, (calc, line) in enumerate(zip(calcs, strip.rows, strict=True))
                ],
                strip is found[-1],
            )
            for strip in found
        ]

    def _cell(self, formulas: CalcFormulas, cell: Figure | str | None, with_unit: bool) -> Box:
        if isinstance(cell, Figure):
            return formulas.box(
                formulas.quantity(cell) if with_unit else formulas.number(cell), SMALL + 0.5
            )
        words = (
            self.options[cell].plain(formulas.shared.wording.languages[0])
            if cell in self.options
            else cell or "–"
        )
        box = formulas.typesetter.text(words, SMALL)
        while box.width > _WIDEST_WORD:
            words = words[:-2] + "…"
            box = formulas.typesetter.text(words, SMALL)
        return box


def _typed(calc: Calc, name: str) -> Figure | str | None:
    record = calc.input(name)
    return record and (record.typed_figure or record.given.option or record.given.typed)


def _theirs(calc: Calc, name: str) -> Figure | None:
    return next((record.theirs for record in calc.compares if record.name == name), None)


def _agreement(calc: Calc, name: str) -> Figure | None:
    return next((record.ratio for record in calc.compares if record.name == name), None)


def _result(calc: Calc, name: str) -> Figure | None:
    step = calc.step(name)
    return step.displayed if step else None


def _ratio(calc: Calc, name: str) -> Figure | None:
    worst = max(
        (check for check in calc.checks if check.name == name),
        key=lambda check: check.severity,
        default=None,
    )
    return worst.working.result if worst and worst.ratio is not None else None
