"""A job as the templates see it: numbered chapters and sections. It knows nothing of WeasyPrint."""

import itertools
import unicodedata
from typing import NamedTuple

from ..engine.job import Agreement, Chapter, Job, Section
from ..engine.sources import Source
from ..formula.units import SYSTEMS
from ..text import NO_TEXT, Text
from ..version import __version__
from . import front_matter
from .bibliography import Bibliography
from .calc_view import CalcView, Context
from .table_view import TableView
from .working import Formulas


class ChapterView(NamedTuple):
    number: str
    anchor: str
    chapter: Chapter
    sections: list[CalcView | TableView]


class Document:
    def __init__(
        self, job: Job, formulas: Formulas, digest: str, front: bool | None = None
    ) -> None:
        self.job = job
        self.settings = settings = job.settings
        self.wording = formulas.wording
        self.version = __version__
        self.picture_words = ""  # the text in its SVG pictures, which is set in our fonts too
        self.digest = digest[:12]
        self.units = SYSTEMS[settings.units]
        self.title = settings.words.get("title") or self.wording.text("title")
        self.date = self.wording.date(settings.date)
        asked = settings.front_matter if front is None else front
        # One calc with nothing to put on a cover stays a short report.
        self.front_matter = (
            asked
            if asked is not None
            else len(job.calcs) > 1 or bool(settings.words or settings.logo or self.date)
        )
        self._places: dict[str, tuple[str, str]] = {}
        self._sections: list[tuple[Section, str]] = []
        self.next_figure = itertools.count(1).__next__
        self.context = Context(
            formulas,
            Bibliography(),
            lambda calc_id: self._places.get(calc_id, ("", "–")),
            self.next_figure,
        )
        self.chapters = self._chapters()
        self.loose_agreements = [agreement for agreement in job.agreements if not agreement.section]
        self.standards = front_matter.standards(job, self.context)
        self.tally = front_matter.tally(job)

    def _chapters(self) -> list[ChapterView]:
        loose = Chapter("", self.wording.text("calculations"))
        groups = [
            (chapter, [s for s in self.job.sections if s.chapter == chapter.id])
            for chapter in (loose, *self.job.chapters)
        ]
        groups = [
            (chapter, sections) for chapter, sections in groups if sections or chapter is not loose
        ]
        headless = not self.front_matter and not self.job.chapters
        views = []
        for index, (chapter, sections) in enumerate(groups, 3 if self.front_matter else 1):
            prefix = "" if headless else f"{index}."
            members = [
                self._section(section, f"c{index}-{i}", f"{prefix}{i}")
                for i, section in enumerate(sections, 1)
            ]
            views.append(ChapterView("" if headless else str(index), f"c{index}", chapter, members))
        return views

    def _section(self, section: Section, anchor: str, number: str) -> CalcView | TableView:
        self._sections.append((section, anchor))
        if not section.table:
            self._places[section.calcs[0].id] = anchor + "s", number
            return CalcView(self.context, section.calcs[0], anchor + "s", number)
        self._places.update(
            (calc.id, (f"{anchor}-r{i}", number)) for i, calc in enumerate(section.calcs)
        )
        worked = [
            CalcView(self.context, calc, f"{anchor}-w{i}", f"{number}.{i}")
            for i, calc in enumerate(section.worked(), 1)
        ]
        self._places.update((view.calc.id, (view.anchor, view.number)) for view in worked)
        return TableView(self.context, section, anchor, number, worked)

    def word(self, key: str) -> Text:
        return self.settings.words.get(key, NO_TEXT)

    def running(self, room: int, *keys: str) -> str:
        """Words for the running header, cut to `room` half-width characters."""
        texts = [self.title if key == "title" else self.word(key) for key in keys]
        words = " ".join(
            "\u2003".join(self.wording.plain(text) for text in texts if text).split("\n")
        )
        widths = itertools.accumulate(
            2 if unicodedata.east_asian_width(c) in "WFA" else 1 for c in words
        )
        kept = sum(width <= room for width in widths)
        return words if kept == len(words) else words[: kept - 1] + "…"

    def conditions(self, role: str) -> list[front_matter.Condition]:
        return front_matter.conditions(self.job, self.context, role)

    def summary(self) -> list[front_matter.SummaryRow | front_matter.OtherRows]:
        return front_matter.summary(self.job, self._sections, self.context)

    def statistics(self, section: str) -> list[front_matter.Statistics]:
        agreements: list[Agreement] = [a for a in self.job.agreements if a.section == section]
        return [front_matter.statistics(agreement, self.context) for agreement in agreements]

    def references(self) -> list[tuple[int, Source]]:
        return [(number, source) for source, number in self.context.bibliography.numbers.items()]
