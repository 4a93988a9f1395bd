#!/usr/bin/env python3
"""Set up calcdoc in this checkout and run it, with the standard library alone.

python run.py build examples/joint.toml    any calcdoc command
python run.py test [PYTEST ARGS]           the tests
python run.py lint                         ruff and mypy
python run.py bench [NAME ...]             calcdoc beside its peers
"""

from __future__ import annotations

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SYSTEM = runpy.run_path(str(ROOT / "calcdoc" / "system.py"))

OFFICE_PARTS = ("libreoffice-calc", "libreoffice-writer", "libreoffice-math")
# What the tests drive: the names it goes by, then its Debian, Homebrew and winget packages.
TEST_TOOLS = [
    (["pdftotext"], "poppler-utils", "poppler", "oschwartz10612.Poppler"),
    (["git"], "git", "git", "Git.Git"),
    (
        SYSTEM["OFFICE"],
        " ".join(OFFICE_PARTS),
        "--cask libreoffice",
        "TheDocumentFoundation.LibreOffice",
    ),
    (["pandoc"], "pandoc", "pandoc", "JohnMacFarlane.Pandoc"),
    (SYSTEM["BROWSER"], "chromium", "--cask google-chrome", "Google.Chrome"),
]


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def fail(message: str) -> None:
    say(message)
    raise SystemExit(3)  # not 1, which means that a check is NG


def succeeds(*command: object, quiet: bool = False) -> bool:
    """Set-up writes to standard error only, so that `run --json` can be piped."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    try:
        return not subprocess.call(
            list(map(str, command)), stdout=output, stderr=output, env=environment
        )
    except OSError:
        return False


def apt_install(packages: list[str]) -> bool:
    if not shutil.which("apt-get"):
        return False
    # Without a terminal, sudo must not wait for a password.
    sudo = [] if os.geteuid() == 0 else ["sudo"] if sys.stdin.isatty() else ["sudo", "-n"]
    say(f"installing system packages with apt-get: {' '.join(packages)}")
    succeeds(*sudo, "apt-get", "update", "-qq")
    return succeeds(*sudo, "apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)


def install_system(debian: list[str], brew: list[str], windows: list[str]) -> None:
    """Install where that is possible, or else print the commands that do."""
    commands = [f"sudo apt-get install {' '.join(debian)}"]
    if sys.platform == "darwin":
        commands = [f"brew install {package}" for package in brew]
        say("installing with Homebrew: " + "; ".join(commands))
        if all(succeeds(*command.split()) for command in commands):
            return
    elif sys.platform == "win32":
        commands = windows
    elif apt_install(debian):
        return
    say("some system packages are missing. Install them with:\n    " + "\n    ".join(commands))


def make_environment() -> None:
    command = (sys.executable, "-m", "venv", "--clear", VENV)
    say(f"making a virtual environment in {VENV.name}")
    package = f"python{sys.version_info[0]}.{sys.version_info[1]}-venv"
    if not succeeds(*command) and not (apt_install([package]) and succeeds(*command)):
        shutil.rmtree(VENV, ignore_errors=True)
        fail(f"that failed. On Debian, first: sudo apt-get install {package}")


def install_python_packages(for_tests: bool) -> None:
    """Again only when pyproject.toml has changed, or the checkout has moved."""
    stamp = VENV / "installed.txt"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    found = stamp.read_text().split() if stamp.is_file() and PYTHON.exists() else []
    if found[:1] == [wanted] and (not for_tests or "test" in found):
        return
    if not succeeds(PYTHON, "-m", "pip", "--version", quiet=True):
        make_environment()
    say("installing Python packages; this takes a minute, once")
    target = f"{ROOT}[test]" if for_tests else str(ROOT)
    if not succeeds(
        PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", target
    ):
        fail("pip failed. Check the network, and run this again.")
    succeeds(PYTHON, "-m", "compileall", "-q", ROOT / "calcdoc")  # as pip does for a wheel
    stamp.write_text(wanted + " test" * for_tests)


def ensure_pango() -> None:
    stamp = VENV / "pango.txt"
    if stamp.exists():
        return
    probe = "from weasyprint.text.ffi import harfbuzz_subset as s; import sys; sys.exit(sys.platform == 'linux' and not s)"
    if not succeeds(PYTHON, "-c", probe, quiet=True):
        install_system(list(SYSTEM["PANGO_PACKAGES"]), ["pango"], [SYSTEM["pango_hint"]()])
    if succeeds(PYTHON, "-c", "import weasyprint", quiet=True):
        stamp.touch()


def ensure_test_tools() -> None:
    # Debian has LibreOffice in parts, and any one of them gives the command.
    in_part = shutil.which("dpkg") and not succeeds("dpkg", "-s", *OFFICE_PARTS, quiet=True)
    missing = [
        tool
        for tool in TEST_TOOLS
        if not SYSTEM["find_program"](tool[0]) or (in_part and tool[0] is SYSTEM["OFFICE"])
    ]
    if missing:
        windows = [f"winget install {tool[3]}" for tool in missing]
        debian = [package for tool in missing for package in tool[1].split()]
        install_system(debian, [tool[2] for tool in missing], windows)


def run(*arguments: str, cwd: Path | None = None) -> int:
    command = [str(PYTHON), "-m", *arguments]
    if os.name != "nt" and cwd is None:
        os.execv(command[0], command)  # so that signals reach calcdoc itself
    try:
        return subprocess.call(command, cwd=cwd)
    except KeyboardInterrupt:
        return 130


def main(arguments: list[str]) -> int:
    if tuple(sys.version_info) < (3, 11):
        fail("calcdoc needs Python 3.11 or later.")
    command = arguments[0] if arguments else "--help"
    install_python_packages(for_tests=command in ("test", "lint", "bench"))
    if sys.platform == "darwin":  # Homebrew's libraries are not on the loader's own path
        os.environ.setdefault(
            "DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib"
        )
    if command in ("test", "bench"):  # these need both layout engines; a build needs only one
        ensure_pango()
    if command == "lint":
        checks = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",))
        return max([run(*check, cwd=ROOT) for check in checks])
    if command == "bench":
        ensure_test_tools()
        return run("benchmarks", *arguments[1:], cwd=ROOT)
    if command == "test":
        ensure_test_tools()
        return run(
            "pytest",
            "-n",
            "auto",
            "--maxprocesses",
            "4",
            "--dist",
            "worksteal",
            *arguments[1:],
            cwd=ROOT,
        )
    return run("calcdoc", *(arguments or [command]))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except OSError as error:
        fail(f"setting up failed: {error}")
