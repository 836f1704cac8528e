"""Sobol indices with intervals for ten inputs at 2^14 samples: a whole run, against SALib on the same model.

uv run python -m benchmarks.sensitivity

Our time includes storing every design with all its checks. SALib's includes its sample, the same vectorised
model for one output, and its default of 100 resamples, where we take 999. Imports are left out of both.
"""

import tempfile
import time
from pathlib import Path

import numpy as np
from SALib.analyze import sobol as analyse
from SALib.sample import sobol as sample

import optimizer
from optimizer.models.batch import evaluate_flat
from optimizer.models.registry import get_model

MODEL, SAMPLES = "fibre_slab", 2**14
RANGES = {
    "L": (3.0, 4.5),
    "h": (140.0, 220.0),
    "dosage": (50.0, 60.0),
    "f_ck": (25.0, 40.0),
    "g_k": (1.0, 2.0),
    "q_k": (2.0, 5.0),
    "k_eff": (0.6, 0.7),
    "b_support": (150.0, 300.0),
    "A_mesh": (0.0, 100.0),
    "unit_weight": (23.0, 25.0),
}
OUTPUTS = ["u_hogging", "u_max", "co2"]


def ours(outputs):
    vary = {name: {"from": low, "to": high} for name, (low, high) in RANGES.items()}
    study = optimizer.Study(model=MODEL, vary=vary, sensitivity={"of": outputs, "samples": SAMPLES})
    with tempfile.TemporaryDirectory() as folder:
        indices = optimizer.run(study, Path(folder) / "result.zarr").summary["indices"]
    return np.array([[indices[output][name]["total"] for name in RANGES] for output in outputs])


def salib(outputs):
    problem = {"num_vars": len(RANGES), "names": list(RANGES), "bounds": list(RANGES.values())}
    points = sample.sample(problem, SAMPLES, calc_second_order=False, seed=0)
    columns = dict(zip(RANGES, np.ascontiguousarray(points.T), strict=True))
    values = evaluate_flat(get_model(MODEL), columns, len(points), outputs)
    return np.array(
        [analyse.analyze(problem, values[it], calc_second_order=False, seed=1)["ST"] for it in outputs]
    )


def timed(work, outputs, repeats=4):
    """The least wall and CPU time of several runs, and the total indices."""
    times = []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        totals = work(outputs)
        times.append((time.perf_counter() - wall, time.process_time() - cpu))
    return np.min(times, axis=0), totals


if __name__ == "__main__":
    print(
        "| outputs | verbund, s (CPU) | SALib, s (CPU) | SALib over verbund (CPU) | largest gap in an index |"
    )
    print("|---|---|---|---|---|")
    for outputs in (OUTPUTS[:1], OUTPUTS):
        (our_time, our_totals), (their_time, their_totals) = timed(ours, outputs), timed(salib, outputs)
        figures = (f"{wall:.2f} ({cpu:.2f})" for wall, cpu in (our_time, their_time, their_time / our_time))
        print(f"| {len(outputs)} | {' | '.join(figures)} | {np.abs(our_totals - their_totals).max():.4f} |")
