"""The working as plain text."""

from collections.abc import Iterator

from ..engine.declarations import Choice
from ..engine.job import Job
from ..engine.sources import Citation, in_words
from ..engine.trace import (
    Branch,
    Calc,
    CheckRecord,
    Comparison,
    Conversion,
    Figure,
    InputRecord,
    StepRecord,
    Working,
)
from ..typeset.notation import OPPOSITES
from .wording import Wording, input_flags


def quantity(figure: Figure) -> str:
    return f"{figure.shown} {figure.unit.printed}".strip()


def converted(conversion: Conversion) -> str:
    source, target, sign, factor = conversion
    middle = f" = {source.shown}{sign}{factor} {target.unit.printed}" if sign else ""
    return f"{quantity(source)}{middle} = {quantity(target)}"


def _retyped(working: Working) -> str:
    """As a calculator takes it, where log is to base 10."""
    return working.substituted.replace("**", "^").replace("log(", "ln(")


def _side(side: Working) -> str:
    return (
        side.result.shown if side.formula.literal else f"{side.formula.text} = {side.result.shown}"
    )


def compared(comparison: Comparison) -> str:
    links = zip(comparison.operators, comparison.held, comparison.sides[1:], strict=True)
    text = _side(comparison.sides[0]) + "".join(
        f" {op if held else OPPOSITES[op]} {_side(side)}" for op, held, side in links
    )
    return f"{text} {comparison.unit.printed}".strip()


class Terminal:
    def __init__(self, lang: str) -> None:
        self.wording = Wording(lang)

    def job(self, job: Job) -> Iterator[str]:
        for section in job.sections:
            if section.table:
                yield f"== {section.id}  {self.wording.word('table_source', section.table, len(section.calcs))}"
                yield from map(self.member, section.calcs)
                yield ""
            for calc in section.worked():
                yield from self.calc(calc)
                yield ""
        for agreement in job.agreements:
            figures = zip(
                ("mean", "variation", "minimum"),
                (agreement.mean, agreement.variation, agreement.minimum),
                strict=True,
            )
            numbers = ", ".join(
                f"{self.wording.word(key)} {quantity(figure)}" for key, figure in figures if figure
            )
            yield f"{self.wording.word('compare')} {agreement.section} {agreement.name}: n = {agreement.n}, {numbers}"

    def status(self, calc: Calc) -> str:
        words = [calc.status.upper()] if calc.status in ("ok", "ng") else []
        if calc.outside_limits:
            words.append(self.wording.word("accepted" if calc.accepted else "out_of_range"))
        words = words or [self.wording.word("unchecked")]
        return ", ".join(words + [self.wording.word("warning")] * bool(calc.cautions))

    def member(self, calc: Calc) -> str:
        names = calc.method.results or [record.name for record in calc.steps[-1:]]
        parts = [
            f"{name} = {quantity(step.displayed)}" for name in names if (step := calc.step(name))
        ]
        parts += [f"{check.name}: {check.shown or '-'}" for check in calc.checks]
        return f"  {calc.id}  {'  '.join(parts)}  {self.status(calc)}"

    def cited(self, citations: tuple[Citation, ...]) -> str:
        words = in_words(citations, self.wording.languages[-1])
        return f"  [{words}]" if words else ""

    def calc(self, calc: Calc) -> Iterator[str]:
        plain, word = self.wording.plain, self.wording.word
        yield f"== {calc.id}  {plain(calc.name or calc.method.title)}  ({calc.method.id})  {self.status(calc)}"
        yield from (word("warned", caution.text) for caution in calc.cautions)
        yield from (f"  {self.input(record)}" for record in calc.inputs)
        for number, record in enumerate(calc.steps, 1):
            yield f"({number}) {plain(record.step.label)}{self.cited(record.citations)}"
            yield from (f"    {line}" for line in self.step(record))
        for data in (data for data in calc.datasets if data.declared.tabulate):
            yield plain(data.declared.label)
            yield "".join(
                f"{f'{c.name} [{c.unit}]' if c.unit else c.name:>17}" for c in data.declared.columns
            )
            yield from ("".join(f"{value or 0:>17.5g}" for value in row) for row in data.rows)
        yield from (f"{word(note.kind)}: {plain(note.text)}" for note in calc.notes)
        for limit in calc.limits:
            kind = limit.limit.kind
            state = word(
                f"{kind}_inside"
                if limit.ok
                else "tested_outside"
                if kind == "tested"
                else "out_of_range"
            )
            yield f"{state}: {limit.limit.condition}  ({compared(limit.comparison)})"
        if calc.accepted:
            yield word("accepted_because", calc.accepted)
        for check in calc.checks:
            yield from self.check(check)
        for other in calc.compares:
            ratio = other.ratio.shown if other.ratio else "-"
            yield f"{word('compare')} {other.name}: {quantity(other.theirs)} / {quantity(other.ours)} = {ratio}"

    def input(self, record: InputRecord) -> str:
        declared, given = record.declared, record.given
        if record.figure:
            value = converted(record.conversion) if record.conversion else quantity(record.figure)
            value = f"{given.typed} = {value}" if given.option or given.reference else value
        else:
            value = given.option or given.typed[:200]
            value += (
                f" ({self.wording.plain(declared.options[given.option])})"
                if isinstance(declared, Choice)
                else ""
            )
        return (
            f"{declared.name} = {value}".ljust(34)
            + f" {self.wording.plain(declared.label)}"
            + "".join(f" ({self.wording.word(flag)})" for flag in input_flags(record))
        )

    def step(self, record: StepRecord) -> Iterator[str]:
        working, word = record.working, self.wording.word
        yield from (equation for _, equation in record.step.derivation)
        yield from (
            f"{word('conversion')}: {c.source.name} = {converted(c)}" for c in record.conversions
        )
        sides = (
            []
            if working.formula.literal or record.procedure_reads is not None
            else [working.formula.text]
        )
        sides += [_retyped(working)] if working.taken.names and not working.taken.bare_name else []
        sides.append(converted(record.display) if record.display else quantity(working.result))
        for index, side in enumerate(sides):
            yield f"{' ' * len(record.name) if index else record.name} = {side}"
        yield from map(self.branch, record.branches)
        yield from (f"{word(note.kind)}: {self.wording.plain(note.text)}" for note in record.notes)

    def branch(self, branch: Branch) -> str:
        if branch.comparisons:
            return f"{self.wording.word('because')}: {', '.join(map(compared, branch.comparisons))}"
        values = ", ".join(candidate.result.shown for candidate in branch.candidates)
        return f"{branch.kind}({values}): {self.wording.word('term_governs', branch.chosen + 1)}"

    def check(self, record: CheckRecord) -> Iterator[str]:
        word, working = self.wording.word, record.working
        outcome = (
            f" = {record.shown} {'<=' if record.ok else '>'} 1.00"
            if record.shown
            else f" ({word('no_capacity')})"
        )
        line = f"{working.formula.text} = {_retyped(working)}{outcome}"
        if record.workings:
            relation = record.check.relation
            sides = [
                quantity(figure)
                if not side.formula.names
                else f"{side.formula.text} = {quantity(figure)}"
                for side, figure in zip(
                    record.workings, (record.demand, record.capacity), strict=True
                )
            ][:: 1 if relation[0] == "<" else -1]
            line = f" {relation if record.ok else OPPOSITES[relation]} ".join(sides)
        yield f"{word('checks')}: {line}  {'OK' if record.ok else 'NG'}"
        if record.remedies:
            yield f"    {word('would_pass')}"
        for remedy in record.remedies:
            bound = (
                f"{'>=' if remedy.at_least else '<='} {remedy.typed}"
                if remedy.typed
                else f": {word('nothing_passes')}"
            )
            yield f"      {remedy.name} {bound}"
