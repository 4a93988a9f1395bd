"""The validation report says what it finds."""

import pytest
from lib_support import VALIDATION

import calcdoc


@pytest.fixture(scope="module")
def report():
    return calcdoc.load(VALIDATION / "validation.toml")


def test_it_reads_cleanly_and_only_the_split_columns_fail(report):
    assert report.warnings == ()
    judged = {
        key: calc.status for key, calc in report.items() if calc.status not in ("unchecked", "ok")
    }
    assert judged == {f"V{table}-{row}": "ng" for table in (1, 2) for row in range(1, 10)}


@pytest.mark.parametrize(
    ("section", "n", "in_paper"),
    [("A1", 40, 2.21), ("B1", 14, 2.50), ("C1", 12, 2.23), ("D1", 7, 2.71)],
)
def test_its_mean_of_test_over_design_is_okadas(report, section, n, in_paper):
    found = {(row["section"], row["name"]): row for row in report.trace["statistics"]}
    row = found[section, "f_vuk"]
    assert (row["n"], row["mean"]) == (n, pytest.approx(in_paper, rel=0.01))


@pytest.mark.parametrize("key", ["S1", "S2", "P-1", "P-2", "K-1"])
def test_its_connectors_agree_to_the_printed_digit(report, key):
    compared = report[key].trace["compare"]
    assert compared
    for row in compared:
        assert row["ours"]["value"] == pytest.approx(row["theirs"]["value"], abs=0.05)


def test_its_japanese_methods_agree_with_the_published_values(report):
    """To 0.3 %: the sources round to three digits, and some work on from rounded factors."""
    ratios = [x["ratio"] for key in report if key[0] == "N" for x in report[key].trace["compare"]]
    assert len(ratios) == 42
    assert ratios == pytest.approx([1] * 42, rel=0.003)
