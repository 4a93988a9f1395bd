"""Arts. 82-2, 82-3 and 82-6 of the Order, and the wall areas of Notifications 593 and 1791."""

from math import sqrt

import pytest
from lib_support import notes
from pytest import approx

import calcdoc

CORNERS = ((0, 0, 2, 3), (10, 0, 2, 1), (0, 6, 1, 3), (10, 6, 1, 1))
# Its centre of stiffness is the origin, and both elastic radii are 5 m.
SQUARE = ((3, 4, 1, 1), (-3, 4, 1, 1), (3, -4, 1, 1), (-3, -4, 1, 1))


def drift(drifts, heights=None, **more):
    given = {
        "h": [f"{h} mm" for h in heights or [3000] * len(drifts)],
        "delta": [f"{delta} mm" for delta in drifts],
    }
    return calcdoc.run("storey.drift", given | more)


def eccentricity(rows, x=0, y=0, **more):
    elements = [[f"{r[0]} m", f"{r[1]} m", f"{r[2]} kN/mm", f"{r[3]} kN/mm"] for r in rows]
    given = {"elements": elements, "x_g": f"{x} m", "y_g": f"{y} m"}
    return calcdoc.run("storey.eccentricity", given | more)


def capacity(**changes):
    given = {"D_s": 0.3, "R_s": 1, "R_e": 0, "Q_ud": "1000 kN"}
    return calcdoc.run("storey.capacity", given | changes)


def walls(**changes):
    given = {"route": "1", "Fc": "Fc18", "A_w": "3 m2", "A_c": "4 m2"}
    return calcdoc.run("storey.wall-area", given | {"Z": 1, "W": "5000 kN", "A_i": 1} | changes)


def says(result, words, kind="note"):
    return any(words in note for note in notes(result, kind))


def failed(result):
    return [check.name for check in result.checks if not check.ok]


def remedies(result):
    """Each failed check's name, with an input and the value that is said to pass."""
    checks = [check for check in result.trace["checks"] if not check["ok"]]
    assert checks
    assert all(check["would_pass"] for check in checks)
    return [(c["name"], way["name"], way["typed"]) for c in checks for way in c["would_pass"]]


def test_drift_angles_and_stiffness_ratios_with_any_signs():
    inverses = (700, 500, 250)
    for drifts in ((5, 7, 16), (-5, 7, -16)):
        result = drift(drifts, (3500, 3500, 4000))
        for i, r_s in zip((3, 2, 1), inverses, strict=True):
            assert result[f"theta_{i}"].m == approx(1 / r_s)
            assert result[f"R_s_{i}"].m == approx(r_s / (sum(inverses) / 3))
        assert (result.status, failed(result)) == ("ng", ["R_s_i[1]"])


def test_the_verdict_turns_at_the_drift_limit():
    for relaxed, limit in ((None, 15), (True, 25)):
        for sign in (1, -1):
            assert drift([sign * limit], relaxed=relaxed).status == "ok"
            assert drift([sign * (limit + 0.001)], relaxed=relaxed).status == "ng"


def test_the_verdict_turns_at_a_stiffness_ratio_of_six_tenths_in_route_2_only():
    # Inverses of 1000 and 3000/7 give exactly 0.6.
    assert drift([3, 7]).status == "ok"
    assert failed(drift([7.001, 3])) == ["R_s_i[2]"]
    other = drift([3, 14], route2=False)
    assert (other.status, len(other.checks)) == ("ok", 2)
    assert says(other, "stiffness ratio", "not_checked")
    assert not says(drift([3, 7]), "stiffness ratio", "not_checked")
    assert says(other, "twists", "not_checked")
    assert says(other, "no basement")


def test_a_drift_remedy_passes():
    for drifts in ([12, -17.3], [8.2, 3.1]):
        for check, name, typed in remedies(drift(drifts)):
            assert name.startswith("delta_i[")
            deltas = [f"{delta} mm" for delta in drifts]
            deltas[-int(name[-2])] = typed
            assert check not in failed(drift(drifts, delta=deltas))


def test_what_drift_refuses():
    for drifts, heights in [
        ([0, 5], None),
        ([5], [3000, 3000]),
        ([5, 5], [3000]),
        ([5], [-3000]),
        ([], None),
    ]:
        with pytest.raises(calcdoc.InputError):
            drift(drifts, heights)


def test_eccentricity_by_hand_and_its_remedies():
    # The centre of stiffness is (2.5, 2). K_R = 4*2² + 2*4² + 6*2.5² + 2*7.5² = 198.
    result = eccentricity(CORNERS, 5, 3)
    assert (result["x_s"].m_as("m"), result["y_s"].m_as("m")) == approx((2.5, 2))
    assert result["K_R"].m_as("kN/mm*m**2") == approx(198)
    assert (result["R_ex"].m, result["R_ey"].m) == approx((1 / sqrt(33), 2.5 / sqrt(24.75)))
    assert failed(result) == ["R_ex", "R_ey"]
    assert says(result, "all the load")
    mended = {name: typed for _, name, typed in remedies(result)}
    assert eccentricity(CORNERS, 5, 3, **mended).status == "ok"


def test_eccentricity_is_the_same_mirrored_or_moved():
    for sx, sy, shift in ((1, 1, 0), (-1, 1, 0), (1, -1, 0), (-1, -1, 0), (1, 1, -500)):
        rows = [(sx * x + shift, sy * y + shift, k_x, k_y) for x, y, k_x, k_y in CORNERS]
        result = eccentricity(rows, sx * 3 + shift, sy * 1.75 + shift)
        assert result["R_ex"].m == approx(0.25 / sqrt(33))
        assert result["R_ey"].m == approx(0.5 / sqrt(24.75))


def test_the_verdict_turns_at_an_eccentricity_of_fifteen_hundredths():
    assert eccentricity(SQUARE, 0.75, -0.75).status == "ok"
    assert eccentricity(SQUARE, -0.75, 0.75).status == "ok"
    assert failed(eccentricity(SQUARE, 0, -0.7501)) == ["R_ex"]
    assert failed(eccentricity(SQUARE, -0.7501, 0)) == ["R_ey"]


def test_what_eccentricity_refuses():
    for rows in [
        [],
        [(0.1, 0.7, 3, 3)] * 3,
        [(0, 0, 1, 0), (0, 5, 1, 0)],
        [(0, 0, 0, 1), (5, 0, 0, 1)],
        [(0, 0.7, 3, 0), (5, 0.7, 7, 0), (0.1, 0, 0, 3), (0.1, 5, 0, 3)],  # all through one point
        [*SQUARE, (1, 1, -1, 1)],
    ]:
        with pytest.raises(calcdoc.InputError):
            eccentricity(rows)


def test_the_shape_factor_against_sepika():
    assert capacity(R_s=0.15, R_e=0.225)["F_es"].m == approx(2.1875, abs=0.00005)


def test_every_branch_of_the_shape_factor():
    for R_s, F_s in ((1.5, 1), (0.606, 1), (0.6, 1), (0.594, 1.01), (0.3, 1.5), (0.06, 1.9)):
        assert capacity(R_s=R_s)["Q_un"].m_as("kN") == approx(300 * F_s), R_s
    for R_e, F_e in ((0.147, 1), (0.15, 1), (0.153, 1.01), (0.297, 1.49), (0.3, 1.5), (0.303, 1.5)):
        assert capacity(R_e=R_e, R_s=0.48)["Q_un"].m_as("kN") == approx(360 * F_e), R_e


def test_the_verdict_turns_at_the_required_capacity():
    assert capacity().status == "unchecked"
    for Q_ud in ("1000 kN", "-1000 kN"):
        assert capacity(Q_ud=Q_ud, Q_u="300 kN").status == "ok"
        assert capacity(Q_ud=Q_ud, Q_u="299.99 kN").status == "ng"
    weak = {"R_s": 0.47, "R_e": 0.2, "Q_u": "100 kN"}
    for _, name, typed in remedies(capacity(**weak)):
        assert name != "D_s"
        assert capacity(**weak | {name: typed}).status == "ok"


def test_the_scope_of_the_required_capacity():
    result = capacity(D_s=0.25, Q_u="900 kN")
    assert result.status == "ok"
    assert says(result, "0.3 to 0.55")
    assert says(result, "at least 1.0")
    assert says(result, "brittle", "not_checked")
    assert capacity(D_s=0.249, Q_u="900 kN").status == "out_of_range"
    for changes in ({"D_s": None}, {"D_s": -0.3}, {"R_s": -1}, {"R_e": -0.3}, {"Q_u": "-400 kN"}):
        with pytest.raises(calcdoc.InputError):
            capacity(**changes)


def test_the_concrete_factor_of_the_walls():
    # The solution to the building officials' examination of 2021.
    assert walls(Fc="Fc24")["alpha"].m == approx(1.155, abs=0.0005)
    for Fc, square in ((17.9, 1), (18, 1), (18.18, 1.01), (35.82, 1.99), (36, 2), (36.1, 2)):
        assert walls(Fc=f"{Fc} N/mm2")["alpha"].m == approx(sqrt(square)), Fc


@pytest.mark.parametrize(
    ("route", "src", "wall", "column", "other", "share"),
    [
        ("1", False, 2.5, 0.7, 0.7, 1),
        ("1", True, 2.5, 1.0, 0.7, 1),
        ("2-1", False, 2.5, 0.7, 0.7, 0.75),
        ("2-1", True, 2.5, 1.0, 0.7, 0.75),
        ("2-2", False, 1.8, 1.8, 0, 1),
        ("2-2", True, 2.0, 2.0, 0, 1),
    ],
)
def test_the_walls_of_every_route(route, src, wall, column, other, share):
    given = {"route": route, "src": src, "Fc": "Fc24", "A_w2": "1.5 m2", "Z": 0.9, "A_i": 1.3}
    Q_a = sqrt(24 / 18) * (wall * 3 + column * 4 + other * 1.5) * 1000
    W = Q_a / (share * 0.9 * 1.3)
    result = walls(W=f"{W * 0.9999} kN", **given)
    assert (result.status, result["Q_a"].m_as("kN")) == ("ok", approx(Q_a))
    assert walls(W=f"{W * 1.0001} kN", **given).status == "ng"
    assert says(result, "at most 0.4")
    assert says(result, "go in A_w2") == (src and route != "2-2")
    assert says(result, "do not count") == (route == "2-2")
    assert says(result, "tied to SRC") == (src and route == "2-2")
    assert says(result, "design shear", "not_checked")
    assert says(result, "20 m", "not_checked") == (route == "1")
    assert says(result, "31 m", "not_checked") == (route != "1")


def test_a_wall_remedy_passes():
    assert walls(W="10300 kN").status == "ok"
    for weak in ({"W": "15000 kN"}, {"A_w": "0 m2", "A_c": "0 m2"}):
        for _, name, typed in remedies(walls(**weak)):
            assert walls(**weak | {name: typed}).status == "ok"


def test_the_scope_of_the_walls():
    assert walls(Z=0.7).status == "ok"
    assert walls(Z=0.69).status == "out_of_range"
    for changes in [
        {"route": None},
        {"route": "3"},
        {"A_i": 0.99},
        {"W": "-1 kN"},
        {"A_w": "-1 m2"},
        {"A_c": "-1 m2"},
        {"A_w2": "-1 m2"},
    ]:
        with pytest.raises(calcdoc.InputError):
            walls(**changes)
