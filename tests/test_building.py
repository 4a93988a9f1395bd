"""The example building, as a whole book."""

import io
import re
import zipfile

import pytest
from support import EXAMPLES, assert_recomputes, squeezed

import calcdoc

FILES = {path.name: path.read_bytes() for path in (EXAMPLES / "building").iterdir()}


def building(old=b"", new=b""):
    files = FILES | {"dead.calc": FILES["dead.calc"].replace(old, new)}
    return calcdoc.loads(files["building.toml"], name="building.toml", files=files)


@pytest.fixture(scope="module")
def book():
    return building()


def test_it_is_ok_and_every_line_recomputes(book):
    assert (book.status, book.warnings) == ("ok", ())
    for entry in book.trace["calcs"]:
        assert_recomputes(entry)


def test_its_base_shear_by_separate_arithmetic(book):
    walls = 2 * (12 + 8) * 1.0 + 6 * 1.7
    weight = 96 * (2 * (5.0 + 0.8) + (4.5 + 0.6)) + walls * (10.8 - 3.8 / 2) + 30
    assert book["EQ"]["Q_1"].m_as("kN") == pytest.approx(0.2 * weight)


def test_a_changed_floor_load_reaches_the_seismic_weight_and_not_the_member_forces(book):
    heavier = building(b"Partitions           | 0.3", b"Partitions           | 0.8")
    added = (heavier["EQ"]["Q_1"] - book["EQ"]["Q_1"]).m_as("kN")
    assert added == pytest.approx(0.2 * 2 * 96 * 0.5)
    assert heavier["2G1-E/長期"]["M"] == book["2G1-E/長期"]["M"]


def test_it_is_resubmitted_with_its_analysis_bound_in_and_goes_to_word(book):
    first = book.render("pdf", engine="plutoprint")
    assert "応力は変わらない" in squeezed(first)
    revised = building(b"t = 150 mm", b"t = 160 mm")
    outcome = calcdoc.audit_pdf(revised.render("pdf", engine="plutoprint", since=first))
    assert (outcome.findings, len(outcome.bound), revised.warnings) == ((), 3, ())
    assert outcome.changes > 100
    xml = zipfile.ZipFile(io.BytesIO(revised.render("docx", since=first))).read("word/document.xml")
    targets = set(re.findall(rb"(?:REF |w:anchor=.)(_Ref\d+)", xml))
    assert len(targets) > 100 and targets <= set(re.findall(rb'w:name="(_Ref\d+)"', xml))
