"""The same joints and studs by Eurocode 2, Model Code 2010, ACI 318 and Eurocode 4."""

from ..engine.declarations import Check, Choice, Input, Limit, Note, Require, Sketch, Step
from ..engine.method import Method
from .common import (
    FC,
    FCK,
    FY,
    JOINT_AREA,
    NORMAL_STRESS,
    STRESS,
    SURFACE,
    V_D,
    P,
    T,
    bar_steps,
    bars_fit_in,
    joint_bars,
    ratio_from_bars,
)
from .connectors import STUD_DIAMETER, STUD_HEIGHT, STUD_SKETCH, STUD_STRENGTH
from .sources import ACI318, EC2, EC4, MC2010

_FCK = Input("fck", FCK.label, STRESS, designation="concrete", symbol="f_ck", role="material")
_RHO = Input("rho", P.label, allow="steel-ratio")
_ALPHA = Input(
    "alpha", T("接合鉄筋が接合面となす角", "Angle of the bars to the joint"), "deg", default="90°"
)
_ACUTE = Require(
    "alpha <= 90 deg",
    T(
        "鉄筋が引張となる向きの、90° 以下の角度を入力してください。",
        "Give the angle, up to 90°, of bars that the shear puts in tension.",
    ),
)
_JOINT = (
    _FCK,
    Input(
        "fcd",
        T("コンクリートの設計圧縮強度", "Design strength of concrete"),
        STRESS,
        symbol="f_cd",
        role="material",
    ),
    _RHO,
    joint_bars("rho"),
    Input("A_i", JOINT_AREA, "mm2"),
    Input(
        "fyd",
        T("接合鉄筋の設計降伏強度", "Design yield strength of the joint bars"),
        STRESS,
        allow="nonnegative",
        symbol="f_yd",
        role="material",
    ),
    Input("sigma_n", NORMAL_STRESS, STRESS, default="0 N/mm2", allow="any"),
    _ALPHA,
)
_DEMAND = T("接合面の設計せん断応力度", "Design shear stress on the joint")
_RESISTANCE = T("接合面の設計せん断強度", "Design shear resistance of the joint")
_SUM = T("各抵抗機構の和", "Sum of the mechanisms")
_CAP = T("コンクリートの圧縮で決まる上限", "Upper bound set by concrete crushing")
_REDUCTION = T("コンクリートの強度低減係数", "Strength reduction factor of concrete")
_CHECK = T("せん断力に対する照査", "Check for shear")
_EXAMPLE = {"fck": "30 N/mm2", "fcd": "20 N/mm2", "rho": "0.5 %", "fyd": "435 N/mm2"}


def _sketch(shear: str) -> Sketch:
    return Sketch(
        "joint",
        {
            "bars": "bars",
            "ratio": "rho",
            "area": "A_i",
            "normal": "sigma_n",
            "shear": shear,
            "angle": "alpha",
        },
    )


_6_25 = EC2.at("6.2.5, 式(6.25)", "6.2.5, Eq. (6.25)")

EUROCODE_2 = Method(
    "joint.eurocode2",
    T("打継目のせん断強度（Eurocode 2）", "Shear at a construction joint (Eurocode 2)"),
    inputs=(
        Input(
            "c",
            T("接合面の粗さによる付着係数", "Cohesion factor for the roughness"),
            allow="nonnegative",
        ),
        Input("mu", T("摩擦係数（Eurocode 2）", "Friction coefficient (Eurocode 2)")),
        Input(
            "fctd",
            T("コンクリートの設計引張強度", "Design tensile strength of concrete"),
            STRESS,
            symbol="f_ctd",
            role="material",
        ),
        *_JOINT,
        Input("v_Edi", _DEMAND, STRESS, allow="any"),
    ),
    steps=(
        *ratio_from_bars(_RHO, "A_i"),
        Step("nu = 0.6*(1 - fck/250)", _REDUCTION, empirical={"fck": STRESS}, cite=EC2.at()),
        Step(
            "v_c = if(sigma_n >= 0, c*fctd, 0)",
            T("付着による強度（引張時は0）", "Cohesion, which is lost in tension"),
            unit=STRESS,
            cite=EC2.at("6.2.5"),
        ),
        Step(
            "v_sum = v_c + mu*sigma_n + rho*fyd*(mu*sin(alpha) + cos(alpha))",
            _SUM,
            unit=STRESS,
            cite=_6_25,
        ),
        Step("v_max = 0.5*nu*fcd", _CAP, unit=STRESS, cite=_6_25),
        Step("v_Rdi = min(v_sum, v_max)", _RESISTANCE, unit=STRESS, capacity=True, cite=_6_25),
    ),
    checks=(Check("v_Edi", "v_Rdi", _CHECK, solve_for=("rho", "bars")),),
    limits=(
        bars_fit_in("A_i"),
        Limit("45 <= alpha <= 90 deg", _ALPHA.label, cite=EC2.at("6.2.5")),
        Limit("sigma_n < 0.6*fcd", T("垂直応力度", "Normal stress"), cite=EC2.at("6.2.5")),
    ),
    results=("v_Rdi",),
    sketch=_sketch("v_Edi"),
    example={"c": 0.4, "mu": 0.7, "fctd": "1.35 N/mm2", **_EXAMPLE, "v_Edi": "1.5 N/mm2"},
)

_7_3_51 = MC2010.equation("7.3-51")

MODEL_CODE = Method(
    "joint.model-code",
    T(
        "打継目のせん断強度（fib Model Code 2010）",
        "Shear at a construction joint (fib Model Code 2010)",
    ),
    inputs=(
        Input(
            "c_r",
            T("骨材のかみ合いの係数", "Coefficient for aggregate interlock"),
            allow="nonnegative",
        ),
        Input(
            "kappa_1",
            T("鉄筋の引張力の係数", "Coefficient for tension in the bars"),
            allow="nonnegative",
        ),
        Input(
            "kappa_2",
            T("鉄筋の曲げ抵抗の係数", "Coefficient for bending of the bars"),
            allow="nonnegative",
        ),
        Input("mu", T("摩擦係数（Model Code）", "Friction coefficient (Model Code)")),
        Input("beta_c", T("圧縮ストラットの強度係数", "Coefficient for the strength of the strut")),
        *_JOINT,
        Input("tau_Edi", _DEMAND, STRESS, allow="any"),
    ),
    steps=(
        *ratio_from_bars(_RHO, "A_i"),
        Step(
            "nu = min(0.55*(30/fck)^(1/3), 0.55)",
            _REDUCTION,
            empirical={"fck": STRESS},
            cite=_7_3_51,
        ),
        Step(
            "tau_c = c_r*fck^(1/3)",
            T("骨材のかみ合いによる強度", "Aggregate interlock"),
            empirical={"fck": STRESS, "tau_c": STRESS},
            cite=_7_3_51,
        ),
        Step(
            "tau_sum = tau_c + mu*sigma_n + kappa_1*rho*fyd*(mu*sin(alpha) + cos(alpha)) + kappa_2*rho*sqrt(fyd*fcd)",
            _SUM,
            unit=STRESS,
            cite=_7_3_51,
        ),
        Step("tau_max = beta_c*nu*fcd", _CAP, unit=STRESS, cite=_7_3_51),
        Step(
            "tau_Rdi = min(tau_sum, tau_max)", _RESISTANCE, unit=STRESS, capacity=True, cite=_7_3_51
        ),
    ),
    checks=(Check("tau_Edi", "tau_Rdi", _CHECK, solve_for=("rho", "bars")),),
    limits=(bars_fit_in("A_i"), _ACUTE),
    results=("tau_Rdi",),
    sketch=_sketch("tau_Edi"),
    example={
        "c_r": 0.1,
        "kappa_1": 0.5,
        "kappa_2": 0.9,
        "mu": 0.7,
        "beta_c": 0.5,
        **_EXAMPLE,
        "tau_Edi": "1.2 N/mm2",
    },
)

_22_9 = ACI318.at("22.9")
_TABLE = ACI318.at("表22.9.4.4", "Table 22.9.4.4")
_ROUGH, _PLAIN = "surface is monolithic or roughened", "surface is smooth or steel"
_STEEL_AREA = T("せん断摩擦鉄筋の断面積", "Area of the shear-friction bars")
_STRESS_CAP = T("せん断応力度の上限", "Upper bound on the shear stress")


def _in_psi(name: str, value: int, when: str) -> Step:
    return Step(
        f"{name} = {value}",
        T("上限式の定数", "Constant of the upper bound"),
        unit=STRESS,
        empirical={name: "psi"},
        cite=_TABLE,
        when=when,
    )


ACI = Method(
    "joint.aci318",
    T("せん断摩擦耐力（ACI 318）", "Shear friction (ACI 318)"),
    inputs=(
        Choice(
            "surface",
            SURFACE,
            {
                "monolithic": T("一体打設", "Monolithic"),
                "roughened": T("目荒らし", "Roughened"),
                "smooth": T("平滑", "Smooth"),
                "steel": T("鋼材面", "Against steel"),
            },
            aliases={"目荒し": "roughened", "一体": "monolithic", "鋼材": "steel"},
        ),
        FC,
        FY,
        Input("A_vf", _STEEL_AREA, "mm2", allow="nonnegative"),
        joint_bars("A_vf"),
        Input("A_c", JOINT_AREA, "mm2"),
        _ALPHA,
        Input("V_u", V_D.label, "kN", allow="any"),
    ),
    steps=(
        *bar_steps("bars", "n", "a_s"),
        Step("A_vf = n*a_s", _STEEL_AREA, unit="mm2", when="bars is given"),
        *(
            Step(
                f"mu = {value}",
                T("摩擦係数", "Friction coefficient"),
                cite=_22_9,
                when=f"surface is {surface}",
            )
            for surface, value in (
                ("monolithic", "1.4"),
                ("roughened", "1.0"),
                ("smooth", "0.6"),
                ("steel", "0.7"),
            )
        ),
        Step(
            "f_ymax = 60",
            T("鉄筋の降伏強度の上限", "Upper bound on the yield strength"),
            unit=STRESS,
            symbol="f_y,max",
            empirical={"f_ymax": "ksi"},
            cite=_22_9,
        ),
        Step(
            "V_sf = A_vf*min(fy, f_ymax)*(mu*sin(alpha) + cos(alpha))",
            T("せん断摩擦による耐力", "Strength by shear friction"),
            unit="kN",
            cite=_22_9,
        ),
        _in_psi("v_1", 480, _ROUGH),
        _in_psi("v_2", 1600, _ROUGH),
        Step(
            "v_max = min(0.2*fc, v_1 + 0.08*fc, v_2)",
            _STRESS_CAP,
            unit=STRESS,
            cite=_TABLE,
            when=_ROUGH,
        ),
        _in_psi("v_2", 800, _PLAIN),
        Step("v_max = min(0.2*fc, v_2)", _STRESS_CAP, unit=STRESS, cite=_TABLE, when=_PLAIN),
        Step(
            "V_n = min(V_sf, v_max*A_c)",
            T("公称せん断耐力", "Nominal shear strength"),
            unit="kN",
            capacity=True,
            cite=_22_9,
        ),
        Step(
            "phi_V_n = 0.75*V_n",
            T("設計せん断耐力", "Design shear strength"),
            unit="kN",
            symbol="φV_n",
            cite=ACI318.at(),
        ),
    ),
    checks=(Check("V_u", "phi_V_n", _CHECK, solve_for=("A_vf", "bars")),),
    limits=(bars_fit_in("A_c"), Require("A_vf < A_c/4", bars_fit_in("A_c").label), _ACUTE),
    notes=(Note(T("普通コンクリートとする。", "The concrete is normalweight."), "assumption"),),
    results=("V_n",),
    sketch=Sketch(
        "joint",
        {
            "surface": "surface",
            "bars": "bars",
            "ratio": "A_vf",
            "area": "A_c",
            "shear": "V_u",
            "angle": "alpha",
        },
    ),
    example={
        "surface": "roughened",
        "fc": "30 N/mm2",
        "fy": "SD345",
        "bars": "8-D25",
        "A_c": "400000 mm2",
        "V_u": "900 kN",
    },
)

EUROCODE_4 = Method(
    "connector.stud-eurocode4",
    T(
        "頭付きスタッドの設計せん断耐力（Eurocode 4）",
        "Design shear resistance of a headed stud (Eurocode 4)",
    ),
    inputs=(
        STUD_DIAMETER,
        STUD_HEIGHT,
        Input("fu", STUD_STRENGTH, STRESS, symbol="f_u", role="material"),
        _FCK,
        Input(
            "Ecm",
            T("コンクリートの割線弾性係数", "Secant modulus of concrete"),
            STRESS,
            symbol="E_cm",
            role="material",
        ),
        Input(
            "gamma_V",
            T("スタッドの部分係数", "Partial factor for a stud"),
            default="1.25",
            role="factor",
        ),
        Input(
            "P_Ed", T("スタッド1本の設計せん断力", "Design shear on one stud"), "kN", allow="any"
        ),
    ),
    steps=(
        Step(
            "f_uc = min(fu, 500)",
            T("スタッドの引張強度（上限を考慮）", "Tensile strength of a stud, capped"),
            symbol="f_u,c",
            empirical={"fu": STRESS, "f_uc": STRESS},
            cite=EC4.equation("6.18"),
        ),
        Step(
            "k = min(0.2*(H/d + 1), 1)",
            T("高さと径の比による係数", "Factor for the slenderness"),
            cite=EC4.at(),
        ),
        Step(
            "P_1 = 0.8*f_uc*pi*d^2/4",
            T("スタッドの破断で決まる耐力", "Resistance governed by stud fracture"),
            unit="kN",
            cite=EC4.equation("6.18"),
        ),
        Step(
            "P_2 = 0.29*k*d^2*sqrt(fck*Ecm)",
            T("コンクリートの支圧で決まる耐力", "Resistance governed by concrete crushing"),
            unit="kN",
            cite=EC4.equation("6.19"),
        ),
        Step(
            "P_Rd = min(P_1, P_2)/gamma_V",
            T("1本あたりの設計せん断耐力", "Design shear resistance of one stud"),
            unit="kN",
            cite=EC4.equation("6.18", "6.19"),
        ),
    ),
    checks=(Check("P_Ed", "P_Rd", _CHECK, solve_for=("d",)),),
    limits=(
        Limit("H/d >= 3", T("スタッドの高さと径の比", "Slenderness of a stud"), cite=EC4.at()),
        Limit("16 <= d <= 25 mm", STUD_DIAMETER.label, cite=EC4.at()),
    ),
    results=("P_Rd",),
    sketch=Sketch("stud", STUD_SKETCH | {"shear": "P_Ed"}),
    example={
        "d": "19 mm",
        "H": "100 mm",
        "fu": "450 N/mm2",
        "fck": "30 N/mm2",
        "Ecm": "33000 N/mm2",
        "P_Ed": "60 kN",
    },
)

METHODS = (EUROCODE_2, MODEL_CODE, ACI, EUROCODE_4)
