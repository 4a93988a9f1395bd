"""The input file being edited. tomlkit keeps its comments, its order and what the form does not know."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit

from ..inputs.files.decoding import decoded
from ..inputs.job.document import Document
from ..inputs.values.quantities import read_quantity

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

    def calcs(self) -> list[Mapping[str, Any]]:
        calcs = self.table().get("calc")
        return (
            [self.table("calc", index) for index in range(len(calcs))]
            if isinstance(calcs, list)
            else []
        )

    def apply(self, edit: Mapping[str, Any]) -> None:
        if edit["op"] == "source":
            self._read(str(edit["text"]))
        elif self.document is None:
            return
        else:
            if edit["op"] == "add":
                self._add(edit["keys"])
            elif edit["op"] == "remove":
                self._remove(int(edit["index"]))
            else:
                self._set(
                    edit["path"],
                    _stored(str(edit["value"]), edit.get("kind", "text"), edit.get("unit", "")),
                )
            self._read(tomlkit.dumps(self.document))
        self.data = self.text.replace("\n", self.newline).encode(errors="replace")

    def _add(self, keys: Mapping[str, Any]) -> None:
        taken = {str(calc.get("id", f"C{index}")) for index, calc in enumerate(self.calcs(), 1)}
        new = {
            "id": next(f"C{n}" for n in range(1, len(taken) + 2) if f"C{n}" not in taken),
            **keys,
        }
        if self.calcs() and not isinstance(self.document["calc"], tomlkit.items.AoT):
            self.document["calc"].append(new)
        else:
            self.document = tomlkit.parse(
                f"{self.text.rstrip()}\n\n{tomlkit.dumps({'calc': [new]})}".lstrip()
            )

    def _remove(self, index: int) -> None:
        """A calc without an id is known by its position, and references must keep their meaning."""
        calcs = self.document["calc"]
        unnamed = [at for at in range(index + 1, len(calcs)) if "id" not in calcs[at]]
        if not isinstance(calcs, tomlkit.items.AoT):
            for position in unnamed:
                calcs[position]["id"] = f"C{position + 1}"
            del calcs[index]
            return
        # By lines, since tomlkit counts the comment above a calc as the end of the calc before.
        document = Document("", self.text.encode())
        lines = document.text.split("\n")
        for position in unnamed:
            lines[document.place(("calc", position)).line - 1] += f'\nid = "C{position + 1}"'
        self.document = tomlkit.parse(
            Document("", "\n".join(lines).encode()).without(("calc", index))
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
