"""A bar beside each changed line, and the page that each change is on."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from ....engine.amendments import ABSENT, Amendment, Since, condition_name, verdict_name
from ....engine.sheet import declared_name
from ....engine.trace import Calc, Figure
from .. import blocks as b
from ..context import Context
from ..inline import Math, PageOf, Verdict

Key = tuple[str, str]  # a calc's id, and a name in it
_SECOND = re.compile(r"'+(?=\.(ratio|verdict)$)")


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
            case b.Grid():
                yield from ((row.states, tuple(row.cells)) for row in block.rows)
            case b.Ranges():
                for row in block.rows:
                    name = condition_name(row.record.limit.condition)
                    yield [(block.calc_id, x) for x in (name, verdict_name(name))], tuple(row.cells)
            case b.Inputs():
                yield from (([(x.calc_id, x.record.declared.name)], ()) for x in block.rows)
            case b.Table():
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

    def page(self, amendment: Amendment, context: Context) -> PageOf | None:
        if amendment.new == ABSENT:
            return None
        if amendment.kind == "pages":
            return context.bound[amendment.member][int(amendment.name.partition(":")[2])]
        name = verdict_name(amendment.name) if amendment.kind == "verdict" else amendment.name
        keys = [(calc, x) for calc in amendment.calcs for x in (name, _SECOND.sub("", name))]
        records = (self.calcs[calc].input(name) for calc in amendment.calcs[:1])
        keys += [x.given.reference for x in records if x and x.given.reference]
        found = (known[key] for known in (self.stated, self.used) for key in keys if key in known)
        places = (context.place(x)[0] for x in (*amendment.calcs, amendment.member))
        anchor = next(found, "") or next(filter(None, places), "")
        return PageOf(anchor) if anchor else None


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
