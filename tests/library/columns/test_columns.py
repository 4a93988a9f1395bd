"""The nine columns. Their d, b_e, j_e and covers are back-fitted: the paper's drawing is lost."""

import pytest
from lib_support import plain, run, table

COLUMNS = [pytest.param(row, id=row["specimen"]) for row in table("columns.csv")]


def numbers(row):
    names = ("specimen", "bars", "hoops")
    return {key.split(" [")[0]: float(cell) for key, cell in row.items() if key not in names}


def section(row):
    n = numbers(row)
    common = {name: n[name] for name in ("b", "D", "Fc", "s")}
    return common | {"d": n["fitted d"], "bars": row["bars"], "hoops": row["hoops"]}


def bond(row):
    n = numbers(row)
    core, cover = n["fitted b_e = j_e"], n["D"] - n["fitted d"]
    more = {"b_e": core, "j_e": core, "d_cs": cover, "d_ct": cover, "L": n["L"]}
    return run(
        "column.bond", section(row) | more, coefficients="paper", delta_sigma=n["delta_sigma"]
    )


@pytest.mark.parametrize("row", COLUMNS)
def test_arakawa_agrees_with_table_1(row):
    n = numbers(row)
    axial = n["axial ratio"] * n["Fc"] * n["b"] * n["D"]
    assert n["N"] == pytest.approx(axial / 1000, abs=0.06)
    result = run("column.arakawa", section(row), a=n["L"] / 2, N=axial, sigma_wy=n["sigma_wy"])
    assert result["Q_su"].m_as("kN") == pytest.approx(n["printed Q_su"], rel=0.002)


@pytest.mark.parametrize("row", COLUMNS)
def test_shear_with_bond_splitting_agrees_with_table_1(row):
    n, found = numbers(row), bond(row)["V_bu"].m_as("kN")
    assert found == pytest.approx(n["printed V_bu"], rel=0.002 if n["b"] == 550 else 0.027)
    assert found < n["Q_exp"]


@pytest.mark.parametrize("row", COLUMNS)
def test_table_4s_bond_strength_is_not_reproduced(row):
    excess = plain(bond(row), "tau_bu") / numbers(row)["printed tau_bu"] - 1
    assert 10 <= round(100 * excess) <= 18


@pytest.mark.parametrize("row", COLUMNS)
def test_every_column_split_in_bond_and_is_ng(row):
    assert [(check.name, check.ok) for check in bond(row).checks] == [("tau_f", False)]


@pytest.mark.parametrize("row", COLUMNS[:2])
def test_design_bond_stress_of_the_550_series(row):
    assert numbers(row)["delta_sigma"] == 2 * 554
    assert plain(bond(row), "tau_f") == pytest.approx(6.8, abs=0.05)


@pytest.mark.parametrize(
    ("inputs", "name", "expected"),
    [({"W_s": 0.1, "n": 4}, "W_r", 0.2), ({"E_r": 30, "E_d": 10}, "eta", 0.75)],
)
def test_crack_width_and_energy_may_each_be_given_alone(inputs, name, expected):
    result = run("column.damage", inputs)
    assert [step["name"] for step in result.trace["steps"]] == [name]
    assert plain(result, name) == pytest.approx(expected)
