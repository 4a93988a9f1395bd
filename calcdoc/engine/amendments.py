"""What a job has changed since an earlier report of it."""

import json
from typing import NamedTuple

from ..text import NO_TEXT, Text

MARK = "\tchange\t"  # it is stored in PDFs, so it may never change
ABSENT = "-"
ACCEPTED = ", accepted out of range"  # after a status


class Topic(NamedTuple):
    """What a change is to, as far as a trace tells."""

    # "value", "check", "limit", "tested", "function", "condition", "data", "trial", "reason",
    # "calc" or "pages"
    sort: str
    label: Text = NO_TEXT
    row: Text = NO_TEXT
    written: str = ""  # a value's name, or a comparison: for when it has no label
    follows: bool = False  # from something else, though it stands as an input or a constant does


class Amendment(NamedTuple):
    """One line of the list of changes. It stands for all the calcs that changed alike."""

    kind: str  # "input", "formula", "calc", "pages", "verdict" or "value"
    member: str
    name: str
    old: str
    new: str
    calcs: tuple[str, ...] = ()
    topic: Topic = Topic("calc")

    def mark(self, side: str) -> str:
        """Of its "old" or its "new" value on the page, so that an audit can find it again."""
        facts = [self.kind, self.member, self.name, side, getattr(self, side)]
        return MARK + json.dumps(facts, ensure_ascii=False)


class Since(NamedTuple):
    digest: str  # of the earlier input
    listed: tuple[Amendment, ...]
    changed: frozenset[tuple[str, str]]  # each calc and name, listed or not
    added: frozenset[str]  # calcs


def verdict_name(name: str) -> str:
    """A check is named after its demand, whose value may well stay as it was."""
    return f"{name}.verdict"


def condition_name(condition: str) -> str:
    """Of a limit or an `if`, which has no other."""
    return f"[{condition}]"


def function_name(name: str) -> str:
    return f"{name}()"


def trial_name(row: str) -> str:
    return f"first_ok({row})"


def cell_name(table: str, column: str, row: str) -> str:
    return f"{table}.{column}({row})"
