"""Opening a job's tables, and copying just what was read from them."""

import csv
import datetime
import io
from collections.abc import Iterator

from ..faults import Problem, brief
from .files import Files, base_name
from .grid import Grid, Score, read_csv
from .table import Table, Wanted

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
Cells = dict[tuple[int, int], object]


class Tables:
    def __init__(self, files: Files) -> None:
        self.files = files
        self.opened: list[tuple[str, Table]] = []

    def open(
        self, name: str, wanted: Wanted, sheet: str = "", encoding: str = "", decimal: str = ""
    ) -> Table:
        return self.adopt(
            name, Table(self.grid(name, wanted.score, sheet, encoding), wanted, decimal)
        )

    def adopt(self, name: str, table: Table) -> Table:
        self.opened.append((name, table))
        return table

    def grid(self, name: str, score: Score, sheet: str = "", encoding: str = "") -> Grid:
        if not name.lower().endswith(TABLE_SUFFIXES):
            raise Problem(
                f'"{brief(name)}" is not a kind of table that can be read. Save it as .xlsx or .csv.',
                f"「{brief(name)}」は読める表の形式ではありません。.xlsx か .csv で保存してください。",
            )
        data = self.files.read(name)
        if name.lower().endswith((".xlsx", ".xlsm")):
            from .worksheet import read_xlsx  # openpyxl is slow to import

            return read_xlsx(base_name(name), data, score, sheet)
        if sheet:
            raise Problem(
                "a CSV file has no sheets. Remove sheet.",
                "CSV にシートはありません。sheet を削除してください。",
            )
        return read_csv(base_name(name), data, score, encoding)

    def extracts(self) -> Iterator[tuple[str, bytes]]:
        """Each file again with only the cells that were used, each still at its own address."""
        by_file: dict[str, dict[str, Cells]] = {}
        separators = {}
        for name, table in self.opened:
            cells = by_file.setdefault(name, {}).setdefault(table.grid.sheet, {})
            cells.update(((row, column), value) for row, column, value in table.used_cells())
            separators[name] = table.grid.separator
        for name, sheets in by_file.items():
            yield name, _csv(sheets[""], separators[name]) if separators[name] else _xlsx(sheets)


def _csv(cells: Cells, separator: str) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
    width, line = max(column for _, column in cells) + 1, 1
    for row in sorted({row for row, _ in cells}):
        values = [str(cells.get((row, column), "")) for column in range(width)]
        stream.write("\n" * (row - line))
        writer.writerow(values if width > 1 else [*values, ""])
        line = row + 1 + sum(value.count("\n") for value in values)
    return stream.getvalue().encode("utf-8-sig")


def _xlsx(sheets: dict[str, Cells]) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    options = {
        "in_memory": True,
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "default_date_format": "yyyy-mm-dd",
    }
    with xlsxwriter.Workbook(stream, options) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        for title, cells in sheets.items():
            sheet = book.add_worksheet()
            sheet.name = title  # past the check, since other programs allow longer names
            for (row, column), value in sorted(cells.items()):
                (sheet.write_string if isinstance(value, str) else sheet.write)(
                    row - 1, column, value
                )
    return stream.getvalue()
