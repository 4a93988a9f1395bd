"""Precast joints whose dowels, keys and friction are added at a compatible slip."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..engine.declarations import (
    Bars,
    Choice,
    Column,
    Dataset,
    Input,
    Limit,
    Note,
    Procedure,
    Require,
    Series,
    Sketch,
    Step,
)
from ..engine.method import Method
from ..faults import Problem
from . import hysteresis
from .common import EC, ES_LABEL, GAMMA_I, JOINT_AREA, Q_D, STRESS, T, bars_fit_in, shear_check
from .sources import JIS_BARS
from .sources import PRECAST as PAPER

MAX_PEAKS = 400

_DOWEL_COUNT = T("接合筋の本数", "Number of dowel bars")
_DOWEL_SIZE = T("接合筋の径", "Diameter of a dowel bar")
_BEARING = T(
    "コンクリートの長期許容圧縮応力度", "Long-term allowable compressive stress of concrete"
)
_STRENGTH_2 = T("他方の側の圧縮強度", "Compressive strength on the second side")
_MODULUS_2 = T("他方の側のヤング係数", "Young's modulus on the second side")
_ALPHA = T("接合筋の引張応力度と降伏強度の比", "Tensile stress in a dowel over its yield strength")
_FRICTION = T("摩擦抵抗力", "Resistance by friction")
_DOWEL = T("接合筋1本のダボ抵抗力", "Dowel resistance of one bar")
_KEY = T("シヤキー1個の抵抗力", "Resistance of one shear key")
_TOTAL = T("接合部のせん断強度", "Shear strength of the joint")
_AXIAL_STRESS = T("軸方向圧縮応力度", "Axial compressive stress")
_BETA = T("接合筋の特性値", "Characteristic value of a dowel")
_WEAKER = T("弱い側の圧縮強度", "Compressive strength of the weaker side")
_WEAKER_SIDE = Note(
    T(
        "ダボ抵抗とシヤキーの抵抗は、接合面の弱い側で決まるものとする。",
        "The weaker side of the joint governs dowels and keys.",
    ),
    "assumption",
)

_INPUTS = (
    Input("n_dwl", _DOWEL_COUNT, default="0", allow="count-or-zero"),
    Input("ds", _DOWEL_SIZE, "mm", designation="bar", symbol="d_s"),
    Bars("bars", T("接合筋（本数・呼び名）", "Dowel bars"), ("n_dwl", "ds")),
    Input(
        "sigma_y",
        T("鉄筋の降伏強度", "Yield strength of the bars"),
        STRESS,
        designation="steel",
        role="material",
    ),
    Input("alpha", _ALPHA, default="0", allow="any"),
    Input("Es", ES_LABEL, STRESS, default="205000 N/mm2", symbol="E_s", role="material"),
    Input(
        "sigma_B",
        T("コンクリートの圧縮強度", "Compressive strength of concrete"),
        STRESS,
        designation="concrete",
        role="material",
    ),
    EC,
    Input("sigma_B2", _STRENGTH_2, STRESS, designation="concrete", role="material"),
    Input("Ec2", _MODULUS_2, STRESS, symbol="E_c2", role="material"),
    Input("n_sky", T("シヤキーの個数", "Number of shear keys"), default="0", allow="count-or-zero"),
    Input("W_sky", T("シヤキーの幅", "Width of a shear key"), "mm"),
    Input("H_sky", T("シヤキーの高さ", "Height of a shear key"), "mm"),
    Input("f_ca", _BEARING, STRESS),
    Input(
        "mu",
        T(
            "摩擦係数（鋼製型枠面：グリース0.08、静0.66、動0.55）",
            "Friction coefficient (steel-formed faces: greased 0.08, static 0.66, kinetic 0.55)",
        ),
        allow="nonnegative",
    ),
    Input("A_j", JOINT_AREA, "mm2"),
    Input(
        "N",
        T("軸方向力（圧縮が正）", "Axial force (compression positive)"),
        "kN",
        default="0 kN",
        allow="any",
    ),
)
_DOWELS_FROM_BARS = (
    Step("n_dwl = bars.count", _DOWEL_COUNT, when="bars is given"),
    Step("ds = bars.diameter", _DOWEL_SIZE, unit="mm", cite=JIS_BARS.at(), when="bars is given"),
)
_FRICTION_STEPS = (
    Step("sigma_N = 0", _AXIAL_STRESS, unit=STRESS, when="A_j is not given and N <= 0"),
    Step("sigma_N = max(N, 0)/A_j", _AXIAL_STRESS, unit=STRESS),
    Step("Q_frc = 0", _FRICTION, unit="kN", when="mu is not given and N <= 0"),
    Step("Q_frc = 0", _FRICTION, unit="kN", when="A_j is not given and N <= 0"),
    Step("Q_frc = mu*A_j*sigma_N", _FRICTION, unit="kN", cite=PAPER.equation(1)),
)
_NO_ADHESION = Step(
    "Q_adh = 0",
    T("固着抵抗力（余剰強度とし、算入しない）", "Adhesion, kept as a reserve"),
    unit="kN",
    cite=PAPER.equation(11),
)
_ALL_ELEMENTS = "Q_suj = n_dwl*Q_dwl + n_sky*Q_sky + Q_frc + Q_adh"
_SKETCH = Sketch(
    "joint",
    {
        "bars": "bars",
        "count": "n_dwl",
        "diameter": "ds",
        "keys": "n_sky",
        "key_height": "H_sky",
        "key_length": "L_sky",
        "area": "A_j",
        "normal": "N",
        "shear": "Q_d",
    },
)
_EXAMPLE = {
    "bars": "4-D22", "sigma_y": "SD345", "sigma_B": "30 N/mm2", "Ec": "26000 N/mm2",
    "n_sky": 2, "W_sky": "200 mm", "H_sky": "20 mm", "mu": 0.55, "A_j": "300000 mm2", "N": "300 kN",
}  # fmt: skip


def _dowel_steps(counted: str) -> tuple[Step, ...]:
    when = f"{counted}n_dwl > 0"
    two_sides = f"{when} and sigma_B2 or Ec2 is given"
    reaction = {"Es": STRESS}
    return (
        Step(
            "I_s = pi*ds^4/64",
            T("接合筋の断面二次モーメント", "Second moment of area of a dowel"),
            unit="mm4",
            when=when,
        ),
        Step(
            "Z_p = ds^3/6",
            T("接合筋の塑性断面係数", "Plastic modulus of a dowel"),
            unit="mm3",
            when=when,
        ),
        Step(
            "k_c = 55*(Ec*sigma_B/Es)^(3/4)",
            T("水平反力係数", "Modulus of bearing reaction"),
            empirical=reaction | {"Ec": STRESS, "sigma_B": STRESS, "k_c": "N/mm3"},
            cite=PAPER.equation(4),
            when=when,
        ),
        Step("sigma_B2 = sigma_B", _STRENGTH_2, when=two_sides),
        Step("Ec2 = Ec", _MODULUS_2, when=two_sides),
        Step(
            "k_c2 = 55*(Ec2*sigma_B2/Es)^(3/4)",
            T("他方の側の水平反力係数", "Modulus of bearing reaction on the second side"),
            empirical=reaction | {"Ec2": STRESS, "sigma_B2": STRESS, "k_c2": "N/mm3"},
            cite=PAPER.equation(4),
            when=two_sides,
        ),
        Step(
            "beta_1 = (k_c*ds/(4*Es*I_s))^(1/4)",
            T("接合筋の特性値（一方の側）", "Characteristic value, first side"),
            cite=PAPER.equation(3),
            when=two_sides,
        ),
        Step(
            "beta_2 = (k_c2*ds/(4*Es*I_s))^(1/4)",
            T("接合筋の特性値（他方の側）", "Characteristic value, second side"),
            cite=PAPER.equation(3),
            when=two_sides,
        ),
        Step("beta = min(beta_1, beta_2)", _BETA, notes=(_WEAKER_SIDE,), when=two_sides),
        Step("beta = (k_c*ds/(4*Es*I_s))^(1/4)", _BETA, cite=PAPER.equation(3), when=when),
        Step(
            "Q_dwl2 = Z_p*sigma_y*(1 - alpha^2)*beta/0.322",
            T("ダボ抵抗力（比較用）", "Dowel resistance, for comparison"),
            unit="kN",
            capacity=True,
            cite=PAPER.equation(2),
            when=when,
        ),
        Step(
            "Q_dwl = ds^3*sigma_y*(1 - alpha^2)*beta/1.934",
            _DOWEL,
            unit="kN",
            capacity=True,
            cite=PAPER.equation(12),
            notes=(
                Note(
                    T(
                        "接合筋は両側に十分に定着されているものとする。",
                        "The bars are fully anchored on both sides.",
                    ),
                    "assumption",
                ),
            ),
            when=when,
        ),
        Step("Q_dwl = 0", T("接合筋なし", "No dowel bars"), unit="kN", when=f"{counted}n_dwl == 0"),
    )


def _weaker_side(when: str) -> tuple[Step, ...]:
    return (
        Step(
            "sigma_Bw = min(sigma_B, sigma_B2)",
            _WEAKER,
            unit=STRESS,
            notes=(_WEAKER_SIDE,),
            when=f"{when} and sigma_B2 is given",
        ),
        Step("sigma_Bw = sigma_B", _WEAKER, unit=STRESS, when=when),
    )


def _key_steps(counted: str, crushing: str) -> tuple[Step, ...]:
    when = f"{counted}n_sky > 0"
    return (
        Step(
            "A_p = W_sky*H_sky",
            T("シヤキーの支圧面積", "Bearing area of a shear key"),
            unit="mm2",
            cite=PAPER.equation(9),
            when=when,
        ),
        *_weaker_side(f"{crushing}n_sky > 0"),
        Step(
            "gamma = 3.55*sqrt(sigma_N/sigma_Bw)",
            T("圧縮軸力による抵抗力の増加割合", "Gain from axial compression"),
            cite=PAPER.equation(9),
            when=f"{crushing}n_sky > 0",
        ),
        Step(
            "Q_sky = A_p*sigma_Bw*(1 + gamma)",
            _KEY,
            unit="kN",
            cite=PAPER.equation(9),
            notes=(_IN_BEARING,),
            when=f"{crushing}n_sky > 0",
        ),
        Step(
            "Q_sky = 0", T("シヤキーなし", "No shear keys"), unit="kN", when=f"{counted}n_sky == 0"
        ),
    )


def _limits(dowels: str) -> tuple[Limit, ...]:
    fit = bars_fit_in("A_j").label
    return (
        Require("n_dwl*(2*ds)^2 <= A_j", fit, when=f"{dowels}n_dwl > 0 and A_j is given"),
        Limit("0 <= alpha <= 1", _ALPHA, cite=PAPER.equation(2), when=f"{dowels}n_dwl > 0"),
    )


_IN_BEARING = Note(
    T(
        "シヤキーは支圧破壊型とし、シヤオフ破壊は生じないものとする。",
        "The keys fail in bearing, not by shearing off.",
    ),
    "assumption",
)
_WITH_DOWELS, _WITH_KEYS = "slip is not service and ", "slip is not safety and "
_SERVICE_KEYS = "slip is service and n_sky > 0"

STRENGTH = Method(
    "joint.precast",
    T(
        "プレキャスト接合部のせん断強度（変形適合による累加）",
        "Shear strength of a precast joint at a compatible slip",
    ),
    inputs=(
        Choice(
            "slip",
            T("許容せん断ズレ変形", "Allowed slip"),
            {
                "service": T("使用性能保持（約0 mm）", "Service (about 0 mm)"),
                "ultimate": T("終局耐力保持（2 mm）", "Ultimate (2 mm)"),
                "safety": T("安全性確保（2 mm超）", "Safety (over 2 mm)"),
            },
            aliases={
                "使用": "service",
                "使用性能保持": "service",
                "終局": "ultimate",
                "終局耐力保持": "ultimate",
                "安全": "safety",
                "安全性確保": "safety",
            },
        ),
        *_INPUTS,
        GAMMA_I,
        Q_D,
    ),
    steps=(
        *(
            Step(s.formula, s.label, unit=s.unit, cite=s.cite, when=_WITH_DOWELS + s.when)
            for s in _DOWELS_FROM_BARS
        ),
        *_FRICTION_STEPS,
        *_dowel_steps(_WITH_DOWELS),
        *_key_steps(_WITH_KEYS, "slip is ultimate and "),
        *_weaker_side(f"{_SERVICE_KEYS} and f_ca is not given"),
        Step("f_ca = sigma_Bw/3", _BEARING, unit=STRESS, when=_SERVICE_KEYS),
        Step(
            "Q_sky = A_p*f_ca",
            _KEY,
            unit="kN",
            cite=PAPER.at("4.4"),
            notes=(_IN_BEARING,),
            when=_SERVICE_KEYS,
        ),
        _NO_ADHESION,
        Step(
            "Q_suj = n_sky*Q_sky + Q_frc + Q_adh",
            _TOTAL,
            unit="kN",
            capacity=True,
            cite=PAPER.equation(11),
            when="slip is service",
        ),
        Step(
            _ALL_ELEMENTS,
            _TOTAL,
            unit="kN",
            capacity=True,
            cite=PAPER.equation(11),
            when="slip is ultimate",
        ),
        Step(
            "Q_suj = n_dwl*Q_dwl + Q_frc + Q_adh",
            _TOTAL,
            unit="kN",
            capacity=True,
            cite=PAPER.equation(11),
            when="slip is safety",
        ),
    ),
    checks=(shear_check("Q_d", "Q_suj", "n_dwl", "bars", "n_sky"),),
    limits=_limits(_WITH_DOWELS),
    results=("Q_frc", "Q_suj"),
    sketch=_SKETCH,
    example={"slip": "ultimate", **_EXAMPLE, "Q_d": "600 kN"},
)


def _largest_slip(history: Sequence[tuple[float]]) -> Mapping[str, float]:
    largest = max(abs(slip) for (slip,) in history)
    if not largest or len(history) > MAX_PEAKS:
        raise Problem(
            f"give 1 to {MAX_PEAKS} slip peaks, not all of them zero.",
            f"せん断ズレ変形の折返し点を 1～{MAX_PEAKS} 個、0 以外の値を含めて与えてください。",
        )
    return {"delta_m": largest}


def _loops(
    history: Sequence[tuple[float]],
    delta_m: float,
    delta_sdp: float,
    Q_frc: float,
    n_dwl: float,
    Q_dwl: float,
    n_sky: float,
    Q_sky: float,
    delta_sdB: float = 1.0,
) -> Mapping[str, Any]:
    def joint() -> list[hysteresis.Element]:
        return [
            hysteresis.Friction(Q_frc),
            hysteresis.Dowel(n_dwl * Q_dwl, delta_sdp),
            hysteresis.Key(n_sky * Q_sky, delta_sdB),
        ]

    def in_kn(rows: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
        return [
            (0.0,) * 5,
            *(
                (round(slip, 8), *(round(force / 1000, 4) + 0.0 for force in forces))
                for slip, *forces in rows
            ),
        ]

    elements, path, energies = joint(), [], []
    for number, cycle in enumerate(hysteresis.cycles([slip for (slip,) in history]), 1):
        before = [element.dissipated for element in elements]
        for peak in cycle:
            path += hysteresis.follow(elements, peak)
        spent = [
            round((element.dissipated - start) / 1000, 9) + 0.0
            for element, start in zip(elements, before, strict=True)
        ]
        energies.append((number, max(cycle), min(cycle), *spent, sum(spent)))
    return {
        "E_total": sum(row[-1] for row in energies),
        "envelope": in_kn(hysteresis.follow(joint(), delta_m)),
        "loops": in_kn(path),
        "energy": energies,
    }


_SLIP = Column("delta", T("せん断ズレ変形", "Slip"), "mm")
_PARTS = {
    "frc": T("摩擦", "Friction"),
    "dwl": T("接合筋", "Dowels"),
    "sky": T("シヤキー", "Keys"),
    "sum": T("合計", "Total"),
}
_FORCES = tuple(
    Column(f"Q_{key}", label, "kN", f"ΣQ_{key}" if key in ("dwl", "sky") else "")
    for key, label in _PARTS.items()
)
_SHEAR = T("せん断力", "Shear force")
_YIELDS = "n_dwl > 0 and Q_dwl > 0"
_PAST = "delta_m > delta_sdp"

CYCLIC = Method(
    "joint.precast-cyclic",
    T("プレキャスト接合部の復元力特性", "Envelope and cyclic response of a precast joint"),
    inputs=(
        *_INPUTS,
        Input("L_sky", T("シヤキーの長さ", "Length of a shear key"), "mm"),
        Input(
            "eps_B",
            T("コンクリートの圧縮強度時ひずみ", "Strain of concrete at its strength"),
            symbol="ε_B",
        ),
        Input(
            "delta_sdp",
            T("ダボ抵抗力時のせん断ズレ変形", "Slip at the dowel resistance"),
            "mm",
            default="2 mm",
        ),
        Series("history", T("せん断ズレ変形の折返し点", "Slip peaks, in order"), (_SLIP,)),
        GAMMA_I,
        Q_D,
    ),
    steps=(
        *_DOWELS_FROM_BARS,
        *_FRICTION_STEPS,
        *_dowel_steps(""),
        *_key_steps("", ""),
        _NO_ADHESION,
        Step(
            _ALL_ELEMENTS,
            T("接合部のせん断強度（終局耐力保持）", "Shear strength of the joint, ultimate level"),
            unit="kN",
            capacity=True,
            cite=PAPER.equation(11),
        ),
        Step(
            "delta_sdB = 2*eps_B*L_sky",
            T("シヤキー抵抗力時のせん断ズレ変形", "Slip at the resistance of a key"),
            unit="mm",
            cite=PAPER.equation(10),
            when="n_sky > 0",
        ),
        Procedure(
            _largest_slip,
            {"history": "mm"},
            results=(
                Column("delta_m", T("最大のせん断ズレ変形", "Largest slip of the history"), "mm"),
            ),
        ),
        Step(
            "Q_y = 2/3*Q_dwl",
            T("接合筋の曲げ降伏時のせん断力", "Shear at first yield of a dowel"),
            unit="kN",
            cite=PAPER.equation(6),
            when=_YIELDS,
        ),
        Step(
            "delta_y = Q_y/Q_dwl*delta_sdp",
            T("接合筋の曲げ降伏時の変形", "Slip at first yield of a dowel"),
            unit="mm",
            notes=(
                Note(
                    T(
                        "参照した写しでは包絡線の図が欠けているため、$delta_sdp$ までは線形とし、式(7)は $delta_sdp$ を超える範囲に適用する。",
                        "The figure of the envelope is lost from the copy consulted. The dowel is taken as linear up to $delta_sdp$, so Eq. (7) applies beyond it only.",
                    ),
                    "assumption",
                ),
            ),
            when=_YIELDS,
        ),
        Step(
            "K_y = Q_y/delta_y",
            T("弾性剛性", "Elastic stiffness"),
            unit="kN/mm",
            cite=PAPER.equation(7),
            when=_YIELDS,
        ),
        Step(
            f"Q_m = if({_PAST}, Q_dwl + 0.2*Q_dwl*sqrt(delta_m/delta_sdp - 1), K_y*delta_m)",
            T("最大変形時の接合筋1本のせん断力", "Shear in one dowel at the largest slip"),
            unit="kN",
            cite=PAPER.equation(5),
            notes=(
                Note(
                    T(
                        "式(5)の根号は、参照した写しでは判読できないため復元した。",
                        "The root in Eq. (5) is illegible in the copy consulted, and is restored.",
                    ),
                    "assumption",
                ),
            ),
            when=_YIELDS,
        ),
        Step(
            f"a = {hysteresis.UNLOADING_EXPONENT}",
            T("剛性低下のパラメータ", "Exponent of the unloading stiffness"),
            cite=PAPER.equation(7),
            when=_YIELDS,
        ),
        Step(
            f"lam = {hysteresis.SLIP_EXPONENT}",
            T("スリップ剛性低下指数", "Exponent of the slip stiffness"),
            symbol="λ",
            cite=PAPER.equation(8),
            when=_YIELDS,
        ),
        Step(
            f"K_r = if({_PAST}, K_y*abs(delta_m/delta_sdp)^(-a), K_y)",
            T("最大変形からの除荷剛性", "Unloading stiffness from the largest slip"),
            unit="kN/mm",
            cite=PAPER.equation(7),
            notes=(
                Note(
                    T(
                        "$a$ = −0.9 は除荷剛性を高めるが、論文の記載どおりとした。符号を逆にすると履歴ループがエネルギーを生む。",
                        "$a$ = −0.9 stiffens the unloading, and is kept as printed: with the other sign a loop would create energy.",
                    ),
                    "assumption",
                ),
            ),
            when=_YIELDS,
        ),
        Step(
            "delta_0 = Q_m/K_r - delta_m",
            T(
                "負側の最大変形から除荷して復元力が0となる変形",
                "Slip at zero force, unloading from the largest negative slip",
            ),
            unit="mm",
            when=_YIELDS,
        ),
        Step(
            f"K_s = if({_PAST}, Q_m/(delta_m - delta_0)*abs(delta_m/delta_sdp)^(-lam), K_y)",
            T(
                "最大振幅の定常ループにおけるスリップ剛性",
                "Slip stiffness in a steady loop of the largest amplitude",
            ),
            unit="kN/mm",
            cite=PAPER.equation(8),
            when=_YIELDS,
        ),
        Procedure(
            _loops,
            {
                "history": "mm",
                "delta_m": "mm",
                "delta_sdp": "mm",
                "delta_sdB": "mm",
                "Q_frc": "N",
                "Q_dwl": "N",
                "Q_sky": "N",
                "n_dwl": "",
                "n_sky": "",
            },
            results=(
                Column(
                    "E_total", T("累積エネルギー吸収量", "Energy dissipated in all cycles"), "kN*mm"
                ),
            ),
            datasets=(
                Dataset("envelope", T("包絡線", "Envelope"), (_SLIP, *_FORCES), plot=_SHEAR),
                Dataset(
                    "loops",
                    T("履歴ループ", "Hysteresis loops"),
                    (_SLIP, *_FORCES),
                    tabulate=False,
                    plot=_SHEAR,
                ),
                Dataset(
                    "energy",
                    T("サイクルごとのエネルギー吸収量", "Energy dissipated in each cycle"),
                    (
                        Column("cycle", T("サイクル", "Cycle"), "", "i"),
                        Column("delta_max", T("最大", "Highest"), "mm"),
                        Column("delta_min", T("最小", "Lowest"), "mm"),
                        *(Column(f"E_{key}", label, "kN*mm") for key, label in _PARTS.items()),
                    ),
                ),
            ),
            cite=PAPER.at("4.1"),
            notes=(
                Note(
                    T(
                        "摩擦は剛塑性、シヤキーはバイリニアのスリップ型とし、3 mmを超えると抵抗を失う。折返し点2個を1サイクルとし、最後に変形0へ戻す。エネルギー吸収量には、除荷により戻る弾性分を含めない。",
                        "Friction is rigid-plastic. A key is bilinear, slips at zero force, and is lost beyond 3 mm. A cycle is two peaks, and the last returns to zero slip. The energy leaves out the elastic part that unloading gives back.",
                    )
                ),
                Note(
                    T(
                        "除荷剛性は正負の最大経験変形で定める。ループがエネルギーを生まないよう、変形が $delta_sdp$ の1.04倍を超えるまでは式(7)、(8)によらず包絡線上を戻る。復元力0の点が原点より載荷側にある場合は、最大点を直接指向する。",
                        "The unloading stiffness follows the largest slip so far in either direction. Until the slip passes 1.04 times $delta_sdp$, the dowel retraces its envelope in place of Eqs. (7) and (8), so that no loop creates energy. From a zero-force point on the loaded side of the origin it heads straight for the earlier peak.",
                    ),
                    "assumption",
                    _YIELDS,
                ),
            ),
        ),
    ),
    checks=(shear_check("Q_d", "Q_suj", "n_dwl", "bars", "n_sky"),),
    limits=(
        *_limits(""),
        Require(
            "eps_B < 0.1",
            T(
                "ひずみは 0.002 または 0.2 % のように入力してください。",
                'Write a strain like 0.002 or "0.2 %".',
            ),
            when="n_sky > 0",
        ),
    ),
    notes=(
        Note(
            T(
                "この履歴ではシヤキーが抵抗を失う。$Q_suj$ はシヤキーを含むズレ変形2 mmでの強度であり、載荷後に残る強度ではない。",
                "This history destroys the keys. $Q_suj$ counts them: it is the strength at 2 mm of slip, not what is left afterwards.",
            ),
            when=f"n_sky > 0 and delta_m > {hysteresis.KEY_LOST_AT:g} mm",
        ),
        *(
            Note(
                T(
                    f"${corner}$ が2 mmを超えるため、ズレ変形2 mmにおける包絡線は $Q_suj$ に達しない。",
                    f"${corner}$ is over 2 mm, so the envelope does not reach $Q_suj$ at 2 mm of slip.",
                ),
                when=f"{count} > 0 and {corner} > 2 mm",
            )
            for count, corner in (("n_dwl", "delta_sdp"), ("n_sky", "delta_sdB"))
        ),
    ),
    results=("Q_suj", "E_total"),
    sketch=_SKETCH,
    example={
        **_EXAMPLE,
        "L_sky": "150 mm",
        "eps_B": 0.002,
        "history": ["1 mm", "-1 mm", "2.5 mm", "-2.5 mm", "5 mm", "-5 mm", "5 mm", "-5 mm"],
    },
)

METHODS = (STRENGTH, CYCLIC)
