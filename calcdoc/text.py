"""Words in both languages."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Text:
    """The same words in Japanese and English.

    With `symbols`, a name between dollar signs (`$k_ck$`) prints as a symbol. Text from an input
    file never has it set.
    """

    ja: str
    en: str
    symbols: bool = False

    def __getitem__(self, lang: str) -> str:
        return self.en if lang == "en" else self.ja

    def __hash__(self) -> int:
        return hash(self.ja or self.en)

    def __bool__(self) -> bool:
        return bool(self.ja or self.en)

    def plain(self, lang: str) -> str:
        return self[lang].replace("$", "") if self.symbols else self[lang]

    def pair(self) -> dict[str, str]:
        return {"ja": self.plain("ja"), "en": self.plain("en")}


def same(words: str) -> Text:
    """Words that stand as they are in either language."""
    return Text(ja=words, en=words)


NO_TEXT = same("")
LANGUAGES = ("ja", "en", "both")
