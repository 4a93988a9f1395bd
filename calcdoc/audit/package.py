"""What a PDF carries: the input's files, the trace, and a manifest that ties them to the pages."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import NamedTuple

from ..engine.serialize import FORMAT
from ..faults import Problem
from ..inputs.files.access import base_name
from ..version import __version__

MAX_ATTACHED = 2 * 1024**3  # each; an audit reads all that a build may write
MANIFEST, TRACE = "calcdoc.json", "trace.json"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MEDIA_TYPES = {
    ".toml": "application/toml",
    ".json": "application/json",
    ".csv": "text/csv",
    ".xlsx": _XLSX,
    ".xlsm": _XLSX,
    ".xls": _XLSX,  # a workbook of any kind is carried as xlsx
    ".ods": _XLSX,
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".svg": "image/svg+xml",
}


class Fingerprint(NamedTuple):
    """The digests of one page."""

    content: str
    resources: str = ""  # its fonts and pictures
    size: str = ""


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def input_digest(files: Mapping[str, bytes]) -> str:
    """Of the files' contents alone: renaming the input does not change it."""
    return checksum("".join(sorted(map(checksum, files.values()))).encode()) if files else ""


def attachments(
    files: Mapping[str, bytes], trace: bytes, pages: list[Fingerprint], engine: str
) -> list[tuple[str, bytes, str, str]]:
    """Each as its name, content, media type and relationship. The first of `files` is the input."""
    if len(trace) > MAX_ATTACHED:
        raise Problem(
            "the trace is past the limit of 2 GB that a PDF may carry. Split the job, or set attachments = false.",
            "計算記録が、PDF に添付できる上限の 2 GB を超えます。入力を分割するか、attachments = false としてください。",
        )
    stored = {TRACE: trace}
    names = {}
    for path, data in files.items():
        name = base_name(path)
        while name in stored or name == MANIFEST:
            name = "_" + name
        names[path], stored[name] = name, data
    manifest = {
        "format": FORMAT,
        "version": __version__,
        "input": next(iter(files), None),
        "digest": input_digest(files),
        "files": names,
        "sha256": {name: checksum(data) for name, data in stored.items()},
        "pages": [page.content for page in pages],
        "resources": [page.resources for page in pages],
        "sizes": [page.size for page in pages],
        "engine": engine,
    }
    stored[MANIFEST] = json.dumps(manifest, ensure_ascii=False, indent=1).encode()
    return [
        (
            name,
            data,
            _MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream"),
            "Data" if name in (TRACE, MANIFEST) else "Source",
        )
        for name, data in stored.items()
    ]
