"""Slabs and the detailing of columns, against Order Arts. 77 and 77-2 and an outside report."""

from member_support import OVER, UNDER, Case, failing
from pytest import approx

BARE = Case("rc.slab", l_x=4000, l_y=6000, t=150, d_x=110, d_y=100, w=7, w_p=3, rebar="SD295")
PLACES = ("x1", "x2", "y1", "y2")
SLAB = BARE.but(**{f"bars_{place}": "D13@200" for place in PLACES})
COLUMN = Case(
    "rc.column-detailing", b=600, D=600, h=3000, bars="12-D22", hoops="2-D10", s_end=100, s_mid=100
)
SHARE = 6**4 / (4**4 + 6**4)
# Moment per unit of w, in m2, and the lever arm in mm.
MOMENTS = {
    "x1": (-SHARE * 16 / 12, 96.25),
    "x2": (SHARE * 16 / 18, 96.25),
    "y1": (-16 / 24, 87.5),
    "y2": (16 / 36, 87.5),
}


def test_slab_as_published():
    # A らくわく report of a foundation slab, 2015, which is good to 1 in its last digit.
    result = BARE(l_x=3640, l_y=4550, w=8.634, d_x=90, d_y=90)
    assert result["w_x"].m_as("N/m**2") == approx(6125, abs=1)
    for place, M in zip(PLACES, (-6763, 4509, -4766, 3178), strict=True):
        assert result[f"M_{place}"].m_as("N") == approx(M, abs=1)
    assert result["a_req_x1"].m_as("mm**2/m") == approx(440, abs=1)
    assert result["a_req_y1"].m_as("mm**2/m") == approx(310, abs=1)


def test_steel_required_for_every_grade():
    for rebar, f_t in (("SD295", 195), ("SD345", 215), ("SD390", 215), ("SD490", 215)):
        for place, (M, j) in MOMENTS.items():
            expected = {f"M_{place}": 7000 * M, f"a_req_{place}": 7000 * abs(M) / (f_t * j)}
            BARE.but(rebar=rebar).gives(**expected)
    SLAB.but(bars_x1="D10D13@200").gives(a_x1=(71.33 + 126.7) / 400)


def test_each_place_turns_at_its_own_bars():
    strong = SLAB.but(**{f"bars_{place}": "D16@100" for place in PLACES})
    for place, (M, j) in MOMENTS.items():
        case, w = strong.but(**{f"bars_{place}": "D10@200"}), 71.33 / 200 * 195 * j / abs(M) / 1000
        case = case.but(w_p=1)
        assert failing(case(w=w * UNDER)) == []
        assert failing(case(w=w * OVER)) == [f"a_req_{place}"]


def test_least_steel_of_a_slab_is_the_lighter_layer():
    for place in PLACES:
        case = SLAB.but(w=5.5, w_p=1, **{f"bars_{place}": "D10@200"})
        assert failing(case(t=178.3)) == []
        assert failing(case(t=178.4)) == [f"p_{place[0]}"]


def test_spacing_of_slab_bars():
    thin = SLAB.but(l_x=1500, l_y=1500, t=90, d_x=60, d_y=50)
    for case, short, long in ((SLAB, 200, 300), (thin, 200, 270)):
        for place in PLACES:
            most, way = short if "x" in place else long, place[0]
            assert failing(case(**{f"bars_{place}": f"D13@{most}"})) == []
            result = case(**{f"bars_{place}": f"D13@{most + 1}"})
            assert failing(result) == [f"max(s_{way}1, s_{way}2)"]
    for t, broken in ((66.7, False), (66.6, True)):
        assert ("max(s_x1, s_x2)" in failing(thin(t=t))) == broken


def test_thickness_of_a_slab():
    BARE.turns("t", 0.02 * 0.8 / 0.9 * 1.7 * 4000, rising=False)
    square = BARE.but(d_x=50, d_y=40, w_p=0)
    square.but(l_x=2000, l_y=2000).turns("t", 80, rising=False)
    square.but(l_x=4000, l_y=4000).gives(t_req=0.015 * 1.4 * 4000)
    square.but(l_x=4000, l_y=4000).turns("t", 100, rising=False)


def test_notes_of_a_slab():
    # Notification 1459 exempts only t/l_x > 1/30.
    assert BARE.says("not_checked", "1459", l_x=4500)
    assert not BARE.says("not_checked", "1459", l_x=4499)
    assert BARE.says("not_checked", "The bars") and not SLAB.says("not_checked", "The bars")
    assert SLAB.says("assumption", "0.2 %") and not BARE.says("assumption", "0.2 %")
    assert SLAB.says("not_checked", "Shear") and SLAB.says("assumption", "four edges")


def test_refusals():
    for key, value in (("l_x", 6001), ("d_x", 150), ("w_p", 7.1), ("w_p", -1), ("w", -7)):
        SLAB.refuses(key, **{key: value})
    for place in PLACES:
        for bars in ("D29@200", "D10D29@200", None):
            SLAB.refuses(f"bars_{place}", **{f"bars_{place}": bars})
    for key, value in (("bars", "200-D22"), ("hoops", "63-D10"), ("s_end", 9), ("h", -3000)):
        COLUMN.refuses(key, **{key: value})


def test_bars_that_do_not_fit_are_refused():
    SLAB.refuses("bars_x1", bars_x1="D13@10")


def test_legs_that_do_not_fit_are_refused():
    COLUMN.refuses("hoops_D", hoops_D="90-D13")


def test_ratios_of_a_column():
    COLUMN.gives(p_g=12 * 387.1 / 360_000, pw_b=142.66 / 60_000, pw_D=142.66 / 60_000, l_end=1200)
    oblong = COLUMN.but(b=400, D=800, hoops_D="3-D13", s_end=80, s_mid=120)
    oblong.gives(pw_b=142.66 / 48_000, pw_D=380.1 / 96_000, l_end=800, d_w=9.53)
    oblong.but(hoops="2-D16", s_end=100, s_mid=90).gives(pw_b=397.2 / 40_000, d_w=12.7)


def test_each_item_of_order_77():
    close = COLUMN.but(hoops="2-D13")
    small = COLUMN.but(b=150, D=150, h=2000, bars="4-D10")
    for case, name, sound, broken, names in (
        (COLUMN, "bars", "4-D41", "3-D41", ["n"]),
        (close, "s_mid", 150, 150.1, ["s_mid"]),
        (close, "s_end", 100, 100.1, ["s_end"]),
        (small, "s_mid", 142.9, 143, ["s_mid"]),  # 15 x 9.53
        (small.but(bars="6-D6", s_mid=90), "s_end", 95.2, 95.3, ["s_end"]),  # 15 x 6.35
        (COLUMN, "s_mid", 118.8, 118.9, ["pw_b", "pw_D"]),
        (COLUMN, "b", 713, 714, ["pw_b"]),
        (COLUMN, "D", 713, 714, ["pw_D"]),
        (close.but(b=400, D=800), "h", 6000, 6001, ["min(b, D)"]),
        (close.but(b=800, D=400), "h", 6000, 6001, ["min(b, D)"]),
        (close, "D", 967, 968, ["p_g"]),
    ):
        assert case(**{name: sound}).status == "ok", (name, sound)
        assert failing(case(**{name: broken})) == names, (name, broken)
    assert small(hoops="2-D6").status == "ok"  # No thinner bar can be written.
    assert COLUMN.says("not_checked", "strength") and COLUMN.says("note", "item 5")


def test_remedies_pass():
    for changes in ({"bars_x1": "D10@200"}, {"bars_x1": "D13@250"}, {"t": 118}, {"t": 180}):
        SLAB.but(bars_y2="D10@200").remedies_pass(**changes)
    for changes in ({"b": 720}, {"bars": "8-D19"}, {"h": 9500}):
        COLUMN.remedies_pass(**changes)
