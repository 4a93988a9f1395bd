"""A sheet that is wrong, too large, or saved by Notepad."""

import random
import re
import unicodedata

import pytest
from support import EXAMPLES, fault, faults

import calcdoc

SHEETS = EXAMPLES / "sheets"


@pytest.mark.parametrize(
    ("line", "column", "words"),
    [
        ("x = a + bb", 9, 'unknown name "bb"'), ("x = a +* 2", 8, "a number, a name"), ("x = a + 2", 1, "differ in dimension"),
        ("x = 2*t + 20 t", 11, "20[t]"), ("x = 1 m*t", 5, "in brackets"), ("x = round(a/t, 2)", 5, "round(x, 0.01)"), ("x = floor(a)", 1, "multiple"),
        ("x = log(a/t)", 5, "log10 or ln"), ("x = ATAN2(a, t)", 5, "x first"), ("a = 3 m", 1, "already defined on line 1"),
        ("x = a | Label | colour: red", 17, '"colour:"'), ("x = a | digits: many", 9, "whole number"), ("x = |a|", 4, "a number"),
        ("x = a -> kN", 1, "cannot be shown"), ("x = a -> furlong", 10, "unknown unit"), ("x = 3 furlong", 5, "unknown unit"),
        ("x = 250/300 kN", 5, "two values"), ("x = ? kN", 1, "missing"), ("just words", 1, "start words with"), ("end", 1, "closes nothing"),
        ("check a", 8, "a comparison"), ("check a == t", 1, "not one check"), ("f(x) = f(x) + 1", 8, "calls itself"), ("x = (a + t", 11, '")"'),
        ("> {zz} is it", 4, "zz"), ("![a](none.png)", 1, "none.png"), ("total a", 1, "inside rows"), ("#### deep", 1, "heading"),
        ("ｘ　＝　ａ　×　ｂｂ", 9, "bb"), ("x = later\nlater = 1", 5, "not defined at this line"), ("if a > t\nx = 1", 1, "never closed"),
        ("x = __import__('os')", 5, "cannot stand here"), ("use J = joint.okda\nend", 9, "joint.okada"), ("require a < t | Too wide", 1, "Too wide"),
        ("rows r for i from 1 to 20000\nend", 1, "10,000"), ("rows r for i from 2 to 1\nend", 1, "must rise"),
        ("rows r for i from 1 to 1000\nrows q for j from 1 to 1000\ny = i*j\nend\nend", 1, "500,000"),
    ],
)  # fmt: skip
def test_a_fault_names_its_line_and_column(line, column, words):
    message = fault(f"a = 2 m\nt = 9 mm\n{line}\n", name="s.calc")
    assert message.startswith(f"s.calc:3:{column}: ") and words in message


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("# One\n# Two\nx = 1", "2:1", "one title"),
        ("+++\nnumbr = 1\n+++\nx = 1", "2", "number"),
        ("a = 1\nif a > 2\nb = 1\nend\nc = 2*b", "5:1", 'nothing gives "b"'),
        ("rows r\n| n | a |\n| p | 1 |\nb = a\nend\nc = b", "6:5", "TABLE.b"),
        ("rows r\n| n | a |\n| p | 1 | 2 |\nend", "3:1", "3 cells"),
        ("rows r\n| n | a |\n| p | 1 |\n| q | 2*zz |\nend", "4:9", "zz"),
        ("rows r\n| n | a |\n| p | 1 m |\n| q | 2 kN |\nend", "1:1", "one kind"),
        ("rows r for i from 0 to 500\ny = 1/0*i\nend", "2:1", "division by zero"),
        ("data d\n| x | y |\n| 2 | 1 |\n| 2 | 3 |\nend", "4:3", "must rise"),
        ("data d\n| x | y |\n| 1 | 1 |\n| 2 | 2 |\n| 3 | 3..0 |\nend", "5:7", "3..0"),
        (
            "cases\n| c | x |\n| a | 1 |\nend\ncases\n| c | y |\n| a | 1 |\nend",
            "5:1",
            'one "cases"',
        ),
        (
            "cases\n| c | x |\n" + "".join(f"| c{i} | 1 |\n" for i in range(201)) + "end",
            "1:1",
            "200 cases",
        ),
        (
            "data d\n| n | y |\n| a | 1 |\nend\np = first_ok(d)\nq = first_ok(d)",
            "6:1",
            "one first_ok",
        ),
        ("k = a | options: a, b\nif k is c\nend", "2:9", 'option "c"'),
        (
            "use S = connector.stud\nd = 19 kN\nH = 150 mm\nfck = Fc30\nend",
            "2:5",
            "wrong dimension",
        ),
        (
            "z = 1 kN\nuse S = connector.stud\nd = 2*z\nH = 150 mm\nfck = Fc30\nend",
            "3:5",
            "wrong dimension",
        ),
        (
            "f0(x) = x + x\n" + "".join(f"f{i + 1}(x) = f{i}(f{i}(x))\n" for i in range(9)),
            "5:1",
            "limit of 5,000",
        ),
        ("x = 1\n" * 10_001, "", "10,000 lines"),
        ("rows r\n| n | a |\n| p | 1 |\n| 合計 | 1 |\nend", "4:3", "like a total"),
        ('k = "a"\nif k is b\nend', "2:9", "options: a, b"),
    ],
    ids=range(20),
)
def test_a_fault_of_a_block(text, place, words):
    message = fault(text, name="s.calc")
    assert message.startswith(f"s.calc:{place}") and words in message


def test_all_faults_are_listed_and_the_rest_is_still_worked():
    text = "a = 2 m\nb = a +* 1\nc = 2*b\nd = a + 1\ne = 2*d\nf = 3*a\ng = (a\n\nh = 1/(a - a)\ncheck a <= f\ncheck c <= f"
    assert [message.split(":")[1] for message in faults(text, name="s.calc")] == [
        "2",
        "4",
        "7",
        "9",
    ]
    result = calcdoc.loads(text, name="s.calc", partial=True)["s"]
    assert list(result) == ["a", "f"] and result.status == "incomplete"
    assert "INCOMPLETE" in result.working("en")


def test_a_sheet_from_notepad_reads_like_a_clean_one():
    clean = (SHEETS / "wall.calc").read_text("utf-8")
    settings, _, body = clean.rpartition("+++")
    wide = "".join(
        chr(ord(c) + 0xFEE0) if "!" <= c <= "~" else "\u3000" if c == " " else c for c in body
    )
    wide = wide.replace("＊", "×").replace("＜＝", "≦").replace("＞＝", "≧").replace("－", "−")

    def numbers(data):
        report = calcdoc.loads(data, name="wall.calc")
        return [
            [(x["name"], x["shown"]) for x in (*entry["steps"], *entry["checks"])]
            for entry in report.trace["calcs"]
        ]

    assert unicodedata.normalize("NFKC", wide) != wide
    for text in (clean, f"{settings}＋＋＋{wide}"):
        for encoding in ("cp932", "utf-8-sig", "utf-16"):
            assert numbers(text.replace("\n", "\r\n").encode(encoding)) == numbers(clean)


WORDS = [
    *'|=()[]{}",.:#>?*/^-°\n\n\t',
    "::",
    "->",
    "//",
    "+++",
    "0",
    "1e308",
    " end ",
    "\nend\n",
    "\nelse\n",
    " for ",
    " is ",
    "sum(",
    " m",
    "𠮷",
    "\u202e",
    "$",
]


def mutated(text, chance):
    lines = text.split("\n")
    for _ in range(chance.randint(1, 3)):
        at, kind = chance.randrange(len(lines)), chance.randrange(6)
        line = lines[at]
        cut = chance.randint(0, len(line.partition("|")[0] or line))
        words = re.findall(r"[\w.]+", line) or [""]
        if kind == 0:
            del lines[at]
        elif kind == 1:
            lines.insert(chance.randrange(len(lines)), line)
        elif kind == 2:
            lines[at] = line.replace(
                chance.choice(words), chance.choice(re.findall(r"[\w.]+", text)), 1
            )
        else:
            lines[at] = line[:cut] + chance.choice(WORDS) * (kind > 3) + line[cut + (kind < 5) :]
    return "\n".join(lines)


def survives(text):
    """It gives faults with their places, or else a report."""
    files = {"layers.csv": (SHEETS / "layers.csv").read_bytes()}
    report = calcdoc.loads(text, name="s.calc", files=files, partial=True)
    assert all(fault.place.file for fault in report.faults)
    try:
        assert report.working("both") or report.faults
        assert report.faults or (report.render("xlsx") and report.render("json"))
    except calcdoc.InputError as error:
        assert "no font has a glyph" in str(error)


@pytest.mark.parametrize("path", sorted(SHEETS.glob("*.calc")), ids=lambda path: path.stem)
def test_no_damage_gives_a_traceback(path):
    chance = random.Random(path.name)
    for _ in range(20):
        survives(mutated(path.read_text("utf-8"), chance))
