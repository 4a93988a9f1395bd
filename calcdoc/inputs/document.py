"""A TOML file, with the line of every key, and a reader that collects faults as it goes."""

import re
import tomllib
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, TypeVar

from ..faults import Fault, InputError, Place, Problem, brief, unknown
from ..text import NO_TEXT, Text, same
from .decoding import decoded
from .files import base_name

T = TypeVar("T")
KeyPath = tuple[str | int, ...]
MAX_TEXT = 20_000

_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|#[^\n]*|[\n\[\]{}=,.]|[^\s\[\]{}=,."\'#]+',
    re.S,
)


class Written(str):
    """A TOML float as it was written, so that 1.30 keeps its zero."""


class Document:
    """Raises `InputError` if the bytes are not TOML."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = base_name(name)
        try:
            self.text = decoded(data)[0]
            self.data = tomllib.loads(
                self.text, parse_float=lambda text: Written(text.replace("_", ""))
            )
        except Problem as problem:
            raise InputError([Fault(problem.text, Place(self.name))]) from None
        except (ValueError, RecursionError) as error:
            raise InputError([self._syntax_fault(str(error))]) from None

    def _syntax_fault(self, cause: str) -> Fault:
        found = re.search(r"at line (\d+)", cause)
        lines = self.text.split("\n")
        line = int(found[1]) if found else len(lines)
        shown = brief(lines[line - 1].strip())
        return Fault(
            Text(
                en=f'not valid TOML: {brief(cause)}, in «{shown}». Put text, units and non-ASCII keys in plain double quotes (t = "400 mm"), use each key once, and no full-width spaces outside quotes.',
                ja=f'TOML として読めません（{brief(cause)}）:「{shown}」。文字列・単位付きの値・日本語の項目名は半角の " で囲み（t = "400 mm"）、同じ項目は1回だけ書き、引用符の外に全角スペースを入れないでください。',
            ),
            Place(self.name, line),
        )

    def place(self, path: KeyPath) -> Place:
        while path and path not in self._lines:
            path = path[:-1]
        return Place(self.name, self._lines.get(path, 0))

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        return _LineFinder(self.text).lines


class _LineFinder:
    """tomllib keeps no positions. This walks text that is already known to be valid."""

    def __init__(self, text: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self.line = 1
        self.tokens = self._tokens(text)
        self.token = next(self.tokens)
        counts: dict[KeyPath, int] = {}
        table: KeyPath = ()
        while self.token:
            if self.token == "\n":
                self._advance()
            elif self.token != "[":
                self._pair(table)
            else:
                self._advance()
                repeated = self.token == "["
                if repeated:
                    self._advance()
                *parents, last = self._key()
                table = ()
                for key in parents:
                    table += (key,)
                    table += (counts[table],) if table in counts else ()
                table += (last,)
                self.lines.setdefault(table, self.line)
                if repeated:
                    counts[table] = counts.get(table, -1) + 1
                    table += (counts[table],)
                self.lines[table] = self.line
                while self.token == "]":
                    self._advance()

    def _tokens(self, text: str) -> Iterator[str]:
        for match in _TOKEN.finditer(text):
            if match[0][0] != "#":
                yield match[0]
            self.line += match[0].count("\n")
        yield ""

    def _advance(self) -> str:
        token, self.token = self.token, next(self.tokens, "")
        return token

    def _key(self) -> tuple[str, ...]:
        words = [self._advance()]
        while self.token == ".":
            self._advance()
            words.append(self._advance())
        return tuple(
            tomllib.loads(f"k={word}")["k"] if word[0] in "\"'" else word for word in words
        )

    def _pair(self, table: KeyPath) -> None:
        path = table + self._key()
        self._advance()
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        self.lines[path] = self.line
        if self.token not in ("[", "{"):
            while self.token not in ("\n", ",", "]", "}", ""):
                self._advance()
            return
        is_list, index = self._advance() == "[", 0
        while self.token not in ("]", "}", ""):
            if self.token in ("\n", ","):
                self._advance()
            elif is_list:
                self._value((*path, index))
                index += 1
            else:
                self._pair(path)
        self._advance()


class Fields:
    """One table of a document. What is wrong is added to `faults`, and reading goes on."""

    def __init__(
        self,
        document: Document,
        path: KeyPath,
        data: dict[str, Any],
        faults: list[Fault],
        owner: str = "",
    ) -> None:
        self.document = document
        self.path = path
        self.data = data
        self.faults = faults
        self.owner = owner

    def place(self, *keys: str | int) -> Place:
        return self.document.place((*self.path, *keys))

    def fault(self, problem: Problem, *keys: str | int) -> None:
        key = next((key for key in reversed((*self.path, *keys)) if isinstance(key, str)), "")
        self.faults.append(Fault(problem.text, self.place(*keys), self.owner, key))

    def attempt(self, action: Callable[[], T], *keys: str | int) -> T | None:
        try:
            return action()
        except Problem as problem:
            self.fault(problem, *keys)
            return None

    def only(self, known: Iterable[str], required: Iterable[str] = ()) -> bool:
        """Whether the required keys are all there."""
        names = (*required, *known)
        for key in self.data:
            if key not in names:
                self.fault(unknown(key, names, "key", "項目"), key)
        missing = [key for key in required if key not in self.data]
        for key in missing:
            self.fault(
                Problem(f"missing. Add {key} = ...", f"{key} がありません。追加してください。"), key
            )
        return not missing

    def wrong_kind(self, en: str, ja: str, *keys: str | int) -> None:
        self.fault(
            Problem(
                f"this is the wrong kind of value. Write {en}.",
                f"値の種類が違います。{ja}を書いてください。",
            ),
            *keys,
        )

    def string(self, key: str, default: str = "") -> str:
        value = self.data.get(key, default)
        if (
            isinstance(value, (str, int))
            and not isinstance(value, bool)
            and len(str(value)) <= MAX_TEXT
        ):
            return str(value)
        self.wrong_kind(
            f"text in quotes, of up to {MAX_TEXT:,} characters",
            f"引用符で囲んだ{MAX_TEXT:,}字以内の文字列",
            key,
        )
        return default

    def strings(self, key: str) -> tuple[str, ...]:
        value = self.data.get(key, [])
        values = value if isinstance(value, list) else [value]
        if all(isinstance(item, str) for item in values):
            return tuple(values)
        self.wrong_kind('a list like ["a", "b"]', '["a", "b"] のようなリスト', key)
        return ()

    def text(self, key: str) -> Text:
        """A string, or a { ja, en } pair. A language that is left out takes the other's words."""
        if key not in self.data:
            return NO_TEXT
        if not isinstance(self.data[key], dict):
            return same(self.string(key))
        pair = self.table(key)
        pair.only(("ja", "en"))
        ja, en = pair.string("ja"), pair.string("en")
        return Text(ja=ja or en, en=en or ja)

    def option(self, key: str, options: Iterable[str], default: str) -> str:
        value = self.string(key, default)
        if key in self.data and value not in options:
            self.fault(unknown(value, options, "option", "選択肢"), key)
            return default
        return value

    def typed(self, key: str, kind: type[T], en: str, ja: str) -> T | None:
        value = self.data.get(key)
        if value is None or type(value) is kind:
            return value
        self.wrong_kind(en, ja, key)
        return None

    def flag(self, key: str) -> bool | None:
        return self.typed(key, bool, "true or false", "true か false ")

    def table(self, key: str) -> "Fields":
        data = (
            self.typed(key, dict, "a table like { name = value }", "{ 名前 = 値 } の形の表") or {}
        )
        return Fields(self.document, (*self.path, key), data, self.faults, self.owner)

    def tables(self, key: str, short_for: str = "") -> list["Fields"]:
        """A list of tables. With `short_for`, a string stands for a table with that one key."""
        found = []
        for index, item in enumerate(
            self.typed(key, list, f"a list, or [[{key}]] tables", f"リストか [[{key}]] の表") or []
        ):
            data = {short_for: item} if short_for and isinstance(item, str) else item
            if isinstance(data, dict):
                found.append(
                    Fields(self.document, (*self.path, key, index), data, self.faults, self.owner)
                )
            else:
                self.wrong_kind(
                    "a table like { name = value }", "{ 名前 = 値 } の形の表", key, index
                )
        return found
