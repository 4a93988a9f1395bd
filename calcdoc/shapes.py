"""All that an object is made of, as a key. Work that was done for one serves another of the same shape."""

import dataclasses
from collections.abc import Callable, Container, Hashable, Mapping
from functools import partial
from typing import Any

from .text import Text


class Shaper:
    """What it does not know is compared by identity, so a doubt costs time and never a result.

    `own` gives the shape of some types, and the fields named in `unread` are left out.
    """

    def __init__(
        self, own: Mapping[type, Callable[[Any], Hashable]], unread: Container[str] = ()
    ) -> None:
        self.own = own
        self.unread = unread
        self.seen: dict[int, int] = {}

    def of(self, whole: object) -> Hashable:
        self.seen = {}
        return self.part(whole)

    def part(self, value: Any) -> Hashable:
        kind: Any = type(value)
        if kind is str or kind is Text or value is None:
            return value
        if kind in self.own:
            return kind, self.own[kind](value)
        if isinstance(value, (str, int, float)):
            return kind, repr(value)  # 1, 1.0 and True are equal
        if isinstance(value, (tuple, list)):
            if fields := getattr(value, "_fields", None):
                value = [x for key, x in zip(fields, value, strict=True) if key not in self.unread]
            return kind, *map(self.part, value)
        if isinstance(value, dict):
            return kind, *map(self.part, value), *map(self.part, value.values())
        if isinstance(value, (set, frozenset)):
            return frozenset(map(self.part, value))
        if isinstance(value, partial):
            return self.part((value.func, value.args, value.keywords))
        if not dataclasses.is_dataclass(value) or not hasattr(value, "__dict__"):
            return value if isinstance(value, Hashable) else object()
        if id(value) in self.seen:  # parts are shared, and may hold each other
            return self.seen[id(value)]
        self.seen[id(value)] = len(self.seen)
        return kind, *[
            (key, self.part(x)) for key, x in vars(value).items() if key not in self.unread
        ]
