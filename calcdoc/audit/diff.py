"""What differs between two traces."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..formula.units.typed import read_unit
from ..text import Text
from .stored import trace_damage

# In the order of the report: the verdicts that flipped come first.
KINDS = {
    "verdict": Text(en="Verdicts that flipped", ja="判定が変わったもの"),
    "calc": Text(en="Calcs added or removed", ja="追加・削除された計算"),
    "input": Text(en="Inputs that changed", ja="変更された入力"),
    "formula": Text(en="Formulas that changed", ja="変更された式"),
    "value": Text(en="Values that followed", ja="変化した値"),
}
_CLOSE = 1e-9  # another machine's sine or power may differ in its last bits
ABSENT = "-"
_VERDICTS = {"ok": "OK", "ng": "NG"}


class Change(NamedTuple):
    kind: str
    calc: str
    name: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{'.'.join(filter(None, (self.calc, self.name)))}: {self.old} → {self.new}"


class _Fact(NamedTuple):
    value: Any  # what is compared: numbers in SI, so that a change of units alone is no change
    text: str
    exact: str = ""  # for when the two texts would read the same


def _quantity(entry: dict[str, Any]) -> _Fact:
    unit = read_unit(entry["unit"])
    shown = entry.get("display", entry)
    text = f"{shown['shown']} {read_unit(shown['unit']).printed}".strip()
    return _Fact(
        (entry["value"] * float(unit.factor), str(unit.dimension)),
        text,
        f"{entry['value']!r} {unit.printed}".strip(),
    )


def _facts(calc: dict[str, Any], spellings: bool) -> Iterator[tuple[str, str, _Fact]]:
    status = calc["status"] + (
        ", accepted out of range" if calc.get("accepted_out_of_range") else ""
    )
    yield "verdict", "", _Fact(status, _VERDICTS.get(status, status))
    yield "input", "method", _Fact(calc["method"], str(calc["method"]))
    for check in calc["checks"]:
        yield (
            "verdict",
            check["name"],
            _Fact(check["ok"], f"{'OK' if check['ok'] else 'NG'} ({check.get('shown') or '-'})"),
        )
    for limit in (limit for limit in calc.get("limits", ()) if limit["kind"] == "limit"):
        yield (
            "verdict",
            f"[{limit['condition']}]",
            _Fact(limit["ok"], "inside" if limit["ok"] else "outside"),
        )
    for entry in calc["inputs"]:
        numeric = isinstance(entry["value"], (int, float))
        if not numeric:
            yield "input", entry["name"], _Fact(entry["value"], str(entry["typed"])[:200])
        elif "reference" in entry:
            fact = _quantity({**entry, "display": entry.get("conversion", {}).get("from", entry)})
            yield "input", entry["name"], fact._replace(text=f"{entry['typed']} = {fact.text}")
        else:
            yield "input", entry["name"], _quantity(entry)._replace(text=str(entry["typed"]))
    for step in calc["steps"]:
        if not step["formula"].lstrip("-").replace(".", "").isdigit():
            yield "formula", step["name"], _Fact(step["formula"], step["formula"])
        yield "value", step["name"], _quantity(step)
        if spellings:
            yield (
                "value",
                f"{step['name']} (printed)",
                _Fact(
                    (step["substituted"], step["shown"]), f"{step['substituted']} = {step['shown']}"
                ),
            )
    for check in calc["checks"]:
        sides = [side["formula"] for side in check.get("sides", ())]
        relation = check.get("relation", "")
        written = f" {relation} ".join(sides[:: -1 if ">" in relation else 1]) or check["formula"]
        yield "formula", f"{check['name']}.ratio", _Fact(written, written)
        yield (
            "value",
            f"{check['name']}.ratio",
            _Fact(check["ratio"], check.get("shown") or "-", repr(check["ratio"])),
        )
    for other in calc.get("compare", ()):
        yield "input", f"compare.{other['name']}", _quantity(other["theirs"])
    for data in calc.get("datasets", ()):
        yield (
            "value",
            data["name"],
            _Fact(
                data["rows"],
                f"{len(data['rows'])} rows",
                f"{len(data['rows'])} rows, sum {sum(x or 0 for row in data['rows'] for x in row):.10g}",
            ),
        )


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, (list, tuple)) and isinstance(new, (list, tuple)):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, float) and isinstance(new, (int, float)):
        return math.isclose(old, new, rel_tol=_CLOSE)
    return bool(old == new)


def _keyed(calc: dict[str, Any], spellings: bool) -> dict[tuple[str, str], _Fact]:
    found: dict[tuple[str, str], _Fact] = {}
    for kind, name, fact in _facts(calc, spellings):
        while (kind, name) in found:  # two checks of one demand
            name += "'"
        found[kind, name] = fact
    return found


def _renamed(before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    """A sheet's id is the name of its file, which a revision often changes."""
    old, new = (
        {x.get("member", key) for key, x in calcs.items() if x["method"] == "sheet"}
        for calcs in (before, after)
    )
    if len(old) != 1 or len(new) != 1 or old == new:
        return before
    was, now = old.pop(), new.pop()
    return {
        now + key[len(was) :] if key == was or key.startswith((f"{was}/", f"{was}.")) else key: x
        for key, x in before.items()
    }


def changes(old: dict[str, Any], new: dict[str, Any], spellings: bool = False) -> list[Change]:
    """With `spellings`, a line that prints otherwise is a change too."""
    found = []
    with trace_damage():
        before, after = ({str(calc["id"]): calc for calc in trace["calcs"]} for trace in (old, new))
        before = _renamed(before, after)
        for calc_id in before | after:
            if calc_id not in before or calc_id not in after:
                sides = (
                    f"{c['method']} ({c['status']})" if (c := calcs.get(calc_id)) else ABSENT
                    for calcs in (before, after)
                )
                found.append(Change("calc", calc_id, "", *sides))
                continue
            was, now = _keyed(before[calc_id], spellings), _keyed(after[calc_id], spellings)
            for kind, name in was | now:
                one, other = was.get((kind, name)), now.get((kind, name))
                if one and other and not _same(one.value, other.value):
                    texts = (
                        (one.text, other.text)
                        if one.text != other.text
                        else (one.exact, other.exact)
                    )
                    found.append(Change(kind, calc_id, name, *texts))
                elif (
                    not (one and other)
                    and kind != "formula"
                    and not (name.startswith("[") and (one or other or _Fact(0, "")).value)
                ):
                    found.append(
                        Change(
                            kind,
                            calc_id,
                            name,
                            one.text if one else ABSENT,
                            other.text if other else ABSENT,
                        )
                    )
    return sorted(found, key=lambda change: list(KINDS).index(change.kind))
