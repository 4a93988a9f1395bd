"""The outline's calcs as rows of a worksheet, with live formulas printed from the same trees."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...engine.declarations import Input
from ...engine.trace import Calc, CheckRecord, Figure, Working
from ...formula.formula import Formula
from ...formula.spelling import last_place
from ...formula.units.known import NONE, Unit
from ..outline import blocks as b
from ..outline.inline import Cite
from ..outline.report import Outline
from ..outline.verdicts import in_words
from .cell_formulas import call, cell_formula, comparison_formula, may_meet_at_zero, rescaled
from .exactness import exact_names, is_close_run

VALUE_COLUMN = "D"
_DOMAINS = {
    "positive": "{0}>0",
    "nonnegative": "{0}>=0",
    "steel-ratio": "{0}>=0,{1}<0.25",
    "count": "{0}>0,{0}=INT({0})",
    "count-or-zero": "{0}>=0,{0}=INT({0})",
}


class Row(NamedTuple):
    """A `formula` that is a function is called once all rows are there: it may refer to a later one."""

    style: str
    number: str = ""
    label: str = ""
    name: str = ""
    value: float | str | bool | None = None
    formula: str | Callable[[], str] = ""
    decimals: int | None = None
    unit: str = ""
    text: str = ""
    remark: str = ""
    numbers: tuple[float | str | None, ...] = ()  # of a data set, across the sheet
    owner: str = ""  # the calc


class Cell(NamedTuple):
    address: str
    value: float | str


class CheckCells(NamedTuple):
    demand: Cell
    capacity: Cell
    ratio: Cell
    verdict: Cell


@dataclass
class CalcCells:
    """Where the values of one calc stand."""

    block: b.Calculation
    values: dict[str, tuple[str, Unit]] = field(default_factory=dict)
    valid: list[str] = field(default_factory=list)  # tests that an input is possible
    chosen: list[str] = field(default_factory=list)  # tests that the same formulas still apply
    inside: list[str] = field(default_factory=list)
    checks: dict[int, CheckCells] = field(default_factory=dict)  # by the id of the record
    state: str = ""
    status: Cell | None = None


def decimals(figure: Figure) -> int:
    return max(-int(f"{last_place(figure.shown):e}".partition("e")[2]), 0)


def quoted(words: str) -> str:
    return '"' + words.replace('"', '""') + '"'


def _cited(cites: Sequence[Cite]) -> str:
    return "; ".join(cite.in_full for cite in cites)


class CalcRows:
    """Words for what only a workbook has, such as a cell that is no longer valid, are the catalogue's."""

    def __init__(self, outline: Outline) -> None:
        self.wording = outline.wording
        self.plain, self.word = outline.wording.plain, outline.wording.word
        self.exact = exact_names(outline.job.calcs)
        self.rows: list[Row] = []
        self.calcs: dict[str, CalcCells] = {}
        self.owner = ""

    @property
    def cells(self) -> CalcCells:
        return self.calcs[self.owner]

    @property
    def calc(self) -> Calc:
        return self.cells.block.calc

    def write(self, blocks: Iterable[b.Block]) -> None:
        for block in blocks:
            b.speller(self, block)(block)

    def add(self, row: Row) -> str:
        self.rows.append(row._replace(owner=self.owner))
        return f"{VALUE_COLUMN}{len(self.rows)}"

    def _nothing(self, _: b.Block) -> None:
        pass

    # Figures, what only guides the eye on a page, and what the summary sheet shows.
    picture = sketch = plot = caption = remark = heading = contents = reference = _nothing
    table = summary = members = statistics = outcome = _nothing

    def member_table(self, block: b.MemberTable) -> None:
        self.write(block.worked)

    def calculation(self, block: b.Calculation) -> None:
        word, self.owner = self.word, block.calc.id
        self.calcs[self.owner] = CalcCells(block)
        self.add(Row("heading", block.calc.id, self.plain(block.title), text=block.calc.method.id))
        self.add(
            Row(
                "header",
                "",
                word("meaning"),
                word("symbol"),
                word("value"),
                unit=word("unit"),
                text=word("formula"),
                remark=word("source"),
            )
        )
        for name, part in block.parts().items():
            if name == "checks":
                self._state()
            self.write(part)
            if name == "checks":
                self._status()
        self.add(Row("blank"))

    def prose(self, block: b.Prose) -> None:
        self.add(Row("note", "", self.plain(block.text)))

    def note(self, block: b.Note) -> None:
        self.add(Row("note", "", f"{self.plain(block.label)}: {self.plain(block.text)}"))

    def _printed(self, formula: Formula, units: Iterable[Unit], exact: bool = False) -> str:
        wanted, values = dict(zip(formula.names, units, strict=True)), self.cells.values
        return cell_formula(formula.tree, lambda name: rescaled(*values[name], wanted[name]), exact)

    def _worked(self, working: Working, exact: bool) -> str:
        return self._printed(working.formula, (figure.unit for figure in working.operands), exact)

    def inputs(self, block: b.Inputs) -> None:
        for row in block.rows:
            (self._number_input if isinstance(row.record.declared, Input) else self._fixed_input)(
                row
            )

    def _fixed_input(self, row: b.InputRow) -> None:
        declared, given = row.record.declared, row.record.given
        words = given.option or given.typed[:2000]
        flags = [
            *map(self.plain, row.flags),
            self.word("values_only" if given.rows else "fixed_choice"),
        ]
        label = self.plain(declared.label)
        cell = self.add(
            Row(
                "fixed",
                "",
                label,
                declared.name,
                words,
                text=self.plain(row.option),
                remark=", ".join(flags),
            )
        )
        if given.option:
            self.cells.chosen.append(f"{cell}={quoted(words)}")
        for part, number in (given.parts or {}).items() if row.record.used else ():
            line = Row(
                "input", "", "", f"{declared.name}.{part}", number.value, unit=number.unit.printed
            )
            self._number(line, number.unit, "count" if part == "count" else "positive")

    def _number_input(self, row: b.InputRow) -> None:
        declared, given, used = row.record.declared, row.record.given, row.record.used
        assert isinstance(declared, Input)
        line = Row(
            "input" if used else "fixed",
            label=self.plain(declared.label),
            name=declared.name,
            value=given.value,
            unit=given.unit.printed,
            text=given.option,
            remark=", ".join(map(self.plain, row.flags)),
        )
        if reference := given.reference:
            line = line._replace(
                style="result",
                text=given.typed,
                formula=lambda: rescaled(
                    *self.calcs[reference[0]].values[reference[1]], given.unit
                ),
            )
        if used:
            self._number(line, given.unit, declared.allow)
        else:
            self.cells.values.setdefault(declared.name, (self.add(line), given.unit))

    def _number(self, row: Row, unit: Unit, allow: str) -> None:
        cell = self.add(row)
        self.cells.values[row.name] = cell, unit
        domain = _DOMAINS.get(allow, "").format(cell, rescaled(cell, unit, NONE))
        self.cells.valid += filter(None, (f"ISNUMBER({cell})", domain))

    def step(self, block: b.Step) -> None:
        record = block.record
        working, shown, step = record.working, record.displayed, record.step
        row = Row(
            "fixed",
            f"({block.number})",
            self.plain(block.label),
            record.name,
            shown.value,
            decimals=decimals(shown),
            unit=shown.unit.printed,
            text=self.word("values_only"),
            remark=_cited(block.cites),
        )
        if record.procedure_reads is None:
            formula = self._worked(working, record.name in self.exact[self.owner])
            if step.capacity and working.result.value > 0:
                formula = f"MAX({formula},0)"
            if working.result.unit.factor != shown.unit.factor:
                formula = rescaled(f"({formula})", working.result.unit, shown.unit)[1:-1]
            units = "; ".join(
                f"{name} [{unit.printed}]" for name, unit in step.held_in if unit.printed
            )
            copied = working.formula.bare_name or working.formula.literal
            row = row._replace(
                style="result",
                formula=formula,
                text=working.formula.text + (f"   ({units})" if units else ""),
                decimals=None if copied else row.decimals,
            )
        self.cells.values[record.name] = self.add(row), shown.unit
        self.write(block.notes)

    def dataset(self, block: b.Dataset) -> None:
        columns = block.record.declared.columns
        self.add(Row("note", "", f"{self.plain(block.label)} ({self.word('values_only')})"))
        self.add(Row("data", numbers=tuple(f"{c.name} [{c.unit or '-'}]" for c in columns)))
        self.rows += [Row("data", numbers=row) for row in block.record.rows]

    def ranges(self, block: b.Ranges) -> None:
        for row in block.rows:
            limit, comparison = row.record.limit, row.record.comparison
            exact = may_meet_at_zero([side.formula.tree for side in comparison.sides])
            sides = [self._worked(side, exact) for side in comparison.sides]
            links = call(
                "AND", list(map(comparison_formula, sides, comparison.operators, sides[1:]))
            )
            inside, outside = (
                quoted(self.plain(state.words)) for state in (row.inside, row.outside)
            )
            formula = f"IF({links},{inside},{outside})"
            state = self.plain(row.state.words)
            cell = self.add(
                Row(
                    "result",
                    "",
                    self.plain(limit.label),
                    "",
                    state,
                    formula,
                    text=limit.condition,
                    remark=_cited(row.cites),
                )
            )
            if limit.kind == "limit":
                self.cells.inside.append(f"{cell}={inside}")

    def _state(self) -> None:
        """A cell that is empty as long as these rows still stand for what the engine would do."""
        cells, calc, word = self.cells, self.calc, self.word
        for plan, held, required in dict.fromkeys(calc.premises):
            formula = self._printed(plan.formula, plan.operands)
            (cells.valid if required else cells.chosen).append(
                formula if held else f"NOT({formula})"
            )
        valid, same = (call("AND", tests or ["TRUE"]) for tests in (cells.valid, cells.chosen))
        own = f'IF({valid},IF({same},"",{quoted(word("rebuild"))}),{quoted(word("invalid"))})'

        def with_others() -> str:
            inherited = "".join(f"&{self.calcs[key].state}" for key in calc.referred)
            return f"IFERROR({own},{quoted(word('invalid'))}){inherited}"

        cells.state = self.add(
            Row("verdict", "", word("state"), "", "", with_others, text=word("state_help"))
        )

    def _side(self, record: CheckRecord, key: str, side: Formula, figure: Figure) -> Cell:
        units = dict(zip(record.working.formula.names, record.working.operands, strict=True))
        printed = self._printed(
            side, (units[name].unit for name in side.names), is_close_run(record)
        )
        formula = rescaled(f"({printed})", record.unit, figure.unit)[1:-1]
        row = Row(
            "result",
            "",
            self.word(key),
            "",
            figure.value,
            formula,
            decimals(figure),
            figure.unit.printed,
            side.text,
        )
        return Cell(self.add(row), figure.value)

    def check(self, block: b.Check) -> None:
        record = block.record
        sides = zip(
            ("demand", "capacity"), record.sides, (record.demand, record.capacity), strict=True
        )
        demand, capacity = (self._side(record, *side) for side in sides)
        relation = record.check.relation.replace(">", "<")
        smallest = f"MIN({demand.address},{capacity.address})" if relation else capacity.address
        row = Row(
            "result",
            label=self.word("ratio"),
            name=f"{record.name}.ratio",
            value="-" if record.ratio is None else record.ratio,
            formula=f'IF({smallest}>0,{demand.address}/{capacity.address},"-")',
            decimals=4,
            text=record.working.formula.text,
            remark=_cited(block.cites),
        )
        ratio = Cell(self.add(row), float(record.shown) if record.shown else "-")
        passes = comparison_formula(demand.address, relation or "<=", capacity.address)
        verdict = self._verdict(
            self.plain(block.label), lambda passed: f'IF({passes},{passed},"NG")', record.ok
        )
        self.cells.checks[id(record)] = CheckCells(demand, capacity, ratio, verdict)

    def _status(self) -> None:
        failed = call(
            "OR", [f'{x.verdict.address}="NG"' for x in self.cells.checks.values()] or ["FALSE"]
        )
        calc = self.calc
        self.cells.status = self._verdict(
            self.word("verdict"),
            lambda passed: f'IF({failed},"NG",{passed})',
            calc.status != "ng",
            self.plain(calc.accepted),
        )

    def _verdict(
        self, label: str, decided: Callable[[str], str], ok: bool, remark: str = ""
    ) -> Cell:
        """A failure is a bare NG, which other cells look for; its limits have their own rows."""
        cells = self.cells
        inside, outside = (in_words(self.wording, verdict) for verdict in cells.block.passing)
        passed = (
            f"IF({call('AND', cells.inside)},{quoted(inside)},{quoted(outside)})"
            if cells.inside
            else quoted(inside)
        )
        words = "NG" if not ok else outside if self.calc.outside_limits else inside
        formula = f'IF({cells.state}<>"",{cells.state},{decided(passed)})'
        return Cell(self.add(Row("verdict", "", label, "", words, formula, remark=remark)), words)

    def compared(self, block: b.Compared) -> None:
        for _, other in block.rows:
            label = self.plain(other.label or block.columns[1].title)
            theirs = self.add(
                Row(
                    "input",
                    "",
                    label,
                    f"{other.name}*",
                    other.theirs.value,
                    unit=other.theirs.unit.printed,
                )
            )
            ours, ratio = (
                self.cells.values[other.name][0],
                other.ratio.value if other.ratio else "-",
            )
            self.add(
                Row(
                    "result",
                    "",
                    self.plain(block.columns[3].title),
                    "",
                    ratio,
                    f'IF({ours}=0,"-",{theirs}/{ours})',
                    3,
                )
            )
