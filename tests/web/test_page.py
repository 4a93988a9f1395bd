"""The local page: its guards, and the whole job in headless Chromium."""

import base64
import mimetypes
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright
from support import EXAMPLES, JOINT, ROOT, calc, joint, section, squeezed

import calcdoc
from calcdoc.system import BROWSER, find_program
from calcdoc.web.draft import Draft
from calcdoc.web.server import MAX_UPLOAD, create_app

HERE = "http://127.0.0.1:8765"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
expect.set_options(timeout=30_000)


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


@pytest.fixture(scope="module")
def served():
    line = [sys.executable, "-m", "calcdoc", "serve", "--port", "0", "--lang", "en"]
    with (
        subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            yield playwright.chromium.launch(executable_path=find_program(BROWSER), args=QUIET), url
        finally:
            server.terminate()


@pytest.fixture
def page(served, request):
    browser, url = served
    context = browser.new_context(
        locale=getattr(request, "param", "en"), viewport={"width": 1400, "height": 900}
    )
    page, trouble = context.new_page(), []
    page.on("pageerror", trouble.append)
    page.on(
        "request",
        lambda sent: sent.url.startswith((url, "blob:", "data:")) or trouble.append(sent.url),
    )
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(url)
    expect(page.locator("#method option").first).to_be_attached()
    yield page
    context.close()
    assert trouble == []


def downloaded(page, button, folder):
    with page.expect_download(timeout=60_000) as waiting:
        page.click(button)
    path = folder / waiting.value.suggested_filename
    waiting.value.save_as(path)
    return path


def add_joint(page):
    page.click("#add")
    page.select_option("#field-surface", "roughened")
    for name, value in JOINT.items():
        if name != "surface":
            page.fill(f"#field-{name}", value)
    expect(page.locator("#verdict")).to_have_text("OK")


@pytest.mark.parametrize("page", ["ja", "en"], indirect=True)
def test_from_the_empty_form_to_the_pdf(page, tmp_path):
    japanese = page.locator("html").get_attribute("lang") == "ja"
    add_joint(page)
    expect(page.locator("#working")).to_contain_text("741.2")
    page.fill("#field-t", "400 kN")
    expect(page.locator("#field-t-error")).to_contain_text(
        "次元" if japanese else "wrong dimension"
    )
    expect(page.locator("#working")).not_to_contain_text("741.2")
    page.fill("#field-t", "４００")
    page.fill("#field-V_d", "900")
    expect(page.locator("#verdict")).to_have_text("NG")
    page.click("#cover-panel summary")
    page.fill("#field-report-title", "<b>Tank</b>")
    pdf, source = downloaded(page, "#pdf", tmp_path), downloaded(page, "#save", tmp_path)
    assert calcdoc.load(source).render("pdf") == pdf.read_bytes()
    assert "<b>Tank</b>" in squeezed(pdf.read_bytes())
    assert ("照査結果一覧" in squeezed(pdf.read_bytes())) == japanese
    assert calcdoc.load(source).render("xlsx") == downloaded(page, "#xlsx", tmp_path).read_bytes()
    page.set_input_files("#report", pdf)
    expect(page.locator("#notice")).to_contain_text("一致しました" if japanese else "Consistent")


def test_a_reload_loses_no_work(page):
    page.set_input_files(
        "#files",
        [
            EXAMPLES / name
            for name in ("office-methods.toml", "own-formulas.toml", "beams.csv", "platform.svg")
        ],
    )
    expect(page.locator("#job-status")).to_have_text("OK")
    page.locator("#calcs button").nth(1).click()
    page.fill("#field-n", "1")
    page.reload()
    expect(page.locator("#field-n")).to_have_value("1")
    expect(page.locator("#calcs .badge")).to_have_text(["OK", "NG", "OK"])


@pytest.mark.parametrize(
    ("name", "data"),
    [
        (
            "a.toml",
            ("# 側壁\r\n" + joint(surface="目荒し", compare={"V_uk": "7 kN"})).encode("cp932"),
        ),
        ("t.csv", b"method,d [mm],H [mm],fck,Q_d [kN]\nconnector.stud,19,150,Fc30,5\n"),
    ],
)
def test_opening_and_saving_loses_nothing(page, tmp_path, name, data):
    page.set_input_files("#files", {"name": name, "mimeType": "text/plain", "buffer": data})
    expect(page.locator("#job-status")).to_have_text("OK")
    assert downloaded(page, "#save", tmp_path).read_bytes() == data


def test_a_dropped_table_joins_the_job_under_the_chosen_method(page):
    page.select_option("#method", "connector.stud")
    page.evaluate("""() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["id,d [mm],H [mm],Q_d [kN]\\nS1,19,150,5\\n"], "studs.csv"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }""")
    page.fill("#field-fck", "30")
    expect(page.locator("#verdict")).to_have_text("OK")


def test_nothing_is_sent_in_the_middle_of_a_composition(page):
    add_joint(page)
    page.focus("#field-name")
    sent, session = [], page.context.new_cdp_session(page)
    page.on("request", lambda request: sent.append(request.post_data))
    session.send(
        "Input.imeSetComposition", {"text": "そくへき", "selectionStart": 4, "selectionEnd": 4}
    )
    page.wait_for_timeout(700)
    assert sent == []
    session.send("Input.insertText", {"text": "側壁"})
    expect(page.locator("#working h2")).to_contain_text("側壁")
    expect(page.locator("#field-name")).to_be_focused()


def test_the_keyboard_is_enough(page):
    page.focus("#method")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#field-id")).to_be_focused()
    for key in ("Shift+Tab", "Shift+Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#verdict")).to_have_text("OK")
    assert page.evaluate(
        "[...document.querySelectorAll('input:not([hidden]), select, textarea')].every(x => x.labels.length === 1)"
    )


def test_removing_a_calc_leaves_references_as_they_were():
    text = "".join(joint(id=None, V_d=demand) for demand in ("1 kN", "900 kN", "2 kN", "C2.V_d"))
    after = post(text, edits=[{"op": "remove", "index": 0}]).json
    assert [(entry["id"], entry["status"]) for entry in after["calcs"]] == [
        ("C2", "ng"),
        ("C3", "ok"),
        ("C4", "ng"),
    ]


def test_a_table_whose_name_ends_like_anothers_is_added_too(page):
    page.select_option("#method", "connector.stud")
    for count, name in enumerate(("old_studs.csv", "studs.csv"), 1):
        data = b"d [mm],H [mm],fck,Q_d [kN]\n19,150,Fc30,5\n"
        page.set_input_files("#files", {"name": name, "mimeType": "text/csv", "buffer": data})
        expect(page.locator("#calcs .badge")).to_have_text(["OK"] * count)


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
