"""The work that is measured. Every number is drawn anew, from a fixed seed."""

import random
from pathlib import Path

# Okada's Eq. (17), with its three coefficients left open.
FORMULA = "({}/gamma_c*fc*lam + {}*(fn + {}*p*fy/gamma_s))*t*l/gamma_b"
UNITS = {
    "fc": "MPa",
    "fn": "MPa",
    "fy": "MPa",
    "t": "mm",
    "l": "mm",
    "p": "",
    "lam": "",
    "gamma_c": "",
    "gamma_s": "",
    "gamma_b": "",
}
_RANGES = {
    "fc": (24, 60),
    "fn": (1, 4),
    "fy": (295, 490),
    "t": (200, 900),
    "l": (500, 3000),
    "p": (0.002, 0.017),
    "lam": (0.5, 1),
}
STEPS_PER_CALC = 30


def values(chance: random.Random) -> dict[str, float]:
    return {name: float(f"{chance.uniform(*_RANGES.get(name, (1.0, 1.4))):.4g}") for name in UNITS}


def steps_input(path: Path, count: int) -> Path:
    """No two formulas are the same, so that nothing laid out for one step serves another."""
    chance, lines = random.Random(1), ['[report]\nlang = "ja"\nfront_matter = false']
    for index in range(count // STEPS_PER_CALC):
        given = ", ".join(
            f'{name} = "{value} {UNITS[name]}"' for name, value in values(chance).items()
        )
        lines.append(f'[[calc]]\nid = "C{index}"\ngiven = {{ {given} }}\nsteps = [')
        for step in range(STEPS_PER_CALC):
            formula = FORMULA.format(*(f"{chance.uniform(0.02, 0.9):.4f}" for _ in range(3)))
            lines.append(
                f'{{ formula = "V_{step} = {formula}", label = "設計せん断伝達耐力", cite = "岡田 式(17)" }},'
            )
        lines.append("]")
    path.write_text("\n".join(lines), "utf-8")
    return path


def table_input(path: Path, rows: int) -> Path:
    chance = random.Random(1)
    lines = ["id,fc [N/mm2],p [%],t [mm],l [mm],V_d [kN]"]
    for index in range(rows):
        v = values(chance)
        lines.append(
            f"J{index},{v['fc']},{v['p'] * 100:.3f},{v['t']},{v['l']},{v['t'] * v['l'] * chance.uniform(0.3, 0.7) / 1000:.1f}"
        )
    path.with_suffix(".csv").write_text("\n".join(lines))
    path.write_text(
        f'[[calc]]\nmethod = "joint.okada"\ntable = "{path.stem}.csv"\nsurface = "roughened"\nfy = "SD345"\n'
    )
    return path
