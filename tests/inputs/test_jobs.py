"""Defaults, own methods, references between calcs, comparisons and what would pass."""

import math
import statistics

import pytest
from support import (
    EXAMPLES,
    JOINT,
    JOINT_CAPACITY,
    calc,
    fault,
    faults,
    joint,
    own,
    section,
    squeezed,
    step,
)

import calcdoc

STUD = calc(id="S1", method="connector.stud", H="150 mm", fck="Fc30")
RIB = calc(id="P1", method="connector.pbl", phi="16 mm", fck="Fc30", fyk="SD345")
METHOD = """
[[method]]
id = "my.tie"
inputs = { T = "kN", A = "mm2", f = { unit = "N/mm2", default = "200 N/mm2" }, term = { options = ["long", "short"], default = "long" } }
steps = [
  { formula = "k = 1.0", when = "term is long" },
  { formula = "k = 1.5", when = "term is short" },
  { formula = "T_a = k*f*A", unit = "tf", digits = 6, cite = { source = "manual", at = "3.2" } },
]
checks = [{ demand = "T", capacity = "T_a" }]
limits = ["A <= 5 cm2"]
tested = ["A >= 100 mm2"]
requires = ["A > 0"]

[sources.manual]
title = "Office manual"
basis = "original"
"""


def test_a_calc_outranks_its_methods_defaults_and_those_the_general_ones():
    defaults = (
        section("[defaults]", gamma_b=1.1, n=3)
        + section('[defaults."connector.stud"]', d="19 mm", gamma_b=1.2)
        + section("[defaults.connector.pbl]", d="60 mm")
    )
    report = calcdoc.loads(defaults + STUD + "n = 5\n" + RIB)
    values = [
        [report[key][name].magnitude for name in ("d", "gamma_b", "n")] for key in ("S1", "P1")
    ]
    assert values == [[19, 1.2, 5], [60, 1.1, 3]]
    assert {entry["name"]: entry["default"] for entry in report["S1"].trace["inputs"]}.items() >= {
        "d": True,
        "n": False,
    }.items()


def test_one_letter_never_feeds_two_meanings():
    assert any(
        '[defaults."connector.stud"]' in message
        for message in faults(section("[defaults]", d="19 mm") + STUD + RIB)
    )
    mine = calc(steps=["x = 2*d"])
    assert "means different things" in fault(section("[defaults]", d="19 mm") + STUD + mine)


@pytest.mark.parametrize(
    "defaults",
    [
        section("[defaults]", gama_b=1.1),
        section('[defaults."connector.stud"]', d="19 mm"),
        section('[defaults."joint.okada"]', H="1 m"),
    ],
)
def test_a_default_that_no_calc_takes_is_an_error(defaults):
    assert "no calc takes this default" in fault(defaults + joint())


def test_a_bad_default_is_one_fault():
    assert "input.toml:2" in fault(section("[defaults]", gamma_b="1 kN") + joint() + joint(id="J2"))


def test_a_calcs_bars_outrank_a_default_ratio_and_the_reverse():
    first = calcdoc.loads(section("[defaults]", p="0.2 %") + joint())["J1"]
    second = calcdoc.loads(section("[defaults]", bars="8-D25") + joint(bars=None, p="0.2 %"))["J1"]
    assert [first["p"].magnitude, second["p"].magnitude] == pytest.approx(
        [8 * 506.7 / 400_000, 0.002]
    )


@pytest.mark.parametrize(
    ("area", "term", "force", "status"),
    [
        ("200 mm2", "long", 40, "ng"),
        ("200 mm2", "short", 60, "ok"),
        ("50 mm2", "short", 15, "ng"),
        ("501 mm2", "long", 100.2, "out_of_range"),
    ],
)
def test_an_included_method(area, term, force, status):
    text = 'include = ["m.toml"]\n' + calc(id="T1", method="my.tie", T="50 kN", A=area, term=term)
    result = calcdoc.loads(text, files={"m.toml": METHOD.encode()})["T1"]
    assert (result["T_a"].to("kN").magnitude, result.status) == (pytest.approx(force), status)
    assert isinstance(result.method, calcdoc.Method)
    assert (step(result, "T_a")["cite"], step(result, "T_a")["display"]["unit"]) == (
        "Office manual, 3.2",
        "tf",
    )


def test_a_fault_in_an_included_method_names_that_file_and_line():
    broken = METHOD.replace("k*f*A", "k*f*AA").encode()
    text = 'include = ["m.toml"]\n' + calc(method="my.tie", T="5 kN", A="1 cm2")
    assert fault(text, files={"m.toml": broken}).startswith(
        'm.toml:8: my.tie: T_a: unknown name "AA". Was "A" meant?'
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (calc(given={"a": 1}, steps=["a = 2"]), "defined twice"),
        (calc(given={"a": 1}, steps=["x = a", "x = 2*a"]), "already defined"),
        (calc(given={"a": 1}, steps=["x = y", "y = a"]), 'unknown name "y"'),
        (calc(given={"pi": 3}, steps=["x = 2"]), "cannot be a name"),
        (
            calc(given={"a": "1 m"}, steps=[{"formula": "x = a", "unit": "kN"}]),
            "cannot be shown in",
        ),
        (calc(given={"a": 1}, steps=[{"formula": "x = a", "unti": "m"}]), '"unit"'),
        (
            calc(given={"a": 1}, steps=[{"formula": "x = a", "when": "a > 2"}, "y = x"]),
            "under these conditions",
        ),
        (joint() + joint(), "used twice"),
        (joint(method="joint.okda"), '"joint.okada"'),
        (joint(accept_out_of_range=True), "the reason"),
        (joint(chapter="none"), "unknown chapter"),
        (joint(compare={"V_u": "1 kN"}), '"V_uk"'),
        (joint(compare={"V_uk": 741}), "same kind of quantity"),
        ("", "there is no calc"),
    ],
)
def test_refusals(text, words):
    assert words in fault(text)


def test_a_calc_uses_a_later_calcs_result_and_the_page_says_so():
    text = calc(id="B1", given={"R": "J1.V_uk"}, steps=["x = R/2", "y = J1.t*2"]) + joint()
    report = calcdoc.loads(text)
    assert report["B1"]["x"].to("N").magnitude == pytest.approx(JOINT_CAPACITY / 2, rel=1e-12)
    assert report["B1"]["y"].to("mm").magnitude == 800
    assert list(report) == ["B1", "J1"]
    assert "V_ukofJ1,section3.2" in squeezed(report.render("pdf", lang="en"))


def test_a_cycle_is_named():
    text = "".join(
        calc(id=one, given={"a": f"{other}.x"}, steps=["x = a"])
        for one, other in ("AB", "BC", "CA")
    )
    message = fault(text)
    assert all(link in message for link in ("A → B", "B → C", "C → A"))
    assert "A → A" in fault(calc(id="A", given={"a": "A.x"}, steps=["x = a"]))


@pytest.mark.parametrize(
    ("typed", "words"),
    [("J9.V_uk", "unknown calc"), ("J1.V_u", '"V_uk"'), ("J1.t", "wrong dimension")],
)
def test_bad_references(typed, words):
    assert words in fault(joint() + joint(id="J2", V_d=typed))


def test_a_reference_to_a_failed_calc_adds_no_fault_and_no_result():
    text = joint(t=400) + joint(id="J2", V_d="J1.V_uk")
    assert "J1: t" in fault(text)
    assert not calcdoc.loads(text, partial=True)


@pytest.mark.parametrize(
    ("demand", "reason", "status"),
    [
        ("10 kN", None, "out_of_range"),
        ("99 kN", None, "ng"),
        ("10 kN", "tested", "ok"),
        ("99 kN", "tested", "ng"),
        (None, "tested", "unchecked"),
    ],
)
def test_status_outside_a_limit(demand, reason, status):
    text = calc(
        method="connector.stud",
        d="19 mm",
        H="150 mm",
        fck="Fc50",
        Q_d=demand,
        accept_out_of_range=reason,
    )
    assert calcdoc.loads(text).status == status


def test_comparisons_give_ratios_and_statistics():
    tests = [700, 800, 950]
    trace = calcdoc.loads(
        "".join(joint(id=f"J{x}", compare={"V_uk": f"{x} kN"}) for x in tests)
    ).trace
    ratios = [x * 1000 / JOINT_CAPACITY for x in tests]
    assert [entry["compare"][0]["ratio"] for entry in trace["calcs"]] == pytest.approx(ratios)
    (found,) = trace["statistics"]
    mean = statistics.mean(ratios)
    assert [found[key] for key in ("n", "mean", "cov", "minimum")] == pytest.approx(
        [3, mean, statistics.stdev(ratios) / mean, ratios[0]]
    )


def would_pass(result):
    return {remedy["name"]: remedy["typed"] for remedy in result.trace["checks"][0]["would_pass"]}


def test_what_would_pass_is_the_solution_rounded_to_the_safe_side():
    needed = (900e3 * 1.3 / 400_000 - 0.04 / 1.3 * 30) / (0.85 * 0.5 * 345)
    by_ratio = calcdoc.run("joint.okada", JOINT | {"bars": None, "p": "0.5 %", "V_d": "900 kN"})
    assert would_pass(by_ratio)["p"] == f"{math.ceil(needed * 1e4) / 100} %"
    by_bars = calcdoc.run("joint.okada", JOINT | {"V_d": "-900 kN"})
    assert would_pass(by_bars) == {
        "bars": f"{math.ceil(needed * 400_000 / 506.7)}-D25",
        "V_d": "-741 kN",
    }
    studs = calcdoc.run("connector.stud", d="19 mm", H="150 mm", fck="Fc30", Q_d="2500 kN")
    assert would_pass(studs)["n"] == str(math.ceil(2500e3 / (16 * 19**2 * math.sqrt(30) / 1.3)))


def test_a_cap_can_leave_nothing_that_passes():
    result = calcdoc.run(
        "joint.eurocode2", {**calcdoc.get_method("joint.eurocode2").example, "v_Edi": "6 MPa"}
    )
    assert would_pass(result)["rho"] is None


def test_own_formulas_are_solved_too():
    result = own(
        {"b": "100 mm", "f": "10 MPa", "t": "10 mm", "T": "15 kN"},
        "R = b*t*f",
        checks=[{"demand": "T", "capacity": "R"}],
    )
    assert would_pass(result) == {"b": "150 mm", "f": "15.0 MPa", "t": "15.0 mm", "T": "10.0 kN"}


def test_a_method_declared_in_python_runs_and_prints(tmp_path):
    beam = calcdoc.Method(
        "my.beam",
        "Beam",
        inputs=(calcdoc.Input("w", "Load", "kN/m"), calcdoc.Input("L", "Span", "m")),
        steps=(calcdoc.Step("M = w*L^2/8", "Moment", unit="kN*m", cite="Statics"),),
    )
    result = calcdoc.run(beam, w="10 kN/m", L="4 m")
    result.write(tmp_path / "beam.pdf", lang="en")
    assert "=20.00kN·m" in squeezed((tmp_path / "beam.pdf").read_bytes())


def test_results_from_python_make_a_report_that_audits(tmp_path):
    results = [
        calcdoc.run(key, calcdoc.get_method(key).example, id=key)
        for key in ("joint.okada", "connector.push-out")
    ]
    calcdoc.combine(results, title=calcdoc.Text(ja="題", en="Title")).write(tmp_path / "a.pdf")
    assert calcdoc.audit_pdf(tmp_path / "a.pdf").ok


def test_a_notebook_shows_the_typeset_working():
    report = calcdoc.load(EXAMPLES / "own-formulas.toml")
    assert "16.18" in report["S1"]._repr_html_()
    assert "<svg" in report._repr_html_()
