"""The tables of Nakahara et al."""

import pytest
from lib_support import plain, run

import calcdoc

UNFACTORED = {"gamma_c": 1, "gamma_s": 1, "gamma_b": 1}
FULL_SIZE = {"A_b": 15600, "A_t": 1608, "fyk": 235, "phi": 32, "B": 260}
SMALL = {"A_b": 2750, "A_t": 127, "fyk": 345, "phi": 9, "B": 110}


@pytest.mark.parametrize(
    ("connector", "fck", "edition", "worked", "printed"),
    [
        (FULL_SIZE | UNFACTORED, 28, "railway", 730.1, 730),
        (FULL_SIZE | UNFACTORED, 28, "proposed", 736.7, 736),
        (FULL_SIZE | UNFACTORED, 40, "railway", 936.0, 936),
        (FULL_SIZE | UNFACTORED, 40, "proposed", 950.9, 951),
        (SMALL | UNFACTORED, 28, "railway", 114.4, 115),
        (SMALL | UNFACTORED, 28, "proposed", 115.2, 116),
        (FULL_SIZE, 40, "railway", 553.8, 554),
        (FULL_SIZE, 40, "proposed", 609.6, 610),
    ],
)
def test_horseshoe_table_3_and_design_values(connector, fck, edition, worked, printed):
    found = run("connector.horseshoe", connector, fck=fck, edition=edition)["Q_ud"].m_as("kN")
    assert found == pytest.approx(worked, abs=0.05)
    assert found == pytest.approx(printed, abs=1)


@pytest.mark.parametrize(
    ("edition", "name", "printed"),
    [("railway", "Q_ud", 85.8), ("hybrid", "V_sud1", 323.4), ("hybrid", "V_sud2", 262.0), ("hybrid", "V_scd", 131.0)],
)  # fmt: skip
def test_stud_table_7_is_for_two_studs(edition, name, printed):
    stud = {"d": 19, "H": 100, "fck": 56.6, "fsu": 462, "edition": edition}
    one = run("connector.stud", stud | UNFACTORED)[name].m_as("kN")
    assert 2 * one == pytest.approx(printed, abs=0.05)


@pytest.mark.parametrize(("d", "phi", "fck", "printed"), [(40, 13, 27, 71.5), (80, 19, 40, 258.4)])
def test_perfobond_table_9(d, phi, fck, printed):
    result = run("connector.pbl", {"d": d, "phi": phi, "fck": fck, "fyk": 345})
    assert result["A"].m_as("kN") == pytest.approx(printed, abs=0.05)


def push_out(*points):
    curve = [[f"{slip} mm", f"{load} kN"] for slip, load in points]
    return calcdoc.run("connector.push-out", curve=curve)


def test_push_out_table_5_specimen_a():
    # The curve is not printed. Any curve through the table's two points has its stiffness.
    result = push_out((0.13, 100.7), (11.7, 302.1))
    assert result["Q_max"].m_as("kN") == pytest.approx(302.1)
    assert result["K"].m_as("kN/mm") == pytest.approx(774.6, abs=0.05)


def test_push_out_interpolates_between_points():
    result = push_out((0, 0), (0.1, 80), (0.3, 160), (1.3, 260), (5, 300), (8, 250))
    # 100 kN is at 0.15 mm. Then 2000/3*(x - 0.2) = 160 + 100*(x - 0.3) at x = 79/170.
    assert plain(result, "Q_max") == pytest.approx(300e3)
    assert result["K"].m_as("kN/mm") == pytest.approx(2000 / 3)
    assert result["Q_y"].m_as("kN") == pytest.approx(130 + 100 * 79 / 170)


@pytest.mark.parametrize(
    ("points", "words"),
    [(((0.1, 100), (0.3, 300)), "ends before"), (((0.1, -100), (3, -300)), "no positive slip")],
)
def test_a_curve_that_cannot_be_read_is_refused(points, words):
    with pytest.raises(calcdoc.InputError) as raised:
        push_out(*points)
    assert words in raised.value.faults[0].text.en
