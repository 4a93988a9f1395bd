"""The input file being edited. tomlkit keeps its comments, its order and what the form does not know."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit

from ...inputs.files.decoding import decoded
from ...inputs.job.from_toml import SHEET_SUFFIX
from ...inputs.job.starter import toml_value
from ...inputs.sheets.lines import fences_in
from ...inputs.values.quantities import read_quantity
from .order import rearranged

_TOML_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?")


class Draft:
    """`document` is None while the text is not valid TOML. Unedited, the bytes stay as they came."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.document: Any = None
        self.newline = "\r\n" if b"\r\n" in data else "\n"
        try:
            self._read(decoded(data)[0])
        except ValueError:
            self.text = ""

    def _read(self, text: str) -> None:
        self.text = text
        try:
            self.document = tomlkit.parse(text)
        except (ValueError, RecursionError, tomlkit.exceptions.TOMLKitError):
            self.document = None

    def table(self, *path: str | int) -> Mapping[str, Any]:
        """Empty if there is no table there."""
        item = self.document
        for key in path:
            try:
                item = item[key]
            except (LookupError, TypeError):
                return {}
        return item if isinstance(item, Mapping) else {}

    def tables(self, kind: str) -> list[Mapping[str, Any]]:
        """Those of `[[calc]]` or of `[[chapter]]`."""
        found = self.table().get(kind)
        return [self.table(kind, i) for i in range(len(found))] if isinstance(found, list) else []

    def apply(self, edit: Mapping[str, Any]) -> None:
        if edit["op"] == "source":
            self._read(str(edit["text"]))
        elif self.document is None:
            return
        else:
            kind = "chapter" if edit.get("of") == "chapter" else "calc"
            if edit["op"] == "add":
                self._add(kind, edit["keys"], edit.get("taken", ()))
            elif edit["op"] in ("remove", "reorder"):
                order = list(range(len(self.tables(kind))))
                if edit["op"] == "remove":
                    order.remove(int(edit["index"]))
                elif sorted(edit["order"]) != order:
                    raise ValueError("the list has changed")
                text = rearranged(
                    self.text, kind, edit.get("order", order), int(edit.get("before", 0))
                )
                self.document = tomlkit.parse(text)
            else:
                self._set(
                    edit["path"],
                    _stored(str(edit["value"]), edit.get("kind", "text"), edit.get("unit", "")),
                )
            self._read(tomlkit.dumps(self.document))
        self.data = self.text.replace("\n", self.newline).encode(errors="replace")

    def _add(self, kind: str, keys: Mapping[str, Any], others: Sequence[str]) -> None:
        """`others` are the ids in the files that this one includes."""
        stem, tables = "C" if kind == "calc" else "chapter", self.tables(kind)
        taken = {*others, *(str(x.get("id", f"{stem}{i}")) for i, x in enumerate(tables, 1))}
        free = next(f"{stem}{n}" for n in range(1, len(taken) + 2) if f"{stem}{n}" not in taken)
        new = {"id": free, **keys}
        if "lines" in new:
            new["lines"] = _stored(new["lines"], "sheet", "")
        if kind in self.document and not isinstance(self.document[kind], tomlkit.items.AoT):
            self.document[kind].append(new)
        else:
            self.document = tomlkit.parse(
                f"{self.text.rstrip()}\n\n{tomlkit.dumps({kind: [new]})}".lstrip()
            )

    def _set(self, path: Sequence[str | int], value: object) -> None:
        item = self.document
        for key in path[:-1]:
            if isinstance(key, str) and key not in item:
                item[key] = {}
            item = item[key]
        if value is not None:
            item[path[-1]] = value
        elif path[-1] in item:
            del item[path[-1]]


def _stored(typed: str, kind: str, unit: str) -> object:
    """What goes into the file for a field's text. None takes the key out."""
    if kind == "sheet":
        return _sheet(typed)
    if not typed.strip():
        return None
    if kind == "series":
        rows = [
            re.split(r"\t|,\s+|[;、]", line.strip())
            for line in typed.strip().splitlines()
            if line.strip()
        ]
        units = unit.split(",")
        if len(units) == 1:
            return [_stored(cell, "number", unit) or "" for row in rows for cell in row]
        return [
            [
                _stored(cell, "number", units[min(i, len(units) - 1)]) or ""
                for i, cell in enumerate(row)
            ]
            for row in rows
        ]
    if kind != "number":
        return typed
    typed = typed.strip()
    # The field shows its unit beside it, so a bare number is in that unit.
    if unit and _is_bare(typed):
        return f"{typed} {unit}"
    return tomlkit.value(typed) if _TOML_NUMBER.fullmatch(typed) else typed


def _sheet(text: str) -> object:
    """Each of its lines on a line of the file, from the one after the quotes."""
    if "'''" not in text and not re.search(r"[\0-\x08\x0b-\x1f\x7f]|'$", text):
        return tomlkit.value(f"'''\n{text}'''")
    lines = (toml_value(line)[1:-1] for line in text.split("\n"))
    return tomlkit.value('"""\n' + "\n".join(lines) + '"""')


def edited(name: str, text: str, edits: Sequence[Mapping[str, Any]]) -> str:
    """Of a sheet, it is the settings between +++ that are edited. Raises `ValueError` if it is no TOML."""
    before, settings, after = split(name, text)
    draft = Draft(settings.encode(errors="replace"))
    for edit in edits:
        if draft.document is None and edit["op"] != "source":
            raise ValueError("the file has to be mended first")
        draft.apply(edit)
    if not edits or not name.lower().endswith(SHEET_SUFFIX):
        return draft.text if edits else text
    return before + (f"+++\n{draft.text.strip()}\n+++\n" if draft.text.strip() else "") + after


def split(name: str, text: str) -> tuple[str, str, str]:
    """A file's TOML, and what stands around it."""
    if not name.lower().endswith(SHEET_SUFFIX):
        return "", text, ""
    rows = text.split("\n")
    if not (fences := fences_in(rows)):
        return "", "", text
    first, last = fences
    before, settings = (
        "".join(x + "\n" for x in some) for some in (rows[:first], rows[first + 1 : last])
    )
    return before, settings, "\n".join(rows[last + 1 :])


def _is_bare(typed: str) -> bool:
    try:
        return not read_quantity(typed).unit.powers
    except ValueError:
        return False


def shown(value: Any, unit: str = "") -> str:
    """A stored value as its field's text."""
    if value is None:
        return ""
    if isinstance(value, list):
        return "\n".join(
            ", ".join(map(shown, row)) if isinstance(row, list) else shown(row) for row in value
        )
    if isinstance(value, Mapping):
        return json.dumps(dict(value), ensure_ascii=False, default=str)
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value.as_string() if hasattr(value, "as_string") else str(value)
    number = value.removesuffix(f" {unit}")
    return number if unit and _is_bare(number) else str(value)
