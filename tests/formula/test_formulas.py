"""Formulas that tools of this kind get wrong, and the rules for printed numbers."""

import math

import pytest
import sympy
from support import assert_recomputes, calc, fault, faults, own, section, squeezed, step

import calcdoc
from calcdoc.formula.spelling import rounded_up, spell


@pytest.mark.parametrize(
    ("formula", "given", "value", "substituted"),
    [
        ("a - (b - c)", {"a": 10, "b": 4, "c": 2}, 8, "10 - (4 - 2)"),
        ("a - b", {"a": 5, "b": -3}, 8, "5 - (-3)"),
        ("b^2", {"b": -3}, 9, "(-3)**2"),
        ("-b^2", {"b": 3}, -9, "-3**2"),
        ("2^3^2", {}, 512, "2**3**2"),
        ("0.5*(a + b)", {"a": 5, "b": 5}, 5, "0.5*(5 + 5)"),
        ("a/b/c", {"a": 4, "b": 2, "c": 2}, 1, "4/2/2"),
        ("a/(b/c)", {"a": 4, "b": 2, "c": 2}, 4, "4/(2/2)"),
        ("0.50*a + 3.0", {"a": "2.0"}, 4, "0.50*2.0 + 3.0"),
        ("if(a > 5, a, 2*a)", {"a": 3}, 6, "2*3"),
        ("3*if(a > 5, a, a - 1)", {"a": 3}, 6, "3*(3 - 1)"),
        ("if(b != 0 and a/b > 1, 1, 2)", {"a": 3, "b": 0}, 2, "2"),
        ("if(a < 0 or 1 < a <= 3, 1, 2)", {"a": 3}, 1, "1"),
        ("ａ×ａ²−１", {"a": 2}, 7, "2*2**2 - 1"),
    ],
)
def test_value_and_line(formula, given, value, substituted):
    entry = step(own(given, f"x = {formula}"), "x")
    assert (entry["value"], entry["substituted"]) == (value, substituted)


def test_a_float_in_toml_prints_as_written():
    result = calcdoc.loads('[[calc]]\nid = "X"\ngiven = { a = 1.30 }\nsteps = ["x = 2*a"]')["X"]
    assert step(result, "x")["substituted"] == "2*1.30"


def test_a_quantity_keeps_its_brackets_under_a_power():
    text = section("[report]", substitution="quantities", units="kN-m") + calc(
        given={"L": "2 m"}, steps=["A = L^2"]
    )
    assert "(2m)2=4.000m2" in squeezed(calcdoc.loads(text).render("pdf"))


def test_a_small_value_keeps_its_digits():
    entry = step(own({"L": "0.05 m"}, "V = L^3", units="kN-m"), "V")
    assert (entry["shown"], entry["unit"]) == ("1.250e-4", "m**3")


def test_mass_is_worked_in_si():
    entry = step(own({"a": "200 kg/m³", "b": "600 kg/m³"}, "r = sqrt(a*b)"), "r")
    assert (entry["shown"], entry["unit"]) == ("346.4", "kg/m**3")
    weight = own({"rho": "2400 kg/m3", "g": "9.8 m/s2", "V": "2e9 mm3"}, "W = rho*g*V")["W"]
    assert weight.to("N").magnitude == pytest.approx(2400 * 9.8 * 2)


@pytest.mark.parametrize("fck", ["25 MPa", "25000 kPa"])
@pytest.mark.parametrize("units", ["N-mm", "kN-m", "kgf-cm"])
def test_an_empirical_formula_holds_in_its_own_units(fck, units):
    result = own(
        {"fck": fck}, {"formula": "nu = 1 - fck/250", "empirical": {"fck": "N/mm2"}}, units=units
    )
    assert result["nu"].magnitude == pytest.approx(0.9)


@pytest.mark.parametrize(
    "formula", ["1 - fck/250", "sqrt(fck)", "0.23*fck^(2/3)", "log(fck)", "2^fck"]
)
def test_an_undeclared_empirical_formula_is_refused(formula):
    assert "empirical" in fault(calc(given={"fck": "25 MPa"}, steps=[f"x = {formula}"]))


def test_an_empirical_formula_must_declare_every_dimensioned_name():
    steps = [{"formula": "x = b*sqrt(fck)", "empirical": {"fck": "MPa", "x": "N"}}]
    assert '"b" is in mm' in fault(calc(given={"fck": "25 MPa", "b": "1 mm"}, steps=steps))


@pytest.mark.parametrize(("force", "value", "chosen"), [("5 kN", 5, 1), ("-5 kN", 0, 0)])
def test_zero_has_any_dimension(force, value, chosen):
    result = own({"V": force}, "x = max(0, V)")
    assert result["x"].to("kN").magnitude == value
    assert step(result, "x")["branches"][0]["chosen"] == chosen


@pytest.mark.parametrize("angle", ["30°", "30 deg", "π/6 rad", "30度"])
def test_angles(angle):
    result = own({"t": angle, "r": "2 m"}, "s = sin(t)", "arc = r*t")
    assert result["s"].magnitude == pytest.approx(0.5)
    assert result["arc"].to("m").magnitude == pytest.approx(math.pi / 3)
    assert_recomputes(result.trace)


def test_a_right_angle_leaves_no_noise():
    assert step(own({"t": "90°"}, "c = cos(t)"), "c")["shown"] == "0"
    assert "no real value" in fault(calc(given={"t": "90°"}, steps=["c = tan(t)"]))


def test_an_angle_that_lost_its_degree_sign_is_refused():
    assert '"30°"' in fault(calc(given={"t": 30}, steps=["s = sin(t)"]))


def test_a_percentage_is_a_ratio_under_a_power():
    assert own({"p": "4 %"}, "x = p^0.5")["x"].magnitude == pytest.approx(0.2)


def test_no_name_is_special():
    given = {
        "E": 2,
        "I": 3,
        "k": 4,
        "lambda": 5,
        "N": 1,
        "S": 1,
        "beta": 1,
        "gamma": 1,
        "幅": 2,
        "f'c": 3,
    }
    result = own(
        given, "Q = E*I", "λ_2 = 2*k", "x = lambda + N + S + beta + gamma", "面積 = 幅*f′c"
    )
    assert [result[name].magnitude for name in ("Q", "λ_2", "x", "面積")] == [6, 8, 9, 6]
    assert result.formula("Q") == sympy.Symbol("E") * sympy.Symbol("I")


def test_an_if_shows_why():
    result = own({"a": 3}, "x = if(a > 5, a, 2*a)")
    assert "a=3≤5" in squeezed(calcdoc.combine([result]).render("pdf", lang="en"))


def test_a_printed_comparison_is_true_in_its_printed_digits():
    result = own({"H": "104.4999 mm", "d": "19 mm"}, "x = if(H/d >= 5.5, 1, 2)")
    sides = step(result, "x")["branches"][0]["comparisons"][0]["sides"]
    assert float(sides[0]["shown"]) < 5.5


def test_unlike_terms_are_both_named():
    message = fault(calc(id="B1", given={"a": "1 m", "b": "2 kN"}, steps=["x = a + b"]))
    assert 'B1: x: "a" [mm] and "b" [N]' in message


@pytest.mark.parametrize(
    "formula", ["a/b", "sqrt(b - a)", "log(b)", "(b - a)^0.5", "a/(0.1 + 0.2 - 0.3)"]
)
def test_a_failed_step_is_named_and_nothing_after_it_passes(formula):
    text = calc(
        id="B1",
        given={"a": 1, "b": 0},
        steps=[f"x = {formula}", "y = x + 1"],
        checks=[{"demand": "y", "capacity": "a"}],
    )
    assert "B1: x: " in fault(text)
    assert not calcdoc.loads(text, partial=True)


def test_faults_after_a_failed_step_are_listed_too():
    text = calc(given={"a": "1 m", "b": 0, "F": "1 kN"}, steps=["x = a/b", "y = x + F"])
    assert [("division" in message, "dimension" in message) for message in faults(text)] == [
        (True, False),
        (False, True),
    ]


@pytest.mark.parametrize(
    "formula",
    ["9^9^9", '__import__("os")', "a.__class__", "a.real", "a[0]", "lambda: 1", "open(a)", "2a", "a +", "(a", "min(a)", "1e999", "exp(1000)",
     "+".join(["a"] * 1001), "(" * 51 + "a" + ")" * 51, "-" * 60 + "a"],
)  # fmt: skip
def test_what_is_not_a_formula_is_an_input_error(formula):
    assert fault(calc(id="B1", given={"a": 1}, steps=[f"x = {formula}"])).startswith(
        "input.toml:4: B1: "
    )


@pytest.mark.parametrize(
    "formula",
    [
        "+".join(["a"] * 995),
        "(" * 50 + "a" + ")" * 50,
        "sqrt(1+" * 50 + "a" + ")" * 50,
        "max(0,1+" * 50 + "a" + ")" * 50,
    ],
)
def test_a_formula_at_the_limits_prints(formula):
    result = own({"a": 1}, f"x = {formula}")
    assert_recomputes(result.trace)
    assert "<svg" in result.working()
    assert calcdoc.combine([result]).explain("X.x").startswith("X.x = ")


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [(0.125, 2, "0.13"), (2.675, 3, "2.68"), (-2.675, 3, "-2.68"), (741_234.0, 4, "741.2e3"), (9999.6, 4, "10.00e3"), (0.1 + 0.2, 4, "0.3000"),
     (-0.0, 4, "0"), (1e-7, 4, "1.000e-7"), (0.0101344, 4, "0.01013"), (1234.5, 4, "1235"), (741.0, 1, "7e2")],
)  # fmt: skip
def test_rounding_is_half_up_on_the_decimal_value(value, digits, text):
    assert spell(value, digits) == text


@pytest.mark.parametrize(
    ("ratio", "text"),
    [
        (1.001, "1.01"),
        (1.0, "1.00"),
        (0.1 + 0.2, "0.30"),
        (0.8095, "0.81"),
        (1e-9, "0.01"),
        (0.0, "0.00"),
    ],
)
def test_a_ratio_is_rounded_up(ratio, text):
    assert rounded_up(ratio) == text


def test_a_value_gains_digits_everywhere_when_a_line_needs_them():
    result = own({"a": 1, "b": 3, "c": "0.333"}, "x = a/b", "y = x - c", "z = 2*x")
    shown = step(result, "x")["shown"]
    assert shown == "0.3333333"
    assert [step(result, name)["substituted"] for name in "yz"] == [
        f"{shown} - 0.333",
        f"2*{shown}",
    ]


@pytest.mark.parametrize("units", ["N-mm", "kN-m", "kgf-cm"])
@pytest.mark.parametrize(
    ("demand", "capacity", "status", "shown"),
    [("1001 N", "1 kN", "ng", "1.01"), ("0.3 kN", "300 N", "ok", "1.00"), ("7 tf", "68646.55 N", "ok", "1.00"), ("-2 kN", "1 kN", "ng", "2.00"),
     ("1.000000001 kN", "1 kN", "ng", "1.01"), ("1 kN", "0 kN", "ng", None), ("0 kN", "0 kN", "ok", None), ("1 kN", "-5 kN", "ng", None)],
)  # fmt: skip
def test_verdicts(units, demand, capacity, status, shown):
    result = own(
        {"S": demand, "R": capacity}, units=units, checks=[{"demand": "S", "capacity": "R"}]
    )
    assert (result.status, result.trace["checks"][0]["shown"]) == (status, shown)
    assert_recomputes(result.trace)


def test_a_check_of_unlike_things_is_refused():
    assert "differ in dimension" in fault(
        calc(given={"S": "1 kN", "R": "5 m"}, checks=[{"demand": "S", "capacity": "R"}])
    )


def test_the_trace_is_immutable():
    record = own({"a": 1}, "x = 2*a")._calc.steps[0]
    with pytest.raises(AttributeError):
        record.working.result.value = 3


@pytest.mark.parametrize(
    "parts",
    [
        {"steps": ["Ka = tan(45 - a/2)^2"]},
        {"steps": ["x = if(a > 45, 1, 2)"]},
        {"steps": ["x = min(a, k)"]},
        {"steps": ["x = 90 - atan(k)"]},
        {"steps": ["x = 2*k"], "limits": ["a <= 45"]},
        {"checks": [{"demand": "a", "capacity": "45"}]},
        {"steps": [{"formula": "x = 5", "unit": "deg"}]},
        {"steps": [{"formula": "x = atan(k)*180/pi", "unit": "deg"}]},
        {"steps": [{"formula": "x = atan(h/h)", "empirical": {"h": "m", "x": "deg"}}]},
    ],
)
def test_degrees_and_radians_are_never_mixed_in_silence(parts):
    assert "rad" in fault(calc(given={"a": "60°", "k": 1, "h": "1 m"}, **parts))


@pytest.mark.parametrize(
    ("formula", "value"),
    [("tan(45° - a/2)^2", math.tan(math.pi / 12) ** 2), ("pi/2 - a", math.pi / 6), ("max(a, 0)", math.pi / 3), ("1 - a/90°", 1 / 3),
     ("(h*a + h)/h", math.pi / 3 + 1), ("a*180/pi - 45", 15), ("1 + sin(a/2)", 1.5), ("a + atan(h/h)/2", 11 * math.pi / 24)],
)  # fmt: skip
def test_angles_that_mean_what_they_say(formula, value):
    assert own({"a": "60°", "h": "1 m"}, f"x = {formula}")["x"].to("").magnitude == pytest.approx(
        value
    )


@pytest.mark.parametrize("factor", ["-1.2", "0", "k"])
def test_a_factor_cannot_switch_a_check_off(factor):
    checks = [{"demand": "a", "capacity": "b", "factor": factor}]
    assert "not above zero" in fault(calc(given={"a": 50, "b": 10, "k": -1}, checks=checks))


@pytest.mark.parametrize(("a", "value"), [(1, 2), (3, 1), (-3, 2)])
def test_brackets_in_a_condition(a, value):
    entry = step(own({"a": a}, "x = if((a + 1) > 0 and (a < -2 or a > 2), 1, 2)"), "x")
    assert (entry["value"], entry["formula"]) == (
        value,
        "if((a + 1) > 0 and (a < -2 or a > 2), 1, 2)",
    )


@pytest.mark.parametrize(("p", "status"), [("0.1 %", "out_of_range"), (0.002, "unchecked")])
def test_a_unit_after_both_bounds(p, status):
    assert own({"p": p}, "x = 2*p", limits=["0.2 % <= p <= 1.2 %"]).status == status


def test_the_winner_of_a_min_has_one_spelling():
    result = own({"a": 1, "b": 3, "c": "0.333"}, "x = min(a/b, 1)", "y = x - c")
    assert (
        step(result, "x")["branches"][0]["candidates"][0]["shown"]
        == step(result, "x")["shown"]
        == "0.3333333"
    )


def test_an_absurd_ratio_still_prints_and_audits():
    report = calcdoc.loads(
        calc(given={"a": "1.231e29", "b": "1e-30"}, checks=[{"demand": "a", "capacity": "b"}])
    )
    assert report.trace["calcs"][0]["checks"][0]["shown"] == "1.24e59"
    assert calcdoc.audit_pdf(report.render("pdf")).ok
