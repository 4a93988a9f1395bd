"""Tables of many numbers. Each row is one drawing: a table cell costs WeasyPrint a millisecond."""

from collections.abc import Sequence
from typing import NamedTuple

from ..typeset.boxes import Box, Item, stacked

_PADDING = 7.0


class Strip(NamedTuple):
    """As many columns as fit the page, with their header."""

    header: Box
    rows: list[Box]


def strips(
    headers: Sequence[Sequence[Box]], rows: Sequence[Sequence[Box | None]], width: float
) -> list[Strip]:
    """Columns that do not fit go on in a further strip. A header is one box for each of its lines."""
    widths = [
        _PADDING + max(box.width for box in (*header, *(row[c] for row in rows)) if box)
        for c, header in enumerate(headers)
    ]
    groups: list[list[int]] = [[]]
    for column, needed in enumerate(widths):
        if groups[-1] and sum(widths[c] for c in groups[-1]) + needed > width:
            groups.append([])
        groups[-1].append(column)
    found = []
    for group in groups if widths else ():
        spare = min((width - sum(widths[c] for c in group)) / len(group), 40.0)
        edges = [
            sum(widths[c] + spare for c in group[: i + 1]) - _PADDING / 2 for i in range(len(group))
        ]

        def line(cells: Sequence[Box | None], edges: Sequence[float] = edges) -> Box:
            items: list[Item] = [
                (edge - cell.width, 0, cell)
                for edge, cell in zip(edges, cells, strict=True)
                if cell
            ]
            return Box(edges[-1], max([7.0, *(c.ascent for c in cells if c)]), 2.2, items)

        depth = max(len(headers[c]) for c in group)
        header = [
            line([headers[c][i] if i < len(headers[c]) else None for c in group])
            for i in range(depth)
        ]
        found.append(Strip(stacked(header, 1.5), [line([row[c] for c in group]) for row in rows]))
    return found
