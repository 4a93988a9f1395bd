"""The words for a mix of kinds that no value could make right."""

import sympy

from ...faults import Problem
from ..plain import quoted


def converted_twice(node: sympy.Expr) -> Problem:
    return Problem(
        f"{quoted(node)} converts an angle to radians, but an angle with a unit is converted already. Leave out *pi/180, or write 180° and 360° with their signs.",
        f"{quoted(node)} は角度をラジアンに換算していますが、単位付きの角度は換算済みです。*pi/180 を除くか、180°・360° のように ° を付けてください。",
    )


def angle_as_a_number(node: sympy.Expr, number: float) -> Problem:
    return Problem(
        f'in {quoted(node)} the angle would go in as radians. If the formula is for degrees, divide by "{number:g}°" instead, or list the angle under empirical in "deg". If {number:g} is a count, give it a name.',
        f'{quoted(node)} では角度がラジアンで代入されます。度の式であれば "{number:g}°" で割る形にするか、empirical で角度を "deg" と指定してください。{number:g} が個数であれば、変数にしてください。',
    )


def number_over_angle(node: sympy.Expr, number: float) -> Problem:
    return Problem(
        f'in {quoted(node)} the angle would go in as radians. If {number:g} is in degrees, write "{number:g}°".',
        f'{quoted(node)} では角度がラジアンで代入されます。{number:g} が度であれば "{number:g}°" と書いてください。',
    )


def degrees_as_radians(node: sympy.Expr) -> Problem:
    return Problem(
        f"{quoted(node)} is a number of degrees, but would count as radians. Keep it an angle: write 45° for 45, leave out *180/pi, and work what needs a number of degrees in a step of its own.",
        f"{quoted(node)} は度の数値ですが、ラジアンとして扱われます。45 は 45° と書き、*180/pi は除き、度の数値が必要な部分は別の式に分けてください。",
    )


def radians_as_degrees(name: str) -> Problem:
    return Problem(
        f'the formula gives radians, but {name} is declared in degrees. Declare it in "rad", and add unit = "deg".',
        f'式の結果はラジアンですが、{name} は度と指定されています。empirical は "rad" とし、unit = "deg" を加えてください。',
    )


def no_angle(name: str) -> Problem:
    return Problem(
        f'unit = "deg" converts {name} from radians, and this one seems to be in degrees already. Write 45° for 45, or declare it: empirical = {{ {name} = "deg" }}.',
        f'unit = "deg" は {name} をラジアンから換算しますが、この式は既に度の値のようです。45 は 45° と書くか、empirical = {{ {name} = "deg" }} と指定してください。',
    )


def percent_twice(node: sympy.Expr) -> Problem:
    return Problem(
        f"{quoted(node)} converts between per cent and a fraction, but the unit % does that already: 0.8 % is 0.008. Leave out the 100.",
        f"{quoted(node)} は百分率を換算していますが、単位 % は換算済みです（0.8 % は 0.008）。100 を除いてください。",
    )


def percent_and_count(node: sympy.Expr) -> Problem:
    return Problem(
        f"{quoted(node)} mixes a number of per cent (0.8) with a value in % (0.008). Under empirical in %, write numbers without the sign; elsewhere, leave out the 100.",
        f"{quoted(node)} で、百分率の数値（0.8）と % 付きの値（0.008）が混在しています。empirical で % を指定した式では数値に % を付けず、それ以外の式では 100 倍を除いてください。",
    )


def mixed_rates(en: str, ja: str) -> Problem:
    return Problem(
        f"{en} cycles (Hz) and radians (rad/s), which differ by 2π. Convert one in a step: f = omega/(2*pi).",
        f"{ja}振動数（Hz）と角振動数（rad/s）が混在しており、両者は 2π 倍異なります。f = omega/(2*pi) のように式で換算してください。",
    )


def mixed_scales(en: str, ja: str) -> Problem:
    return Problem(
        f"{en} °C and K, and calcdoc does not shift a temperature by 273.15. Type each in the unit that the formula takes: 20 °C is 293.15 K as a temperature, and 20 K as a difference.",
        f"{ja} °C と K が混在しています。273.15 の加減は行いません。式が前提とする単位で入力してください（20 °C は、温度なら 293.15 K、温度差なら 20 K）。",
    )


def rounded_in_what(node: sympy.Expr) -> Problem:
    name = node.function
    return Problem(
        f"{quoted(node)} rounds an angle or a percentage as a bare number. Give the multiple with its unit: {name}(x, 1°) or {name}(x, 0.01 %).",
        f"{quoted(node)} は角度か百分率を単位なしで丸めています。{name}(x, 1°) や {name}(x, 0.01 %) のように、丸めの単位にも単位を付けてください。",
    )
