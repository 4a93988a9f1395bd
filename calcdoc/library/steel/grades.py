"""The standard strength of structural steels: Notification 2464."""

from ...engine.declarations import Choice, Input, Limit, Step
from ...engine.sources import Citation
from ...text import Text, same
from ..common import STRESS, T
from ..japan import at, both
from ..materials import STRUCTURAL_STEELS
from ..sources import N2464

TABLE = at(N2464, "第1")
STRENGTH = T("鋼材の基準強度", "Standard strength of the steel")
# By F up to 40 mm: F in thicker plates, and the thickest plate that has one.
_THICKER = {
    "235": ("215[N/mm2]", 100),
    "275": ("255[N/mm2]", 100),
    "325": ("295[N/mm2]", 100),
    "355": ("if({t} <= 75[mm], 335[N/mm2], 325[N/mm2])", 100),
    "375": ("", 40),
}
_SUFFIXES = {
    "SM400": "ABC",
    "SN400": "ABC",
    "STKN400": "WB",
    "SM490": "ABC",
    "SM490Y": "AB",
    "SN490": "BC",
    "STKN490": "B",
    "SM520": "BC",
}
OPTIONS = {grade: same(grade) for grade in STRUCTURAL_STEELS} | {
    "other": T("その他の鋼材（F を入力）", "Another steel, with F given")
}
ALIASES = {grade + letter: grade for grade, letters in _SUFFIXES.items() for letter in letters}
ALIASES |= dict.fromkeys(("BCR295", "BCP235", "BCP325"), "other")
INPUTS = (
    Choice(
        "steel", T("鋼材の種類", "Grade of the steel"), OPTIONS, aliases=ALIASES, replaces=("F",)
    ),
    Input("F", STRENGTH, STRESS, role="material"),
)


def _grades(thin: str) -> str:
    return " or ".join(grade for grade, value in STRUCTURAL_STEELS.items() if value == thin)


def strength(
    thickness: str,
    choice: str = "steel",
    when: str = "",
    cite: Citation = TABLE,
    label: Text = STRENGTH,
) -> tuple[Step, ...]:
    """Without a `thickness`, it is that of plates up to 40 mm."""

    def step(thin: str, thicker: str) -> Step:
        formula = f"{thin}[N/mm2]"
        if thickness and thicker:
            formula = f"if({thickness} <= 40[mm], {formula}, {thicker.format(t=thickness)})"
        chosen = both(when, f"{choice} is given", f"{choice} is {_grades(thin)}")
        return Step(f"F = {formula}", label, unit=STRESS, cite=cite, when=chosen)

    return tuple(step(thin, thicker) for thin, (thicker, _) in _THICKER.items())


def thickness_limits(
    thickness: str, choice: str = "steel", when: str = "", cite: Citation = TABLE
) -> tuple[Limit, ...]:
    by_limit: dict[int, list[str]] = {}
    for thin, (_, most) in _THICKER.items():
        by_limit.setdefault(most, []).append(_grades(thin))
    return tuple(
        Limit(
            f"{thickness} <= {most} mm",
            T("基準強度が定められている板厚", "Thickness for which there is a standard strength"),
            cite=cite,
            when=both(when, f"{choice} is given", f"{choice} is {' or '.join(grades)}"),
        )
        for most, grades in by_limit.items()
    )
