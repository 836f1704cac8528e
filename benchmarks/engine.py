"""Whole commands: start-up, a span-load table, and stored sweeps against their bare evaluation.

uv run python -m benchmarks.engine [--large]

Times are wall times, the best of five. Bare evaluation is one thread that reads every output of
broadcast calls, in the block size that suits it best, and stores nothing.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from optimizer.engine.grid import box_shape, boxes, cut, mesh, shape_of
from optimizer.engine.search.exhaust import axes_of
from optimizer.study.file import load_study
from optimizer.study.resolve import resolve

SWEEP = """model = "fibre_slab"
[vary]
deck = ["shr51", "hody"]
q_k = { from = 2, to = 8, count = %d }
L = { from = 2, to = 5, count = 50 }
h = { from = 120, to = 250, count = 50 }
dosage = { from = 20, to = 60, count = 40 }
[sweep]
"""
TABLE = """model = "beam"
[for_each]
L = { from = 5.5, to = 15, step = 0.5 }
q_k = { from = 1, to = 10, step = 1 }
[vary]
section = "*"
[optimise]
minimise = "m_steel"
"""


def command(folder, *arguments, repeats=5):
    """Seconds and peak memory in MB."""
    runs = []
    for _ in range(repeats):
        start, peak = time.perf_counter(), 0
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(
            [sys.executable, "-m", "optimizer", *arguments], cwd=folder, **quiet
        ) as process:
            watched = psutil.Process(process.pid)
            while process.poll() is None:
                peak = max(peak, watched.memory_info().rss)
                time.sleep(0.01)
        assert process.returncode == 0, arguments
        runs.append((time.perf_counter() - start, peak / 1e6))
    return min(runs)


def bare_evaluation(study):
    problem = resolve(load_study(study))
    axes, times = axes_of(problem.variables), []
    for designs in (100_000, 300_000, 1_000_000) * 2:
        start = time.perf_counter()
        for box in boxes(shape_of(axes), box_shape(shape_of(axes), designs)):
            dict(problem.evaluate(mesh(cut(axes, box))))
        times.append(time.perf_counter() - start)
    return min(times)


def row(label, measured, remark=""):
    print(f"| {label} | {measured[0]:.2f} | {measured[1]:.0f} | {remark} |", flush=True)


if __name__ == "__main__":
    print("| command | s | peak MB | |\n|---|---|---|---|")
    with TemporaryDirectory() as name:
        folder = Path(name)
        for study, text in {"1e7": SWEEP % 50, "1e8": SWEEP % 500, "table": TABLE}.items():
            (folder / f"{study}.toml").write_text(text)
        row("`verbund --help`", command(folder, "--help"))
        row("`verbund run least-dosage`", command(folder, "run", "least-dosage", "--overwrite"))
        row("lightest of 227 sections in 20 x 10 cells", command(folder, "run", "table.toml", "--overwrite"))
        small, bare = command(folder, "run", "1e7.toml", "--overwrite"), bare_evaluation(folder / "1e7.toml")
        row(
            "stored `fibre_slab` sweep, 1e7 designs",
            small,
            f"{small[0] / bare:.1f} times its bare evaluation",
        )
        if "--large" in sys.argv:
            large = command(folder, "run", "1e8.toml", repeats=1)
            row("the same with 1e8 designs", large, f"{large[0] / small[0]:.1f} times the 1e7 sweep")
