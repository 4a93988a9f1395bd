"""What the operating system has to provide, and its language. `run.py` loads this file alone."""

from __future__ import annotations

import locale
import os
import shutil
import sys

ENGINES = ("weasyprint", "plutoprint")  # the first that loads is the default
PANGO_PACKAGES = ("libpango-1.0-0", "libpangoft2-1.0-0", "libharfbuzz-subset0")
# The tests and benchmarks drive these.
OFFICE = [
    "soffice",
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    "C:/Program Files/LibreOffice/program/soffice.exe",
]
BROWSER = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
]


def find_program(names: list[str]) -> str:
    return next(filter(None, map(shutil.which, names)), "")


def pango_hint(platform: str = sys.platform) -> str:
    if platform == "darwin":
        return "brew install pango"
    if platform == "win32":
        return 'winget install MSYS2.MSYS2 && C:\\msys64\\usr\\bin\\bash -lc "pacman -S --noconfirm mingw-w64-x86_64-pango"'
    return f"sudo apt-get install {' '.join(PANGO_PACKAGES)}"


def locale_language() -> str:
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "ja" if name.lower().startswith("ja") else "en"
