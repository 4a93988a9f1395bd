"""Measure calcdoc and its peers in one run, and print a Markdown table. Needs Linux or macOS."""

import compileall
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from calcdoc.assets import FONTS
from calcdoc.system import BROWSER, find_program

from .jobs import steps_input, table_input

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / ".venv-peers"  # apart, so that neither calcdoc nor its tests can lean on them
PACKAGES = ("handcalcs", "efficalc", "typst")
CALCDOC = (sys.executable, "-m", "calcdoc")
WITH_PEERS = {**os.environ, "PYTHONPATH": str(PEERS)}
Row = tuple[str, str, str, bool]  # the work, what was measured, the target, and whether it is met


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _once(command: Sequence[object], environment: dict[str, str] | None) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=environment,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"this failed: {' '.join(map(str, command))}")
    return Cost(
        time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    )


def costs(*commands: Sequence[object], rounds: int) -> list[Cost]:
    """The median wall time of each whole process. They run in turns."""
    runs = [
        [_once(command, WITH_PEERS if "typst" in str(command) else None) for command in commands]
        for _ in range(rounds)
    ]
    return [
        Cost(statistics.median(c.seconds for c in column), max(c.megabytes for c in column))
        for column in zip(*runs, strict=True)
    ]


def step(folder: Path) -> Iterator[Row]:
    seconds = json.loads(
        subprocess.check_output(
            [sys.executable, "-m", "benchmarks.one_step"], env=WITH_PEERS, cwd=ROOT
        )
    )
    times = seconds["handcalcs"] / seconds["calcdoc"]
    listed = "; ".join(f"{name} {1000 * value:.3g} ms" for name, value in seconds.items())
    yield (
        "One step with units",
        f"{listed} (no units)",
        f"400 times faster than handcalcs: {times:.0f}",
        times >= 400,
    )


def pdf(folder: Path) -> Iterator[Row]:
    source, out = steps_input(folder / "300.toml", 300), folder / "out.pdf"
    # In a process of its own: a child's peak memory starts from that of its parent.
    make = "import sys, pathlib, benchmarks.peer_pages as p; p.write_peer_pages(pathlib.Path(sys.argv[1]))"
    subprocess.run([sys.executable, "-c", make, source], check=True, cwd=ROOT)
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    flags += ["--no-sandbox"] * (os.geteuid() == 0) + [
        f"--user-data-dir={folder / 'profile'}",
        "--no-pdf-header-footer",
        f"--print-to-pdf={out}",
    ]
    ours, chromium, plain, typst = costs(
        (*CALCDOC, "build", source, "-o", out),
        (find_program(BROWSER), *flags, (folder / "mathml.html").as_uri()),
        (sys.executable, "-m", "weasyprint", folder / "plain.html", out),
        (
            sys.executable,
            "-c",
            "import sys, typst; typst.compile(sys.argv[1], output=sys.argv[2], font_paths=[sys.argv[3]])",
            folder / "steps.typ",
            out,
            FONTS,
        ),
        rounds=5,
    )
    work, ratio = "A PDF of 300 steps", ours.seconds / plain.seconds
    yield (
        work,
        f"calcdoc {ours.seconds:.2f} s; Chromium with MathML {chromium.seconds:.2f} s; Typst, the limit, {typst.seconds:.2f} s",
        f"faster than Chromium: {ours.seconds / chromium.seconds:.2f} of its time",
        ours.seconds < chromium.seconds,
    )
    yield (
        work,
        f"WeasyPrint on the same pages in plain text {plain.seconds:.2f} s",
        f"within 2.2 times: {ratio:.2f}",
        ratio <= 2.2,
    )
    (large,) = costs(
        (*CALCDOC, "build", steps_input(folder / "3000.toml", 3000), "-o", out), rounds=1
    )
    ratio = large.seconds / ours.seconds
    yield (
        "A PDF of 3,000 steps",
        f"{large.seconds:.1f} s, {large.megabytes:.0f} MB",
        f"within 12 times, under 700 MB: {ratio:.1f}",
        ratio <= 12 and large.megabytes < 700,
    )


def cold(folder: Path) -> Iterator[Row]:
    floor = "import sys, sympy, pint, weasyprint; weasyprint.HTML(string='<p>one line').write_pdf(sys.argv[1])"
    ours, bare = costs(
        (*CALCDOC, "build", ROOT / "examples/joint.toml", "-o", folder / "a.pdf"),
        (sys.executable, "-c", floor, folder / "b.pdf"),
        rounds=7,
    )
    ratio = ours.seconds / bare.seconds
    yield (
        "`examples/joint.toml` to PDF, cold",
        f"{ours.seconds:.2f} s; the three imports and a one-line PDF {bare.seconds:.2f} s",
        f"within 2 times: {ratio:.2f}",
        ratio <= 2,
    )


def table(folder: Path) -> Iterator[Row]:
    small, large = costs(
        *(
            (*CALCDOC, "run", table_input(folder / f"{rows}.toml", rows))
            for rows in (10_000, 100_000)
        ),
        rounds=1,
    )
    ratio = large.seconds / small.seconds
    measured = f"{small.seconds:.1f} s and {large.seconds:.1f} s, {large.megabytes:.0f} MB"
    yield (
        "`run` on 10,000 and 100,000 rows",
        measured,
        f"within 11 times, under 2 GB: {ratio:.1f}",
        ratio <= 11 and large.megabytes < 2000,
    )


def help_text(folder: Path) -> Iterator[Row]:
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *CALCDOC[1:], "--help"],
        capture_output=True,
        text=True,
        check=True,
    ).stderr
    heavy = [name for name in ("sympy", "pint", "weasyprint") if name in log]
    (cost,) = costs((*CALCDOC, "--help"), rounds=5)
    yield (
        "`--help`",
        f"{cost.seconds:.2f} s",
        "imports none of sympy, pint and WeasyPrint",
        not heavy,
    )


BENCHMARKS: dict[str, Callable[[Path], Iterator[Row]]] = {
    "step": step,
    "pdf": pdf,
    "cold": cold,
    "table": table,
    "help": help_text,
}


def main(names: list[str]) -> None:
    if not set(names) <= set(BENCHMARKS):
        raise SystemExit(f"choose from: {' '.join(BENCHMARKS)}")
    if not PEERS.is_dir() and {"step", "pdf"} & set(names or BENCHMARKS):
        print(f"installing {', '.join(PACKAGES)} into {PEERS.name}", file=sys.stderr)
        subprocess.run(
            [sys.executable, "-m", "pip", "install", "-q", "--target", PEERS, *PACKAGES], check=True
        )
    compileall.compile_dir(ROOT / "calcdoc", quiet=1)  # as every installed package is
    versions = ", ".join(
        sorted(path.stem for name in PACKAGES for path in PEERS.glob(f"{name}-*.dist-info"))
    )
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}; {versions}\n"
    )
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or BENCHMARKS:
            for work, measured, target, met in BENCHMARKS[name](Path(folder)):
                print(
                    f"| {work} | {measured} | {target} | {'yes' if met else '**no**'} |", flush=True
                )


main(sys.argv[1:])
