"""Finding a table's header and units in a grid, and which column feeds which name."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..faults import Fault, Problem, brief, unknown
from ..formula.names import near_miss, spelled_out
from ..formula.units import Unit, read_unit
from .binding import Entry
from .grid import HEAD_ROWS, MAX_ROWS, Grid, Row, column_letters, too_many_rows
from .quantities import BadCell, decimal_mark, tidy, unbracketed

_WITH_UNIT = re.compile(r"(.*?)\s*(\[.*\]|\(.*\)|【.*】|〔.*〕)")
_SYNONYMS = {"符号": "id", "部材符号": "id", "名称": "name", "備考": "note", "計算法": "method"}
_COUNTERS = ("本", "個", "枚", "箇所", "count", "pcs", "no.")
_TOTALS = ("合計", "小計", "総計", "計", "平均", "total", "sum", "subtotal", "average")
TEXT_KEYS = ("id", "name", "note", "accept_out_of_range", "method")


class Mapped(NamedTuple):
    """One item of `columns`."""

    header: str
    unit: Unit | None = None


class Wanted(NamedTuple):
    """What to look for in a table."""

    names: Collection[str]  # a column of this name feeds it
    numeric: Collection[str]
    mapped: Mapping[str, Mapped] = {}
    ignored: Collection[str] = ()
    synonyms: Mapping[str, str] = _SYNONYMS
    optional: Collection[str] = ("name", "note")  # a header near one of these is no fault

    def score(self, rows: Sequence[Row]) -> int:
        return max((self.matches(cells) for _, cells in rows), default=0)

    def matches(self, cells: Sequence[object]) -> int:
        headers = {_squeezed(mapped.header) for mapped in self.mapped.values()}
        titles = {_split(cell) for cell in cells if isinstance(cell, str) and len(cell) < 200}
        return sum(
            bool(self.name_of(name)) or name in headers or whole in headers
            for whole, name, _ in titles
        )

    def name_of(self, header: str) -> str:
        if header in self.names or header.startswith("compare."):
            return header
        folded = header.casefold()
        found = self.synonyms.get(header) or (
            folded if folded in TEXT_KEYS else spelled_out(header)
        )
        return found if found in self.names else ""


def _squeezed(text: str) -> str:
    return "".join(tidy(text).split())


@lru_cache(maxsize=4096)
def _split(header: str) -> tuple[str, str, str]:
    """The whole header, its name, and the unit in its brackets."""
    match = _WITH_UNIT.fullmatch(" ".join(tidy(header).split()))
    whole = _squeezed(header)
    return (whole, _squeezed(match[1]), unbracketed(match[2])) if match else (whole, whole, "")


def _has_number(cells: Sequence[object]) -> bool:
    return any(
        isinstance(c, (int, float)) or (isinstance(c, str) and tidy(c)[:1].isdigit()) for c in cells
    )


def _column_unit(text: str) -> Unit:
    return read_unit("" if text in _COUNTERS else text)


def _near(header: str, name: str) -> bool:
    """`Qd`, and also `Q_d/kN`, `Q_d_kN` or `Shear Q_d [kN]`, for `Q_d`."""
    bare, words = _split(header)[1], re.findall(r"[A-Za-zΑ-ω][A-Za-zΑ-ω0-9_']*", tidy(header))
    if near_miss(bare, name):
        return True
    if name in TEXT_KEYS or not words:
        return False
    if len(name) == 1:
        return words[0] == name and tidy(header).startswith(name)
    return (
        name in words
        or bare.startswith(f"{name}_")
        or (len(words) == 2 and near_miss(words[0], name))
    )


def _cell(cells: Sequence[object], column: int) -> object:
    return cells[column] if column < len(cells) else None


class Table:
    """Raises `Problem` if there is no table at all; lesser faults go to `faults`."""

    def __init__(self, grid: Grid, wanted: Wanted, decimal: str = "") -> None:
        self.grid = grid
        self.wanted = wanted
        self.faults: list[Fault] = []
        self.warnings = [
            Fault(remark.text, grid.place(0)._replace(cell="")) for remark in grid.remarks
        ]
        head = grid.rows[:HEAD_ROWS]
        if not wanted.score(head):
            listed = ", ".join(list(wanted.names)[:25])
            raise Problem(
                f"no header row was found in its first {HEAD_ROWS} rows. Head the columns with {listed}, or map them with columns = {{ ... }}.",
                f"先頭{HEAD_ROWS}行に見出し行がありません。列の見出しを {listed} とするか、columns = {{ ... }} で対応を指定してください。",
            )
        index = max(range(len(head)), key=lambda i: wanted.matches(head[i][1]))
        self.header_row, self.header_cells = head[index]
        self.first = index + 1
        self._review_title(head[:index])
        above = (
            head[index - 1][1]
            if index and len(set(map(str, filter(None, head[index - 1][1])))) > 1
            else ()
        )
        self.width = max(len(cells) for _, cells in grid.rows[index:])
        self.headers = [
            str(_cell(self.header_cells, c) or _cell(above, c) or "") for c in range(self.width)
        ]
        self.columns = self._columns()
        self.units = self._units()
        self.body = grid.rows[self.first :]
        if len(self.body) > MAX_ROWS:
            raise too_many_rows()
        self._review_unused()
        numeric = [self.columns[name] for name in self.units]
        texts = [
            cell
            for _, cells in self.body
            for c in numeric
            if isinstance(cell := _cell(cells, c), str)
        ]
        self.decimal = {",": ",!", ".": "."}.get(decimal) or decimal_mark(texts, grid.separator)

    def _fault(self, problem: Problem, column: int | None, key: str = "", row: int = 0) -> None:
        self.faults.append(
            Fault(problem.text, self.grid.place(row or self.header_row, column), key=key)
        )

    def _review_title(self, rows: Sequence[Row]) -> None:
        """What stands above the header is skipped, so it must not be a table or a value."""
        needed = min(2, self.wanted.matches(self.header_cells))
        for position, (number, cells) in enumerate(rows):
            found = self.wanted.matches(cells)
            if found >= needed and any(_has_number(below) for _, below in rows[position + 1 :]):
                problem = Problem(
                    f"this row and row {self.header_row} both look like headers. Make one table of the two, or give each its own file or sheet.",
                    f"この行と{self.header_row}行目がどちらも見出しに見えます。1つの表にまとめるか、ファイルかシートを分けてください。",
                )
                self._fault(problem, None, row=number)
            elif found and _has_number(cells):
                problem = Problem(
                    "skipped: a value above the header is not read. Give it a column, or put it in the calc.",
                    "見出しより上の値は読みません。列にするか、calc に書いてください。",
                )
                self.warn(problem, number)

    def _columns(self) -> dict[str, int]:
        found: dict[str, list[int]] = {}
        split = [_split(header) for header in self.headers]
        for name, mapped in self.wanted.mapped.items():
            header = _squeezed(mapped.header)
            found[name] = [c for c, parts in enumerate(split) if parts[0] == header] or [
                c for c, parts in enumerate(split) if parts[1] == header
            ]
            if not found[name]:
                self._fault(
                    unknown(mapped.header, filter(None, self.headers), "column", "列"), None, name
                )
        claimed = {column for columns in found.values() for column in columns}
        for column, (_, header, _) in enumerate(split):
            name = self.wanted.name_of(header)
            if (
                name
                and name not in self.wanted.mapped
                and column not in claimed
                and not self._ignored(column)
            ):
                found.setdefault(name, []).append(column)
        for name, columns in found.items():
            # A header merged over two columns is one column, if the cells under it are merged too.
            body = self.grid.rows[self.first :] if len(columns) > 1 else ()
            if (
                len({(self.headers[c], *(_cell(cells, c) for _, cells in body)) for c in columns})
                > 1
            ):
                letters = ", ".join(map(column_letters, columns))
                problem = Problem(
                    f"columns {letters} all give {name}. Rename or remove all but one.",
                    f"{letters} 列がいずれも {name} に当たります。1列だけ残すか、見出しを変えてください。",
                )
                self._fault(problem, columns[1], name)
        self.twins = {column for columns in found.values() for column in columns}
        return {name: columns[0] for name, columns in found.items() if columns}

    def _ignored(self, column: int) -> bool:
        return any(
            _squeezed(header) in _split(self.headers[column])[:2] for header in self.wanted.ignored
        )

    def _units(self) -> dict[str, Unit | None]:
        numeric = {
            n: c
            for n, c in self.columns.items()
            if n in self.wanted.numeric or n.startswith("compare.")
        }
        stated = {name: [_split(self.headers[column])[2]] for name, column in numeric.items()}
        while (
            self.first < len(self.grid.rows)
            and (below := self._unit_row(self.grid.rows[self.first][1], numeric)) is not None
        ):
            self.first += 1
            for name, text in below.items():
                stated[name].append(text)
        units: dict[str, Unit | None] = {}
        for name, texts in stated.items():
            mapped = self.wanted.mapped.get(name)
            if (
                mapped
                and mapped.unit
                and _squeezed(mapped.header) == _split(self.headers[numeric[name]])[0]
            ):
                try:
                    _column_unit(texts[0])
                except Problem:
                    # The brackets of "fc (old)" are part of the name that the user gave.
                    texts = texts[1:]
            try:
                units[name] = _one_unit(texts, mapped.unit if mapped else None)
            except Problem as problem:
                self._fault(problem, numeric[name], name)
                units[name] = None
        return units

    def _unit_row(
        self, cells: Sequence[object], numeric: Mapping[str, int]
    ) -> dict[str, str] | None:
        """Its units, if the row holds nothing else. A merged header repeats itself here."""
        used = {column: _cell(cells, column) for column in self.columns.values()}
        filled = {
            c: cell for c, cell in used.items() if cell is not None and cell != self.headers[c]
        }
        texts = {
            name: unbracketed(tidy(str(filled[c]))) for name, c in numeric.items() if c in filled
        }
        try:
            units = [_column_unit(text) for text in texts.values()]
        except Problem:
            return None
        if any(unit.powers for unit in units) or (not filled and any(used.values())):
            return texts
        return None

    def _review_unused(self) -> None:
        unused = []
        free = [
            name
            for name in self.wanted.names
            if name not in (*self.columns, *self.wanted.mapped, *self.wanted.optional)
        ]
        for column in range(self.width):
            if column in self.twins or self._ignored(column):
                continue
            header = self.headers[column]
            if header and (meant := next((name for name in free if _near(header, name)), None)):
                problem = Problem(
                    f'the header "{brief(header)}" nearly matches the input "{meant}". Rename it (a unit goes in brackets), map it in columns, or list it in ignore = [...].',
                    f"見出し「{brief(header)}」は入力「{meant}」とよく似ています。見出しを直す（単位は括弧に入れる）か、columns で対応づけるか、ignore = [...] に挙げてください。",
                )
                self._fault(problem, column, meant)
            elif header or any(_cell(cells, column) is not None for _, cells in self.body):
                unused.append(" ".join(header.split()) or f"({column_letters(column)})")
        if unused:
            listed = ", ".join(map(brief, unused))
            self.warn(
                Problem(f"unused columns: {listed}", f"使用していない列: {listed}"), self.header_row
            )

    def warn(self, problem: Problem, row: int) -> None:
        self.warnings.append(Fault(problem.text, self.grid.place(row)))

    def rows(self) -> Iterator[tuple[int, dict[str, Entry]]]:
        grid, columns, expected = self.grid, self.columns.items(), len(self.header_cells)
        lengths = {len(cells) for _, cells in self.body}
        padded = len(self.body) > 1 and len(lengths) == 1  # every line ends in a separator
        fed = any(name not in TEXT_KEYS for name in self.columns)
        reach = max(self.columns.values(), default=0)
        for number, cells in self.body:
            line = grid.place(number)
            entries = {}
            for name, column in columns:
                cell = cells[column] if column < len(cells) else None
                if isinstance(cell, BadCell) and (
                    name in TEXT_KEYS or name not in self.wanted.names
                ):
                    self._fault(cell.problem, column, name, number)
                elif cell is not None:
                    place = grid.place(number, column) if grid.sheet else line
                    entries[name] = Entry(cell, place, "given", self.units.get(name), self.decimal)
            if grid.separator and len(cells) > expected and (any(cells[expected:]) or not padded):
                problem = Problem(
                    f'this line has more cells than the header. Put a value that holds "{grid.separator}" in quotes, or head the extra column.',
                    f"この行は見出しより列が多くなっています。「{grid.separator}」を含む値は引用符で囲むか、列に見出しを付けてください。",
                )
                self._fault(problem, None, row=number)
            elif entries:
                if grid.separator and len(cells) <= reach:
                    self.warn(
                        Problem(
                            "this line is shorter than the header; the rest is read as empty.",
                            "この行は見出しより列が少ないため、残りは空欄として読みました。",
                        ),
                        number,
                    )
                total = "id" in entries and _squeezed(str(entries["id"].raw)).casefold() in _TOTALS
                if total or (fed and all(name in TEXT_KEYS for name in entries)):
                    problem = Problem(
                        "this row is worked as a member, but looks like a total or a footnote. Remove it if so.",
                        "この行は部材として計算しますが、合計か注記のようです。そうであれば削除してください。",
                    )
                    self.warn(problem, number)
                yield number, entries
            else:
                self.warn(
                    Problem(
                        "skipped: nothing stands in any column that is used.",
                        "使用する列がすべて空欄のため、この行は読み飛ばしました。",
                    ),
                    number,
                )

    def used_cells(self) -> Iterator[tuple[int, int, object]]:
        """The row, column and value of all that was read, and of nothing else."""
        for column in sorted(set(self.columns.values())):
            yield self.header_row, column, self.headers[column]
            for number, cells in self.grid.rows:
                if number > self.header_row and (cell := _cell(cells, column)) is not None:
                    yield number, column, cell


def _one_unit(texts: list[str], mapped: Unit | None) -> Unit | None:
    units = [*([mapped] if mapped else []), *map(_column_unit, filter(None, texts))]
    if len({(unit.factor, unit.dimension) for unit in units if unit.powers or unit is mapped}) > 1:
        listed = " / ".join(unit.printed or "-" for unit in units)
        raise Problem(
            f"the column is given different units: {listed}. Keep the right one.",
            f"この列には異なる単位が指定されています（{listed}）。正しいものだけにしてください。",
        )
    return next((unit for unit in units if unit.powers), None)
