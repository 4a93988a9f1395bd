"""One calc as rows of a worksheet, with live formulas printed from the same trees as the page."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ..engine.declarations import Choice, Input
from ..engine.sources import Citation, in_words
from ..engine.trace import Calc, CheckRecord, Figure, InputRecord, LimitRecord, StepRecord, Working
from ..formula.formula import Formula
from ..formula.spelling import last_place
from ..formula.units import NONE, Unit
from .spreadsheet import (
    call,
    cell_formula,
    compared_names,
    comparison_formula,
    may_meet_at_zero,
    rescaled,
)
from .wording import Wording, input_flags

VALUE_COLUMN = "D"
_DOMAINS = {
    "positive": "{0}>0",
    "nonnegative": "{0}>=0",
    "steel-ratio": "{0}>=0,{1}<0.25",
    "count": "{0}>0,{0}=INT({0})",
    "count-or-zero": "{0}>=0,{0}=INT({0})",
}


class Row(NamedTuple):
    """`formula` is called once every calc has its rows, since one may refer to a later one."""

    style: str
    number: str = ""
    label: str = ""
    name: str = ""
    value: float | str | bool | None = None
    formula: Callable[[], str] | None = None
    decimals: int | None = None
    unit: str = ""
    text: str = ""
    remark: str = ""
    numbers: tuple[float | str | None, ...] = ()  # of a data set, across the sheet


class CheckCells(NamedTuple):
    record: CheckRecord
    demand: str
    capacity: str
    ratio: str
    verdict: str
    words: str


def decimals(figure: Figure) -> int:
    return max(-int(f"{last_place(figure.shown):e}".partition("e")[2]), 0)


def quoted(words: str) -> str:
    return '"' + words.replace('"', '""') + '"'


def _is_close_run(record: CheckRecord) -> bool:
    """Whether noise in place of a zero could turn the verdict."""
    if record.check.relation:
        return may_meet_at_zero([side.tree for side in record.sides])
    return record.capacity.value <= 0


def exact_names(calcs: Mapping[str, Calc]) -> dict[str, set[str]]:
    """By calc, the values that some comparison with zero depends on, in that calc or another."""
    waiting = []
    for calc in calcs.values():
        formulas = [r.working.formula for r in calc.steps] + [
            r.working.formula for r in calc.checks
        ]
        formulas += [premise.plan.formula for premise in calc.premises]
        names = set().union(*map(_compared_in, formulas))
        for sides in ([side.formula for side in r.comparison.sides] for r in calc.limits):
            if may_meet_at_zero([side.tree for side in sides]):
                names.update(*(side.names for side in sides))
        names.update(*(r.working.formula.names for r in calc.checks if _is_close_run(r)))
        waiting += [(calc.id, name) for name in names]
    found: dict[str, set[str]] = {key: set() for key in calcs}
    while waiting:
        key, name = waiting.pop()
        if key in found and name not in found[key]:
            found[key].add(name)
            if step := calcs[key].step(name):
                waiting += [(key, operand) for operand in step.working.formula.names]
            elif (record := calcs[key].input(name)) and record.given.reference:
                waiting.append(record.given.reference)
    return found


@lru_cache(maxsize=4096)
def _compared_in(formula: Formula) -> set[str]:
    return compared_names(formula.tree)


class CalcRows:
    def __init__(
        self,
        calc: Calc,
        first_row: int,
        wording: Wording,
        others: Mapping[str, "CalcRows"],
        exact: Collection[str],
    ) -> None:
        self.calc = calc
        self.first_row = first_row
        self.wording = wording
        self.others = others
        self.rows: list[Row] = []
        self.cells: dict[str, tuple[str, Unit]] = {}
        self.valid: list[str] = []
        self.chosen: list[str] = []
        self.inside: list[str] = []
        self.checks: list[CheckCells] = []
        self.exact = exact
        plain, word = wording.plain, wording.word
        self.add(
            Row("heading", calc.id, plain(calc.name or calc.method.title), text=calc.method.id)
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
        for record in calc.inputs:
            self._input(record)
        for number, step in enumerate(calc.steps, 1):
            self._step(number, step)
        for limit in calc.limits:
            self._limit(limit)
        self.state = self._state()
        for check in calc.checks:
            self._check(check)
        self.status, self.status_words = self._status()
        self.rows += [Row("note", "", word("warned", caution.text)) for caution in calc.cautions]
        for other in calc.compares:
            theirs = self.add(
                Row(
                    "input",
                    "",
                    plain(other.label) or word("theirs"),
                    f"{other.name}*",
                    other.theirs.value,
                    None,
                    None,
                    other.theirs.unit.printed,
                )
            )
            ours = self.cells[other.name][0]
            self._live(
                "",
                word("theirs_over_ours", wording.text("theirs")),
                "",
                other.ratio.value if other.ratio else "-",
                f'IF({ours}=0,"-",{theirs}/{ours})',
                3,
            )
        for note in (*(note for step in calc.steps for note in step.notes), *calc.notes):
            self.add(Row("note", "", f"{word(note.kind)}: {plain(note.text)}"))
        for data in calc.datasets:
            self.add(Row("note", "", f"{plain(data.declared.label)} ({word('values_only')})"))
            self.add(
                Row(
                    "data",
                    numbers=tuple(f"{c.name} [{c.unit or '-'}]" for c in data.declared.columns),
                )
            )
            self.rows += [Row("data", numbers=row) for row in data.rows]
        self.add(Row("blank"))

    def add(self, row: Row) -> str:
        self.rows.append(row)
        return f"{VALUE_COLUMN}{self.first_row + len(self.rows) - 1}"

    def _live(
        self,
        number: str,
        label: str,
        name: str,
        value: float | str | bool,
        formula: str,
        places: int | None = None,
        unit: str = "",
        text: str = "",
        remark: str = "",
        style: str = "result",
    ) -> str:
        return self.add(
            Row(style, number, label, name, value, lambda: formula, places, unit, text, remark)
        )

    def _printed(self, formula: Formula, units: Iterable[Unit], exact: bool = False) -> str:
        wanted = dict(zip(formula.names, units, strict=True))
        return cell_formula(
            formula.tree, lambda name: rescaled(*self.cells[name], wanted[name]), exact
        )

    def _worked(self, working: Working, exact: bool) -> str:
        return self._printed(working.formula, (figure.unit for figure in working.operands), exact)

    def _cited(self, citations: tuple[Citation, ...]) -> str:
        return in_words(citations, self.wording.languages[-1])

    def _input(self, record: InputRecord) -> None:
        declared, given, word = record.declared, record.given, self.wording.word
        name, label = declared.name, self.wording.plain(declared.label)
        flags = [word(flag) for flag in input_flags(record)]
        if not isinstance(declared, Input):
            words = given.option or given.typed[:2000]
            text = (
                self.wording.plain(declared.options[words]) if isinstance(declared, Choice) else ""
            )
            cell = self.add(
                Row(
                    "fixed",
                    "",
                    label,
                    name,
                    words,
                    text=text,
                    remark=", ".join(
                        [*flags, word("values_only" if given.rows else "fixed_choice")]
                    ),
                )
            )
            if given.option:
                self.chosen.append(f"{cell}={quoted(words)}")
            for part, number in (given.parts or {}).items() if record.used else ():
                self._number(
                    Row("input", "", "", f"{name}.{part}", number.value, unit=number.unit.printed),
                    number.unit,
                    "count" if part == "count" else "positive",
                )
            return
        row = Row(
            "input" if record.used else "fixed",
            "",
            label,
            name,
            given.value,
            unit=given.unit.printed,
            text=given.option,
            remark=", ".join(flags),
        )
        if reference := given.reference:
            row = row._replace(
                style="result",
                text=given.typed,
                formula=lambda: rescaled(
                    *self.others[reference[0]].cells[reference[1]], given.unit
                ),
            )
        if record.used:
            self._number(row, given.unit, declared.allow)
        else:
            self.cells.setdefault(name, (self.add(row), given.unit))

    def _number(self, row: Row, unit: Unit, allow: str) -> None:
        cell = self.add(row)
        self.cells[row.name] = cell, unit
        self.valid += filter(
            None,
            (f"ISNUMBER({cell})", _DOMAINS.get(allow, "").format(cell, rescaled(cell, unit, NONE))),
        )

    def _step(self, number: int, record: StepRecord) -> None:
        working, shown, step = record.working, record.displayed, record.step
        row = Row(
            "result",
            f"({number})",
            self.wording.plain(step.label),
            record.name,
            shown.value,
            None,
            decimals(shown),
            shown.unit.printed,
            remark=self._cited(record.citations),
        )
        if record.procedure_reads is not None:
            row = row._replace(style="fixed", text=self.wording.word("values_only"))
        else:
            formula = self._worked(working, record.name in self.exact)
            if step.capacity and working.result.value > 0:
                formula = f"MAX({formula},0)"
            if working.result.unit.factor != shown.unit.factor:
                formula = rescaled(f"({formula})", working.result.unit, shown.unit)[1:-1]
            units = "; ".join(
                f"{name} [{unit.printed}]" for name, unit in step.held_in if unit.printed
            )
            copied = working.formula.bare_name or working.formula.literal
            row = row._replace(
                formula=lambda: formula,
                text=working.formula.text + (f"   ({units})" if units else ""),
                decimals=None if copied else row.decimals,
            )
        self.cells[record.name] = self.add(row), shown.unit

    def _limit(self, record: LimitRecord) -> None:
        word, comparison, kind = self.wording.word, record.comparison, record.limit.kind
        exact = may_meet_at_zero([side.formula.tree for side in comparison.sides])
        sides = [self._worked(side, exact) for side in comparison.sides]
        links = ",".join(
            comparison_formula(a, op, b)
            for a, op, b in zip(sides, comparison.operators, sides[1:], strict=False)
        )
        inside, outside = (
            word(f"{kind}_inside"),
            word("out_of_range" if kind == "limit" else "tested_outside"),
        )
        formula = f"IF(AND({links}),{quoted(inside)},{quoted(outside)})"
        cell = self._live(
            "",
            self.wording.plain(record.limit.label),
            "",
            inside if record.ok else outside,
            formula,
            text=record.limit.condition,
            remark=self._cited(record.citations),
        )
        if kind == "limit":
            self.inside.append(f"{cell}={quoted(inside)}")

    def _state(self) -> str:
        """A cell that is empty as long as these rows still stand for what the engine would do."""
        word = self.wording.word
        chosen = self.chosen
        for plan, held, required in dict.fromkeys(self.calc.premises):
            formula = self._printed(plan.formula, plan.operands)
            (self.valid if required else chosen).append(formula if held else f"NOT({formula})")
        valid, same = (call("AND", tests or ["TRUE"]) for tests in (self.valid, chosen))
        own = f'IF({valid},IF({same},"",{quoted(word("rebuild"))}),{quoted(word("invalid"))})'

        def formula_with_others() -> str:
            inherited = "".join(f"&{self.others[key].state}" for key in self.calc.referred)
            return f"IFERROR({own},{quoted(word('invalid'))}){inherited}"

        return self.add(
            Row("verdict", "", word("state"), "", "", formula_with_others, text=word("state_help"))
        )

    def _check(self, record: CheckRecord) -> None:
        word, working = self.wording.word, record.working
        units = {
            name: figure.unit
            for name, figure in zip(working.formula.names, working.operands, strict=True)
        }
        cells = []
        for key, side, figure in zip(
            ("demand", "capacity"), record.sides, (record.demand, record.capacity), strict=True
        ):
            formula = rescaled(
                f"({self._printed(side, map(units.__getitem__, side.names), _is_close_run(record))})",
                record.unit,
                figure.unit,
            )[1:-1]
            cells.append(
                self._live(
                    "",
                    word(key),
                    "",
                    figure.value,
                    formula,
                    decimals(figure),
                    figure.unit.printed,
                    side.text,
                )
            )
        demand, capacity = cells
        relation = record.check.relation.replace(">", "<")
        ratio = self._live(
            "",
            word("ratio"),
            f"{record.name}.ratio",
            "-" if record.ratio is None else record.ratio,
            f'IF({f"MIN({demand},{capacity})" if relation else capacity}>0,{demand}/{capacity},"-")',
            4,
            text=working.formula.text,
            remark=self._cited(record.citations),
        )
        passed, words = self._passed("OK")
        words = words if record.ok else "NG"
        formula = f'IF({self.state}<>"",{self.state},IF({comparison_formula(demand, relation or "<=", capacity)},{passed},"NG"))'
        verdict = self._live(
            "",
            self.wording.plain(record.check.label) or word("checks"),
            "",
            words,
            formula,
            style="verdict",
        )
        self.checks.append(CheckCells(record, demand, capacity, ratio, verdict, words))

    def _passed(self, plain: str) -> tuple[str, str]:
        """The formula for a verdict that is not NG, and its present value."""
        outside = (
            f"{plain}, {self.wording.word('accepted')}"
            if self.calc.accepted
            else self.wording.word("out_of_range")
        )
        formula = (
            f"IF({call('AND', self.inside)},{quoted(plain)},{quoted(outside)})"
            if self.inside
            else quoted(plain)
        )
        return formula, outside if self.calc.outside_limits else plain

    def _status(self) -> tuple[str, str]:
        passed, words = self._passed("OK" if self.checks else self.wording.word("unchecked"))
        failed = call("OR", [f'{check.verdict}="NG"' for check in self.checks] or ["FALSE"])
        words = "NG" if self.calc.status == "ng" else words
        formula = f'IF({self.state}<>"",{self.state},IF({failed},"NG",{passed}))'
        remark = self.wording.plain(self.calc.accepted)
        return self._live(
            "", self.wording.word("verdict"), "", words, formula, remark=remark, style="verdict"
        ), words
