"""Time per design of each model, with every output read: on flat columns, and on a grid of the same inputs.

uv run python -m benchmarks.models [MODEL ...]
"""

import sys
import time

import numpy as np

from optimizer.models.batch import evaluate_flat
from optimizer.models.inputs import Number, Row
from optimizer.models.registry import get_model, model_names

DESIGNS = 240_000


def best_time(work, repeats=3):
    """The least CPU time of several runs, which other load on the machine hardly changes."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def axes_of(model):
    """Each main catalogue and the first main numbers: five inputs at the most."""
    main = [item for item in model.inputs if item.main]
    rows = {item.name: np.array(item.choices[:12], dtype=object) for item in main if isinstance(item, Row)}
    numbers = [item for item in main if isinstance(item, Number) and not item.whole][: 5 - len(rows)]
    count = round((DESIGNS / np.prod([len(words) for words in rows.values()])) ** (1 / len(numbers)))
    return rows | {item.name: np.linspace(*item.typical, count) for item in numbers}


def measure(model):
    axes = axes_of(model)
    count = int(np.prod([len(axis) for axis in axes.values()]))
    sparse = np.meshgrid(*axes.values(), indexing="ij", sparse=True)
    grid = model.encode(dict(zip(axes, sparse, strict=True)))
    order = np.random.default_rng(0).permutation(count)
    flat = model.encode(
        {n: a.ravel()[order] for n, a in zip(axes, np.broadcast_arrays(*sparse), strict=True)}
    )
    on_flat = best_time(lambda: evaluate_flat(model, flat, count, model.output))
    on_grid = best_time(lambda: dict(model.evaluate(grid)))
    return ", ".join(axes), 1e6 * on_flat / count, 1e6 * on_grid / count


if __name__ == "__main__":
    column = np.ones(DESIGNS)
    product = 1e6 * best_time(lambda: [column * column for _ in range(200)]) / 200 / DESIGNS
    print("| model | varied | flat, µs | flat, in array products | grid, µs | flat over grid |")
    print("|---|---|---|---|---|---|")
    for name in sys.argv[1:] or model_names():
        varied, flat, grid = measure(get_model(name))
        print(f"| `{name}` | {varied} | {flat:.2f} | {flat / product:.0f} | {grid:.3f} | {flat / grid:.1f} |")
