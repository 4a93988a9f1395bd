"""The commented input that `calcdoc new` prints."""

import json
from collections.abc import Iterator

from ..engine.declarations import AnyInput, Bars, Choice
from ..engine.method import Method
from ..text import Text


def toml_value(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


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
        yield "# " + words(Text(ja="値は例です。# で始まる入力は省略できます。", en="The values are an example. Inputs behind # may be left out."))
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
