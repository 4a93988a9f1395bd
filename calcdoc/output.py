"""Replacing a file atomically: whatever goes wrong, the earlier one stays whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from .faults import refusal
from .text import Text

_ELSEWHERE = Text(
    en="Close it if a viewer has it open, or write elsewhere with -o.",
    ja="ビューアーで開いている場合は閉じるか、-o で別の場所を指定してください。",
)


def refuse_overwriting(target: Path, inputs: Iterable[Path]) -> None:
    if os.path.exists(target) and any(
        os.path.exists(source) and target.samefile(source) for source in inputs
    ):
        raise refusal(
            target,
            "the output would overwrite one of its own inputs. Choose another name with -o.",
            "出力先が入力ファイルと同じです。-o で別の名前を指定してください。",
        )


def replace_file(target: Path, chunks: Iterable[bytes], when_busy: Text = _ELSEWHERE) -> None:
    destination = Path(os.path.realpath(target))
    scratch = destination.with_name(f".calcdoc-{secrets.token_hex(6)}.tmp")
    try:
        if destination.exists() and not destination.is_file():
            raise OSError(errno.EISDIR, "it is not a file")
        destination.parent.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("xb") as stream:
                stream.writelines(chunks)
                stream.flush()
                os.fsync(stream.fileno())
            if destination.exists():
                shutil.copymode(destination, scratch)
            os.replace(scratch, destination)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
            fix_en, fix_ja = "Free some disk space.", "ディスクの空き容量を確保してください。"
        elif isinstance(error, PermissionError) or error.errno == errno.EBUSY:
            fix_en, fix_ja = when_busy.en, when_busy.ja
        else:
            fix_en, fix_ja = (
                "Check the name and the folder.",
                "名前とフォルダーを確認してください。",
            )
        raise refusal(
            target,
            f"cannot write: {error.strerror}. Any earlier file is unchanged. {fix_en}",
            f"書き込めません（{error.strerror}）。以前のファイルは変更していません。{fix_ja}",
        ) from None
