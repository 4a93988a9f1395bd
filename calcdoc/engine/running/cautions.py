"""The last nets: what a finished calc shows that its author probably did not mean."""

from collections.abc import Iterator

from ...text import Text
from ..trace import Calc, Caution

# A unit that was overruled, or a percentage taken for a fraction, leaves a ratio of 0.01 to 0.03.
TINY = 0.03
_TINY = Text(
    en=f"The ratio is {TINY} or less. If that is unexpected, check the units of the demand and the capacity.",
    ja=f"検定比が {TINY} 以下である。想定外であれば、作用値と耐力の単位を確認すること。",
)


def reviewed(calc: Calc, so_far: list[Caution]) -> Calc:
    found = [*so_far, *_of_checks(calc), *_of_names(calc)]
    return calc._replace(cautions=tuple(dict.fromkeys(found))) if found else calc


def _of_checks(calc: Calc) -> Iterator[Caution]:
    for record in calc.checks:
        demand = record.check.formulas[0]
        name = demand.text
        # A one-sided check that fails, has its minus sign written or is against zero hides nothing.
        plain = record.check.relation and (
            not record.ok or name[0] == "-" or not record.capacity.value
        )
        if record.negative and not plain and not calc.has_negative_input(demand.names):
            taken = (
                Text(en="so it passes whatever its size", ja="大きさによらず OK となる")
                if record.check.relation
                else Text(
                    en="and the check takes its absolute value", ja="照査はその絶対値で行った"
                )
            )
            yield Caution(
                record.name,
                Text(
                    en=f"{name} is negative although no input behind it is, {taken.en}. Check that the formula still holds. If its size is meant, write abs({name}); if a negative value is safe, write max({name}, 0).",
                    ja=f"入力に負の値がないのに {name} が負であり、{taken.ja}。式が成り立つ範囲か確認すること。大きさを照査するのであれば abs({name})、負の側が安全であれば max({name}, 0) と書く。",
                ),
            )
        if record.ratio and 0 < record.ratio <= TINY:
            yield Caution(record.name, _TINY)


def _of_names(calc: Calc) -> Iterator[Caution]:
    for one, other in calc.method.lookalikes:
        if calc.figure(one) and calc.figure(other):
            yield Caution(
                other,
                Text(
                    en=f'"{one}" and "{other}" are two values, but print alike. Rename one, or give it a symbol.',
                    ja=f'"{one}" と "{other}" は別の値であるが、同じ記号に見える。一方の名前を変えるか、symbol を指定すること。',
                ),
            )
