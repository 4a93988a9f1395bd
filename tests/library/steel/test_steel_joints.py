"""Bolts and welds, against Order Arts. 68, 92 and 92-2 and Notifications 2464 and 2466."""

from math import pi, sqrt

from lib_support import plain
from member_support import Case, failing
from pytest import approx

BOLTS = Case("steel.bolt-friction", grade="F10T", d=20, n=4, m=1, term="long")
FILLET = Case("steel.weld", type="fillet", steel="SS400", term="long", l=200, n=2, S=6)
BUTT = Case("steel.weld", type="butt", steel="SS400", term="long", l=200, t=12, action="normal")
SHANKS = 4 * pi * 100
SHEAR = 235 / (1.5 * sqrt(3))


def test_one_bolt_as_printed():
    result = BOLTS(n=1)  # 高力ボルト協会: F10T M20, long term.
    assert plain(result, "Q_a") == approx(47_100, abs=50)
    assert plain(result, "T_a") == approx(97_400, abs=50)


def test_every_grade_term_and_face():
    for grade, T_0, f_t in (("F8T", 400, 250), ("F10T", 500, 310), ("F11T", 535, 330)):
        for term, k in (("long", 1), ("short", 1.5)):
            for m, factor in ((1, 0.3), (2, 0.6)):
                case, Q_a = BOLTS.but(grade=grade, term=term, m=m), k * factor * T_0 * SHANKS
                case.gives(T_0=T_0, f_t=k * f_t, T_a=k * f_t * SHANKS, Q_a=Q_a)
                case.but(T=200 * SHANKS).gives(Q_a=Q_a * (1 - 200 / T_0))


def test_bolts_turn_at_their_capacity():
    BOLTS.turns("Q", 150 * SHANKS, signed=True)
    BOLTS.but(T=250 * SHANKS).turns("Q", 75 * SHANKS, signed=True)
    BOLTS.turns("T", 310 * SHANKS)
    assert BOLTS().status == "unchecked"


def test_compression_earns_no_friction_and_tension_can_use_it_up():
    BOLTS.but(Q=1e4).bounded({"T": 0}, {"T": -1})
    assert plain(BOLTS(T=-1e5), "Q_a") <= 150 * SHANKS
    result = BOLTS(T=510 * SHANKS, Q=1)
    assert (plain(result, "Q_a"), failing(result)) == (0, ["Q", "sigma_t"])


def test_pitch_and_holes():
    assert [BOLTS(pitch=pitch).status for pitch in (50, 49.9)] == ["ok", "ng"]
    for d, hole in ((20, 22), (26.9, 28.9), (27, 30), (30, 33)):
        assert [BOLTS(d=d, hole=hole + more).status for more in (0, 0.1)] == ["ok", "ng"], d
    assert BOLTS.says("assumption", "no harm", d=27, hole=29.1)
    assert not BOLTS.says("assumption", "no harm", d=27, hole=29)


def test_refusals():
    for key, value in (("m", 3), ("m", 1.5), ("m", 0), ("n", 2.5), ("hole", 19.9), ("term", None)):
        BOLTS.refuses(key, **{key: value})
    for key, value in (("l", 12), ("S", None), ("S", -6), ("n", 1.5), ("F", 400), ("term", None)):
        FILLET.refuses(key, **{key: value})
    for key in ("t", "action"):
        BUTT.refuses(key, **{key: None})


def test_allowable_stresses_of_welds():
    for term, k in (("long", 1), ("short", 1.5)):
        FILLET.but(term=term).gives(a=4.2, l_e=188, P_a=k * 2 * 4.2 * 188 * SHEAR)
        FILLET.but(term=term, action="normal").gives(f_w=k * SHEAR)
        BUTT.but(term=term).gives(P_a=k * 2400 * 235 / 1.5)
        BUTT.but(term=term, action="shear").gives(P_a=k * 2400 * SHEAR)


def test_two_fillets_that_match_a_plate():
    # sasst.jp: S = 1.24 t, over the same effective length.
    per_size = plain(FILLET(l=212), "P_a") / 6
    assert plain(BUTT(), "P_a") / 12 / per_size == approx(1.24, abs=0.005)


def test_standard_strength_of_welds():
    for grades, strengths in (
        ("SS400 SM400 SN400 STK400 STKR400 STKN400 SSC400", (235, 215, 215, 215)),
        ("SM490 SM490Y SN490 STK490 STKR490 STKN490", (325, 295, 295, 295)),
        ("SM520", (355, 335, 335, 325)),
    ):
        for steel in grades.split():
            FILLET.but(steel=steel).gives(F=strengths[0])
            for t, F in zip((40, 40.1, 75, 75.1), strengths, strict=True):
                BUTT.but(steel=steel, t=t).gives(F=F)
    FILLET.but(steel="other", F=295).gives(f_w=295 / 1.5 / sqrt(3))


def test_welds_turn_at_their_capacity():
    FILLET.turns("P", 2 * 4.2 * 188 * SHEAR, signed=True)
    BUTT.turns("P", 2400 * 235 / 1.5, signed=True)


def test_limits_of_welds():
    fillet, butt = FILLET.but(P=1e3), BUTT.but(P=1e3)
    for steel in ("SS490", "SS540"):
        assert fillet(steel=steel).status == butt(steel=steel).status == "out_of_range"
    butt.bounded({"t": 100}, {"t": 100.1})
    for t, S in ((3, 4.5), (4, 6), (5, 6), (6, 6), (6.5, 6.5), (12, 12)):
        fillet.but(t=t).bounded({"S": S}, {"S": S + 0.01})
    for S, length in ((3, 46), (4, 48), (6, 72)):
        fillet.but(S=S).bounded({"l": length}, {"l": length - 0.1})


def test_notes():
    for case, kind, words, hidden in (
        (BOLTS, "not_checked", "no Q is", {"Q": 1e4}),
        (FILLET, "not_checked", "greatest size", {"t": 9}),
        (FILLET, "assumption", "at most 40 mm", {"t": 9}),
        (FILLET, "not_checked", "least size", BUTT.inputs),
        (BUTT, "assumption", "fully penetrated", FILLET.inputs),
    ):
        assert case.says(kind, words), words
        assert not case.says(kind, words, **hidden), words
    assert BOLTS.says("not_checked", "prying")
    assert BUTT.says("not_checked", "plates")


def test_remedies_pass():
    for changes in ({"Q": -2e5}, {"T": 4e5}, {"pitch": 45}, {"hole": 23}):
        BOLTS.remedies_pass(**changes)
    FILLET.remedies_pass(P=-2e5, t=7)
    BUTT.remedies_pass(P=4e5)
