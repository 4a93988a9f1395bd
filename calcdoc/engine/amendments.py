"""What a job has changed since an earlier report of it."""

import json
from typing import NamedTuple

MARK = "\tchange\t"  # it is stored in PDFs, so it may never change


class Amendment(NamedTuple):
    """One line of the list of changes. It stands for all the calcs that changed alike."""

    kind: str  # "input", "formula", "calc", "pages", "verdict" or "value"
    member: str
    name: str
    old: str
    new: str
    calcs: tuple[str, ...] = ()

    def mark(self, side: str) -> str:
        """Of its "old" or its "new" value on the page, so that an audit can find it again."""
        facts = [self.kind, self.member, self.name, side, getattr(self, side)]
        return MARK + json.dumps(facts, ensure_ascii=False)


class Since(NamedTuple):
    digest: str  # of the earlier input
    listed: tuple[Amendment, ...]
    changed: frozenset[tuple[str, str]]  # each calc and name, listed or not; "" for a verdict
    added: frozenset[str]  # calcs
