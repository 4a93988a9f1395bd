"""A resubmission: a bar beside each changed line, and the list of changes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from ...engine.amendments import Amendment, Since
from ...engine.declarations import Choice
from ...engine.sheet import declared_name
from ...engine.trace import Calc, Figure
from ...faults import Problem
from ...formula.formula import parsed
from ...formula.units.known import NONE
from ...text import NO_TEXT, Text, same
from . import blocks as b
from .context import Context
from .inline import Bare, Inline, Math, Name, PageOf, Part, Sign, Styled, Verdict
from .working import condition_of

Key = tuple[str, str]  # a calc's id, and a name in it
_NUMBER = re.compile(r"(-?[0-9.]+(?:e-?[0-9]+)?)( \S+)?")
_SIGNS = (("**", "^"), ("*", "·"), ("<=", "≤"), (">=", "≥"))
_STATES = {
    "inside": "limit_inside",
    "outside": "out_of_range",
    "out_of_range": "out_of_range",
    "unchecked": "unchecked",
}


class Bars:
    """Sets the `bars` of the blocks that it is shown, and keeps where each change is first stated."""

    def __init__(self, since: Since) -> None:
        self.since = since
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
                yield [(block.equation.left.calc.id, block.record.name)], block.equation
            case b.Constants():
                yield from (line for step in block.steps for line in self._lines(step))
            case b.Check():
                calc_id, name = block.verdict.mark.partition("\t")[0], block.record.name
                content = (*block.equations, block.comparison, block.verdict)
                yield [(calc_id, f"{name}.ratio")], content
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

    def _bar(self, stated: Sequence[Key], content: object) -> str:
        since = self.since
        keys = [
            x for x in (*stated, *_printed(content)) if x in since.changed or x[0] in since.added
        ]
        if not keys:
            return ""
        self.count += 1
        for key in keys:
            (self.stated if key in stated else self.used).setdefault(key, f"bar{self.count}")
        return f"bar{self.count}"

    def anchor(self, amendment: Amendment, context: Context) -> str:
        name = amendment.name.rstrip("'")
        names = (f"{name}.ratio", name) if amendment.kind == "verdict" else (amendment.name, name)
        keys = [(calc, name) for calc in amendment.calcs for name in names]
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
        yield calc_id, "" if name == "status" else name.removesuffix(".verdict")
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
    for kind in dict.fromkeys(x.kind for x in since.listed):
        rows = [_row(context, x, bars) for x in since.listed if x.kind == kind]
        yield from (b.Caption(text(f"changed_{kind}")), b.Table("changes", columns, rows))


def _row(context: Context, amendment: Amendment, bars: Bars) -> b.Row:
    calc = context.calcs[next(iter(amendment.calcs or context.calcs))]
    anchor, texts = bars.anchor(amendment, context), (amendment.old, amendment.new)
    values = _formulas(texts) if amendment.kind == "formula" else None
    old, new = values or [_value(context, calc, amendment, text) for text in texts]
    return b.Row(
        [
            b.Cell((Styled("strong", (amendment.member or "–",)),)),
            b.Cell(_item(context, calc, amendment)),
            b.Cell((Math(calc, old, flat=True, mark=amendment.mark("old")),)),
            b.Cell((Math(calc, new, flat=True, mark=amendment.mark("new")),)),
            b.Cell((PageOf(anchor) if anchor else "–",), "r"),
        ]
    )


def _item(context: Context, calc: Calc, amendment: Amendment) -> tuple[Inline, ...]:
    text, (kind, _, name, old, new, _) = context.text, amendment
    if kind in ("calc", "pages"):
        return (text("added" if old == "-" else "removed" if new == "-" else "replaced"),)
    if kind == "verdict" and not name:
        return (text("overall_verdict"),)
    if name.startswith("["):
        return text("kind_limit"), f" {name[1:-1]}"
    bare = name.rstrip("'")
    if kind == "verdict" or bare.endswith(".ratio"):
        checks = [x for x in calc.checks if x.name == bare.removesuffix(".ratio")]
        if not (check := next(iter(checks[len(name) - len(bare) :]), None)):
            return (bare.removesuffix(".ratio"),)
        row = context.rows.get(id(check), NO_TEXT)
        title = check.check.label or condition_of(calc, check)
        lead: list[Inline] = [text("ratio"), "\u2002"] * (kind == "value")
        return (*lead, title, *[text("in_row", row)] * bool(row))
    record, row = calc.input(name), context.row_of(calc, name)
    label = context.label_of(calc.id, name) or getattr(calc.method, "labels", {}).get(
        declared_name(name), NO_TEXT
    )
    if not label and record and record.given.reference:
        label = context.label_of(*record.given.reference)
    has_symbol = not record or record.figure or not label
    symbol: list[Inline] = [Math(calc, (Name(name),)), "\u2002"] if has_symbol else []
    row = row or same(name.partition("[")[2].rstrip("]"))
    return (*symbol, label, *[text("in_row", row)] * bool(row))


def _formulas(texts: Iterable[str]) -> list[tuple[Part, ...]] | None:
    """None unless both can be typeset."""
    try:
        return [(parsed(text),) for text in texts]
    except Problem:
        return None


def _value(context: Context, calc: Calc, amendment: Amendment, text: str) -> tuple[Part, ...]:
    declared = calc.method.by_name.get(amendment.name) if amendment.kind == "input" else None
    words: Text | str = text
    if text == "-":
        return ("–",)
    if amendment.kind == "pages":
        words = context.text("page_count", text)
    elif amendment.kind in ("verdict", "calc") and text in _STATES:
        words = context.text(_STATES[text])
    elif isinstance(declared, Choice) and text in declared.options and not text[0].isdigit():
        words = declared.options[text]
    elif number := _NUMBER.fullmatch(text):
        return Bare(Figure("", 0.0, number[1], NONE)), *filter(None, [number[2]])
    plain = context.wording.plain(words) if isinstance(words, Text) else " ".join(words.split())
    for typed, printed in _SIGNS if amendment.kind == "formula" else ():
        plain = plain.replace(typed, printed)
    pieces = re.findall(r"[ -~]{1,16}?(?:[ ,*/+=-]|$)|[ -~]{1,16}|.", plain)
    return tuple(part for piece in pieces for part in (Sign(""), piece))[1:] or ("–",)
