"""Formulas as engineers type them, and the advice that a wrong one gets."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_recomputes, calc, fault, own, squeezed, warnings

import calcdoc


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("log10(1000*k)", math.log10(2000)), ("ln(k)", math.log(2)), ("asin(1/k)", math.pi / 6), ("acos(1/k)", math.pi / 3),
        ("cot(30°)", 3**0.5), ("cot(90°)", 0), ("sinh(k)", math.sinh(2)), ("cosh(k)", math.cosh(2)),
        ("tanh(k)", math.tanh(2)), ("sign(-F)", -1), ("sign(F)", 1), ("sign(F - F)", 0), ("ln*sign", 12),
        ("√(k+7)", 3), ("√k*3", 3 * 2**0.5), ("[k + {1 + (k - 1)}]*2", 8), ("if([k > 1 or k < 0] and k < 3, 1, 2)", 1),
        ("100*k¹.⁵", 100 * 2**1.5), ("k⁻¹", 0.5), ("ｋー０。５", 1.5), ("ｍａｘ（ｋ、３）", 3), ("W① + W₂", 11),
        ("max(k, 1, 500)", 500), ("min(100,200)", 100), ("max(k,0,100)", 100), ("k*5 %", 0.1),
    ],
)  # fmt: skip
def test_what_is_read(formula, value):
    result = own({"k": 2, "F": "1 kN", "ln": 3, "sign": 4, "W①": 5, "W2": 6}, f"x = {formula}")
    assert result["x"].to("").magnitude == pytest.approx(value)
    assert_recomputes(result.trace)
    assert "<svg" in result.working()
    assert calcdoc.combine([result]).explain("X.x")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("max(k, 1,500)", '"1,500" may be one number or two'), ("max(k,1,500)", '"1,500"'), ("min(k, 0,5)", '"0,5"'),
        ("k²5", "operator"), ("8①*k", "operator"), ("k*①", "cannot be a name"), ("(k + 1]", '")"'), ("asin(k)", "no real value"),
        ("LOG(k)", "log10 for base 10"), ("SQRT(k)", 'Write it "sqrt"'), ("arctan(k)", 'Write it "atan"'),
    ],
)  # fmt: skip
def test_what_is_refused(formula, words):
    assert words in fault(calc(given={"k": 2}, steps=[f"x = {formula}"]))


@given(
    st.sampled_from(["log", "sin", "tan", "exp", "min", "sqrt", "asin"]),
    st.sampled_from(["{}2", "a{}h", "{}d", "{}1p", "{}_"]),
)
def test_no_other_function_is_suggested(function, shape):
    message = fault(calc(given={"k": 2}, steps=[f"x = {shape.format(function)}(k)"]))
    assert "meant" not in message and "Write it" not in message


@pytest.mark.parametrize(
    "steps", [["w = a + b"], ["c = 2*a", "w = c + b"], [{"formula": "w = a", "unit": "kN/m"}]]
)
def test_a_mass_beside_a_force_is_not_called_empirical(steps):
    message = fault(calc(given={"a": "2 t/m", "b": "3 kN/m"}, steps=steps))
    assert "tf or kgf" in message and "empirical" not in message


@pytest.mark.parametrize(
    "steps",
    [
        ["x = Q + R"],
        [{"formula": "x = 2*Q", "unit": "kN"}],
        [{"formula": "x = Q^0.5", "empirical": {"Q": "kN"}}],
    ],
)
def test_a_column_that_lacks_its_unit_is_sent_to_columns(steps):
    message = fault(
        calc(table="t.csv", given={"R": "3 kN"}, steps=steps), files={"t.csv": b"Q\n5\n"}
    )
    assert "columns = { Q = " in message and "empirical" not in message


def test_a_wrong_unit_is_not_answered_with_the_same_number_in_another():
    with pytest.raises(calcdoc.InputError) as caught:
        calcdoc.run("connector.stud", d="19 kN", H="150 mm", fck="Fc30")
    assert "19 mm" not in str(caught.value)


@pytest.mark.parametrize(
    ("formula", "unit", "shown"),
    [("20/3", None, "7"), ("48/5", None, "10"), ("2/5", None, "0.4"), ("24689/2", None, "12345"), ("20*F/3", "kN", "7"), ("20*F/3", "kgf", "680"), ("6/2", None, "3")],
)  # fmt: skip
def test_no_digits_is_a_whole_number(formula, unit, shown):
    step = {"formula": f"x = {formula}", "digits": 0} | ({"unit": unit} if unit else {})
    result = own({"F": "1 kN"}, step)
    entry = result.step("x")
    assert entry.get("display", entry)["shown"] == shown
    assert_recomputes(result.trace)


def test_a_whole_number_gains_the_digits_that_a_later_line_needs():
    result = own({"a": 20}, {"formula": "x = a/3", "digits": 0}, "y = 3*x")
    assert (result.step("y")["substituted"], result["y"].magnitude) == ("3*6.667", 20)


@pytest.mark.parametrize("names", [("sigma_c", "σ_c"), ("fc", "f_c"), ("x1", "x_1")])
def test_two_names_that_print_alike_are_pointed_out(names):
    (warning,) = warnings(own(dict(zip(names, (1, 2), strict=True)), "y = " + " + ".join(names)))
    assert "print alike" in warning


def test_binary_noise_does_not_take_a_cosine_past_one():
    assert own({"a": "0.1"}, "x = acos((a + 0.2)/0.3)")["x"].magnitude == 0


def test_the_square_of_a_function_cannot_be_read_as_the_angles():
    result = own({"φ": "30°", "θ": "10°"}, "x = cos(φ - θ)^2")
    assert "{cos(φ−θ)}2" in squeezed(calcdoc.combine([result]).render("pdf"))
