"""`method = "sobol"`: each input's share of an output's variance, over everything under `[vary]`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from optimizer.engine.grid import Axis, Box
from optimizer.engine.job import Plan
from optimizer.engine.layout import Layout, sample_layout, sobol_rows
from optimizer.engine.sampling import (
    CONFIDENCE,
    DESIGNS_PER_CHUNK,
    MOST_SAMPLED,
    Sample,
    sample_fields,
    sampled,
)
from optimizer.engine.sensitivity.indices import Floats, Indices, is_constant, sobol_indices
from optimizer.errors import InputError
from optimizer.results.sampling_wording import sobol_notes
from optimizer.study.problem import Problem

DEFAULT_SAMPLES = 2**14
FEWEST_SAMPLES = 16
LEAST_COMPLETE = 0.25
"""With fewer complete rows than this share, indices would describe too small a part of the ranges."""


@dataclass(frozen=True)
class SaltelliLayout(Layout):
    """Row after row along `design`: A, then A with each input in turn taken from B, then B.

    Inputs go by name, so that the order of lines in a study file does not change the sample.
    """

    def axes(self, problem: Problem, box: Box) -> list[Axis]:
        count, designs = len(problem.variables), box[0]
        width = count + 2
        rows = slice(designs.start // width, -(-designs.stop // width))
        shares = sobol_rows(2 * count, rows, problem.settings.seed)
        wanted = slice(designs.start - rows.start * width, designs.stop - rows.start * width)
        axis = {}
        for at, name in enumerate(sorted(problem.varied)):
            A_and_B = problem.varied[name].from_unit(shares[:, [at, count + at]])
            from_B = np.isin(np.arange(width), (at + 1, width - 1)).astype(np.intp)
            axis[name] = A_and_B[:, from_B].ravel()[wanted]
        return [axis]


def plan(problem: Problem, of: Sequence[str], samples: int | None) -> Plan:
    asked, width = samples or DEFAULT_SAMPLES, len(problem.variables) + 2
    rows = max(1 << (asked - 1).bit_length(), FEWEST_SAMPLES)
    if rows * width > MOST_SAMPLED:
        most = 1 << ((MOST_SAMPLED // width).bit_length() - 1)
        raise InputError(
            f"[sensitivity] samples: {asked:,} samples take {rows * width:,} designs, and the limit is "
            f"{MOST_SAMPLED:,}. Set samples to {most:,} or less."
        )
    flat = sample_layout(problem, rows * width)
    chunk = (min(flat.count, DESIGNS_PER_CHUNK),)
    layout = SaltelliLayout(flat.dims, flat.shape, chunk, sample_fields(problem, flat, of), sampled=True)
    raised = f" ({asked:,} raised to a power of 2, at least {FEWEST_SAMPLES})" * (rows != asked)
    opening = f"Sobol indices from {rows:,} samples{raised}"
    return sampled(problem, layout, "sobol", opening, partial(_analyse, of, rows))


def _analyse(of: Sequence[str], rows: int, sample: Sample) -> dict[str, Any]:
    problem = sample.problem
    names = sorted(problem.varied)
    indices, outputs = {}, {}
    for output in of:
        values = sample[output].astype(float, copy=False).reshape(rows, -1)
        finite = np.isfinite(values)
        complete = values[finite.all(axis=1)]
        status = _status(values, complete)
        found = sobol_indices(complete, problem.settings.seed) if status in ("ok", "partial") else None
        indices[output] = {name: _entry(found, at) for at, name in enumerate(names)}
        decides = (finite[:, 1:-1] != finite[:, :1]).any(axis=0)
        outputs[output] = {
            "status": status,
            "mean": found.mean if found else float(values[finite][0]) if status == "constant" else None,
            "sd": found.sd if found else 0.0 if status == "constant" else None,
            "extreme_share": found.extreme_share if found else None,
            "samples_used": len(complete) if found else 0,
            "nan": int(np.count_nonzero(np.isnan(values))),
            "infinite": int(np.count_nonzero(np.isinf(values))),
            "missing_limits": sample.limits_broken(~finite.ravel()) if len(complete) < rows else {},
            "missing_inputs": [name for name, it in zip(names, decides, strict=True) if it],
        }
    summary = {"samples": rows, "confidence": CONFIDENCE, "inputs": names, "indices": indices}
    for output, about in outputs.items():
        about["notes"] = sobol_notes(output, about, indices[output], samples=rows)
    return summary | {"outputs": outputs}


def _status(values: Floats, complete: Floats) -> str:
    """Whether an output has indices (`ok`, `partial`), or else why not."""
    if len(complete) < LEAST_COMPLETE * len(values):
        return "missing"
    if is_constant(values[np.isfinite(values)]):
        return "constant"
    if is_constant(complete[:, [0, -1]]):
        return "rare"
    return "ok" if len(complete) == len(values) else "partial"


def _entry(found: Indices | None, at: int) -> dict[str, Any]:
    if found is None:
        return dict.fromkeys(("first", "total", "first_interval", "total_interval"))
    (first, *first_ends), (total, *total_ends) = found.first[:, at].tolist(), found.total[:, at].tolist()
    return {"first": first, "total": total, "first_interval": first_ends, "total_interval": total_ends}
