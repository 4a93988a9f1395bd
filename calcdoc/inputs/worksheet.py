"""The cells of an xlsx worksheet, as a person sees them."""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from ..faults import Problem, brief, unknown
from ..formula.units import read_unit
from .files import MAX_BYTES, too_large
from .grid import HEAD_ROWS, MAX_ROWS, Grid, Row, Score, limited, too_many_rows
from .quantities import BadCell

MAX_COLUMNS = 1000
_QUOTED = r'"[^"]*"|\\.'
_TIMES_100 = "per cent"
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^>]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[^>]*>)\s*(?:<(?:\w+:)?v>([^<]*))?"
)
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is)>")
_UNCALCULATED = BadCell(
    Problem(
        "this formula cell has no saved result. Open the workbook in a spreadsheet program, recalculate and save it.",
        "この数式セルには計算結果が保存されていません。表計算ソフトで開き、再計算して保存し直してください。",
    )
)


def read_xlsx(file: str, data: bytes, score: Score, sheet: str = "") -> Grid:
    """Without `sheet`, the one sheet in which `score` finds a header."""
    try:
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise too_large()
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            chosen, others = _choose(book, score, sheet)
            xml = archive.read(chosen._worksheet_path)
            if sum(bool(_VALUE.search(row)) for row in xml.split(b"</row>")) > MAX_ROWS + HEAD_ROWS:
                raise too_many_rows()
            rows = {number: list(cells) for number, cells in limited(_rows(chosen))}
            _mark_uncalculated(rows, xml, b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml"))
            _spread_merged(rows, xml)
    except Problem:
        raise
    except Exception as error:  # a damaged workbook fails in any of openpyxl's layers
        raise Problem(
            f"not a readable xlsx workbook ({brief(error)}). Save it as .xlsx, without a password.",
            f"xlsx ブックとして読めません（{brief(error)}）。パスワードなしの .xlsx 形式で保存してください。",
        ) from None
    listed = ", ".join(others)
    remarks = (
        (Problem(f"unused sheets: {listed}", f"使用していないシート: {listed}"),) if others else ()
    )
    return Grid(file, sorted(rows.items()), chosen.title, remarks=remarks)


def _choose(book: Any, score: Score, sheet: str) -> tuple[Any, list[str]]:
    sheets = {worksheet.title: worksheet for worksheet in book.worksheets}
    if sheet:
        if sheet not in sheets:
            raise unknown(sheet, sheets, "sheet", "シート")
        return sheets[sheet], []
    heads = {
        title: list(itertools.islice(_rows(worksheet), HEAD_ROWS))
        for title, worksheet in sheets.items()
    }
    scores = {title: score(head) for title, head in heads.items()}
    best = max(scores, key=scores.__getitem__)
    rivals = [title for title, found in scores.items() if found and 2 * found > scores[best]]
    if len(rivals) > 1:
        listed = ", ".join(rivals)
        raise Problem(
            f'several sheets could be the table: {listed}. Name one with sheet = "{best}" in a [[calc]].',
            f'表とみなせるシートが複数あります（{listed}）。[[calc]] で sheet = "{best}" のように指定してください。',
        )
    return sheets[best], [title for title, head in heads.items() if head and title != best]


def _rows(worksheet: Any) -> Iterator[Row]:
    worksheet.reset_dimensions()  # some programs state them wrongly
    for number, cells in enumerate(worksheet.iter_rows(), 1):
        values = [None if cell.value is None else _value(cell) for cell in cells]
        while values and values[-1] is None:
            values.pop()
        if len(values) > MAX_COLUMNS:
            raise Problem(
                f"row {number} is wider than the limit of {MAX_COLUMNS:,} columns. Remove what is not needed.",
                f"{number}行目の列数が上限の {MAX_COLUMNS:,} 列を超えています。不要な列を削除してください。",
            )
        if values:
            yield number, values


def _value(cell: Any) -> object:
    value = cell.value
    if cell.data_type == "e":
        return BadCell(
            Problem(
                f"the cell shows {value}. Mend its formula.",
                f"セルが {value} になっています。数式を直してください。",
            )
        )
    if isinstance(value, str):
        return value.strip() or None
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        return value
    digits = f"{value:.15g}"  # all that a spreadsheet keeps
    unit = _shown_unit(cell.number_format or "")
    if unit is None:
        shown = brief(cell.number_format)
        return BadCell(
            Problem(
                f"the cell holds {digits}, but its format {shown} shows another number or unit. Use a plain format, and put the unit in the header.",
                f"セルの値は {digits} ですが、表示形式 {shown} では別の数値か単位に見えます。表示形式を標準にし、単位は見出しに書いてください。",
            )
        )
    if unit == _TIMES_100:
        return f"{Decimal(digits).scaleb(2):f} %"
    return f"{digits} {unit}" if unit else type(value)(float(digits))


@lru_cache(maxsize=1024)
def _shown_unit(style: str) -> str | None:
    """The unit that a number format shows. None if it scales the value, or its unit is unclear."""
    codes = re.sub(_QUOTED, "", style)
    if re.search(r"[0#?],+(?![0#?,])", codes):
        return None
    sections = re.findall(rf"(?:{_QUOTED}|[^;])+", style)[
        : 3 if re.search(r"\[[<>=]", codes) else 1
    ]
    found = set()
    for section in sections:
        shown = re.sub(r'["\\]', "", "".join(re.findall(_QUOTED, section))).strip()
        if "%" in re.sub(_QUOTED, "", section):
            found.add(_TIMES_100)
        elif (
            shown
            and not _is_unit(shown)
            and any(map(_is_unit, re.findall(r"[A-Za-z%㎀-㏟]+", shown)))
        ):
            return None
        else:
            found.add(shown if shown and _is_unit(shown) else "")
    return None if len(found) > 1 else "".join(found)


def _is_unit(text: str) -> bool:
    """A format such as 0.0"kN" shows the reader a unit, so it counts as typed."""
    try:
        return bool(read_unit(text).powers)
    except Problem:
        return False


def _put(rows: dict[int, list[object]], row: int, column: int, value: object) -> None:
    cells = rows.setdefault(row, [])
    cells += [None] * (column - len(cells))
    cells[column - 1] = value


def _mark_uncalculated(rows: dict[int, list[object]], xml: bytes, never_calculated: bool) -> None:
    """Scripts that write formulas leave no result, or a 0 that no spreadsheet worked out."""
    for attributes, saved in _FORMULA.findall(xml):
        empty_text = b't="str"' in attributes
        address = re.search(rb'\br="([A-Z]+\d+)"', attributes)
        if address and ((not saved and not empty_text) or (never_calculated and saved == b"0")):
            row, column = coordinate_to_tuple(address[1].decode())
            _put(rows, row, column, _UNCALCULATED)


def _spread_merged(rows: dict[int, list[object]], xml: bytes) -> None:
    last_row, widest = max(rows, default=0), max(map(len, rows.values()), default=0)
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        cells = rows.get(top, [])
        if left <= len(cells) and (value := cells[left - 1]) is not None:
            for row in range(top, min(bottom, last_row) + 1):
                for column in range(left, min(right, widest) + 1) if row in rows else ():
                    _put(rows, row, column, value)
