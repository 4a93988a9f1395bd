"""What the page shows for a job: its calcs, a form from the chosen one's declaration, its working."""

import re
from collections.abc import Mapping
from functools import cache
from html import escape
from typing import Any

import calcdoc

from ..engine.trace import overall
from ..formula.units.known import SYSTEMS
from ..library import SUBJECTS, method_ids, subject_of
from ..report.pages.words import symbol_html
from ..text import LANGUAGES
from .draft import Draft, shown

Data = dict[str, Any]
_COVER = (
    "title",
    "project",
    "number",
    "revision",
    "date",
    "company",
    "author",
    "checked_by",
    "approved_by",
)
_SETTINGS = {
    "lang": LANGUAGES,
    "units": tuple(SYSTEMS),
    "substitution": ("numbers", "quantities"),
}
_MOST_MESSAGES = 50


class Form:
    def __init__(self, report: calcdoc.Report, draft: Draft | None, lang: str) -> None:
        self.report = report
        self.draft = draft
        self.lang = lang
        self.methods = {method.id: method for method in (*calcdoc.methods(), *report.methods)}
        self.placed: set[calcdoc.Fault] = set()

    def view(self, selected: int) -> Data:
        report, calcs = self.report, self.draft.calcs() if self.draft else []
        ids = [
            str(calc.get("id", "")).strip() or f"C{index}" for index, calc in enumerate(calcs, 1)
        ]
        selected = min(max(selected, 0), len(calcs) - 1)
        chosen = self._calc(selected, ids[selected], calcs[selected]) if calcs else {}
        cover: list[Data] = self._cover() if self.draft and self.draft.document is not None else []
        empty = self.draft and self.draft.document is not None and not calcs
        faults = [
            fault
            for fault in report.faults
            if fault not in self.placed and not (empty and fault.key == "calc")
        ]
        return {
            "methods": [
                {"id": key, "title": method.title.plain(self.lang), "subject": subject}
                for name, subject in (
                    *((x, words[self.lang]) for x, words in SUBJECTS.items()),
                    ("", ""),
                )
                for key, method in self.methods.items()
                if name == (subject_of(method) if key in method_ids() else "")
            ],
            "calcs": [
                {"id": key, "title": self._title(calc), "status": self._status(key)}
                for key, calc in zip(ids, calcs, strict=True)
            ],
            "selected": selected,
            "editable": bool(cover),
            "whole": not any(
                fault.key == "method" and not fault.place.line for fault in report.faults
            ),
            "cover": cover,
            "status": "faults" if report.faults else report.status,
            "faults": [fault.message(self.lang) for fault in faults[:_MOST_MESSAGES]],
            "warnings": [
                warning.message(self.lang) for warning in report.warnings[:_MOST_MESSAGES]
            ],
            "fields": chosen.get("fields", []),
            "sketch": chosen.get("sketch", ""),
            "working": self._working(ids[selected] if calcs else None),
        }

    def _working(self, section: str | None) -> str:
        if section and self._status(section) == "faults":
            return ""
        try:
            return self.report.working(self.lang, section=section) if self.report else ""
        except calcdoc.InputError as error:  # a character with no glyph
            return "".join(
                f'<p class="error">{escape(fault.message(self.lang))}</p>' for fault in error.faults
            )

    def _title(self, calc: Mapping[str, Any]) -> str:
        name, method = calc.get("name", ""), self.methods.get(str(calc.get("method")))
        return shown(name.get(self.lang) if isinstance(name, Mapping) else name) or (
            method.title.plain(self.lang) if method else ""
        )

    def _status(self, section: str) -> str:
        ids = self.report.sections.get(section, ())
        # A table with a bad row has no verdict, whatever its other rows say.
        in_table = ids != (section,) and any(
            not fault.place.file.endswith(".toml") for fault in self.report.faults
        )
        if not ids or in_table:
            return "faults"
        return overall(self.report[key].status for key in ids)

    def _errors(self, calc_id: str, key: str) -> str:
        found = [fault for fault in self.report.faults if (fault.calc, fault.key) == (calc_id, key)]
        self.placed.update(found)
        return " ".join(fault.text.plain(self.lang) for fault in found)

    def _text_field(
        self, path: list[str | int], table: Mapping[str, Any], calc_id: str = ""
    ) -> Data:
        """Of a { ja, en } pair, the page edits the half in its own language."""
        key = str(path[-1])
        value = table.get(key)
        if isinstance(value, Mapping):
            path, value = [*path, self.lang], value.get(self.lang)
        return {
            "path": path,
            "name": key,
            "word": key,
            "kind": "text",
            "value": shown(value),
            "error": self._errors(calc_id, key),
        }

    def _cover(self) -> list[Data]:
        assert self.draft
        table = self.draft.table("report")
        fields = [self._text_field(["report", key], table) for key in (*_COVER, *_SETTINGS)]
        for field in (field for field in fields if field["name"] in _SETTINGS):
            options = _SETTINGS[field["name"]]
            field |= {
                "kind": "choice",
                "options": [[key, ""] for key in options],
                "default": options[0],
            }
        return fields

    def _calc(self, index: int, calc_id: str, calc: Mapping[str, Any]) -> Data:
        assert self.draft
        path: list[str | int] = ["calc", index]
        fields = [self._text_field([*path, key], calc, calc_id) for key in ("id", "name")]
        method = self.methods.get(str(calc.get("method")))
        if "table" in calc:
            fields += [self._text_field([*path, key], calc, calc_id) for key in ("table", "sheet")]
        if method:
            defaults = {
                **self.draft.table("defaults"),
                **self.draft.table("defaults", method.id),
                **self.draft.table("defaults", *method.id.split(".")),
            }
            fields += [
                self._input(path, calc_id, calc, method, declared, defaults)
                for declared in method.inputs
            ]
        for name, value in self.draft.table(*path, "given").items():
            label = value.get("label", "") if isinstance(value, Mapping) else ""
            inner = ["value"] if isinstance(value, Mapping) else []
            fields.append(
                {
                    "path": [*path, "given", name, *inner],
                    "name": name,
                    "symbol": symbol_html(name),
                    "label": shown(label.get(self.lang) if isinstance(label, Mapping) else label),
                    "kind": "number",
                    "value": shown(value.get("value") if inner else value),
                    "error": self._errors(calc_id, name),
                }
            )
        fields += [
            self._text_field([*path, key], calc, calc_id) for key in ("note", "accept_out_of_range")
        ]
        return {
            "fields": fields,
            "sketch": _example_sketch(method.id) if method and method.example else "",
        }

    def _input(
        self,
        path: list[str | int],
        calc_id: str,
        calc: Mapping[str, Any],
        method: calcdoc.Method,
        declared: Any,
        defaults: Mapping[str, Any],
    ) -> Data:
        name, value = declared.name, calc.get(declared.name)
        field: Data = {
            "path": [*path, name],
            "name": name,
            "label": declared.label.plain(self.lang),
            "kind": "text",
            "unit": "",
        }
        if isinstance(declared, calcdoc.Input):
            field |= {
                "kind": "number",
                "symbol": symbol_html(declared.symbol or name),
                "unit": declared.unit or "",
            }
        elif isinstance(declared, calcdoc.Choice):
            field |= {
                "kind": "choice",
                "options": [
                    [key, label.plain(self.lang)] for key, label in declared.options.items()
                ],
            }
        elif isinstance(declared, calcdoc.Series) and not isinstance(value, str):
            field |= {
                "kind": "series",
                "unit": ",".join(column.unit for column in declared.columns),
            }
        mentioned = re.compile(rf"(?<![\w.]){re.escape(name)}(?![\w.])")
        ranges = [
            limit
            for limit in method.limits
            if limit.kind != "require" and mentioned.search(limit.condition)
        ]
        return field | {
            "value": shown(value, field["unit"]),
            "in_example": name in method.example,
            "locked": isinstance(value, Mapping),
            "default": shown(defaults.get(name, declared.default), field["unit"]),
            "example": shown(method.example.get(name), field["unit"])
            or ("0.85 %" if getattr(declared, "allow", "") == "steel-ratio" else ""),
            "ranges": [
                [
                    limit.kind,
                    limit.condition.replace("<=", "≤").replace(">=", "≥"),
                    limit.when if " is " in limit.when and "given" not in limit.when else "",
                ]
                for limit in ranges
            ],
            "error": self._errors(calc_id, name),
        }


@cache
def _example_sketch(method_id: str) -> str:
    method = calcdoc.get_method(method_id)
    return calcdoc.run(method, method.example).sketch()
