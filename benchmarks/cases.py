"""CPU time and peak memory of `verbund check --cases`, from the start of the process to its last line.

uv run python -m benchmarks.cases [ROWS ...]

Every number of the table is different, which is the dearest case.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from optimizer.models.inputs import Number
from optimizer.models.registry import get_model

MODEL = "fibre_slab"
EXCEL_ROWS = 200_000
"""Larger workbooks take too long to write."""
MEASURED = """
import atexit, sys, time, psutil
from optimizer.cli.main import main

def report():
    memory = psutil.Process().memory_info()
    print(time.process_time(), getattr(memory, "peak_wset", None) or peak(), file=sys.stderr)

def peak():
    import resource
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

atexit.register(report)
main()
"""


def table_rows(count):
    rng = np.random.default_rng(0)
    items = [it for it in get_model(MODEL).inputs if it.main and isinstance(it, Number) and not it.whole]
    yield ["id", "deck", *(it.name for it in items)]
    numbers = np.column_stack([rng.uniform(*it.typical, count).round(6) for it in items])
    for at, row in enumerate(numbers):
        yield [f"case {at}", ("shr51", "hody")[at % 2], *row.tolist()]


def write_csv(path, count):
    with path.open("w", encoding="cp1252") as file:
        file.writelines(";".join(map(str, row)).replace(".", ",") + "\n" for row in table_rows(count))


def write_xlsx(path, count):
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in table_rows(count):
        sheet.append(row)
    book.save(path)


def measure(path, *options):
    """Seconds and megabytes."""
    command = [sys.executable, "-c", MEASURED, "check", MODEL, "--cases", path, *options]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    seconds, memory = map(float, done.stderr.splitlines()[-1].split())
    return seconds, memory / 2**20


if __name__ == "__main__":
    counts = [int(it) for it in sys.argv[1:]] or [100_000, 1_000_000]
    print("| file | output | rows | CPU, s | over the first size | peak memory, MB |")
    print("|---|---|---|---|---|---|")
    first = {}
    with tempfile.TemporaryDirectory() as folder:
        for count in counts:
            for kind, write in (("csv", write_csv), ("xlsx", write_xlsx))[: 1 + (count <= EXCEL_ROWS)]:
                path = Path(folder) / f"cases.{kind}"
                write(path, count)
                for output, options in (("text", ()), ("json", ("--json",))):
                    seconds, memory = measure(path, *options)
                    ratio = seconds / first.setdefault((kind, output), seconds)
                    print(f"| {kind} | {output} | {count:,} | {seconds:.1f} | {ratio:.1f} | {memory:.0f} |")
