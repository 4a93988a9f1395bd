"""The routes. The browser holds the job and sends it with each request: the server keeps nothing,
and reads no file but its own.
"""

import base64
import contextlib
import logging
import socket
import webbrowser
from typing import Any

import flask
from werkzeug.serving import make_server

import calcdoc

from ..assets import FONTS
from ..faults import refusal
from .draft import Draft
from .form import Form

HOST = "127.0.0.1"
MAX_UPLOAD = 70 * 1024 * 1024  # 50 MB of files, as base64
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_STATIC_TYPES = {"js": "text/javascript", "css": "text/css", "ttf": "font/ttf", "/": "text/html"}
_TOO_LARGE = calcdoc.Text(
    en="The files are larger than the limit of 50 MB together. Use the command line.",
    ja="ファイルの合計が上限の 50 MB を超えています。コマンドラインを使ってください。",
)


def _lang() -> str:
    return "ja" if flask.request.args.get("lang") == "ja" else "en"


def _refuse_strangers() -> None:
    """A foreign Host means DNS rebinding; a foreign Origin, another site's script."""
    request = flask.request
    port = request.environ["SERVER_PORT"]
    ours = [f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")]
    host = request.headers.get("Host", "")
    if host not in ours or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        flask.abort(403)


def _job() -> tuple[dict[str, Any], Draft | None, calcdoc.Report]:
    body = flask.request.get_json()
    try:
        name = str(body["name"])
        files = {str(key): base64.b64decode(data) for key, data in body["files"].items()}
        draft = Draft(files[name]) if name.lower().endswith(".toml") else None
        for edit in body.get("edits", ()) if draft else ():
            assert draft
            draft.apply(edit)
        body["selected"] = int(body.get("selected", 0))
    except (LookupError, TypeError, ValueError, AttributeError):
        flask.abort(400)
    return (
        body,
        draft,
        calcdoc.loads(draft.data if draft else files[name], name=name, files=files, partial=True),
    )


def _view() -> dict[str, Any]:
    body, draft, report = _job()
    source = {"source": base64.b64encode(draft.data).decode(), "text": draft.text} if draft else {}
    form = Form(report, draft, _lang())
    return form.view(body["selected"]) | source


def _download(kind: str) -> flask.Response:
    return flask.Response(_job()[2].render(kind), mimetype=_MEDIA_TYPES[kind])


def _audit() -> dict[str, Any]:
    outcome = calcdoc.audit_pdf(flask.request.get_data())
    return {"ok": outcome.ok, "lines": outcome.lines(_lang())}


def _font(name: str) -> flask.Response:
    return flask.send_from_directory(FONTS, name, max_age=86400)


def _guarded(response: flask.Response) -> flask.Response:
    response.headers.update(
        {
            "Content-Security-Policy": _POLICY,
            "X-Content-Type-Options": "nosniff",
        }
    )
    # Windows takes a file's type from its registry, which may call a script plain text.
    suffix = flask.request.path.rpartition(".")[2]
    if response.status_code == 200 and suffix in _STATIC_TYPES:
        response.mimetype = _STATIC_TYPES[suffix]
    return response


def create_app() -> flask.Flask:
    app = flask.Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD
    app.before_request(_refuse_strangers)
    app.after_request(_guarded)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    app.add_url_rule("/fonts/<name>", view_func=_font)
    app.add_url_rule("/_/view", view_func=_view, methods=["POST"])
    app.add_url_rule("/_/download/<any(pdf, xlsx):kind>", view_func=_download, methods=["POST"])
    app.add_url_rule("/_/audit", view_func=_audit, methods=["POST"])
    app.register_error_handler(
        calcdoc.InputError,
        lambda error: ({"errors": [fault.message(_lang()) for fault in error.faults[:50]]}, 422),
    )
    app.register_error_handler(413, lambda _: ({"errors": [_TOO_LARGE[_lang()]]}, 413))
    return app


def serve(port: int, lang: str, open_browser: bool) -> int:
    try:
        listener = socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise refusal(
            f"{HOST}:{port}",
            f"cannot listen here ({error}). Choose another port with --port.",
            f"このポートは使えません（{error}）。--port で別の番号を指定してください。",
        ) from None
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    with listener:
        port = listener.getsockname()[1]
        server = make_server(HOST, port, create_app(), threaded=True, fd=listener.fileno())
        url = f"http://{HOST}:{port}/"
        print(
            calcdoc.Text(
                en=f"Open {url} (Ctrl-C stops it)", ja=f"{url} を開いてください（Ctrl-C で終了）"
            )[lang],
            flush=True,
        )
        if open_browser:
            webbrowser.open(url)
        with contextlib.suppress(KeyboardInterrupt):
            server.serve_forever()
    return 0
