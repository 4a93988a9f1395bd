"""Numbers and quantities as people type them."""

import math
import numbers
import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from pint.facets.plain import PlainQuantity

from ..engine.trace import Given
from ..faults import Problem, brief
from ..formula.parser import normalised
from ..formula.spelling import shortest
from ..formula.units import NONE, Unit, read_unit

MAX_VALUE_CHARACTERS = 100
_TYPED_DIGITS = 12  # more come from a machine, and are rounded for print like a result
_SMALLEST, _LARGEST = 1e-30, 1e30

_QUANTITY = re.compile(
    r"(?P<sign>[-+▲△])?\s*"
    r"(?:(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?:[.,][0-9]+)?(?![0-9])|[0-9.,]*[0-9][.]?)"
    r"(?:[eE](?P<e>[-+]?[0-9]{1,3})|\s*[*xX]\s*10\s*(?:\^|\*\*)\s*\(?(?P<ten>[-+]?[0-9]{1,3})\)?)?)?"
    r"(?P<pi>\s*\*?\s*(?:π|pi))?"
    r"(?:\s*/\s*(?P<over>[0-9]+(?:\.[0-9]+)?))?"
    r"\s*(?P<unit>(?:[^\W\d]|[%‰°/(\[]|(?<=\s)1/).*)?"
)
_THOUSANDS = {
    ",": re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
    ".": re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?"),
}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u2060\ufeff"))
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―"), "-")


class BadCell(NamedTuple):
    """A cell without a value. It is a fault only if its column is used."""

    problem: Problem


def tidy(text: str) -> str:
    """A typed value or header in ASCII forms, without stray spaces. Never for prose."""
    if text.isascii():
        return text.strip()
    return normalised(text).translate(_INVISIBLE | _DASHES).strip()


def is_pint(raw: object) -> bool:
    return isinstance(raw, PlainQuantity)


def read_quantity(raw: object, decimal: str = ".") -> Given:
    """`decimal` is the file's mark: ".", "," if seen, ",!" if stated, or "?" if it shows none."""
    if isinstance(raw, str):
        return _from_text(raw, decimal)
    if isinstance(raw, float):
        return _from_number(raw, NONE)
    if is_pint(raw):
        return _from_pint(raw)
    if isinstance(raw, (int, numbers.Real, Decimal)) and not isinstance(raw, bool):
        return _from_number(raw, NONE)
    if isinstance(raw, BadCell):
        raise Problem(*raw.problem.args)
    if hasattr(raw, "isoformat"):
        raise Problem(
            f"{raw} is a date, not a number. A spreadsheet turns 1/50 or 4-13 into one: format the cell as text and type it again.",
            f"{raw} は日付であり、数値ではありません。表計算ソフトは 1/50 などを日付に変えます。セルを文字列にして入力し直してください。",
        )
    raise _not_a_number(raw)


def _not_a_number(raw: object) -> Problem:
    return Problem(
        f'"{brief(raw)}" is not a number. Write a finite number and its unit, like "400 mm".',
        f'「{brief(raw)}」は数値として読めません。"400 mm" のように有限の数値と単位を書いてください。',
    )


def _check_size(value: float, raw: object) -> None:
    if not math.isfinite(value):
        raise _not_a_number(raw)
    if value and not _SMALLEST <= abs(value) <= _LARGEST:
        raise Problem(
            f'"{brief(raw)}" is outside 1e-30 to 1e30. Check its exponent.',
            f"「{brief(raw)}」は 1e-30～1e30 の範囲外です。指数を確認してください。",
        )


def _from_number(raw: Any, unit: Unit) -> Given:
    try:
        value = float(raw)
    except OverflowError:
        value = math.inf
    except (TypeError, ValueError):
        raise _not_a_number(raw) from None
    if not _SMALLEST <= abs(value) <= _LARGEST:
        _check_size(value, value)
    spelling = shortest(value)
    typed = spelling or repr(value)
    return Given(
        f"{typed} {unit.text}" if unit is not NONE else typed, float(typed), unit, spelling
    )


def _from_pint(quantity: Any) -> Given:
    # Its public `units` builds a new object each time, which costs more than all the rest.
    unit = _known_unit(quantity.__class__, quantity._units)
    if unit is None:
        quantity = quantity.to_base_units()
        unit = read_unit(f"{quantity.units:~C}")
    return _from_number(quantity.magnitude, unit)


@lru_cache(maxsize=1024)
def _known_unit(quantity_class: Any, units: Any) -> Unit | None:
    """Our unit for a pint one, if pint agrees that the two are equal: its `ton` is not ours."""
    one = quantity_class(1.0, units)
    try:
        unit = read_unit(f"{one.units:~C}")
        return unit if math.isclose(one.to(unit.text).magnitude, 1) else None
    except (Problem, TypeError, AttributeError):
        return None


@lru_cache(maxsize=65536)
def _from_text(raw: str, decimal: str) -> Given:
    match = _QUANTITY.fullmatch(tidy(raw)) if len(raw) <= MAX_VALUE_CHARACTERS else None
    if not match or not (match["digits"] or match["pi"]):
        raise _not_a_number(raw)
    number = Decimal(_plain_digits(match["digits"] or "1", decimal, raw))
    power = int(match["e"] or match["ten"] or 0)
    sign = "-" if match["sign"] not in (None, "+") and number else ""
    spelling = f"{sign}{number:f}" + (f"e{power}" if power and number else "")
    value, divisor = float(spelling), float(match["over"] or 1)
    if not divisor or (number and not value):
        raise _not_a_number(raw)
    value = value * (math.pi if match["pi"] else 1) / divisor
    _check_size(value, raw)
    exact = not (match["pi"] or match["over"]) and len(number.as_tuple().digits) <= _TYPED_DIGITS
    unit = read_unit(unbracketed(match["unit"] or ""))
    return Given(raw.strip(), value, unit, spelling if exact else shortest(value))


def unbracketed(unit: str) -> str:
    unit = unit.strip()
    return unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]", "【】", "〔〕") else unit


def _plain_digits(digits: str, decimal: str, raw: str) -> str:
    digits = digits.replace(" ", "").replace("'", "")
    by_commas, by_points = (_THOUSANDS[mark].fullmatch(digits) for mark in ",.")
    marks = digits.count(",") + digits.count(".")
    if marks == 1 and ((by_commas and decimal == "?") or (by_points and decimal in ("?", ","))):
        whole, fraction = re.split("[.,]", digits)
        raise Problem(
            f'"{raw.strip()}" may mean {whole}{fraction} or {whole}.{fraction}, and the file does not show which. Remove the thousands mark, or set decimal = "." or ",".',
            f'「{raw.strip()}」は {whole}{fraction} とも {whole}.{fraction} とも読めます。桁区切りを除くか、decimal = "." または "," を指定してください。',
        )
    if by_commas and (marks > 1 or decimal[0] == "."):
        return digits.replace(",", "")
    if by_points and (by_points[2] or (marks > 1 and decimal[0] == ",") or decimal == ",!"):
        return digits.replace(".", "").replace(",", ".")
    if marks > 1:
        raise _not_a_number(raw)
    return digits.replace(",", ".")


def decimal_mark(texts: list[str], separator: str) -> str:
    """The decimal mark that the cells of a file show between them."""
    comma = point = False
    for text in texts:
        if ("," in text or "." in text) and (
            found := re.match(r"[-+▲△]?\s*([0-9.,]*[0-9])", tidy(text))
        ):
            digits = found[1]
            last = "," if digits.rfind(",") > digits.rfind(".") else "." if "." in digits else ""
            grouping = last and _THOUSANDS[last].fullmatch(digits)
            comma |= last == "," and not grouping
            point |= last == "." and not grouping
    if comma != point:
        return "," if comma else "."
    return "?" if comma or separator == ";" else "."
