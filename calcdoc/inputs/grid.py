"""The cells of a CSV file or a worksheet."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..faults import Place, Problem
from .decoding import decoded

MAX_ROWS = 200_000
HEAD_ROWS = 50  # the header is looked for in so many rows that are not empty

Row = tuple[int, Sequence[object]]  # its number in the file, and its cells; an empty cell is None
Score = Callable[[Sequence[Row]], int]


class Grid(NamedTuple):
    file: str
    rows: Sequence[Row]  # those that are not empty
    sheet: str = ""
    separator: str = ""
    remarks: tuple[Problem, ...] = ()

    def place(self, row: int, column: int | None = None) -> Place:
        if not self.sheet:
            return Place(self.file, row)
        return Place(self.file, row, f"{self.sheet}!{column_letters(column or 0)}{row}")


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def too_many_rows() -> Problem:
    return Problem(
        f"the table has more than the limit of {MAX_ROWS:,} rows. Split it.",
        f"表の行数が上限の {MAX_ROWS:,} 行を超えています。分割してください。",
    )


def limited(rows: Iterator[Row]) -> list[Row]:
    found = list(itertools.islice(rows, MAX_ROWS + HEAD_ROWS + 1))
    if len(found) > MAX_ROWS + HEAD_ROWS:
        raise too_many_rows()
    return found


def read_csv(file: str, data: bytes, score: Score, encoding: str = "") -> Grid:
    """Of the separators, the one under which `score` finds most of a header."""
    text, guessed = decoded(data, encoding)
    text = re.sub(r"\Asep=.(?=\n)", "", text)

    def head_score(separator: str) -> int:
        return score(list(itertools.islice(_rows(text, separator, strict=False), HEAD_ROWS)))

    separator = max(",;\t|", key=head_score)
    remark = Problem(
        f'read as {guessed}, which is a guess. If it is wrong, set encoding = "..." or save the file as UTF-8.',
        f'文字コードを {guessed} と推定して読みました。違う場合は encoding = "..." を指定するか、UTF-8 で保存してください。',
    )
    return Grid(
        file,
        limited(_rows(text, separator, strict=True)),
        "",
        separator,
        (remark,) if guessed else (),
    )


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    # A space after a closing quote is harmless, but a strict reader stops at it.
    if separator != "\t":
        text = re.sub(rf'"[ \u3000]+(?=[{separator}\n]|\Z)', '"', text)
    reader = csv.reader(
        io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for cells in reader:
            values = [cell.strip() or None for cell in cells]
            if any(values):
                yield line, values
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise Problem(
                f"line {line} is not valid CSV ({error}). Close each quote, and double a quote inside a cell.",
                f"{line}行目を CSV として読めません（{error}）。引用符の対応を確認してください。",
            ) from None
