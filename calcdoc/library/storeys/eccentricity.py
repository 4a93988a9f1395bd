"""The eccentricity ratio: Art. 82-6 of the Order."""

from ...engine.declarations import Input, Require, Step
from ..common import T
from ..japan import at, at_most, note
from ..sources import N594, ORDER
from ..tabular import listed, rows, tabular, total

_CLAUSE, _TORSION = at(ORDER, "第82条の6第二号ロ"), at(N594, "第5")
_ELEMENTS = listed(
    "elements",
    T(
        "耐震要素の位置と水平剛性（$x$, $y$, $k_x$, $k_y$）",
        "Place and lateral stiffness of each element: $x$, $y$, $k_x$, $k_y$",
    ),
    Input("x", T("X座標", "Place"), "m", allow="any"),
    Input("y", T("Y座標", "Place"), "m", allow="any"),
    Input("k_x", T("X方向の剛性", "Stiffness"), None, allow="nonnegative"),
    Input("k_y", T("Y方向の剛性", "Stiffness"), None, allow="nonnegative"),
)
_ELEMENT = T("要素", "Element")
_MOMENT, _SECOND = (
    T("剛性の一次モーメント", "First moment"),
    T("剛性の二次モーメント", "Second moment"),
)
_SUM, _STIFFNESS = T("合計", "Sum"), T("水平剛性の和", "Sum of the stiffnesses")
_UNSTABLE = T(
    "水平力かねじれに抵抗できません。各方向の剛性と要素の位置を確認してください。",
    "The storey cannot resist sway or twist. Check the stiffness in each direction, and the places.",
)

ECCENTRICITY = tabular(
    "storey.eccentricity",
    T("偏心率", "Eccentricity ratio"),
    units="kN-m",
    inputs=(
        _ELEMENTS,
        Input("x_g", T("重心のX座標", "Centre of mass, along x"), "m", allow="any"),
        Input("y_g", T("重心のY座標", "Centre of mass, along y"), "m", allow="any"),
    ),
    steps=[
        rows(
            "first",
            T("剛心の計算", "For the centre of stiffness"),
            _ELEMENT,
            [_ELEMENTS],
            Step("S_x = k_y*x", _MOMENT, digits=4),
            Step("S_y = k_x*y", _MOMENT, digits=4),
            total("K_x", "k_x", _STIFFNESS, "Σ k_x"),
            total("K_y", "k_y", _STIFFNESS, "Σ k_y"),
            total("S_x_sum", "S_x", _SUM, "Σ S_x"),
            total("S_y_sum", "S_y", _SUM, "Σ S_y"),
        ),
        Require("min(K_x, K_y) > 0", _UNSTABLE),
        Step("x_s = S_x_sum/K_y", T("剛心のX座標", "Centre of stiffness, along x"), unit="m"),
        Step("y_s = S_y_sum/K_x", T("剛心のY座標", "Centre of stiffness, along y"), unit="m"),
        rows(
            "second",
            T("ねじり剛性の計算", "For the torsional stiffness"),
            _ELEMENT,
            [_ELEMENTS],
            Step("J_x = k_x*(y - y_s)^2", _SECOND, digits=4, cite=_TORSION),
            Step("J_y = k_y*(x - x_s)^2", _SECOND, digits=4, cite=_TORSION),
            total("J_x_sum", "J_x", _SUM, "Σ J_x"),
            total("J_y_sum", "J_y", _SUM, "Σ J_y"),
        ),
        Step(
            "K_R = J_x_sum + J_y_sum",
            T("剛心まわりのねじり剛性", "Torsional stiffness about the centre of stiffness"),
            cite=_TORSION,
        ),
        Require("K_R > 0", _UNSTABLE),
        Step(
            "r_ex = sqrt(K_R/K_x)",
            T("X方向の弾力半径", "Elastic radius for forces along x"),
            unit="m",
            cite=_CLAUSE,
        ),
        Step(
            "r_ey = sqrt(K_R/K_y)",
            T("Y方向の弾力半径", "Elastic radius for forces along y"),
            unit="m",
            cite=_CLAUSE,
        ),
        Step(
            "R_ex = abs(y_g - y_s)/r_ex",
            T("X方向の偏心率", "Eccentricity ratio for forces along x"),
            cite=_CLAUSE,
        ),
        Step(
            "R_ey = abs(x_g - x_s)/r_ey",
            T("Y方向の偏心率", "Eccentricity ratio for forces along y"),
            cite=_CLAUSE,
        ),
    ],
    checks=(
        at_most(
            "R_ex",
            "0.15",
            T("偏心率（X方向）", "Eccentricity, along x"),
            cite=_CLAUSE,
            solve_for=("y_g",),
        ),
        at_most(
            "R_ey",
            "0.15",
            T("偏心率（Y方向）", "Eccentricity, along y"),
            cite=_CLAUSE,
            solve_for=("x_g",),
        ),
    ),
    notes=(
        note(
            "重心は、上の階を含め当該階が支えるすべての荷重（多雪区域では積雪荷重を含む）について求めたものとする。",
            "The centre of mass is that of all the load that the storey carries: the floors above it too, and snow in a heavy-snow area.",
        ),
    ),
    results=("R_ex", "R_ey"),
    example={
        "elements": [
            ["0 m", "0 m", "12 kN/mm", "11 kN/mm"],
            ["10 m", "0 m", "12 kN/mm", "9 kN/mm"],
            ["0 m", "6 m", "10 kN/mm", "11 kN/mm"],
            ["10 m", "6 m", "10 kN/mm", "9 kN/mm"],
        ],
        "x_g": "5 m",
        "y_g": "3 m",
    },
)

METHODS = (ECCENTRICITY,)
