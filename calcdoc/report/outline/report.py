"""The whole report, in order."""

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property

from ...engine.job import Chapter, Job, Section
from ...text import NO_TEXT, Text
from ...version import __version__
from . import blocks as b
from . import front_matter
from .calculation import calculation
from .context import Context
from .members import member_table, statistics
from .wording import Wording

_PARTICULARS = ("project", "number", "revision", "date")
_SIGNERS = ("author", "checked_by", "approved_by")


class Outline:
    """Its parts are made when a writer first asks for them.

    With `every_row`, each row of a table is worked in full and summarised, whatever its `detail`.
    """

    def __init__(
        self, job: Job, wording: Wording, digest: str = "", every_row: bool = False
    ) -> None:
        self.job = job
        self.settings = settings = job.settings
        self.wording = wording
        self.version = __version__
        self.digest = digest[:12]
        self.stamp = f"calcdoc {__version__}" + (
            f" · {wording.word('digest')} {self.digest}" if digest else ""
        )
        self.title = settings.words.get("title") or wording.text("title")
        self.date = wording.date(settings.date)
        # One calc with nothing to put on a cover stays a short report.
        wanted = len(job.calcs) > 1 or bool(settings.words or settings.logo or self.date)
        self.front_matter = wanted if settings.front_matter is None else settings.front_matter
        self._every_row = every_row
        self._context = Context(wording)
        self._sections: list[tuple[Section, str]] = []
        self._methods = front_matter.standards(self._context, job)
        self.chapters = list(self._chapters())
        loose = [statistics(self._context, x) for x in job.agreements if not x.section]
        self.comparison: list[b.Block] = [self._heading("compare"), *loose] if loose else []

    def word(self, key: str) -> Text:
        """A text of `[report]`."""
        return self.date if key == "date" else self.settings.words.get(key, NO_TEXT)

    def running(self, room: int, *keys: str) -> str:
        """Such texts for a running header, cut to `room` half-width characters."""
        texts = [self.title if key == "title" else self.word(key) for key in keys]
        words = "\u2003".join(self.wording.plain(text) for text in texts if text).replace("\n", " ")
        widths = itertools.accumulate(
            2 if unicodedata.east_asian_width(c) in "WFA" else 1 for c in words
        )
        kept = sum(width <= room for width in widths)
        return words if kept == len(words) else words[: kept - 1] + "…"

    @property
    def particulars(self) -> list[tuple[Text, Text]]:
        keys = _PARTICULARS if self.front_matter else (*_PARTICULARS, "company")
        return [(self.wording.text(key), value) for key in keys if (value := self.word(key))]

    @property
    def signers(self) -> list[tuple[Text, Text]]:
        return [(self.wording.text(key), self.word(key)) for key in _SIGNERS]

    def _heading(self, key: str, number: str = "") -> b.Heading:
        return b.Heading(1, key, number, self.wording.text(key))

    def _chapters(self) -> Iterator[b.Block]:
        job, context = self.job, self._context
        loose = Chapter("", self.wording.text("calculations"))
        groups = [
            (c, [s for s in job.sections if s.chapter == c.id]) for c in (loose, *job.chapters)
        ]
        groups = [
            (chapter, sections) for chapter, sections in groups if sections or chapter is not loose
        ]
        headless = not self.front_matter and not job.chapters
        for index, (chapter, sections) in enumerate(groups, 3 if self.front_matter else 1):
            if not headless:
                yield b.Heading(1, f"c{index}", str(index), chapter.title, own=chapter is not loose)
            if chapter.text:
                yield b.Prose(chapter.text)
            for file, caption, width in chapter.figures:
                yield b.Picture(context.next_figure(), caption, file, width)
            for i, section in enumerate(sections, 1):
                anchor, number = f"c{index}-{i}", str(i) if headless else f"{index}.{i}"
                self._sections.append((section, anchor))
                if section.table:
                    agreements = [x for x in job.agreements if x.section == section.id]
                    yield member_table(
                        context, section, anchor, number, agreements, self._every_row
                    )
                else:
                    yield calculation(context, section.calcs[0], 2, anchor + "s", number)

    def section(self, key: str | None) -> list[b.Block]:
        """The `[[calc]]` with this id, or all of them."""
        return [
            block
            for block in self.chapters
            if (isinstance(block, b.Calculation) and key in (None, block.calc.id))
            or (isinstance(block, b.MemberTable) and key in (None, block.section.id))
        ]

    @property
    def revisions(self) -> list[b.Block]:
        rows = [
            b.Row([b.Cell((x,)) for x in (r.revision, self.wording.date(r.date), r.note, r.by)])
            for r in self.settings.revisions
        ]
        columns = self._context.columns(
            "revision narrow", "date date", "revision_note", "revision_by date"
        )
        heading = b.Heading(1, "", "", self.wording.text("revisions"), listed=False)
        return [heading, b.Table("revisions", columns, rows)] if rows else []

    @property
    def contents(self) -> list[b.Block]:
        opening = [self._heading("conditions", "1"), self._heading("summary", "2")]
        entries = _entries([*opening, *self.chapters, *self.comparison, *self.references])
        return [self._heading("contents"), b.Contents(list(entries))]

    @property
    def conditions(self) -> list[b.Block]:
        return [
            self._heading("conditions", "1"),
            *front_matter.conditions(self._context, self.job, self._methods),
        ]

    @cached_property
    def summary(self) -> list[b.Block]:
        blocks = front_matter.summary(self._context, self.job, self._sections, self._every_row)
        return [self._heading("summary", "2"), *blocks]

    @property
    def references(self) -> list[b.Block]:
        text = self.wording.text
        blocks: list[b.Block] = [
            b.Reference(
                number,
                f"reference-{number}",
                source.title,
                [text(f"basis_{source.basis}"), *filter(None, [source.remark])],
            )
            for source, number in self._context.sources.items()
        ]
        blocks[:0] = [self._heading("references")] if blocks else []
        if not self.front_matter:
            rules = [front_matter.rule_of_units(self._context, self.job), text("rule_ratio")]
            blocks.append(b.Remark("legend rules", rules))
        return blocks


def _entries(blocks: Sequence[b.Block]) -> Iterator[b.Entry]:
    for block in blocks:
        if isinstance(block, b.Heading):
            yield b.Entry(1, block.anchor, block.number, "", block.title)
        elif isinstance(block, b.Calculation):
            yield b.Entry(2, block.anchor, block.number, block.calc.id, block.title)
        elif isinstance(block, b.MemberTable):
            yield b.Entry(2, block.anchor, block.number, block.section.id, block.title)
