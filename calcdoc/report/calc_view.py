"""One calc as the templates see it: words and boxes, with nothing left to work out."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..engine.declarations import Choice, Note, Series
from ..engine.marks import verdict_mark
from ..engine.sources import Citation
from ..engine.trace import (
    Calc,
    CheckRecord,
    CompareRecord,
    DatasetRecord,
    InputRecord,
    LimitRecord,
    Remedy,
    StepRecord,
)
from ..formula.spelling import spell
from ..formula.typed_units import read_unit
from ..text import Text, same
from ..typeset import notation as nt
from ..typeset.boxes import Box
from .bibliography import Bibliography
from .grids import Strip, strips
from .sketches import sketch
from .wording import input_flags
from .working import SMALL, CalcFormulas, Formulas


class Context(NamedTuple):
    formulas: Formulas
    bibliography: Bibliography
    locate: Callable[[str], tuple[str, str]]  # a calc's anchor and section number
    next_figure: Callable[[], int]


class InputView(NamedTuple):
    symbol: Box | None
    label: Text
    value: Box | Text
    unit: Box | None
    conversion: Box | None
    remarks: list[Text]
    link: str = ""

    @property
    def drawn(self) -> bool:
        return isinstance(self.value, Box)


class StepView(NamedTuple):
    number: int  # 0 if it is drawn with the formula
    anchor: str
    label: Text
    cites: list[str]
    constant: Box | None
    derivation: list[tuple[Text, list[Box]]]
    blocks: list[Box]
    notes: Iterable[Note]


class LimitView(NamedTuple):
    label: Text
    condition: Box
    value: Box
    state: str  # a key of the catalogue
    cites: list[str]


class CheckView(NamedTuple):
    label: Text
    cites: list[str]
    blocks: list[Box]
    no_capacity: bool
    remedies: list[tuple[Text, Box, Text]]


class DatasetView(NamedTuple):
    label: Text
    figure_number: int
    plot: Box | None
    strips: list[Strip]


class Verdict(NamedTuple):
    badge: Box | None
    flag: str  # a key of the catalogue, or ""
    warned: bool


def verdict(formulas: Formulas, calc: Calc, check: CheckRecord | None = None) -> Verdict:
    """An OK is never shown for a calc that is out of range and not accepted."""
    flag = (
        "accepted"
        if calc.accepted
        else "out_of_range"
        if calc.outside_limits
        else ""
        if calc.checks
        else "unchecked"
    )
    ok = check.ok if check else calc.status != "ng"
    if not calc.checks or (ok and flag == "out_of_range"):
        return Verdict(None, flag, bool(calc.cautions))
    return Verdict(
        formulas.badge(ok, verdict_mark(calc.id, check.name if check else "")),
        flag,
        bool(calc.cautions),
    )


class CalcView:
    def __init__(self, context: Context, calc: Calc, anchor: str, number: str) -> None:
        self.context = context
        self.calc = calc
        self.anchor = anchor
        self.number = number
        self.wording = context.formulas.wording
        self.formulas = CalcFormulas(context.formulas, calc, anchor)
        self.title = calc.name or calc.method.title
        self.verdict = verdict(context.formulas, calc)

    def cites(self, citations: Iterable[Citation]) -> list[str]:
        return self.context.bibliography.cited(citations, self.wording.languages[-1])

    def sketch(self) -> Box | None:
        return sketch(self.formulas)

    def inputs(self) -> list[InputView]:
        return [self.input(record) for record in self.calc.inputs]

    def input(self, record: InputRecord) -> InputView:
        declared, given, formulas = record.declared, record.given, self.formulas
        remarks = [self.wording.text(flag) for flag in input_flags(record)]
        if record.figure is None:
            bars = formulas.box((nt.Word(given.option),)) if given.parts else None
            label = declared.label or same(declared.name)
            return InputView(None, label, bars or self.words_of(record), None, None, remarks)
        link = ""
        if given.reference:
            link, section = self.context.locate(given.reference[0])
            remarks.insert(0, self.wording.text("from_calc", *given.reference, section))
        elif given.option:
            remarks.insert(0, same(given.option))
        conversion = None
        if record.conversion and record.conversion.source.shown != record.figure.shown:
            conversion = formulas.wrapped(formulas.converted(record.conversion), 125, SMALL)
        unit = formulas.box(nt.unit_row(record.figure.unit)) if record.figure.unit.printed else None
        symbol = formulas.box(formulas.symbol(declared.name))
        return InputView(
            symbol,
            declared.label,
            formulas.box(formulas.number(record.figure)),
            unit,
            conversion,
            remarks,
            link,
        )

    def words_of(self, record: InputRecord) -> Text:
        declared, given = record.declared, record.given
        if isinstance(declared, Choice):
            return declared.options[given.option]
        if isinstance(declared, Series):
            return (
                same(re.sub(r"(?<=[0-9]) ", "\u00a0", given.typed))
                if len(given.typed) <= 400
                else self.wording.text("points", len(given.rows))
            )
        return same(given.option)

    def steps(self) -> Iterable[StepView]:
        return (self._step(number, record) for number, record in enumerate(self.calc.steps, 1))

    def _step(self, number: int, record: StepRecord) -> StepView:
        formulas = self.formulas
        headless = formulas.needs_no_heading(record)
        constant = not headless and formulas.is_constant(record)
        return StepView(
            0 if headless else number,
            f"{self.anchor}-{number}",
            record.step.label,
            self.cites(record.citations),
            formulas.constant(record) if constant else None,
            [(caption, formulas.derived(equation)) for caption, equation in record.step.derivation],
            [] if constant else formulas.step(record, headless),
            record.notes,
        )

    def limits(self) -> list[LimitView]:
        return [self._limit(record) for record in self.calc.limits]

    def _limit(self, record: LimitRecord) -> LimitView:
        outside = (
            "tested_outside"
            if record.limit.kind == "tested"
            else "accepted"
            if self.calc.accepted
            else "out_of_range"
        )
        state = f"{record.limit.kind}_inside" if record.ok else outside
        return LimitView(
            record.limit.label,
            *self.formulas.limit(record, (115, 157)),
            state,
            self.cites(record.citations),
        )

    def checks(self) -> list[CheckView]:
        return [self._check(record) for record in self.calc.checks]

    def _check(self, record: CheckRecord) -> CheckView:
        inputs = self.calc.method.by_name
        remedies = [
            (inputs[r.name].label, self.formulas.remedy(r), self._outcome(r))
            for r in record.remedies
        ]
        label = record.check.label or self.wording.text("checks")
        return CheckView(
            label,
            self.cites(record.citations),
            self.formulas.check(record),
            record.ratio is None and not record.workings,
            remedies,
        )

    def _outcome(self, remedy: Remedy) -> Text:
        if not remedy.typed:
            return self.wording.text("nothing_passes")
        key = "then_untested" if remedy.untested else "then_ratio"
        return self.wording.text(key, remedy.ratio or "–")

    def compares(self) -> list[tuple[Box, Text, Box, Box, Box | None]]:
        box, quantity = self.formulas.box, self.formulas.quantity
        return [
            (
                box(self.formulas.symbol(r.name)),
                r.label,
                self._theirs(r),
                box(quantity(r.ours)),
                box(quantity(r.ratio)) if r.ratio else None,
            )
            for r in self.calc.compares
        ]

    def _theirs(self, record: CompareRecord) -> Box:
        row = self.formulas.quantity(record.theirs)
        if record.given.reference or record.given.unit.factor != record.theirs.unit.factor:
            row = (nt.Word(record.given.typed), nt.relation("="), *row)
        return self.formulas.wrapped(row, 114)

    def datasets(self) -> list[DatasetView]:
        return [self._dataset(record) for record in self.calc.datasets]

    def _dataset(self, record: DatasetRecord) -> DatasetView:
        declared, formulas = record.declared, self.formulas
        table: list[Strip] = []
        if declared.tabulate:
            headers = [
                [
                    *(
                        formulas.typesetter.text(words, SMALL)
                        for words in self.wording.versions(column.label)
                    ),
                    formulas.box(
                        (
                            *nt.symbol(column.symbol or column.name),
                            *nt.bracketed_unit(read_unit(column.unit)),
                        ),
                        SMALL,
                    ),
                ]
                for column in declared.columns
            ]
            rows = [
                [None if x is None else formulas.box(nt.number(_spelled(x))) for x in row]
                for row in record.rows
            ]
            table = strips(headers, rows, self.context.formulas.width)
        plot = self._plot(record) if declared.plot else None
        return DatasetView(declared.label, self.context.next_figure() if plot else 0, plot, table)

    def _plot(self, record: DatasetRecord) -> Box:
        from . import plots  # matplotlib takes half a second to import

        first, *others = record.declared.columns
        series = []
        for index, column in enumerate(others, 1):
            points = [(row[0] or 0.0, y) for row in record.rows if (y := row[index]) is not None]
            if any(y for _, y in points) or column is others[-1]:
                series.append(
                    (
                        "\n".join(self.wording.versions(column.label)),
                        [x for x, _ in points],
                        [y for _, y in points],
                    )
                )
        x_label = axis_label(self.wording.plain(first.label), read_unit(first.unit).printed)
        y_label = axis_label(
            self.wording.plain(record.declared.plot), read_unit(others[0].unit).printed
        )
        looping = all(xs != sorted(xs) for _, xs, _ in series)
        return (plots.panels if looping else plots.curves)(
            self.formulas.typesetter, series, x_label, y_label
        )


def axis_label(words: str, unit: str) -> str:
    return f"{words} [{unit}]" if unit else words


def _spelled(value: float) -> str:
    return str(value) if isinstance(value, int) else spell(value)
