"""The problems that the search is measured on, and a reference optimum for each by another method."""

from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.optimize import differential_evolution

import optimizer
from optimizer.engine.search.pool import violation
from optimizer.study.resolve import resolve


def between(low, high):
    return {"from": low, "to": high}


WELDED_BEAM = Path(__file__).parents[1] / "docs" / "examples" / "welded_beam.py"
PUBLISHED = {"welded beam": 1.724852}
PROBLEMS = {
    "fibre slab": {
        "model": "fibre_slab",
        "fixed": {"k_eff": 1.0},
        "vary": {
            "deck": ["shr51", "hody", "comflor_60_090", "cofraplus_80_088"],
            "t_p": [0.71, 0.84, 0.96, 1.21],
            "h": between(120, 250),
            "dosage": between(20, 60),
        },
        "minimise": "m_steel",
    },
    "beam": {
        "model": "beam",
        "fixed": {"L": 10.5, "A_sf": 393},
        "vary": {
            "section": ["IPE *", "HEA *", "UB *"],
            "n_r": [1, 2],
            "h": between(110, 180),
            "s": between(2, 4),
        },
        "minimise": "m_steel",
    },
    "floor": {
        "model": "floor",
        "fixed": {"n_props": 0, "A_mesh": 193},
        "vary": {
            "section": ["IPE 240", "IPE 270", "IPE 300", "IPE 330", "IPE 360", "IPE 400"],
            "deck": ["cofraplus_*", "comflor_60_*"],
            "n_r": [1, 2],
            "h_sc": [100, 125],
            "h": between(110, 180),
            "s": between(1.8, 4.5),
        },
        "minimise": "co2",
    },
    "crown dowel": {
        "model": "crown_dowel",
        "fixed": {"v_Ed": 1341.7},
        "vary": {
            "t_w": [10, 12, 15, 20],
            "A_sv": [28.3, 50.3, 78.5, 113],
            "L_Z": between(75, 120),
            "alpha_u": between(35, 48),
            "b_u": between(30, 73),
            "A_st": between(200, 450),
            "A_sb": between(50, 120),
        },
        "minimise": "m_steel",
    },
    "welded beam": {
        "model": f"{WELDED_BEAM}:model",
        "vary": {"h": between(0.1, 2), "l": between(0.1, 10), "t": between(0.1, 10), "b": between(0.1, 2)},
        "minimise": "cost",
    },
}


def study_of(name, seed=0, **vary):
    keys = dict(PROBLEMS[name])
    optimise = {"minimise": keys.pop("minimise"), "seed": seed}
    return optimizer.Study(**keys | {"vary": keys["vary"] | vary}, optimise=optimise)


def solve(study):
    """The optimum's inputs and outputs."""
    with TemporaryDirectory() as folder:
        best = optimizer.run(study, Path(folder) / "result.zarr").best
    return best["inputs"] | best["outputs"]


def score(problem, points):
    """The objective and the violation, which is 0 for a design that passes."""
    evaluation = problem.evaluate(points)
    both = evaluation.value(problem.objectives[0].name), violation(problem, evaluation)
    return [np.broadcast_to(it, evaluation.shape) for it in both]


def reference(name):
    if name in PUBLISHED:
        return PUBLISHED[name]
    problem = resolve(study_of(name))
    continuous = [it for it in problem.variables if not it.discrete]
    return _by_scanning(name, continuous[0]) if len(continuous) == 2 else _by_evolving(problem, continuous)


def _by_scanning(name, scanned):
    """Every discrete choice at 281 values of one variable, with the other bisected; then ever finer."""
    low, high, count, best = scanned.low, scanned.high, 281, np.inf
    for _ in range(7):
        found = solve(study_of(name, **{scanned.name: between(low, high) | {"count": count}}))
        step, best = (high - low) / (count - 1), min(best, found[PROBLEMS[name]["minimise"]])
        low, high = max(found[scanned.name] - step, low), min(found[scanned.name] + step, high)
        count = 21
    return best


def _by_evolving(problem, continuous):
    """SciPy's differential evolution, run to convergence for each discrete choice."""
    discrete = [it for it in problem.variables if it.discrete]
    best = np.inf
    for choice in product(*(it.grid for it in discrete)):
        held = {it.name: value for it, value in zip(discrete, choice, strict=True)}

        def penalised(x, held=held):
            objective, missed_by = score(
                problem, held | {it.name: row for it, row in zip(continuous, x, strict=True)}
            )
            return np.where(missed_by > 0, 1e6 * (1 + missed_by), objective)

        bounds = [(it.low, it.high) for it in continuous]
        settings = {"vectorized": True, "updating": "deferred", "polish": False, "rng": 0}
        best = min(best, differential_evolution(penalised, bounds, popsize=40, tol=1e-11, **settings).fun)
    return best
