"""Writing input files: the commented one of `calcdoc new`, and one for calcs run from Python."""

import json
from collections.abc import Iterator, Mapping, Sequence

from ...engine.declarations import AnyInput, Bars, Choice, Series
from ...engine.method import Method
from ...engine.trace import Calc, InputRecord
from ...text import Text


def toml_value(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    if isinstance(value, Text):
        value = value.pair()
    if isinstance(value, Mapping):
        return (
            "{ "
            + ", ".join(f"{toml_value(key)} = {toml_value(item)}" for key, item in value.items())
            + " }"
        )
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")


def _as_typed(record: InputRecord) -> object:
    if not isinstance(record.declared, Series):
        return record.given.typed
    units = [column.unit for column in record.declared.columns]
    rows = [
        [f"{value!r} {unit}" for value, unit in zip(row, units, strict=True)]
        for row in record.given.rows
    ]
    return rows if len(units) > 1 else [row[0] for row in rows]


def input_text(calcs: Sequence[Calc], report: Mapping[str, object]) -> str:
    tables: list[tuple[str, Mapping[str, object]]] = [
        ("[report]", {**report, "units": calcs[0].units} if calcs else report)
    ]
    for calc in calcs:
        texts = {"name": calc.name, "note": calc.note, "accept_out_of_range": calc.accepted}
        keys: dict[str, object] = {"id": calc.id, "method": calc.method.id} | {
            key: text for key, text in texts.items() if text
        }
        keys |= {r.declared.name: _as_typed(r) for r in calc.inputs if r.given.origin != "method"}
        keys |= (
            {"compare": {other.name: other.given.typed for other in calc.compares}}
            if calc.compares
            else {}
        )
        tables.append(("[[calc]]", keys))
    return "\n".join(
        header
        + "\n"
        + "".join(
            f"{key if key.isascii() and key.isidentifier() else toml_value(key)} = {toml_value(value)}\n"
            for key, value in keys.items()
        )
        for header, keys in tables
    )


def starter(method: Method, lang: str) -> str:
    def words(text: Text) -> str:
        return f"{text.plain('ja')} / {text.plain('en')}" if lang == "both" else text.plain(lang)

    def remark(declared: AnyInput) -> str:
        text = words(declared.label)
        if isinstance(declared, Choice):
            return f"{text}: {' | '.join(declared.options)}"
        if isinstance(declared, Bars):
            instead = ", ".join(declared.replaces)
            return f"{text} ({words(Text(ja=f'{instead} の代わり', en=f'in place of {instead}'))})"
        return text

    def lines() -> Iterator[str]:
        yield f"# {words(method.title)}"
        yield "# " + words(
            Text(
                ja="値は例です。# で始まる入力は省略できます。",
                en="The values are an example. Inputs behind # may be left out.",
            )
        )
        yield f'\n[report]\nlang = "{lang}"\n\n[[calc]]\nid = "C1"\nmethod = "{method.id}"'
        for declared in method.inputs:
            name, default = declared.name, declared.default
            if name in method.example:
                setting = f"{name} = {toml_value(method.example[name])}"
            elif default is not None:
                setting = f"# {name} = {default if default.replace('.', '').isdigit() else toml_value(default)}"
            else:
                unit = getattr(declared, "unit", "")
                setting = f'# {name} = "... {unit}"' if unit else f"# {name} = ..."
            yield f"{setting:<30}  # {remark(declared)}"

    return "\n".join(lines()) + "\n"
