"""The outline's calcs as rows of a worksheet, with live formulas printed from the same trees."""

from collections.abc import Callable, Iterable, Sequence

from ...engine.declarations import Input
from ...engine.sheet import Aggregate, Data, Lookup, Sheet, Solve
from ...engine.trace import Calc, CheckRecord, Figure, Given, InputRecord, StepRecord
from ...formula.formula import Formula
from ...formula.units.known import NONE, Unit
from ...text import Text
from ..outline import blocks as b
from ..outline.inline import Cite
from ..outline.mathematics.plain import line, words
from ..outline.report import Outline
from ..outline.verdicts import in_words
from .cell_formulas import call, comparison_formula, may_meet_at_zero, rescaled
from .cells import Board, CalcCells, Cell, CheckCells, Free, Lazy, Row, decimals, quoted
from .exactness import exact_names, is_close_run
from .searches import Copier, Root
from .tables import Ranges, aggregated, looked_up, write_data

VALUE_COLUMN = "D"
_DOMAINS = {
    "positive": "{0}>0",
    "nonnegative": "{0}>=0",
    "steel-ratio": "{0}>=0,{1}<0.25",
    "count": "{0}>0,{0}=INT({0})",
    "count-or-zero": "{0}>=0,{0}=INT({0})",
}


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
        self.board = Board()
        self.data: dict[Data, Ranges] = {}
        self.roots: list[Callable[[], Root]] = []
        self.searches: dict[str, tuple[str, list[CalcCells]]] = {}  # by member, the cell of its row
        self.shared: dict[tuple, str] = {}  # the inputs that a member's cases have in common

    @property
    def cells(self) -> CalcCells:
        return self.calcs[self.owner]

    @property
    def calc(self) -> Calc:
        return self.cells.calc

    def formulas(self) -> dict[str, str]:
        """Of both sheets, by address. Call it once, when all blocks are written."""
        found: dict[str, Lazy] = {
            f"{VALUE_COLUMN}{i}": row.formula for i, row in enumerate(self.rows, 1)
        }
        for ahead, cells in enumerate(self.board.lines, -len(self.board.lines)):
            found |= {self.board.address(i, ahead): cell.formula for i, cell in enumerate(cells)}
        formulas = {key: x if isinstance(x, str) else x() for key, x in found.items() if x}
        copier = Copier(self.board, formulas)
        for root in reversed(self.roots):  # an inner one first, so that the outer copies its lines
            copier.bisect(root(), self.word("bisection"))
        for member, (address, cases) in self.searches.items():
            sheet = cases[0].calc.method
            assert isinstance(sheet, Sheet) and sheet.search
            copier.first_passing(
                f"{member}  {self.word('search_rows')}",
                address,
                sheet.search.data.columns[0].cells,
                cases,
            )
        return formulas

    def write(self, blocks: Iterable[b.Block]) -> None:
        for block in blocks:
            b.speller(self, block)(block)

    def add(self, row: Row) -> str:
        self.rows.append(row._replace(owner=self.owner))
        return f"{VALUE_COLUMN}{len(self.rows)}"

    def _nothing(self, _: b.Block) -> None:
        pass

    # Figures, what only guides the eye on a page, and what the summary sheet shows.
    grid = picture = sketch = plot = caption = remark = contents = reference = _nothing
    table = summary = members = statistics = outcome = bound_pages = _nothing

    def heading(self, block: b.Heading) -> None:
        if block.own:
            self.add(Row("part", "", f"{block.number} {self.plain(block.title)}"))

    def passage(self, block: b.Passage) -> None:
        """One with a value in it would go stale."""
        if all(isinstance(part, Text) for version in block.versions for part in version):
            self.add(
                Row("note", "", " / ".join(words(self.wording, x, "") for x in block.versions))
            )

    def statement(self, block: b.Statement) -> None:
        for left, (right,) in block.equations:
            self.add(
                Row(
                    "note",
                    "",
                    f"{self.plain(block.label)}  {line(self.wording, left)} = {line(self.wording, right)}".strip(),
                )
            )

    def data_grid(self, block: b.DataGrid) -> None:
        if block.data not in self.data:
            self.data[block.data] = write_data(self.board, block, self.plain)

    def rows_grid(self, block: b.RowsGrid) -> None:
        cells, board, table = self.cells, self.board, block.record
        steps = {record.name: record for record in self.calc.steps}
        inputs = {record.declared.name: record for record in self.calc.inputs}
        numbers = table.columns
        self.add(
            Row(
                "note",
                "",
                f"{self.plain(block.title)} → {self.word('sheet_tables')} {board.address(0)[1:]}".strip(),
            )
        )
        board.add([Free(f"{self.owner}  {self.plain(block.title)}", "title")])
        board.add(
            [
                Free(self.plain(block.first), "header"),
                *(
                    Free(x.name + f" [{x.unit.printed}]" * bool(x.unit.printed), "header")
                    for x in numbers
                ),
            ]
        )
        for index, row in enumerate(block.rows[: len(table.suffixes)]):
            made = [Free(self.plain(row.name), "plain")]
            for column in numbers:
                name, figure, address = (
                    column.names[index],
                    column.cells[index],
                    board.address(len(made)),
                )
                if not figure:
                    made.append(Free())
                elif name in steps:
                    made.append(
                        Free(
                            figure.value,
                            "result",
                            self._formula(steps[name], address, column.unit),
                            decimals(figure),
                        )
                    )
                else:
                    first = (
                        cells.in_unit(name, column.unit)
                        if name in cells.values
                        else self._first_of(inputs[name], address)
                    )
                    made.append(
                        Free(figure.value, "result", first)
                        if first
                        else Free(figure.value, "input")
                    )
                    self._watch(address, column.unit, getattr(inputs[name].declared, "allow", ""))
                    cells.typed.append(f"{address}={figure.value!r}".upper())
                if figure:
                    cells.values[name] = address, column.unit
            board.add(made)
        board.add([])

    def _first_of(self, record: InputRecord, address: str, part: str = "") -> str:
        """The cell of an earlier case that holds the same input, if there is one."""
        given = record.given
        key = (
            self.calc.member,
            self.calc.method,
            record.declared.name,
            part,
            given.place,
            given.typed,
        )
        first = self.shared.setdefault(key, address) if self.calc.member else address
        return first if first != address else ""

    def member_table(self, block: b.MemberTable) -> None:
        self.write(block.worked)

    def calculation(self, block: b.Calculation) -> None:
        word, outer, self.owner = self.word, self.owner, block.calc.id
        self.calcs[self.owner] = CalcCells(block, self.calcs, self.calcs.get(outer))
        self.add(
            Row(
                "heading",
                block.calc.id,
                self.plain(block.title),
                text=f"{block.number}  {block.calc.method.id}".strip(),
            )
        )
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
        self.owner = outer

    def prose(self, block: b.Prose) -> None:
        self.add(Row("note", "", self.plain(block.text)))

    def note(self, block: b.Note) -> None:
        self.add(Row("note", "", f"{self.plain(block.label)}: {self.plain(block.text)}"))

    def inputs(self, block: b.Inputs) -> None:
        for row in block.rows:
            if row.record.declared.name not in self.cells.values and not row.record.given.entries:
                (
                    self._number_input
                    if isinstance(row.record.declared, Input)
                    else self._fixed_input
                )(row)

    def _input(self, row: Row, record: InputRecord, part: str = "") -> str:
        first = self._first_of(record, f"{VALUE_COLUMN}{len(self.rows) + 1}", part)
        cell = self.add(
            row._replace(style="result", formula=first) if first and not row.formula else row
        )
        if row.style == "input":
            self.cells.typed.append(
                f"{cell}={quoted(row.value) if isinstance(row.value, str) else repr(row.value).upper()}"
            )
        return cell

    def _fixed_input(self, row: b.InputRow) -> None:
        declared, given, method = row.record.declared, row.record.given, self.calc.method
        text = given.option or given.typed[:2000]
        # A choice that only picks a row of a table is as live as a number.
        live = (
            isinstance(method, Sheet)
            and not given.parts
            and declared.name not in method.selecting
            and not self.calc.used
        )
        searched = given.origin == "search"
        flags = [
            *map(self.plain, row.flags),
            *[self.word("values_only" if given.rows else "fixed_choice")]
            * (not (live or searched)),
        ]
        style = "result" if searched else "input" if live else "fixed"
        cell = self._input(
            Row(
                style,
                "",
                self.plain(declared.label),
                declared.name,
                text,
                text=self.plain(row.option),
                remark=", ".join(flags),
            ),
            row.record,
        )
        self.cells.values[declared.name] = cell, NONE
        if searched:
            first, cases = self.searches.setdefault(self.calc.member or self.owner, (cell, []))
            cases.append(self.cells)
            self.rows[-1] = self.rows[-1]._replace(formula="" if first == cell else first)
        if (
            given.option
            and not live
            and (not searched or (isinstance(method, Sheet) and declared.name in method.selecting))
        ):
            self.cells.chosen.append(f"{cell}={quoted(text)}")
        for part, number in (given.parts or {}).items() if row.record.used else ():
            line = Row(
                "input", "", "", f"{declared.name}.{part}", number.value, unit=number.unit.printed
            )
            if part == "area_per_length":
                area, spacing = (
                    self.cells.values[f"{declared.name}.{x}"][0] for x in ("area", "spacing")
                )
                line = line._replace(style="result", formula=f"{area}*1000/{spacing}")
            self._number(line, row.record, number, "count" if part == "count" else "positive", part)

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
                formula=lambda: self.calcs[reference[0]].in_unit(reference[1], given.unit),
            )
        if used:
            self._number(line, row.record, given, declared.allow)
        else:
            self.cells.values.setdefault(declared.name, (self.add(line), given.unit))

    def _number(
        self, row: Row, record: InputRecord, given: Given, allow: str, part: str = ""
    ) -> None:
        cell = self._input(row, record, part)
        self.cells.values[row.name] = cell, given.unit
        self._watch(cell, given.unit, allow)

    def _watch(self, cell: str, unit: Unit, allow: str) -> None:
        domain = _DOMAINS.get(allow, "").format(cell, rescaled(cell, unit, NONE))
        self.cells.valid += filter(None, (f"ISNUMBER({cell})", domain))

    def _formula(self, record: StepRecord, address: str, unit: Unit) -> Lazy:
        """For a step's cell, which is in `unit`. A root gets its own once its lines are copied."""
        cells, found, exact = self.cells, record.found, record.name in self.exact[self.owner]
        by = found.by if found else None
        if found and isinstance(by, (Solve, Lookup)):
            cells.valid.append(f"ISNUMBER({address})")
        if found and isinstance(by, Solve):
            low, high, left, right = found.reads
            self.roots.append(
                lambda: Root(
                    f"{cells.calc.id}  {record.name}",
                    address,
                    cells.in_unit(low, unit),
                    cells.in_unit(high, unit),
                    f"{cells.cell(left)[0]}-{cells.in_unit(right, cells.cell(left)[1])}",
                )
            )
            return ""

        def formula() -> str:
            working = record.working
            own = working.result.unit
            if found and isinstance(by, Aggregate):
                text, own = aggregated(cells, by, found)
            elif found and isinstance(by, Lookup):
                text = looked_up(cells, by, found.reads[0], self.data[by.data])
            else:
                text = cells.worked(working, exact)
            if record.step.capacity and working.result.value > 0:
                text = f"MAX({text},0)"
            return rescaled(f"({text})", own, unit)[1:-1] if own.factor != unit.factor else text

        return formula

    def step(self, block: b.Step) -> None:
        record = block.record
        working, shown, step = record.working, record.displayed, record.step
        if record.name in self.cells.values and record.name != step.name:
            return  # it stands in its table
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
        if record.procedure_reads is None or record.found:
            units = "; ".join(
                f"{name} [{unit.printed}]" for name, unit in step.held_in if unit.printed
            )
            copied = not record.found and (working.formula.bare_name or working.formula.literal)
            row = row._replace(
                style="result",
                formula=self._formula(record, f"{VALUE_COLUMN}{len(self.rows) + 1}", shown.unit),
                text=f"→ {self.word('sheet_tables')}"
                if record.found
                else working.formula.text + (f"   ({units})" if units else ""),
                decimals=None if copied else row.decimals,
            )
        self.cells.values[record.name] = self.add(row), shown.unit
        self.write(block.notes)

    def constants(self, block: b.Constants) -> None:
        self.write(block.steps)

    def dataset(self, block: b.Dataset) -> None:
        columns = block.record.declared.columns
        self.add(Row("note", "", f"{self.plain(block.label)} ({self.word('values_only')})"))
        self.add(Row("data", numbers=tuple(f"{c.name} [{c.unit or '-'}]" for c in columns)))
        self.rows += [Row("data", numbers=row) for row in block.record.rows]

    def ranges(self, block: b.Ranges) -> None:
        for row in block.rows:
            limit, comparison = row.record.limit, row.record.comparison
            exact = may_meet_at_zero([side.formula.tree for side in comparison.sides])
            sides = [self.cells.worked(side, exact) for side in comparison.sides]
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
        for plan, held, required, names in dict.fromkeys(calc.premises):
            formula = cells.printed(plan.formula, names, plan.operands)
            (cells.valid if required else cells.chosen).append(
                formula if held else f"NOT({formula})"
            )
        valid, same = (call("AND", tests or ["TRUE"]) for tests in (cells.valid, cells.chosen))
        own = f'IF({valid},IF({same},"",{quoted(word("rebuild"))}),{quoted(word("invalid"))})'

        def with_others() -> str:
            hosts = {cells.host.calc.id} if cells.host else set()
            others = dict.fromkeys([*calc.referred, *(used.id for used in calc.used)])
            inherited = "".join(f"&{self.calcs[key].state}" for key in others if key not in hosts)
            return f"IFERROR({own},{quoted(word('invalid'))}){inherited}"

        cells.state = self.add(
            Row("verdict", "", word("state"), "", "", with_others, text=word("state_help"))
        )

    def _side(self, record: CheckRecord, key: str, side: Formula, figure: Figure) -> Cell:
        by_name = dict(zip(record.working.formula.names, record.working.operands, strict=True))
        operands = [by_name[name] for name in side.names]
        printed = self.cells.printed(
            side, (x.name for x in operands), (x.unit for x in operands), is_close_run(record)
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
        self.cells.passes.append(passes)
        verdict = self._verdict(
            self.plain(block.label), lambda passed: f'IF({passes},{passed},"NG")', record.ok
        )
        self.cells.checks[id(record)] = CheckCells(demand, capacity, ratio, verdict)

    def _status(self) -> None:
        failed = call(
            "OR",
            [
                f'{x.verdict.address}="NG"'
                for cells in self.cells.family
                for x in cells.checks.values()
            ]
            or ["FALSE"],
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

        def formula() -> str:
            """A sheet and the calcs that it uses stand or fall together."""
            state, tests = cells.top.state, [x for each in cells.top.family for x in each.inside]
            passed = (
                f"IF({call('AND', tests)},{quoted(inside)},{quoted(outside)})"
                if tests
                else quoted(inside)
            )
            return f'IF({state}<>"",{state},{decided(passed)})'

        text = "NG" if not ok else outside if cells.top.calc.outside_limits else inside
        return Cell(self.add(Row("verdict", "", label, "", text, formula, remark=remark)), text)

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
