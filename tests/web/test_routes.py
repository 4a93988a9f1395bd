"""The server's guards, and the routes of the first release."""

import base64
import mimetypes
import re

import pytest
from support import EXAMPLES, ROOT, calc, joint, section

import calcdoc
from calcdoc.web.editing.draft import Draft
from calcdoc.web.server import MAX_UPLOAD, create_app

HERE = "http://127.0.0.1:8765"


def post(text, route="view", edits=(), **options):
    body = {
        "name": "a.toml",
        "files": {"a.toml": base64.b64encode(text.encode()).decode()},
        "edits": edits,
    }
    return create_app().test_client().post(f"/_/{route}", json=body, **{"base_url": HERE} | options)


@pytest.mark.parametrize(
    ("headers", "status"),
    [({}, 200), ({"Origin": HERE}, 200), ({"Host": "localhost:8765"}, 200), ({"Host": "example.invalid:8765"}, 403),
     ({"Origin": "http://example.invalid"}, 403), ({"Origin": "null"}, 403), ({"Origin": "http://127.0.0.1:1"}, 403)],
)  # fmt: skip
def test_a_foreign_host_or_origin_is_refused(headers, status):
    assert (
        post(joint(), headers=headers, environ_overrides={"SERVER_PORT": "8765"}).status_code
        == status
    )


def test_the_pages_script_is_served_as_one_whatever_the_registry_says(monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    client = create_app().test_client()
    script = re.search(r'src="([^"]+\.js)"', client.get("/", base_url=HERE).text)[1]
    with client.get(script, base_url=HERE) as response:
        assert response.mimetype == "text/javascript"


def test_an_upload_past_the_limit_is_refused():
    response = (
        create_app().test_client().post("/_/audit", data=bytes(MAX_UPLOAD + 1), base_url=HERE)
    )
    assert (response.status_code, "50 MB" in response.json["errors"][0]) == (413, True)


@pytest.mark.parametrize("key", ["include", "table", "logo", "templates", "fonts", "curve"])
def test_no_path_that_an_upload_names_is_read(key):
    text = {
        "include": section("", include=[str(EXAMPLES / "office-methods.toml")]) + joint(),
        "table": calc(table=str(EXAMPLES / "beams.csv"), steps=["x = 2*w"]),
        "logo": section("[report]", logo=str(EXAMPLES / "platform.svg")) + joint(),
        "templates": section("[report]", templates=str(EXAMPLES / "office")) + joint(),
        "fonts": section("[report]", fonts=[str(ROOT / "fonts/STIXTwoMath-Regular.ttf")]) + joint(),
        "curve": calc(method="connector.push-out", curve=str(EXAMPLES / "beams.csv")),
    }[key]
    response = post(text, "download/pdf")
    assert response.status_code == 422
    assert re.search("not among the files given|not read from a folder", response.json["errors"][0])


def test_an_edit_changes_its_own_line_and_nothing_else():
    text = (EXAMPLES / "own-formulas.toml").read_text("utf-8")
    edits = [
        {"op": "set", "path": ["calc", 1, "H"], "value": "100", "kind": "number", "unit": "mm"}
    ]
    assert post(text, edits=edits).json["text"] == text.replace('H = "80 mm"', 'H = "100 mm"')


@pytest.mark.parametrize("method", calcdoc.methods(), ids=lambda method: method.id)
def test_every_methods_form_can_give_its_example(method):
    text = calc(id="C1", method=method.id)
    fields = post(text).json["fields"]
    assert [field["name"] for field in fields[2:-2]] == [
        declared.name for declared in method.inputs
    ]
    edits = [
        {"op": "set", **field, "value": field["example"]}
        for field in fields
        if field.get("in_example")
    ]
    filled = calcdoc.loads(post(text, edits=edits).json["text"])["C1"]
    expected = calcdoc.run(method, method.example)
    assert {name: filled[name] for name in filled} == {name: expected[name] for name in expected}


def test_removing_a_calc_leaves_references_as_they_were():
    text = "".join(joint(id=None, V_d=demand) for demand in ("1 kN", "900 kN", "2 kN", "C2.V_d"))
    after = post(text, edits=[{"op": "remove", "index": 0}]).json
    assert [(entry["id"], entry["status"]) for entry in after["calcs"]] == [
        ("C2", "ng"),
        ("C3", "ok"),
        ("C4", "ng"),
    ]


COMMENTED = [
    f'# about {key}\n[[calc]]\nid = "{key}"  # its id\nnote = """\n# no comment\n"""\n\n[calc.given]\na = 1\n# under {key}\n\n'
    for key in "ABC"
]


@pytest.mark.parametrize("index", range(3))
def test_comments_stay_with_their_calc(index):
    draft = Draft(("# the job\n\n" + "".join(COMMENTED)).encode())
    draft.apply({"op": "remove", "index": index})
    assert (
        draft.text.strip()
        == ("# the job\n\n" + "".join(COMMENTED[:index] + COMMENTED[index + 1 :])).strip()
    )


def test_an_edit_reaches_a_calc_whose_tables_are_apart():
    draft = Draft((joint() + '[report]\nlang = "en"\n[calc.compare]\nV_uk = "741 kN"\n').encode())
    draft.apply({"op": "set", "path": ["calc", 0, "V_d"], "value": "9000 kN"})
    assert calcdoc.loads(draft.data).status == "ng"
