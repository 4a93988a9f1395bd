"""A workbook of Excel 97 to 2003, through xlrd."""

import io
import itertools
from functools import partial
from typing import Any

import xlrd

from ..number_formats import BUILT_IN
from .sheet import Cells, Font, Sheet, error_cell, number_cell, text_cell

_SHIFTS = {1: 1, 2: -1}


class Xls:
    def __init__(self, data: bytes) -> None:
        self.book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        self.fonts = [
            Font(bool(f.struck_out), _SHIFTS.get(f.escapement, 0)) for f in self.book.font_list
        ]

    def sheets(self) -> list[Sheet]:
        return [
            Sheet(sheet.name, bool(sheet.visibility), partial(self._read, sheet))
            for sheet in self.book.sheets()
        ]

    def _read(self, sheet: Any, head: bool) -> Cells:
        cells = Cells()
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    marks = sheet.rich_text_runlist_map.get((row, column), [])
                    cells.put(row + 1, column, self._value(cell, marks))
        cells.merged += [
            (top + 1, left, end, right - 1) for top, end, left, right in sheet.merged_cells
        ]
        return cells

    def _value(self, cell: Any, marks: list[tuple[int, int]]) -> object:
        xf = self.book.xf_list[cell.xf_index]
        own = self.book.format_map.get(xf.format_key)
        style = BUILT_IN.get(xf.format_key) or (own and own.format_str) or ""
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != xlrd.XL_CELL_TEXT:
            return number_cell(
                cell.value, style, self.fonts[xf.font_index], bool(self.book.datemode)
            )
        starts = itertools.pairwise([(0, xf.font_index), *marks, (len(cell.value), 0)])
        return text_cell(
            [(cell.value[a:b], self.fonts[font]) for (a, font), (b, _) in starts], style
        )
