"""The things in a trace that can change, and what tells one from another in the next revision."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from ..engine.amendments import ACCEPTED, Topic, cell_name, condition_name, function_name
from ..engine.sheet import declared_name
from ..formula.units.typed import read_unit
from ..text import NO_TEXT, Text

Data = dict[str, Any]
_VERDICTS = {"ok": "OK", "ng": "NG"}


class Fact(NamedTuple):
    value: Any  # what is compared: numbers in SI, so that a change of units alone is no change
    text: str
    exact: str = ""  # for when the two texts would read the same
    news: bool = True  # whether its coming or going is a change too


class Subject(NamedTuple):
    name: str
    topic: Topic
    keys: tuple[Hashable, ...]  # by which its twin is sought, the surest first; None for no key
    facts: dict[tuple[str, str], Fact]  # by kind, and by what follows the name
    lasting_name: str = ""  # for when it is gone, and its name may be another's


def _text(pair: Data | None) -> Text:
    return Text(ja=str(pair["ja"]), en=str(pair["en"])) if pair else NO_TEXT


def _words(text: str, news: bool = True) -> Fact:
    return Fact(text, text, news=news)


def _quantity(entry: Data) -> Fact:
    unit = read_unit(entry["unit"])
    shown = entry.get("display", entry)
    text = f"{shown['shown']} {read_unit(shown['unit']).printed}".strip()
    return Fact(
        (entry["value"] * float(unit.factor), str(unit.dimension)),
        text,
        f"{entry['value']!r} {unit.printed}".strip(),
    )


def _plain(name: str, topic: Topic, kind: str, fact: Fact) -> Subject:
    return Subject(name, topic, ((topic.sort, kind, name),), {(kind, ""): fact})


def _value(group: str, entry: Data, facts: dict[tuple[str, str], Fact]) -> Subject:
    name, row = str(entry["name"]), _text(entry.get("row"))
    lasting = f"{declared_name(name)}[{row.ja}]" if row else name
    topic = Topic("value", _text(entry.get("label")), row, name)
    return Subject(name, topic, ((group, lasting),), facts, lasting)


def _input(entry: Data) -> Subject:
    if not isinstance(entry["value"], (int, float)):
        fact = Fact(entry["value"], str(entry["typed"])[:200])
    elif "reference" in entry:
        fact = _quantity({**entry, "display": entry.get("conversion", {}).get("from", entry)})
        fact = fact._replace(text=f"{entry['typed']} = {fact.text}")
    else:
        fact = _quantity(entry)._replace(text=str(entry["typed"]))
    return _value("input", entry, {("input", ""): fact})


def _step(step: Data, own: bool, spellings: bool) -> Subject:
    facts, formula = {("value", ""): _quantity(step)}, str(step.get("found", step["formula"]))
    constant = formula.lstrip("-").replace(".", "").isdigit()
    by_name = formula == declared_name(step["name"])  # as with sum(w.W)
    if not by_name and (own or not constant):
        facts["formula", ""] = _words(formula, own and not constant)
    if spellings:
        printed = step["substituted"], step["shown"]
        facts["value", " (printed)"] = Fact(printed, " = ".join(printed))
    return _value("step", step, facts)


def _check(check: Data, own: bool, void: bool) -> Subject:
    """`void` if the calc is out of range, so that no check of it is OK."""
    sides = [side["formula"] for side in check.get("sides", ())]
    relation, shown = check.get("relation", ""), check.get("shown") or "-"
    written = f" {relation} ".join(sides[:: -1 if ">" in relation else 1]) or check["formula"]
    name, label, row = str(check["name"]), _text(check.get("label")), _text(check.get("row"))
    place = row.ja or name.removeprefix(declared_name(name))
    verdict = "NG" if not check["ok"] else "out_of_range" if void else "OK"
    alike = (label.ja, written), written, label.ja or None, declared_name(name)
    return Subject(
        name,
        Topic("check", label, row, written),
        tuple(key and ("check", place, key) for key in alike),
        {
            ("verdict", ""): Fact(check["ok"], f"{verdict} ({shown})"),
            ("formula", ".ratio"): _words(written, own),
            ("value", ".ratio"): Fact(check["ratio"], shown, repr(check["ratio"]), news=False),
        },
        f"({written})" + f"[{row.ja}]" * bool(row),
    )


def _limit(limit: Data, own: bool) -> Subject:
    condition, label, row = limit["condition"], _text(limit.get("label")), _text(limit.get("row"))
    facts = {("formula", ""): _words(condition)} if own else {}
    if limit["kind"] == "limit":
        ok = limit["ok"]
        facts["verdict", ""] = Fact(ok, "inside" if ok else "outside", news=not ok)
    keys = ((limit["kind"], row.ja, key) for key in (condition, label.ja)[: 1 + own])
    return Subject(
        condition_name(condition), Topic("limit", label, row, condition), (*keys,), facts
    )


def _dataset(data: Data) -> Subject:
    count, total = len(data["rows"]), sum(x or 0 for row in data["rows"] for x in row)
    fact = Fact(data["rows"], f"{count} rows", f"{count} rows, sum {total:.10g}")
    return _plain(data["name"], Topic("value", written=data["name"]), "value", fact)


def _distinct(subjects: Iterable[Subject]) -> list[Subject]:
    """Two checks may have one demand."""
    seen: dict[tuple[str, str], int] = {}
    found = []
    for subject in subjects:
        key = subject.topic.sort, subject.name
        seen[key] = count = seen.get(key, -1) + 1
        repeated = count and subject.topic.sort == "check"
        found.append(subject._replace(name=subject.name + "'" * count) if repeated else subject)
    return found


def of_calc(calc: Data, own: bool, spellings: bool) -> list[Subject]:
    """`own` if its formulas are the user's. With `spellings`, a printed line is a fact too."""
    reason = _text(calc.get("accepted_out_of_range"))
    status = calc["status"] + ACCEPTED * bool(reason)
    why = _words(" :: ".join(dict.fromkeys((reason.ja, reason.en))))
    broken = any(x["kind"] == "limit" and not x["ok"] for x in calc.get("limits", ()))
    void = (broken or calc["status"] == "out_of_range") and not reason
    accepted = [_plain("accept_out_of_range", Topic("reason"), "input", why)] * bool(reason)
    return _distinct(
        [
            _plain("", Topic("calc"), "verdict", Fact(status, _VERDICTS.get(status, status))),
            _plain("method", Topic("calc"), "input", _words(str(calc["method"]))),
            *accepted,
            *map(_input, calc["inputs"]),
            *(_step(step, own, spellings) for step in calc["steps"]),
            *(_check(check, own, void) for check in calc["checks"]),
            *(_limit(limit, own) for limit in calc.get("limits", ())),
            *(
                _plain(name, Topic("value", written=name), "input", _quantity(other["theirs"]))
                for other in calc.get("compare", ())
                for name in [f"compare.{other['name']}"]
            ),
            *map(_dataset, calc.get("datasets", ())),
        ]
    )


def of_sheet(sheet: Data) -> Iterator[Subject]:
    for item in sheet.get("functions", ()):
        topic = Topic("function", _text(item["label"]), written=item["name"])
        yield _plain(function_name(item["name"]), topic, "formula", _words(item["formula"]))
    for item in sheet.get("conditions", ()):
        condition, label = item["condition"], _text(item["label"])
        yield Subject(
            condition_name(condition),
            Topic("condition", label),
            (("if", condition), ("if", label.ja)),
            {("formula", ""): _words(condition)},
        )
    for table in sheet.get("data", ()):
        yield from _of_data(table)


def _of_data(table: Data) -> Iterator[Subject]:
    name, label, (first, *columns) = table["name"], _text(table["label"]), table["columns"]
    for key in (key for key in ("between", "outside") if table[key]):
        topic = Topic("data", label, written=f"{name} | {key}")
        yield _plain(topic.written, topic, "input", _words(table[key]))
    for column in columns:
        for key, row, cell in zip(first["cells"], table["rows"], column["cells"], strict=True):
            if not cell:
                continue
            fact = _words(cell)
            if column["unit"] is not None:
                fact = _quantity({"value": float(cell), "shown": cell, "unit": column["unit"]})
            where = key
            if first["unit"] is not None:
                where = f"{float(key) * float(read_unit(first['unit']).factor):.9e}"
            yield Subject(
                cell_name(name, column["name"], key),
                Topic("data", label, _text(row), f"{name}.{column['name']}"),
                (("cell", name, column["name"], where),),
                {("input", ""): fact},
            )
