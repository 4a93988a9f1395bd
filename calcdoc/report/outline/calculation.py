"""One calc in full, as its parts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from ...engine.declarations import Choice, Series
from ...engine.trace import Calc, CompareRecord, DatasetRecord, InputRecord, LimitRecord
from ...formula.units.typed import read_unit
from ...text import NO_TEXT, Text, same
from . import blocks as b
from . import verdicts
from .context import Context, axis_label
from .inline import (
    COMMA,
    EQUALS,
    Bare,
    InBrackets,
    Inline,
    Link,
    Math,
    Name,
    Part,
    Range,
    Rescaled,
    Styled,
    joined,
)
from .working import Lines


def calculation(
    context: Context, calc: Calc, level: int, anchor: str, number: str
) -> b.Calculation:
    context.places[calc.id] = anchor, number
    title, verdict = calc.name or calc.method.title, verdicts.of_calc(context.wording, calc)
    has_verdict = calc.checks or calc.outside_limits or calc.cautions
    heading = b.Heading(level, anchor, number, title, calc.id, verdict if has_verdict else None)
    figures = [context.next_figure() if data.declared.plot else NO_TEXT for data in calc.datasets]
    parts = partial(_parts, context, calc, heading, figures)
    return b.Calculation(
        level, anchor, number, title, calc, verdict, verdicts.passing(context.wording, calc), parts
    )


def _parts(context: Context, calc: Calc, heading: b.Heading, figures: Sequence[Text]) -> b.Parts:
    lines = Lines(context, calc, heading.anchor)

    def captioned(key: str, blocks: Sequence[b.Block]) -> list[b.Block]:
        return [b.Caption(context.text(key)), *blocks] if blocks else []

    datasets = zip(calc.datasets, figures, strict=True)
    return {
        "heading": [heading, *_opening(context, calc)],
        "sketch": [b.Sketch(calc)] if calc.method.sketch else [],
        "inputs": captioned("inputs", inputs(context, calc, calc.inputs)),
        "steps": captioned("working", [lines.step(record) for record in calc.steps]),
        "datasets": [
            block for data, number in datasets for block in _dataset(context, calc, data, number)
        ],
        "notes": captioned("notes", context.notes(calc.notes)),
        "limits": list(_ranges(context, lines)) if calc.limits else [],
        "checks": [lines.check(record) for record in calc.checks],
        "compare": captioned("compare", [_compared(context, calc)] if calc.compares else []),
    }


def _opening(context: Context, calc: Calc) -> Iterator[b.Block]:
    text = context.text
    if calc.name:
        yield b.Remark("method", [calc.method.title])
    if calc.outside_limits:
        yield b.Outcome(
            [text("accepted_note" if calc.accepted else "out_of_range_note")], True, calc.accepted
        )
    for key, words in calc.cautions:
        yield b.Note(text("warning"), text("about", key, words), "caution")
    if calc.note:
        yield b.Prose(calc.note)


def inputs(context: Context, calc: Calc, records: Iterable[InputRecord]) -> list[b.Block]:
    rows = [_input(context, calc, record) for record in records]
    columns = context.columns(
        "symbol symbol", "meaning", "value value", "unit unit", "remark remark"
    )
    return [b.Inputs("inputs", columns, rows)] if rows else []


def _input(context: Context, calc: Calc, record: InputRecord) -> b.InputRow:
    declared, given, figure, text = record.declared, record.given, record.figure, context.text
    flags = [text(f"origin_{given.origin}")] if given.origin != "given" else []
    flags += [] if record.used else [text("unused")]
    option = declared.options[given.option] if isinstance(declared, Choice) else NO_TEXT
    remarks: list[Inline] = [*flags]
    if figure is None:
        value: Inline = option or same(given.option)
        if isinstance(declared, Series):
            short = len(given.typed) <= 400
            value = (
                same(re.sub(r"(?<=[0-9]) ", "\u00a0", given.typed))
                if short
                else text("points", len(given.rows))
            )
        cells = [b.Cell(()), b.Cell((declared.label or same(declared.name),))]
        if given.parts:
            cells += [b.Cell((Math(calc, (given.option,)),), "r"), b.Cell(())]
        else:
            cells.append(b.Cell((value,), "option", 2 if remarks else 3))
    else:
        if given.reference:
            anchor, section = context.place(given.reference[0])
            remarks.insert(0, Link(anchor, text("from_calc", *given.reference, section)))
        elif given.option:
            remarks.insert(0, same(given.option))
        if record.conversion and record.conversion.source.shown != figure.shown:
            remarks.append(Math(calc, (record.conversion,)))
        cells = [
            b.Cell((Math(calc, (Name(declared.name),)),)),
            b.Cell((declared.label,)),
            b.Cell((Math(calc, (Bare(figure),)),), "r"),
            b.Cell((Math(calc, (figure.unit,)),) if figure.unit.printed else ()),
        ]
    if cells[-1].span < 3:
        comma = "、" if context.wording.lang == "ja" else ", "
        cells.append(b.Cell(tuple(x for remark in remarks for x in (comma, remark))[1:], "small"))
    return b.InputRow(cells, record, option, flags)


def _dataset(
    context: Context, calc: Calc, record: DatasetRecord, number: Text
) -> Iterator[b.Block]:
    declared, plain = record.declared, context.wording.plain
    if declared.plot:
        first, *others = declared.columns
        curves = []
        for index, column in enumerate(others, 1):
            points = [(row[0] or 0.0, y) for row in record.rows if (y := row[index]) is not None]
            if any(y for _, y in points) or column is others[-1]:
                curves.append(b.Curve(column.label, [x for x, _ in points], [y for _, y in points]))
        x_label = axis_label(plain(first.label), read_unit(first.unit).printed)
        y_label = axis_label(plain(declared.plot), read_unit(others[0].unit).printed)
        yield b.Plot(number, declared.label, curves, x_label, y_label)
    headers = [
        (
            column.label,
            Math(calc, (Name(column.symbol or column.name), InBrackets(read_unit(column.unit)))),
        )
        for column in declared.columns
    ]
    yield b.Dataset(declared.label, headers, declared.tabulate, record)


def _ranges(context: Context, lines: Lines) -> Iterator[b.Block]:
    limits, text = lines.calc.limits, context.text
    one_source = len({record.citations for record in limits}) == 1
    yield b.Caption(text("ranges"), context.cites(limits[0].citations) if one_source else ())
    rows = [_range(context, lines, record, one_source) for record in limits]
    yield b.Ranges(
        "limits",
        context.columns("meaning", "range condition", "value actual", "verdict state"),
        rows,
    )
    if lines.calc.outside_tests:
        yield b.Note(text("note"), text("tested_note"), "after")


def _range(context: Context, lines: Lines, record: LimitRecord, cited_above: bool) -> b.RangeRow:
    comparison, cites = record.comparison, context.cites(record.citations)
    converted = {c.source.name: c for c in record.conversions if c.sign}
    values: list[tuple[Part, ...]] = []
    for side in (side for side in comparison.sides if not side.formula.literal):
        if conversion := converted.get(side.formula.bare_name):
            values.append((side.formula, EQUALS, Rescaled(conversion)))
            continue
        result = (
            side.result
            if side.result.unit is comparison.unit
            else side.result._replace(name="", unit=comparison.unit)
        )
        worked: list[Part] = [side] if side.taken.names and not side.taken.bare_name else []
        values.append(joined(EQUALS, ((part,) for part in (side.formula, *worked, result))))
    source = (
        (" ", Styled("source", ("; ".join(c.numbered for c in cites),)))
        if cites and not cited_above
        else ()
    )
    inside, outside = verdicts.limit_states(context.wording, lines.calc, record)
    cells = [
        b.Cell((record.limit.label, *source)),
        b.Cell((lines.math(Range(comparison), flat=True),)),
        b.Cell((lines.math(*joined(COMMA, values) or ("–",), flat=True),)),
        b.Cell((inside if record.ok else outside,)),
    ]
    return b.RangeRow(cells, record, cites, inside, outside)


def _compared(context: Context, calc: Calc) -> b.Compared:
    def row(record: CompareRecord) -> b.ComparedRow:
        given = record.given
        typed = (
            (given.typed, EQUALS)
            if given.reference or given.unit.factor != record.theirs.unit.factor
            else ()
        )
        cells = [
            b.Cell((Math(calc, (Name(record.name),)), "\u2003", record.label)),
            b.Cell((Math(calc, (*typed, record.theirs)),), "r"),
            b.Cell((Math(calc, (record.ours,)),), "r"),
            b.Cell((Math(calc, (record.ratio,)) if record.ratio else "–",), "r"),
        ]
        return b.ComparedRow(cells, record)

    ratio = b.Column(context.text("theirs_over_ours", context.text("theirs")), "r")
    columns = [*context.columns("meaning", "theirs r", "ours r"), ratio]
    return b.Compared(
        "compared", columns, [row(record) for record in calc.compares], context.text("compare")
    )
