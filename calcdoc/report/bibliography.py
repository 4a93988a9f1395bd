"""The numbered references of one document."""

from collections.abc import Iterable

from ..engine.sources import Citation, Source
from ..text import Text


class Bibliography:
    """Sources are numbered in the order in which they are first cited."""

    def __init__(self) -> None:
        self.numbers: dict[Source, int] = {}

    def number(self, source: Source) -> int:
        return self.numbers.setdefault(source, len(self.numbers) + 1)

    def cited(self, citations: Iterable[Citation], lang: str) -> list[str]:
        return [
            " ".join(
                filter(None, (_short(c.source)[lang], f"[{self.number(c.source)}]", c.where[lang]))
            )
            for c in citations
        ]


def _short(source: Source) -> Text:
    """A long title would crowd the margin; its number leads to it."""
    title = source.title
    return source.short or Text(
        ja=title.ja if len(title.ja) <= 40 else "", en=title.en if len(title.en) <= 60 else ""
    )
