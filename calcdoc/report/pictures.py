"""The user's logo and figures, checked before they go into a page."""

import io
import re

from ..faults import Problem, brief

MAX_PIXELS = 50_000_000
_OUTSIDE = re.compile(
    rb"<!ENTITY|<script|@import|href\s*=\s*[\"'](?!#|data:image/(?:png|jpeg))|url\(\s*[\"']?(?![\"']?#)",
    re.I,
)


def media_type(name: str, data: bytes) -> str:
    if name.lower().endswith(".svg"):
        if b"<svg" not in data[:4096] or _OUTSIDE.search(data):
            raise Problem(
                f'"{brief(name)}" is not a self-contained SVG: it has a script, or refers to another file. Embed what it needs, or use a PNG.',
                f"「{brief(name)}」は単独で完結した SVG ではありません（スクリプトか外部参照があります）。埋め込むか、PNG にしてください。",
            )
        return "image/svg+xml"
    from PIL import Image

    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image:
            if image.width * image.height <= MAX_PIXELS and image.mode != "CMYK":
                image.verify()
                return Image.MIME[image.format or ""]
    except Exception:  # Pillow reports damage in many ways
        pass
    raise Problem(
        f'"{brief(name)}" cannot be used as a picture. Save it as PNG, RGB JPEG or SVG, of up to 50 megapixels.',
        f"「{brief(name)}」は画像として使えません。5,000万画素以下の PNG、JPEG（RGB）、SVG で保存してください。",
    )
