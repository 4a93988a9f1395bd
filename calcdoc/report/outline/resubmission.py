"""A resubmission: a bar beside each changed line, and the list of changes."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from ...engine.amendments import ABSENT, ACCEPTED, Amendment, Since, condition_name, verdict_name
from ...engine.conditions import inequality
from ...engine.declarations import Choice
from ...engine.sheet import declared_name
from ...engine.trace import Calc, Figure
from ...faults import Problem
from ...formula.formula import parsed
from ...formula.units.known import NONE
from ...text import NO_TEXT, Text, same
from . import blocks as b
from .context import Context
from .inline import EQUALS, Bare, Inline, Math, Name, PageOf, Part, Sign, Styled, Verdict
from .sheets.grids import words_of

Key = tuple[str, str]  # a calc's id, and a name in it
_NUMBER = re.compile(r"(-?[0-9.]+(?:e-?[0-9]+)?)( \S+)?")
_SECOND = re.compile(r"'+(?=\.(ratio|verdict)$)")
_SIGNS = (("**", "^"), ("*", "·"), ("<=", "≤"), (">=", "≥"))
_STATES = {
    "inside": "limit_inside",
    "outside": "out_of_range",
    "out_of_range": "out_of_range",
    "unchecked": "unchecked",
}


class Bars:
    """Sets the `bars` of the blocks that it is shown, and keeps where each change is first stated."""

    def __init__(self, since: Since, calcs: Mapping[str, Calc]) -> None:
        self.since, self.calcs = since, calcs
        # A summary prints a second check of one demand under the first one's name.
        self.summed_up = {(calc, _SECOND.sub("", name)) for calc, name in since.changed}
        self.stated: dict[Key, str] = {}
        self.used: dict[Key, str] = {}
        self.count = 0

    def add(self, blocks: Iterable[b.Block]) -> None:
        for block in blocks:
            if isinstance(block, (b.Calculation, b.MemberTable)):
                parts = block.parts()
                block.parts = partial(dict, parts)
                self.add(x for part in parts.values() for x in part)
                self.add(getattr(block, "worked", ()))
                continue
            bars = {i: self._bar(*line) for i, line in enumerate(self._lines(block))}
            block.bars = {index: anchor for index, anchor in bars.items() if anchor}

    def _lines(self, block: b.Block) -> Iterator[tuple[Sequence[Key], object]]:
        """For each, the values that it states, and all that it prints."""
        match block:
            case b.Step():
                names = block.record.name, declared_name(block.record.name)
                yield [(block.equation.left.calc.id, name) for name in names], block.equation
            case b.Constants():
                yield from (line for step in block.steps for line in self._lines(step))
            case b.Check():
                yield self._check(block)
            case b.Statement():
                yield block.states, ()
            case b.DataGrid():
                yield from ((row.states, ()) for row in block.rows)
            case b.Ranges():
                for row in block.rows:
                    name = condition_name(row.record.limit.condition)
                    yield [(block.calc_id, x) for x in (name, verdict_name(name))], tuple(row.cells)
            case b.Inputs():
                yield from (([(x.calc_id, x.record.declared.name)], ()) for x in block.rows)
            case b.Table() | b.Grid():
                yield from (((), tuple(row.cells)) for row in block.rows)
            case b.Members():
                for calc, _, verdict, _ in block.lines():
                    cells = (column.cell(calc) for column in block.columns)
                    values = [Math(x.calc, (x.figure,)) for x in cells if isinstance(x, b.Owned)]
                    typed = [(calc.id, x.name) for x in block.columns if x.role == "input"]
                    yield typed, (*values, verdict)
            case b.Passage():
                yield (), block.versions
            case b.Heading():
                yield (), block.verdict

    def _check(self, block: b.Check) -> tuple[list[Key], object]:
        calc, record = self.calcs[block.verdict.mark.partition("\t")[0]], block.record
        twins = [id(x) for x in calc.checks if x.name == record.name]
        name = record.name + "'" * twins.index(id(record))
        names = f"{name}.ratio", f"{declared_name(name)}.ratio", verdict_name(name)
        figures = (*record.working.operands, record.demand, record.capacity)
        return [(calc.id, x) for x in names], Math(calc, figures)

    def _bar(self, stated: Sequence[Key], content: object) -> str:
        since = self.since
        keys = [x for x in stated if x in since.changed or x[0] in since.added]
        keys += [x for x in _printed(content) if x in self.summed_up or x[0] in since.added]
        if not keys:
            return ""
        self.count += 1
        for key in keys:
            (self.stated if key in stated else self.used).setdefault(key, f"bar{self.count}")
        return f"bar{self.count}"

    def anchor(self, amendment: Amendment, context: Context) -> str:
        if amendment.new == ABSENT:
            return ""
        name = verdict_name(amendment.name) if amendment.kind == "verdict" else amendment.name
        keys = [(calc, x) for calc in amendment.calcs for x in (name, _SECOND.sub("", name))]
        found = (known[key] for known in (self.stated, self.used) for key in keys if key in known)
        places = (context.place(x)[0] for x in (*amendment.calcs, amendment.member))
        return next(found, "") or next(filter(None, places), "")


def _printed(content: object, calc_id: str = "") -> Iterator[Key]:
    if isinstance(content, Math):
        yield from _printed(content.parts, content.calc.id)
    elif isinstance(content, Figure):
        yield from [(calc_id, content.name)] * bool(content.name)
    elif isinstance(content, Verdict):
        calc_id, _, name = content.mark.rstrip("\t").partition("\t")
        yield calc_id, verdict_name("") if name == "status" else name
    elif isinstance(content, (tuple, list)):
        for part in content:
            yield from _printed(part, calc_id)


def list_of_changes(context: Context, since: Since, bars: Bars) -> Iterator[b.Block]:
    text = context.text
    yield b.Heading(1, "changes", "", text("changes"))
    yield b.Remark("rule", [text("changes_since", since.digest[:12] or "–")])
    yield b.Remark("rule", [text("changes_scope" if since.listed else "changes_none")])
    columns = context.columns(
        "member users", "meaning", "before change", "after change", "page r page"
    )
    first = not any(x.member for x in since.listed)  # a lone calc has no name
    for kind in dict.fromkeys(x.kind for x in since.listed):
        rows = [b.Row(_cells(context, x, bars)[first:]) for x in since.listed if x.kind == kind]
        yield b.Caption(text(f"changed_{kind}"))
        yield b.Table("lone_changes" if first else "changes", columns[first:], rows)


def _cells(context: Context, amendment: Amendment, bars: Bars) -> list[b.Cell]:
    calc = context.calcs[next(iter(amendment.calcs or context.calcs))]
    anchor, texts = bars.anchor(amendment, context), (amendment.old, amendment.new)
    values = _formulas(texts) if amendment.kind == "formula" else None
    old, new = values or [_value(context, calc, amendment, text) for text in texts]
    return [
        b.Cell((Styled("strong", (amendment.member or "–",)),)),
        b.Cell(tuple(_item(context, calc, amendment))),
        b.Cell((Math(calc, old, flat=True, mark=amendment.mark("old")),)),
        b.Cell((Math(calc, new, flat=True, mark=amendment.mark("new")),)),
        b.Cell((PageOf(anchor) if anchor else "–",), "r"),
    ]


def _item(context: Context, calc: Calc, amendment: Amendment) -> Iterator[Inline]:
    text, (kind, _, name, old, new, _, (sort, label, row, written)) = context.text, amendment
    fate = "added" if old == ABSENT else "removed" if new == ABSENT else "replaced"
    if kind in ("calc", "pages"):
        yield text(fate)
        return
    if sort == "calc":
        yield text("method" if name else "overall_verdict")
    elif sort == "value":
        row = row or context.row_of(calc, name) or same(written.partition("[")[2].rstrip("]"))
        yield from _named(context, calc, written, label)
    else:
        lead = f"changed_{sort}" if sort != "check" else "ratio" if kind == "value" else ""
        yield from (text(lead), "\u2002") if lead else ()
        yield label
        if sort == "data":
            yield "\u2002" * bool(label) + written
        elif written and not label and (kind != "formula" or not lead):
            yield Math(calc, (_formulas([written]) or [_plain(written, True)])[0], flat=True)
        if sort == "check" and not row and fate != "removed":
            checks = (x for x in calc.checks if x.row and name.startswith(x.name))
            row = next((context.rows.get(id(x), NO_TEXT) for x in checks), NO_TEXT)
    yield from [text("in_row", row)] * bool(row)
    yield from [text("in_row", text(fate))] * (fate != "replaced")


def _named(context: Context, calc: Calc, name: str, label: Text) -> Iterator[Inline]:
    """A value's symbol and label."""
    record, declared = calc.input(name), declared_name(name)
    label = (
        label
        or context.label_of(calc.id, name)
        or getattr(calc.method, "labels", {}).get(declared)
        or getattr(calc.method.by_name.get(declared), "label", NO_TEXT)
    )
    if not label and record and record.given.reference:
        label = context.label_of(*record.given.reference)
    if not record or record.figure or not label:
        yield from (Math(calc, (Name(name),)), "\u2002")
    yield label


def _typeset(text: str) -> tuple[Part, ...]:
    if text == ABSENT:
        return ("–",)
    if " = " in text:
        call, _, meaning = text.partition(" = ")
        return call, EQUALS, parsed(meaning)
    if not re.search("[<>=≤≥≦≧]", re.sub(r"if\(.*", "", text)):
        return (parsed(text),)
    formula, unit, _ = inequality(text)
    return (formula, f" {unit.printed}") if unit else (formula,)


def _formulas(texts: Iterable[str]) -> list[tuple[Part, ...]] | None:
    """None unless all can be typeset."""
    try:
        return [_typeset(text) for text in texts]
    except Problem:
        return None


def _option(declared: object, typed: str) -> Text | None:
    """The label of the option that was typed by its key, an alias or a label."""
    if not isinstance(declared, Choice) or typed[:1].isdigit():
        return None
    keys = {key.casefold(): key for key in declared.options}
    keys |= {
        x.casefold(): key for key, text in declared.options.items() for x in (text.ja, text.en)
    }
    keys |= {alias.casefold(): key for alias, key in (declared.aliases or {}).items()}
    return declared.options.get(keys.get(typed.casefold(), ""))


def _value(context: Context, calc: Calc, amendment: Amendment, text: str) -> tuple[Part, ...]:
    declared = calc.method.by_name.get(amendment.name) if amendment.kind == "input" else None
    words: Text | str = text
    status, accepted, _ = text.partition(" (")[0].partition(ACCEPTED)
    if text == ABSENT:
        return ("–",)
    if amendment.kind == "pages":
        words = context.text("pages_of_file", text.replace("-", "–"))
    elif amendment.topic.sort == "reason":
        words = words_of(text)
    elif amendment.kind in ("verdict", "calc") and (accepted or status in _STATES):
        words = context.text(_STATES[status]) if status in _STATES else same(status.upper())
        words = context.text("with_acceptance", words) if accepted else words
    elif option := _option(declared, text):
        words = option
    elif number := _NUMBER.fullmatch(text):
        return Bare(Figure("", 0.0, number[1], NONE)), *filter(None, [number[2]])
    plain = context.wording.plain(words) if isinstance(words, Text) else " ".join(words.split())
    return _plain(plain, amendment.kind == "formula")


def _plain(text: str, is_formula: bool) -> tuple[Part, ...]:
    """In pieces, between which a narrow column may break it."""
    for typed, printed in _SIGNS if is_formula else ():
        text = text.replace(typed, printed)
    pieces = re.findall(r"[ -~]{1,16}?(?:[ ,*/+=-]|$)|[ -~]{1,16}|.", text)
    return tuple(part for piece in pieces for part in (Sign(""), piece))[1:] or ("–",)
