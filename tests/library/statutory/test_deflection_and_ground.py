"""Notification 1459 of 2000, Art. 93 of the Order, and Notification 1113 of 2001."""

from itertools import pairwise, product

import pytest
from lib_support import notes
from pytest import approx

import calcdoc

# Span over depth at which the exemption ends, and the factor for long-term deformation.
MEMBERS = {
    "timber-beam": (12, 2),
    "steel-beam": (15, 1),
    "deck": (25, 1.5),
    "rc-slab": (30, 16),
    "rc-cantilever-slab": (10, 16),
    "rc-beam": (10, 8),
    "src-beam": (12, 4),
    "aluminium-beam": (10, 1),
    "alc-slab": (25, 1.6),
}
BEAM = {"support": "simple", "w": "2 N/mm", "E": "205000 N/mm2", "I": "8e6 mm4"}
SOILS = {
    "rock": 1000,
    "cemented-sand": 500,
    "hardpan": 300,
    "dense-gravel": 300,
    "dense-sand": 200,
    "sand": 50,
    "hard-clay": 100,
    "clay": 20,
    "hard-loam": 100,
    "loam": 50,
}
# phi, N_c, N_gamma, N_q
FACTORS = (
    (0, 5.1, 0, 1.0),
    (5, 6.5, 0.1, 1.6),
    (10, 8.3, 0.4, 2.5),
    (15, 11.0, 1.1, 3.9),
    (20, 14.8, 2.9, 6.4),
    (25, 20.7, 6.8, 10.7),
    (28, 25.8, 11.2, 14.7),
    (32, 35.5, 22.0, 23.2),
    (36, 50.6, 44.4, 37.8),
    (40, 75.3, 93.7, 64.2),
)


def deflection(**changes):
    given = {"member": "steel-beam", "l": "3000 mm", "D": "100 mm"}
    return calcdoc.run("member.deflection", given | changes)


def ground(**given):
    return calcdoc.run("ground.bearing", {"term": "long"} | given)


def footing(**changes):
    soil = {"c": "10 kN/m2", "phi": "20°", "gamma_1": "8 kN/m3", "gamma_2": "17 kN/m3"}
    return ground(**{"basis": "formula", "B": "2 m", "L": "4 m", "D_f": "1.5 m"} | soil | changes)


def sounding(readings, **more):
    return ground(basis="sws", N_sw=[str(reading) for reading in readings], **more)


def says(result, words, kind="note"):
    return any(words in note for note in notes(result, kind))


def q_a(result):
    return result["q_a"].m_as("kN/m**2")


def assert_remedies_pass(run, given):
    (check,) = run(**given).trace["checks"]
    assert check["would_pass"]
    for way in check["would_pass"]:
        assert run(**given | {way["name"]: way["typed"]}).status == "ok", way


def test_elastic_deflections():
    assert deflection(**BEAM)["delta"].m_as("mm") == approx(1.286, abs=0.0005)  # SEPIKA
    for (support, factor), w in product((("simple", 5 / 384), ("cantilever", 1 / 8)), (1, -1)):
        result = deflection(**BEAM | {"support": support, "w": f"{w} kN/m"})
        delta = factor * 3000**4 / (205000 * 8e6)
        assert result.checks[0].ratio == approx(delta / 12)
        assert says(result, "uniform", "assumption")


def test_every_member_on_both_sides_of_its_exemption_and_its_limit():
    for member, (slenderness, k) in MEMBERS.items():
        span = 134 * slenderness
        most = span / 250 / k
        given = {"member": member, "l": f"{span / 1000} m", "D": "134 mm"}
        result = deflection(delta=f"{most} mm", **given)
        assert (result.status, result.checks[0].ratio) == ("ok", approx(1)), member
        assert not says(result, "deep enough")  # equality is not exempt
        assert says(result, "Vibration", "not_checked")
        assert deflection(delta=f"{-1.0001 * most} mm", **given).status == "ng", member
        with pytest.raises(calcdoc.InputError):
            deflection(**given)
        for delta, over in ((None, False), (f"{most} mm", False), (f"{-1.001 * most} mm", True)):
            result = deflection(**given | {"D": "134.01 mm", "delta": delta})
            assert (result.status, says(result, "deep enough")) == ("ok", True), member
            assert says(result, "exceeds 1/250") == over


def test_a_deflection_remedy_passes():
    assert_remedies_pass(deflection, {"delta": "-13 mm"})
    assert_remedies_pass(deflection, BEAM | {"w": "-30 kN/m"})


def test_what_deflection_refuses():
    for changes in [
        BEAM | {"delta": "1 mm"},
        BEAM | {"support": None},
        BEAM | {"I": None},
        BEAM | {"E": "-205000 N/mm2"},
        BEAM | {"member": "rc-slab", "support": "cantilever"},
        BEAM | {"member": "rc-cantilever-slab"},
        BEAM | {"l": "-3 m"},
        BEAM | {"member": None},
    ]:
        with pytest.raises(calcdoc.InputError):
            deflection(**changes)


@pytest.mark.parametrize("member", ["deck", "alc-slab"])
def test_a_cantilever_is_not_exempt_as_a_panel_between_supports(member):
    # For these two the notice's l_x is the distance between supports, which a cantilever lacks.
    given = BEAM | {"member": member, "support": "cantilever", "D": "125 mm", "w": "20 kN/m"}
    try:
        status = deflection(**given).status
    except calcdoc.InputError:
        status = "refused"
    assert status != "ok"


def test_every_soil_in_the_table():
    for (soil, long), (term, times) in product(SOILS.items(), (("long", 1), ("short", 2))):
        result = ground(basis="table", soil=soil, term=term, sigma=f"{long * times} kN/m2")
        assert (result.status, q_a(result)) == ("ok", approx(long * times)), soil


def test_every_bearing_factor_and_between_them():
    between = [[0.75 * a + 0.25 * b for a, b in zip(*p, strict=True)] for p in pairwise(FACTORS)]
    beyond = [(phi, *FACTORS[-1][1:]) for phi in (40.1, 60)]
    for phi, N_c, N_g, N_q in (*FACTORS, *between, *beyond):
        result = footing(phi=f"{phi}°")
        assert [result[name].m for name in ("N_c", "N_g", "N_q")] == approx([N_c, N_g, N_q]), phi
        assert q_a(result) == approx((1.1 * 10 * N_c + 0.4 * 8 * 2 * N_g + 17 * 1.5 * N_q) / 3)


def test_the_shape_of_a_footing():
    for changes, alpha, beta in [
        ({"L": "2 m"}, 1.2, 0.3),
        ({"L": "20 m"}, 1.02, 0.48),
        ({"L": None, "circular": True}, 1.2, 0.3),
    ]:
        expected = (alpha * 10 * 14.8 + beta * 8 * 2 * 2.9 + 17 * 1.5 * 6.4) / 3
        assert q_a(footing(**changes)) == approx(expected)


def test_an_inclined_load_either_way():
    for theta, (term, share) in product(
        (0, 8, -8, 19.9, 20, 20.1, -45), (("long", 1 / 3), ("short", 2 / 3))
    ):
        angle = min(abs(theta), 20)
        i_c, i_g = (1 - angle / 90) ** 2, (1 - angle / 20) ** 2
        expected = i_c * (1.1 * 10 * 14.8 + 17 * 1.5 * 6.4) + i_g * 0.4 * 8 * 2 * 2.9
        assert q_a(footing(theta=f"{theta}°", term=term)) == approx(share * expected), theta
    assert q_a(footing(phi="0°", theta="10°")) == approx((1.1 * 10 * 5.1 + 17 * 1.5) / 3)


def test_a_sounding():
    readings = (16, 4, 12, 12, 12, 12, 16, 12)
    assert q_a(sounding(readings)) == approx(37.2, abs=0.05)  # hng.ne.jp
    assert q_a(sounding(readings, term="short")) == approx(74.4)
    # Each reading is capped, and not the mean.
    for high, counted in ((149, 149), (150, 150), (151, 150), (900, 150)):
        assert q_a(sounding([10] * 7 + [high])) == approx(30 + 0.6 * (70 + counted) / 8)


def test_a_layer_that_sinks_without_turning_is_out_of_range():
    for place in range(8):
        readings = [0 if i == place else 40 for i in range(8)]
        assert sounding(readings, sigma="20 kN/m2").status == "out_of_range"
    assert sounding(readings, sigma="20 kN/m2", settlement_checked=True).status == "ok"
    assert sounding([1] * 8, sigma="20 kN/m2").status == "ok"


def test_the_verdict_turns_at_the_allowable_bearing_stress():
    clay = {"basis": "table", "soil": "clay"}
    for sigma, status in ((0, "ok"), (20, "ok"), (20.001, "ng"), (-1, "out_of_range")):
        assert ground(sigma=f"{sigma} kN/m2", **clay).status == status
    assert ground(sigma="-100 kN/m2", **clay).status in ("ng", "out_of_range")
    assert ground(**clay).status == "unchecked"
    assert footing(c="0 kN/m2", phi="0°", D_f="0 m", sigma="1 kN/m2").status == "ng"
    assert_remedies_pass(footing, {"sigma": "150 kN/m2"})
    assert_remedies_pass(ground, clay | {"sigma": "50 kN/m2"})


def test_the_notes_of_each_basis():
    results = (ground(basis="table", soil="rock"), footing(), sounding([10] * 8))
    for words, kind, expected in [
        ("Settlement, sliding", "not_checked", [True, True, True]),
        ("may liquefy", "note", [False, True, True]),
        ("submerged", "note", [False, True, False]),
        ("500 N", "note", [False, False, True]),
    ]:
        assert [says(result, words, kind) for result in results] == expected, words


def test_what_the_ground_refuses():
    for changes in [
        {"term": None},
        {"term": "short"},  # with no theta
        {"basis": "table"},
        {"basis": "sws"},
        {"B": "4.01 m"},
        {"L": None},
        {"phi": "90°"},
        {"phi": "-1°"},
        {"c": "-1 kN/m2"},
        {"D_f": "-1 m"},
        {"gamma_1": "-8 kN/m3"},
    ]:
        with pytest.raises(calcdoc.InputError):
            footing(**changes)
    for readings in ([10] * 7, [10] * 9, [-1] + [10] * 7):
        with pytest.raises(calcdoc.InputError):
            sounding(readings, settlement_checked=True)
