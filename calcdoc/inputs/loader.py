"""A whole input, read and run."""

import gc
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from ..engine.declarations import Series, Step
from ..engine.job import Chapter, Job, Section, Settings
from ..engine.method import Method
from ..engine.run import Case
from ..engine.sources import Citation, Source
from ..faults import Fault, InputError, Place, Problem, brief, unknown
from ..formula.parser import normalised
from ..library import find_method, method_ids
from ..text import NO_TEXT, Text
from .binding import Entry
from .defaults import Defaults
from .document import Document, Fields
from .files import Files, base_name
from .own import OWN_ID, PARTS, read_inline, read_method
from .quantities import tidy
from .requests import Progress, Request, Runner
from .rows import (
    ROW_TEXTS, TABLE_KEYS, cell_text, no_rows, open_table, read_mapped, row_request, series_from_file, wanted_by,
)
from .settings import WORDS, read_chapters, read_citation, read_settings, read_sources, repeated
from .table import Mapped, Table, Wanted
from .tables import TABLE_SUFFIXES, Tables

from .table_reader import TableReader
from .toml_reader import TomlReader


class Loaded(NamedTuple):
    """With faults, the job holds only the calcs that did run."""

    job: Job
    faults: tuple[Fault, ...]
    name: str
    files: Files
    tables: Tables
    methods: dict[str, Method]  # the file's own

    def bundle(self) -> dict[str, bytes]:
        """All that is needed to run it again: the input first, and tables cut to what was used."""
        return self.files.read_so_far | dict(self.tables.extracts())


@contextmanager
def without_collection() -> Iterator[None]:
    """A large job is millions of objects that all stay alive; sweeping them is half the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def load(name: str, files: Files, progress: Progress | None = None) -> Loaded:
    reader = (TableReader if name.lower().endswith(TABLE_SUFFIXES) else TomlReader)(files)
    with without_collection():
        try:
            reader.read(name)
        except Problem as problem:
            reader.faults.append(Fault(problem.text, Place(base_name(name))))
        except InputError as error:
            reader.faults += error.faults
        calcs = Runner(reader.requests, reader.unread, reader.faults).run_all(progress)
    sections = [
        section._replace(calcs=members)
        for section, ids in reader.sections
        if (members := tuple(calcs[key] for key in ids if key in calcs))
    ]
    job = Job(reader.settings, tuple(sections), tuple(reader.chapters.values()), tuple(reader.warnings))
    own = {key: method for key, method in reader.own_methods.items() if method}
    return Loaded(job, _in_file_order(reader.faults), name, files, reader.tables, own)


def _in_file_order(faults: list[Fault]) -> tuple[Fault, ...]:
    """A bad default or shared key is one fault, not one for each calc that takes it."""
    distinct: dict[tuple, Fault] = {}
    for fault in faults:
        distinct.setdefault((fault.place, fault.key, fault.text, "" if fault.place.line else fault.calc), fault)
    files = list(dict.fromkeys(fault.place.file for fault in faults))
    return tuple(sorted(distinct.values(), key=lambda fault: (files.index(fault.place.file), fault.place.line)))
