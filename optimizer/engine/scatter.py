"""`[scatter]`: how often a design misses its checks when some of its inputs are random."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.job import Plan
from optimizer.engine.layout import sample_layout
from optimizer.engine.sampling import (
    CONFIDENCE,
    DESIGNS_PER_CHUNK,
    MOST_SAMPLED,
    Sample,
    sample_fields,
    sampled,
)
from optimizer.errors import InputError
from optimizer.models.inputs import Input
from optimizer.models.outputs import Output
from optimizer.models.values import at_most
from optimizer.results.sampling_wording import NOT_COLLAPSE
from optimizer.study.problem import AS_REQUIRED, Problem
from optimizer.study.requirements import is_number

DEFAULT_SAMPLES = 100_000
QUANTILES = (0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99)


def plan(problem: Problem) -> Plan:
    samples = getattr(problem.settings, "samples", None) or DEFAULT_SAMPLES
    if samples > MOST_SAMPLED:
        raise InputError(
            f"[scatter] samples: {samples:,} is too many, and the limit is {MOST_SAMPLED:,}. Lower it: "
            "a million already settle a share to 0.1 %."
        )
    layout = sample_layout(problem, samples)
    utilisations = (name for name in problem.stored if name.startswith("u_"))
    layout = replace(
        layout, chunk=(min(samples, DESIGNS_PER_CHUNK),), fields=sample_fields(problem, layout, utilisations)
    )
    return sampled(problem, layout, "scatter", "Scatter", _analyse)


def _analyse(sample: Sample) -> dict[str, Any]:
    problem, model = sample.problem, sample.problem.model
    passes = sample["feasible"]
    total = len(passes)
    without_result = [at for at, limit in enumerate(model.limit.values(), 1) if limit.no_result]
    has_result = ~np.isin(sample["out_of_range"], without_result)

    def share_of(designs: NDArray[Any]) -> dict[str, Any]:
        return share(int(np.count_nonzero(designs)), total)

    numbers = [name for name in model.input if name in problem.varied] + list(problem.stored)
    items: dict[str, Input | Output] = {**model.input, **problem.stored}
    return {
        "meaning": NOT_COLLAPSE,
        "confidence": CONFIDENCE,
        "failing": share_of(~passes),
        "checks": {name: share_of(has_result & ~at_most(sample[f"u_{name}"], 1.0)) for name in model.check},
        "limits": {name: share(count, total) for name, count in sample.limits_broken().items()},
        "requirements": share_of(has_result & ~sample[AS_REQUIRED.name]) if problem.requirements else None,
        "spread": {name: spread(sample[name]) for name in numbers if is_number(items[name])},
    }


def share(count: int, total: int) -> dict[str, Any]:
    """A count as a share, with the exact binomial interval (Clopper and Pearson 1934)."""
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = betaincinv(count, total - count + 1, tail) if count else 0.0
    high = betaincinv(count + 1, total - count, 1 - tail) if count < total else 1.0
    return {"count": count, "share": count / total, "interval": [float(low), float(high)]}


def spread(values: NDArray[Any]) -> dict[str, Any]:
    """One variable's statistics. NaN is counted and left out; an infinite value keeps its rank."""
    known = values[~np.isnan(values)].astype(float)
    infinite = int(np.count_nonzero(np.isinf(known)))
    counts = {"nan": len(values) - len(known), "infinite": infinite}
    if not len(known):
        return dict.fromkeys(("mean", "sd", "min", "max", "quantiles")) | counts
    known.sort()
    ranks = np.ceil(np.multiply(QUANTILES, len(known))).astype(int) - 1
    with np.errstate(over="ignore", invalid="ignore"):
        mean, sd = (None, None) if infinite else (float(known.mean()), float(known.std()))
    return {
        "mean": mean,
        "sd": sd,
        "min": float(known[0]),
        "max": float(known[-1]),
        "quantiles": {f"{level:g}": float(known[rank]) for level, rank in zip(QUANTILES, ranks, strict=True)},
        **counts,
    }
