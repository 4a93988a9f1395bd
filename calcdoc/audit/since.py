"""The list of changes of a resubmission: the inputs first, and then what followed from them."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..engine.amendments import Amendment, Since
from ..engine.job import Job, Section
from ..engine.serialize import FORMAT, trace_data
from ..engine.sheet import declared_name
from ..engine.trace import Calc, overall
from ..faults import Problem
from ..formula.spelling import spell
from ..library import method_ids
from .diff import ABSENT, Change, changes
from .package import TRACE, checksum
from .stored import StoredPdf, read_trace, trace_damage

_ORDER = ("input", "formula", "calc", "pages", "verdict", "value")
_MOST_NAMED = 3
_UNROUNDED = re.compile(r"(-?[0-9.]+(?:e[-+]?[0-9]+)?)( \S+)?")
_CONSTANT = re.compile(r"-?[0-9.]+(e-?[0-9]+)? ?(\[[^]]*\]|[^-+*^(), ]*)")


def earlier(pdf: StoredPdf) -> bytes:
    """What the new PDF carries of the old one, so that its list can be audited."""
    from .pages import bound_digests

    trace = pdf.attachments.get(TRACE, b"")
    if checksum(trace) != pdf.checksums.get(TRACE):
        raise Problem(
            "the trace inside this PDF was changed or removed. Use the file as calcdoc wrote it.",
            "この PDF の計算記録は変更または削除されています。calcdoc が出力したままのファイルを使ってください。",
        )
    data = {
        "format": FORMAT,
        "digest": pdf.digest,
        "bound": bound_digests(pdf.files, [(file, page) for _, file, page in pdf.bound]),
        "trace": read_trace(trace),
    }
    return json.dumps(data, ensure_ascii=False).encode()


def since(stored: bytes, job: Job, files: Mapping[str, bytes]) -> Since:
    old = read_trace(stored)
    with trace_damage():
        found = changes(old["trace"], trace_data(job))
        listed = [*_bound(old["bound"], job, files), *_members(found, old["trace"], job)]
        digest = str(old["digest"])
    by_calc: dict[str, list[Change]] = {}
    for change in (x for x in found if x.kind != "calc"):
        by_calc.setdefault(change.calc, []).append(change)
    listed += [x for section in job.sections for x in _of_section(section, by_calc)]
    return Since(
        digest,
        tuple(sorted(listed, key=lambda x: _ORDER.index(x.kind))),
        frozenset((x.calc, name) for x in found for name in (x.name, x.name.rstrip("'"))),
        frozenset(x.calc for x in found if x.kind == "calc" and x.old == ABSENT),
    )


def _bound(old: dict[str, list[str]], job: Job, files: Mapping[str, bytes]) -> Iterator[Amendment]:
    if not (old or job.bound):
        return
    from .pages import bound_digests

    new = bound_digests(files, [(x.file, page) for x in job.bound for page in x.pages])
    for file in (
        file for file in old | new if sorted(old.get(file, ())) != sorted(new.get(file, ()))
    ):
        counts = (str(len(side[file])) if file in side else ABSENT for side in (old, new))
        yield Amendment("pages", file, "", next(counts), next(counts))


def _members(found: list[Change], old: dict[str, Any], job: Job) -> Iterator[Amendment]:
    """Those added or removed. A whole member has one line, whatever its cases and what it uses."""
    before = {calc["id"]: calc for calc in old["calcs"]}
    members = (
        {key: calc.get("member", key) for key, calc in before.items()},
        {key: calc.member or key for key, calc in job.calcs.items()},
    )
    both = set(members[0].values()) & set(members[1].values())
    hosts = {key: host for host, calc in before.items() for key in calc.get("uses", ())}
    hosts |= {used.id: host for host, calc in job.calcs.items() for used in calc.used}
    changed = {x.calc: x.old == ABSENT for x in found if x.kind == "calc"}
    lines: dict[tuple[str, bool], list[str]] = {}
    for key, added in changed.items():
        if hosts.get(key) not in changed:
            member = members[added][key]
            lines.setdefault((key if member in both else member, added), []).append(key)
    for (member, added), keys in lines.items():
        status = overall(job.calcs[x].status if added else before[x]["status"] for x in keys)
        word = status.upper() if status in ("ok", "ng") else status
        old_text, new_text = (ABSENT, word) if added else (word, ABSENT)
        yield Amendment("calc", member, "", old_text, new_text, tuple(keys) if added else ())


def _of_section(section: Section, by_calc: Mapping[str, list[Change]]) -> Iterator[Amendment]:
    worked = {calc.id for cases in section.worked() for calc in cases}
    alike: dict[tuple[str, ...], list[tuple[Calc, Calc]]] = {}
    for host in section.calcs:
        for calc in host.family:
            for change in by_calc.get(calc.id, ()):
                if kind := _kind(change, calc, host, not section.table or host.id in worked):
                    used = calc.id.removeprefix(f"{host.id}.") if calc is not host else ""
                    old, new = _values(change) if kind == "value" else change[3:]
                    key = kind, used, change.name, old, new
                    alike.setdefault(key, []).append((host, calc))
    for (kind, used, name, old, new), pairs in alike.items():
        member = _name_for([host for host, _ in pairs], section)
        member = ".".join(filter(None, (member, used)))
        yield Amendment(kind, member, name, old, new, tuple(calc.id for _, calc in pairs))


def _values(change: Change) -> tuple[str, str]:
    """Without the name of a reference. Where the two print alike, with just enough digits to differ."""
    old, new = (text.rpartition(" = ")[2] for text in change[3:])
    numbers = [_UNROUNDED.fullmatch(text) for text in (old, new)]
    for digits in range(4, 13) if any(x and len(x[1]) > 13 for x in numbers) else ():
        short = [spell(float(x[1]), digits) + (x[2] or "") for x in numbers if x]
        if len(set(short)) == 2:
            return short[0], short[1]
    return old, new


def _name_for(hosts: list[Calc], section: Section) -> str:
    """The fewest words for some of the calcs of one section."""
    if len(hosts) == len(section.calcs):
        return "" if section.alone else section.id
    ids, names = {calc.id for calc in hosts}, []
    for member in dict.fromkeys(calc.member or calc.id for calc in hosts):
        cases = [x.id for x in section.calcs if x.member == member] if section.cases else [member]
        names += [member] if ids.issuperset(cases) else [x for x in cases if x in ids]
        if len(names) > _MOST_NAMED:
            return f"{', '.join(names[:_MOST_NAMED])}, … ({len(hosts)})"
    return ", ".join(names)


def _kind(change: Change, calc: Calc, host: Calc, in_full: bool) -> str:
    """As a reviewer would class it. "" for what another line says, or the book does not print."""
    step, record = calc.step(change.name), calc.input(change.name)
    if change.kind == "input" and record:
        given = record.given
        if given.entries and any("[" in x.declared.name for x in calc.inputs):
            return ""  # each entry of a list has its own line
        if given.reference and change.old.startswith(f"{given.typed} = "):
            return "" if calc is not host and given.reference[0] == host.id else "value"
    if change.kind == "formula" and all(_CONSTANT.fullmatch(x) for x in (change.old, change.new)):
        return ""
    if change.kind == "value" and step:
        own = calc.method.id not in method_ids()
        if own and not step.found and _CONSTANT.fullmatch(step.working.formula.text):
            return "input"
        sides = {x.name for check in calc.checks for x in (check, check.demand, check.capacity)}
        if not in_full and declared_name(step.name) not in (*calc.method.results, *sides):
            return ""
    return change.kind
