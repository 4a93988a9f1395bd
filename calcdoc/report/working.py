"""One calc's steps, limits and checks as typeset boxes."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..engine.marks import mark, verdict_mark
from ..engine.method import Method
from ..engine.trace import (
    Branch,
    Calc,
    CheckRecord,
    Comparison,
    Conversion,
    Figure,
    LimitRecord,
    Remedy,
    StepRecord,
    Working,
)
from ..formula.evaluate import order
from ..formula.formula import Formula, parsed
from ..formula.units import DEGREE, NONE
from ..typeset import notation as nt
from ..typeset.boxes import BLACK, WHITE, Box, Shape, beside, gap, rectangle, stacked
from ..typeset.layout import Typesetter
from ..typeset.notation import Notation, Operand, Row, Sign, Whole, Word
from .wording import Wording

SIZE, SMALL, TABLE = 10.0, 8.0, 9.0
COLUMN = 42.0  # where the = signs stand, in points
_TALLEST = 560.0  # a block taller than this is cut between lines, so that it fits a page
INDENT = 14.0  # the left margin that report.css gives a formula
_LEADING = 4.8
_EQUALS = nt.relation("=")
_SPACE = Sign("\u2003", "sum")


class Formulas:
    """What all calcs of a document share."""

    def __init__(
        self, typesetter: Typesetter, wording: Wording, width: float, quantities: bool
    ) -> None:
        self.typesetter = typesetter
        self.wording = wording
        self.width = width
        self.quantities = quantities
        self.words = {key: wording.word(key) for key in ("and", "or", "otherwise")}
        self.symbolic = lru_cache(maxsize=512)(self._symbolic)

    def _symbolic(self, method: Method, formula: Formula, flat: bool) -> Row:
        return Notation(nt.symbolic(method.symbols), self.words).row(formula.tree, flat)

    def badge(self, ok: bool, key: str, size: float = 8.5, words: str = "") -> Box:
        """Trouble is white on black, so that it survives a photocopier."""
        font, grey = self.typesetter.fonts.gothic, BLACK if ok else WHITE
        word = self.typesetter.text(words or ("OK" if ok else "NG"), size, font, grey)
        width, low, high = word.width + size if words else 2.7 * size, 0.25 * size, 1.02 * size
        frame = Shape(
            rectangle(0.4, -low, width - 0.8, low + high), None if ok else BLACK, BLACK, 0.6
        )
        return Box(
            width,
            high + 0.3,
            low + 0.3,
            [(0, 0, frame), ((width - word.width) / 2, 0, word._replace(mark=key))],
        )


class CalcFormulas:
    def __init__(self, shared: Formulas, calc: Calc, anchor: str = "") -> None:
        self.shared = shared
        self.typesetter = shared.typesetter
        self.calc = calc
        self.anchor = anchor
        self.symbols = calc.method.symbols
        self.numbers = {record.name: index for index, record in enumerate(calc.steps, 1)}

    def link(self, name: str) -> str:
        return f"{self.anchor}-{self.numbers[name]}" if self.anchor and name in self.numbers else ""

    def symbol(self, name: str) -> Row:
        return nt.symbol(self.symbols.get(name, name))

    def symbolic(self, formula: Formula, flat: bool = False) -> Row:
        return self.shared.symbolic(self.calc.method, formula, flat)

    def number(self, figure: Figure, link: str = "") -> Row:
        return nt.number(figure.shown, mark(self.calc.id, figure) if figure.name else "", link)

    def quantity(self, figure: Figure) -> Row:
        return nt.with_unit(self.number(figure), figure.unit)

    def substituted(self, working: Working, empirical: bool = False, flat: bool = False) -> Row:
        figures = dict(zip(working.formula.names, working.operands, strict=True))

        def operand(name: str) -> Operand:
            figure = figures[name]
            in_trigonometry = (
                figure.unit is DEGREE
                and f"({{{working.taken.names.index(name)}}}*pi/180)" in working.taken.template
            )
            unit = (
                figure.unit
                if in_trigonometry or (self.shared.quantities and not empirical)
                else NONE
            )
            row = nt.with_unit(self.number(figure, self.link(name)), unit)
            return Operand(
                row, True, figure.shown[0] == "-", unit is not NONE or "e" in figure.shown
            )

        return Notation(operand, self.shared.words, substituted=True).row(working.taken.tree, flat)

    def converted(self, conversion: Conversion, with_source: bool = True) -> Row:
        """`1 m = 1000 mm`, or `240 kgf/cm² → 240 × 0.0980665 = 23.54 N/mm²`."""
        source, target, sign, factor = conversion
        row = self.quantity(target)
        worked = bool(sign and source.value)
        if worked:
            times = Sign("×" if sign == "*" else "÷", "product")
            by = nt.number(factor) if "e" not in factor else nt.fenced(nt.number(factor))
            row = (*self.number(source), times, *by, _EQUALS, *row)
        lead = nt.relation("→") if worked else _EQUALS
        return (*self.quantity(source), lead, *row) if with_source else row

    def box(self, row: Row, size: float = TABLE) -> Box:
        return self.typesetter.box(row, size)

    def wrapped(self, row: Row, width: float, size: float = TABLE) -> Box:
        return stacked(self.typesetter.lines(row, size, width), 2)

    def is_constant(self, record: StepRecord) -> bool:
        """A value with nothing to work out, which fits on its heading's line."""
        plain = not (
            record.branches or record.conversions or _rescaled(record) or record.step.derivation
        )
        return _only_a_value(record) and plain and len(record.name) < 16

    def constant(self, record: StepRecord) -> Box:
        return self.box(
            (*self.symbol(record.name), _EQUALS, *self.quantity(record.displayed)), SIZE
        )

    def needs_no_heading(self, record: StepRecord) -> bool:
        """Whether there is nothing to say but its number, and room for that beside the formula."""
        wordless = not (record.step.label or record.citations or record.step.derivation)
        return wordless and self.box(self.symbol(record.name), SIZE).width < COLUMN - 13

    def step(self, record: StepRecord, numbered: bool = False) -> list[Box]:
        working, empirical = record.working, bool(record.step.held_in)
        formula, taken = working.formula, working.taken
        sides: list[Row] = []
        if not _only_a_value(record):
            sides.append(self.symbolic(formula))
        if taken.names and not taken.bare_name:
            sides.append(self.substituted(working, empirical))
        rescaled = _rescaled(record)
        sides.append(self.converted(rescaled) if rescaled else self.quantity(record.displayed))
        lines = self._conversions(record.conversions) + self._equation(
            self.symbol(record.name), sides
        )
        if numbered:
            tag = self.typesetter.text(f"({self.numbers[record.name]})", SIZE - 0.5)
            lines[0] = lines[0]._replace(items=[(-INDENT, 0, tag), *lines[0].items])
        lines += self._branches(record.branches, empirical)
        if empirical and not formula.literal:
            units = [
                (*self.symbol(name), *nt.bracketed_unit(unit))
                for name, unit in record.step.held_in
                if unit.printed
            ]
            lines += self._aside("empirical", _listed(units))
        return self._blocks(lines + self._origins(taken.names, record.name))

    def derived(self, equation: str) -> list[Box]:
        left, _, right = equation.partition("=")
        return self._blocks(
            self._equation(
                self.symbolic(parsed(left.strip())), [self.symbolic(parsed(right.strip()))]
            )
        )

    def check(self, record: CheckRecord) -> list[Box]:
        working = record.working
        calc, badges = self.calc, []
        if not record.ok or calc.accepted or not calc.outside_limits:
            badges += [
                gap(9),
                self.shared.badge(record.ok, verdict_mark(calc.id, record.name), 9.5),
            ]
        if calc.outside_limits:
            words = self.shared.wording.text("accepted" if calc.accepted else "out_of_range")
            badges += [
                gap(6),
                self.shared.badge(
                    bool(calc.accepted), "", 8, words[self.shared.wording.languages[0]]
                ),
            ]
        badge = beside(badges)
        if record.workings:
            lines = self._as_written(record, record.workings, badge)
        else:
            sides = [self.substituted(working)]
            if record.ratio is not None:
                sign = nt.relation("<=" if record.ok else ">")
                sides.append((*self.number(working.result), sign, *nt.number("1.00")))
            lines = self._equation(self.symbolic(working.formula), sides, badge.width)
            lines[-1] = beside([lines[-1], badge])
        lines = (
            self._conversions(record.conversions) + lines + self._branches(record.branches, False)
        )
        return self._blocks(lines + self._origins(working.taken.names))

    def _as_written(self, record: CheckRecord, sides: Sequence[Working], badge: Box) -> list[Box]:
        """A one-sided check: each side worked out, then the two against each other."""
        relation = record.check.relation
        pairs = list(zip(sides, (record.demand, record.capacity), strict=True))
        lines, rows = [], []
        for side, figure in pairs if relation[0] == "<" else reversed(pairs):
            value = self.quantity(figure)
            if side.formula.bare_name:
                value = _equated([self.symbolic(side.formula), value])
            elif side.formula.names:
                results = dict.fromkeys((self.quantity(side.result), value))
                lines += self._equation(
                    self.symbolic(side.formula), [self.substituted(side), *results]
                )
            rows.append(value)
        sign = nt.relation(relation if record.ok else nt.OPPOSITES[relation])
        lines += self.typesetter.lines(
            (*rows[0], sign, *rows[1]), SIZE, self.shared.width - badge.width
        )
        lines[-1] = beside([lines[-1], badge])
        if record.ratio is not None:
            ratio = [
                self.substituted(record.working, flat=True),
                self.number(record.working.result),
            ]
            lines += self._aside("ratio", _equated(ratio))
        return lines

    def limit(self, record: LimitRecord, widths: tuple[float, float]) -> tuple[Box, Box]:
        """The range, and the values set against it."""
        comparison = record.comparison
        condition: Row = self.symbolic(comparison.sides[0].formula, True)
        for operator, side in zip(comparison.operators, comparison.sides[1:], strict=True):
            condition += (nt.relation(operator), *self.symbolic(side.formula, True))
        if comparison.unit.printed and any(side.formula.literal for side in comparison.sides):
            bounded_last = bool(comparison.sides[-1].formula.literal)
            condition = (
                (*condition[:-1], *nt.with_unit(condition[-1:], comparison.unit))
                if bounded_last
                else (*condition, _SPACE, nt.Fence(nt.unit_row(comparison.unit), "[]"))
            )
        converted = {
            conversion.source.name: conversion
            for conversion in record.conversions
            if conversion.sign
        }
        values = []
        for side in comparison.sides:
            if conversion := converted.get(side.formula.bare_name):
                values.append(
                    _equated([self.symbolic(side.formula), self.converted(conversion, False)])
                )
            elif not side.formula.literal:
                values.append(self._side(side, side.result._replace(unit=comparison.unit)))
        return self.wrapped(condition, widths[0]), self.wrapped(
            _listed(values) or (Word("–"),), widths[1]
        )

    def remedy(self, remedy: Remedy) -> Box:
        if remedy.figure is None:
            return self.box((Word(remedy.typed),) if remedy.typed else self.symbol(remedy.name))
        bound = nt.with_unit(nt.number(remedy.figure.shown), remedy.figure.unit)
        return self.box(
            (*self.symbol(remedy.name), nt.relation(">=" if remedy.at_least else "<="), *bound)
        )

    def _side(self, side: Working, result: Figure, empirical: bool = False) -> Row:
        """`H/d = 100/19 = 5.263`, as short as its formula allows."""
        if side.formula.literal:
            return self.symbolic(side.formula)
        rows = [self.symbolic(side.formula, True)]
        if side.taken.names and not side.taken.bare_name:
            rows.append(self.substituted(side, empirical, True))
        number = self.number(result) if result == side.result else nt.number(result.shown)
        return _equated([*rows, nt.with_unit(number, result.unit)])

    def _compared(self, comparison: Comparison, empirical: bool) -> Row:
        row = self._side(comparison.sides[0], comparison.sides[0].result, empirical)
        for operator, held, side in zip(
            comparison.operators, comparison.held, comparison.sides[1:], strict=True
        ):
            row += (
                nt.relation(operator if held else nt.OPPOSITES[operator]),
                *self._side(side, side.result, empirical),
            )
        return row

    def _branches(self, branches: Sequence[Branch], empirical: bool) -> list[Box]:
        lines = []
        for branch in branches:
            if branch.comparisons:
                lines += self._aside(
                    "because", _listed(self._compared(c, empirical) for c in branch.comparisons)
                )
                continue
            values = [candidate.result for candidate in branch.candidates]
            row: Row = (Word(branch.kind), *nt.fenced(_listed(map(self.number, values))))
            if len(values) == 2:
                sign = nt.relation(("==", ">", "<")[order(values[0].value, values[1].value)])
                row = (
                    Word(f"{branch.kind}:"),
                    Sign("", "unit"),
                    *self.number(values[0]),
                    sign,
                    *self.number(values[1]),
                )
            verdict = Word(self.shared.wording.word("term_governs", branch.chosen + 1))
            lines += self._aside("", (*row, nt.relation("→"), verdict))
        return lines

    def _conversions(self, conversions: Sequence[Conversion]) -> list[Box]:
        rows = [_equated([self.symbol(c.source.name), self.converted(c)]) for c in conversions]
        return [line for row in rows for line in self._aside("conversion", row)]

    def _origins(self, names: Sequence[str], own: str = "") -> list[Box]:
        steps = sorted(
            (self.numbers[name], name) for name in names if name in self.numbers and name != own
        )
        rows = [
            (
                Whole(
                    (*self.symbol(name), Sign("", "unit"), Word(f"({index})")), link=self.link(name)
                ),
            )
            for index, name in steps
        ]
        return self._aside("from_steps", _listed(rows)) if rows else []

    def _aside(self, key: str, row: Row) -> list[Box]:
        caption = (
            [self.typesetter.text(self.shared.wording.word(key), SMALL - 0.5), gap(7)]
            if key
            else []
        )
        start = beside([gap(COLUMN + 13), *caption])
        lines = self.typesetter.lines(row, SMALL + 0.5, self.shared.width - start.width)
        return [
            beside([gap(start.width) if index else start, line]) for index, line in enumerate(lines)
        ]

    def _equation(self, left: Row, sides: Sequence[Row], reserved: float = 0.0) -> list[Box]:
        return self.typesetter.equation(left, sides, SIZE, self.shared.width - reserved, COLUMN)

    @staticmethod
    def _blocks(lines: Sequence[Box]) -> list[Box]:
        blocks: list[list[Box]] = [[]]
        height = 0.0
        for line in lines:
            line = Box(line.width, max(line.ascent, 7.2), max(line.descent, 2.2), line.items)
            if blocks[-1] and height + line.height > _TALLEST:
                blocks.append([])
                height = 0.0
            blocks[-1].append(line)
            height += line.height + _LEADING
        return [stacked(block, _LEADING) for block in blocks]


def _only_a_value(record: StepRecord) -> bool:
    """A number, a part of a bar designation or a numerical result has no formula to print."""
    formula = record.working.formula
    return bool(formula.literal) or "." in formula.bare_name or record.procedure_reads is not None


def _rescaled(record: StepRecord) -> Conversion | None:
    """The conversion for display, unless it leaves the number as it is."""
    display = record.display
    return display if display and display.source.shown != display.target.shown else None


def _equated(rows: Iterable[Row]) -> Row:
    return tuple(part for row in rows for part in (_EQUALS, *row))[1:]


def _listed(rows: Iterable[Row]) -> Row:
    return tuple(part for row in rows for part in (nt.COMMA, *row))[1:]
