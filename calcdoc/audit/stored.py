"""Reading back a stored trace or PDF. Both are untrusted: they are parsed, and nothing more."""

import io
import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..engine.serialize import FORMAT
from ..faults import Problem, brief
from ..typeset.pdf import MARK_TAG
from .package import MANIFEST, checksum

_PAIR = re.compile(rb"<([0-9a-fA-F]{4})>\s*<((?:[0-9a-fA-F]{4})+)>")


@contextmanager
def _damage(what_en: str, what_ja: str) -> Iterator[None]:
    try:
        yield
    except Problem:
        raise
    except Exception as error:  # a damaged file fails in any layer of its parser
        raise Problem(
            f"not a readable {what_en} ({brief(error)}). Use the file as calcdoc wrote it.",
            f"{what_ja}として読めません（{brief(error)}）。calcdoc が出力したままのファイルを使ってください。",
        ) from None


def trace_damage() -> Any:
    return _damage("trace", "計算記録")


def _known_format(data: dict[str, Any]) -> None:
    if data["format"] not in range(1, FORMAT + 1):
        raise Problem(
            f"it is in format {brief(data['format'])}, and this calcdoc reads up to {FORMAT}. Install a later calcdoc.",
            f"形式 {brief(data['format'])} のファイルです。この calcdoc が読めるのは形式 {FORMAT} までです。新しい版をインストールしてください。",
        )


def read_trace(data: bytes) -> dict[str, Any]:
    with trace_damage():
        trace = json.loads(data)
        _known_format(trace)
        return trace


class Page(NamedTuple):
    digest: str
    values: list[tuple[str, str]]  # each mark, and the characters drawn in it
    covered: bool  # by an annotation that is not a link


class StoredPdf:
    def __init__(self, data: bytes) -> None:
        import pypdf  # only an audit needs it

        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        with _damage("calcdoc PDF", "calcdoc の PDF "):
            self.reader = pypdf.PdfReader(io.BytesIO(data))
            # Of two with one name, the later is the one that an editor added.
            self.attachments = {
                name: contents[-1] for name, contents in self.reader.attachments.items()
            }
            if MANIFEST not in self.attachments:
                raise Problem(
                    "this PDF carries no calcdoc data: it was built with attachments = false, or printed again by another program. Ask for the original.",
                    "この PDF には calcdoc のデータがありません（attachments = false で作成されたか、別のソフトで再出力されています）。元のファイルを入手してください。",
                )
            manifest = json.loads(self.attachments[MANIFEST])
            _known_format(manifest)
            self.version = str(manifest["version"])
            self.input = str(manifest["input"] or "")
            self.digest = str(manifest["digest"])
            self.checksums = {str(name): str(value) for name, value in manifest["sha256"].items()}
            self.page_digests = [str(digest) for digest in manifest["pages"]]
            self.files = {
                str(path): self.attachments[name]
                for path, name in manifest["files"].items()
                if name in self.attachments
            }
        self._maps: dict[int, dict[bytes, str]] = {}

    def printed_digest(self) -> str:
        """As the last page shows it; "" if an office's template does not."""
        with _damage("PDF", "PDF "):
            text = self.reader.pages[-1].extract_text() if len(self.reader.pages) else ""
        found = re.search(r"calcdoc \S+ · .{0,40}?([0-9a-f]{12})\b", text)
        return found[1] if found else ""

    def pages(self) -> Iterator[Page]:
        with _damage("PDF", "PDF "):
            for page in self.reader.pages:
                content = page.get_contents()
                kinds = {
                    annotation.get_object().get("/Subtype")
                    for annotation in page.get("/Annots", ()) or ()
                }
                digest = checksum(content.get_data().strip()) if content is not None else ""
                yield Page(
                    digest,
                    list(self._marked(page, content)) if content is not None else [],
                    bool(kinds - {"/Link"}),
                )

    def _marked(self, page: Any, content: Any) -> Iterator[tuple[str, str]]:
        key: str | None = None
        text, font = "", ""
        for operands, operator in content.operations:
            if operator == b"BDC" and operands[0] == f"/{MARK_TAG}":
                key, text = operands[1]["/Key"].original_bytes.decode(errors="replace"), ""
            elif operator == b"Tf":
                font = operands[0]
            elif key is not None and operator in (b"Tj", b"TJ"):
                strings = operands[0] if operator == b"TJ" else operands
                codes = b"".join(getattr(string, "original_bytes", b"") for string in strings)
                characters = self._characters(page["/Resources"]["/Font"][font])
                text += "".join(
                    characters.get(codes[i : i + 2], "?") for i in range(0, len(codes), 2)
                )
            elif key is not None and operator == b"EMC":
                yield key, text
                key = None

    def _characters(self, font: Any) -> dict[bytes, str]:
        if id(font) not in self._maps:
            source = font["/ToUnicode"].get_data() if "/ToUnicode" in font else b""
            pairs = _PAIR.findall(source.partition(b"endcodespacerange")[2])
            self._maps[id(font)] = {
                bytes.fromhex(a.decode()): bytes.fromhex(b.decode()).decode("utf-16-be", "replace")
                for a, b in pairs
            }
        return self._maps[id(font)]
