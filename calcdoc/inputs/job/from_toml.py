"""A TOML input."""

from dataclasses import replace
from functools import partial

from ...engine.declarations import Series, Step
from ...engine.job import Section
from ...engine.method import Method
from ...engine.running.run import Case
from ...engine.sources import Citation
from ...faults import Fault, Place, Problem, unknown
from ...formula.characters import normalised
from ...library import method_ids
from ...text import NO_TEXT, Text
from ..tables.headers import Mapped
from ..tables.opening import TABLE_SUFFIXES
from ..values.binding import Entry
from ..values.quantities import tidy
from ..values.reasons import reason
from .defaults import Defaults
from .document import Document
from .fields import Fields
from .members import (
    ROW_TEXTS,
    TABLE_KEYS,
    open_table,
    read_mapped,
    row_request,
    series_from_file,
    wanted_by,
)
from .own_formulas import OWN_ID, PARTS, read_inline, read_method
from .reader import Reader
from .runner import Request
from .settings import read_chapters, read_citation, read_settings, read_sources, repeated

_CALC_KEYS = (*ROW_TEXTS, "method", "chapter", "compare", "cite")


class TomlReader(Reader):
    def _top(self, name: str) -> Fields:
        document = Document(name, self.files.read(name))
        self.warnings += document.warnings
        return Fields(document, (), document.data, self.faults)

    def read(self, name: str) -> None:
        top = self._top(name)
        top.only(("report", "defaults", "calc", "method", "include", "chapter", "sources"))
        self.settings = read_settings(top.table("report"), self.files)
        self.chapters = read_chapters(top, self.files)
        included = [
            fields
            for path in top.strings("include")
            if (fields := top.attempt(partial(self._top, path), "include"))
        ]
        for fields in included:
            fields.only(("method", "sources"))
        for fields in (*included, top):
            self.sources = read_sources(fields.table("sources"), self.sources)
        for fields in (*included, top):
            for declared in fields.tables("method"):
                self._define(declared)
        defaults = Defaults(top.table("defaults"))
        calcs = top.tables("calc")
        for index, calc in enumerate(calcs, 1):
            self._calc(calc, f"C{index}", defaults)
        if not calcs and not self.faults:
            top.fault(
                Problem(
                    'there is no calc. Add a [[calc]]; "calcdoc new joint.okada" prints one.',
                    "計算がありません。[[calc]] を追加してください（calcdoc new joint.okada でひな形を出力できます）。",
                ),
                "calc",
            )
        defaults.review(self.takers, complete=not self.unread)

    def _define(self, fields: Fields) -> None:
        fields.owner = key = fields.string("id")
        if key in self.own_methods or key in (*method_ids(), OWN_ID):
            fields.fault(repeated(key), "id")
        else:
            self.own_methods[key] = read_method(fields, self.sources)

    def _calc(self, calc: Fields, fallback_id: str, defaults: Defaults) -> None:
        calc.owner = calc_id = calc.string("id").strip() or fallback_id
        keys = (*_CALC_KEYS, *(TABLE_KEYS if "table" in calc.data else ()))
        other_places: dict[str, Place] = {}
        unread: list[str] = []
        if "method" in calc.data:
            method = calc.attempt(partial(self.method, calc.string("method")), "method")
            entries = self._entries(calc, method, keys, unread) if method else {}
        elif any(key in calc.data for key in ("given", *PARTS)):
            calc.only((*keys, "given", *PARTS))
            method, entries, origins = read_inline(calc, self.sources, defaults.names(OWN_ID))
            other_places = {key: fields.place() for key, fields in origins.items()}
        else:
            method = None
            calc.fault(
                Problem(
                    'missing. Add method = "joint.okada" or another of "calcdoc methods", or your own given and steps.',
                    'method がありません。method = "joint.okada" のように指定する（一覧は calcdoc methods）か、given と steps を書いてください。',
                ),
                "method",
            )
        chapter = calc.string("chapter")
        if chapter and chapter not in self.chapters:
            calc.fault(unknown(chapter, self.chapters, "chapter", "章"), "chapter")
        if method is None:
            self.unread.add(calc_id)
            return
        self.takers.append(
            (
                method,
                [name for name in method.by_name if method.id != OWN_ID or name not in entries],
            )
        )
        name, note = calc.text("name"), calc.text("note")
        case = Case(
            calc_id,
            method,
            self.settings.units,
            {},
            self._reason(calc),
            name,
            note,
            self._cites(calc, method),
            self.sources,
        )
        compare, columns, labels = self._compare(calc)
        request = Request(
            case, defaults.of(method) | entries, calc.place(), compare, other_places, tuple(unread)
        )
        section = Section(calc_id, (), chapter, name, note)
        if "table" not in calc.data:
            self.sections.append((section, self.add(request)))
            return
        if calc_id in self.section_ids:
            calc.fault(repeated(calc_id), "id")
        self.section_ids.add(calc_id)
        wanted = replace(wanted_by([method]), mapped=columns, supplied=request.entries)
        table = open_table(calc, "table", wanted, self.tables)
        if table is None:
            self.unread.add(calc_id)
            return
        for key in sorted(entries.keys() & table.columns.keys()):
            text = Text(
                en="the table has this column too; a filled cell outranks this value.",
                ja="表にも同じ列があります。セルに値があればそちらを優先します。",
            )
            self.warnings.append(Fault(text, calc.place(key), calc_id, key))
        ids = []
        for index, (number, cells) in enumerate(table.rows() if not table.faults else (), 1):
            ids += self.add(
                row_request(request, table, number, cells, f"{calc_id}-{index}", labels)
            )
        self.close(table, calc_id, bool(ids))
        detail = calc.option("detail", ("all", "governing", "none"), "governing")
        self.sections.append((section._replace(table=table.grid.file, detail=detail), ids))

    def _entries(
        self, calc: Fields, method: Method, keys: tuple[str, ...], unread: list[str]
    ) -> dict[str, Entry]:
        entries = {}
        for key, raw in calc.data.items():
            declared = method.by_name.get(normalised(key))
            if key in keys:
                continue
            if declared is None:
                calc.fault(unknown(key, (*method.by_name, *keys, "table"), "key", "項目"), key)
            elif isinstance(declared, Series) and (
                isinstance(raw, dict) or str(raw).lower().endswith(TABLE_SUFFIXES)
            ):
                if given := series_from_file(calc, declared, self.tables, self.warnings):
                    entries[declared.name] = Entry(given, calc.place(key))
                else:
                    unread.append(declared.name)
            else:
                entries[declared.name] = Entry(raw, calc.place(key))
        return entries

    @staticmethod
    def _reason(calc: Fields) -> Text:
        key = "accept_out_of_range"
        raw = calc.data.get(key)
        if (
            raw is not None
            and not isinstance(raw, dict)
            and not (isinstance(raw, str) and raw.strip())
        ):
            calc.wrong_kind("the reason, in quotes", "引用符で囲んだ理由", key)
            return NO_TEXT
        return calc.attempt(lambda: reason(calc.text(key)), key) or NO_TEXT

    def _cites(self, calc: Fields, method: Method) -> dict[str, tuple[Citation, ...]]:
        cite = calc.table("cite")
        steps = [step.name for step in method.steps if isinstance(step, Step)]
        for name in cite.data:
            if normalised(name) not in steps:
                cite.fault(unknown(name, steps, "step", "計算結果"), name)
        return {normalised(name): read_citation(cite, name, self.sources) for name in cite.data}

    @staticmethod
    def _compare(
        calc: Fields,
    ) -> tuple[dict[str, tuple[Text, Entry]], dict[str, Mapped], dict[str, Text]]:
        """Plain values, the columns that hold values, and the label of each."""
        table = calc.table("compare")
        values, columns, labels = {}, {}, {}
        for key, raw in table.data.items():
            name, item = normalised(key), table.table(key) if isinstance(raw, dict) else None
            labels[name] = item.text("label") if item else NO_TEXT
            is_header = (
                "value" not in raw if item else isinstance(raw, str) and not tidy(raw)[:1].isdigit()
            )
            if "table" in calc.data and is_header:
                columns[f"compare.{name}"] = read_mapped(table, key)
            elif not item or item.only(("label",), required=("value",)):
                values[name] = (
                    labels[name],
                    Entry(raw["value"] if item else raw, table.place(key)),
                )
        return values, columns, labels
