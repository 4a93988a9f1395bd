"""Where values stand: in column D of the sheet of calcs, or anywhere on the sheet of tables.

Until it is written, a formula names a cell of the latter `@C5`, or `#C5` if it is a constant.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from ...engine.trace import Calc, Figure, Working
from ...formula.constants import constant, is_constant
from ...formula.formula import Formula
from ...formula.spelling import last_place
from ...formula.units.known import NONE, Unit
from ..outline import blocks as b
from .cell_formulas import cell_formula, rescaled

Lazy = str | Callable[[], str]  # a function is called once all cells are there


class Row(NamedTuple):
    """Of the sheet of calcs."""

    style: str
    number: str = ""
    label: str = ""
    name: str = ""
    value: float | str | bool | None = None
    formula: Lazy = ""
    decimals: int | None = None
    unit: str = ""
    text: str = ""
    remark: str = ""
    numbers: tuple[float | str | None, ...] = ()  # of a data set, across the sheet
    owner: str = ""  # the calc


class Free(NamedTuple):
    """A cell of the sheet of tables. A formula whose value is "" is worked out on opening."""

    value: float | str = ""
    style: str = "data"
    formula: Lazy = ""
    decimals: int | None = None


class Board:
    """The sheet of tables."""

    def __init__(self) -> None:
        self.lines: list[Sequence[Free]] = []

    def add(self, cells: Sequence[Free]) -> None:
        self.lines.append(cells)

    def address(self, column: int, ahead: int = 0, mark: str = "@") -> str:
        """In the next line to be added, or so many after it."""
        return f"{mark}{xl_col_to_name(column)}{len(self.lines) + 1 + ahead}"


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
    others: dict[str, "CalcCells"]
    host: "CalcCells | None" = None  # the sheet that uses it
    values: dict[str, tuple[str, Unit]] = field(default_factory=dict)
    typed: list[str] = field(default_factory=list)  # tests that an input is still as it was
    valid: list[str] = field(default_factory=list)  # tests that an input is possible
    chosen: list[str] = field(default_factory=list)  # tests that the same formulas still apply
    inside: list[str] = field(default_factory=list)
    passes: list[str] = field(default_factory=list)
    checks: dict[int, CheckCells] = field(default_factory=dict)  # by the id of the record
    state: str = ""
    status: Cell | None = None

    @property
    def calc(self) -> Calc:
        return self.block.calc

    @property
    def top(self) -> "CalcCells":
        return self.host.top if self.host else self

    @property
    def family(self) -> list["CalcCells"]:
        return [self.others[calc.id] for calc in self.calc.family]

    def cell(self, name: str) -> tuple[str, Unit]:
        """A constant stands in the formula itself."""
        if name in self.values:
            return self.values[name]
        if is_constant(name):
            text, unit = constant(name)
            return text.upper(), unit
        record = self.calc.input(name)
        assert record
        if reference := record.given.reference:
            return self.others[reference[0]].cell(reference[1])
        return (
            f"({record.given.value!r})".upper() if record.figure else quoted(record.given.option)
        ), record.given.unit

    def printed(
        self, formula: Formula, names: Iterable[str], units: Iterable[Unit], exact: bool = False
    ) -> str:
        """`names` and `units` are those of the formula's operands."""
        wanted = dict(zip(formula.names, zip(names, units, strict=True), strict=True))
        return cell_formula(formula.tree, lambda key: self.in_unit(*wanted[key]), exact)

    def in_unit(self, name: str, unit: Unit = NONE) -> str:
        return rescaled(*self.cell(name), unit)

    def worked(self, working: Working, exact: bool = False) -> str:
        operands = working.operands
        return self.printed(
            working.formula, (x.name for x in operands), (x.unit for x in operands), exact
        )


def decimals(figure: Figure) -> int:
    return max(-int(f"{last_place(figure.shown):e}".partition("e")[2]), 0)


def quoted(words: str) -> str:
    return '"' + words.replace('"', '""') + '"'
