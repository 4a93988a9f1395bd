"""A value is understood whole, or refused: no clean-up makes another number of it."""

import unicodedata

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import calc, fault, joint, own, section

import calcdoc

Q = pint.get_application_registry().Quantity


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((f"25 {unit}", "25 kN*m") for unit in ("kN-m", "kN.m", "KN-M", "KNM", "ｋＮーｍ")),
        *((f"2 {unit}", "2 kip*ft") for unit in ("kip-ft", "ft-kips", "Kip-ft", "k-ft", "kip-ft.")),
        ("3 in.", "3 inch"), ("3 in.^2", "3 inch**2"), ("3 in.-lb", "3 inch*lbf"), ("3 lb/in.", "3 lbf/inch"),
        ("40 psf", "40 lbf/ft**2"), ("2 ksf", "2 kip/ft**2"), ("50 plf", "50 lbf/ft"), ("1.2 klf", "1.2 kip/ft"),
        ("150 pcf", "150 lbf/ft**3"), ("500 lb", "500 lbf"), ("5 Kip", "5 kip"), ("200 gal", "2 m/s**2"),
        ("400 MM", "400 mm"), ("24 N/MM2", "24 MPa"), ("24 MPA", "24 MPa"), ("3 mm-1", "3/mm"), ("2 kg*m2", "2 kg*m**2"),
        ("500 g", "0.5 kg"), ("2.3 g/cm3", "2300 kg/m**3"),
        ("12 ft 6 in", "150 inch"), ("12'-6\"", "150 inch"), ("-1 ft 6 1/2 in.", "-18.5 inch"), ("6\"", "6 inch"), ("12'", "12 ft"),
        ("1 1/2 in", "1.5 inch"), ("1-1/2 in", "1.5 inch"), ("1½ in", "1.5 inch"), ("-1 1/2 in", "-1.5 inch"), ("3/4 in", "0.75 inch"),
        ("1/50", "0.02"), ("250/300", "250/300"), ("2/3 m", "2/3*m"), ("235/1.5 MPa", "235/1.5*MPa"), ("1/200 rad", "0.005"),
        ("６００。５", "600.5"), ("１、２００", "1200"), ("ー０．５", "-0.5"), ("10³ mm", "1 m"), ("30º", "30 deg"), ("1200 mm", "1.2 m"),
    ],
)  # fmt: skip
def test_what_engineers_type(typed, meant):
    assert (own({"x": typed}, "y = x")["x"] / Q(meant)).to("").magnitude == pytest.approx(1)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("250/300 kN", "fraction or two values"), ("100/200 mm", "two values"), ("9/12 mm", "two values"), ("6/8 in", "two values"), ("30/45°", "two values"),
        ("8①", "mark"), ("8₁", "mark"), ("8 m②", "mark"), ("Fc24①", "mark"), ("8¹", "not a number"), ("１、５", "not a number"),
        ("5 mPa", "unknown unit"), ("5 Mm", "unknown unit"), ("0.3 g", "gravity"), ("2 kgm2", "kg*m2"), ("240 kgcm2", "kgf/m2"),
        ("1 ft 14 in", "not a number"), ("Fc210", "kgf/cm2"),
    ],
)  # fmt: skip
def test_what_has_two_readings_is_refused(typed, words):
    assert words in fault(calc(given={"x": typed}, steps=["y = x"]))


@pytest.mark.parametrize(
    ("header", "cell", "value"),
    [
        ("x [kN]", "250/300", None),
        ("x [mm]", "1/2", None),
        ("x [in]", "3/4", 0.75),
        ("x [rad]", "1/50", 0.02),
    ],
)
def test_a_fraction_under_a_unit(header, cell, value):
    files = {"t.csv": f"id,{header}\nA,{cell}\n".encode()}
    report = calcdoc.loads(calc(table="t.csv", steps=["y = x"]), files=files, partial=True)
    if value is None:
        assert "two values" in report.faults[0].message()
    else:
        assert report["A"]["x"].to(header[3:-1]).magnitude == pytest.approx(value)


NUMERALS = [
    c for c in map(chr, range(0xA0, 0x3400)) if unicodedata.normalize("NFKC", c)[0].isdigit()
]


@given(st.integers(1, 999), st.sampled_from(NUMERALS), st.booleans())
def test_no_sign_beside_a_number_becomes_one_of_its_digits(number, sign, after):
    typed = f"{number}{sign}" if after else f"{sign}{number}"
    for parts in ({"given": {"y": typed}, "steps": ["x = y"]}, {"steps": [f"x = {typed}"]}):
        report = calcdoc.loads(calc(id="X", **parts), partial=True)
        if "X" in report:  # a power, or so many and a half
            size = unicodedata.numeric(sign)
            assert report["X"]["x"].magnitude == pytest.approx(
                number**size if size.is_integer() else number + size
            )


def test_a_backslash_in_a_label_stays_and_is_explained():
    report = calcdoc.loads(joint() + 'name = "\\tau, \\rho and \\nu"\nnote = "one\\ntwo \\\\rho"\n')
    assert (report["J1"].trace["name"]["en"], report["J1"].trace["note"]["en"]) == (
        "\\tau, \\rho and \\nu",
        "one\ntwo \\rho",
    )
    assert [
        "escape" in w.message() and "'…'" in w.message() and w.place.line for w in report.warnings
    ] == [11]


@pytest.mark.parametrize(
    "path", ["data\\beams.csv", "data\\table.csv", "data\\slabs.csv", "C:\\Users\\a.csv"]
)
def test_a_backslash_in_a_path_is_explained(cli, tmp_path, path):
    (tmp_path / "a.toml").write_text(calc(method="connector.stud") + f'table = "{path}"\n')
    outcome = cli("run", "a.toml")
    assert outcome.status == 2 and "escape" in outcome.err and "'…'" in outcome.err
    assert path in outcome.err


@pytest.mark.parametrize(("stored", "named"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_a_name_that_macos_stored_decomposed_is_found(tmp_path, stored, named):
    name, data = unicodedata.normalize(stored, "ガセット.csv"), b"t [mm]\n9\n"
    (tmp_path / name).write_bytes(data)
    text = calc(id="G", table=unicodedata.normalize(named, name), steps=["x = 2*t"])
    (tmp_path / "a.toml").write_text(text, "utf-8")
    for report in (calcdoc.load(tmp_path / "a.toml"), calcdoc.loads(text, files={name: data})):
        assert report["G-1"]["x"].magnitude == 18


@pytest.mark.parametrize("declared", ["m", {"unit": "m", "label": "Height"}])
def test_own_steps_and_an_own_method_share_a_default(declared):
    method = section("[[method]]", id="office.wall", inputs={"H": declared}, steps=["a = 2*H"])
    text = (
        section("[defaults]", H="3 m")
        + method
        + calc(id="A", method="office.wall")
        + calc(id="B", steps=["a = 3*H"])
    )
    assert [result["a"].to("m").magnitude for result in calcdoc.loads(text).values()] == [6, 9]
