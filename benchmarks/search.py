"""Our search against three peers on the same models. Each peer gets the CPU time that our median run took.

uv run python -m benchmarks.search [--seeds N] [PROBLEM ...]

Our time is that of a whole `optimizer.run`, with its explanation and its stored result.
"""

import argparse
import time

import numpy as np
import optuna
from pymoo.core import variable as pymoo_variable
from pymoo.core.mixed import MixedVariableGA
from pymoo.core.problem import Problem as PymooProblem
from scipy.optimize import differential_evolution

from benchmarks.problems import PROBLEMS, reference, score, solve, study_of
from optimizer.models.inputs import Word
from optimizer.study.resolve import resolve

RESOLUTION = 1e-6
"""Per cent. Smaller gaps are the verdict's own allowance, and count as none."""


class TimeIsUpError(Exception):
    pass


class Referee:
    """Scores a peer's designs, given as a row for each variable, and remembers the best that passes."""

    def __init__(self, problem, seconds):
        self.problem, self.best, self.last = problem, np.inf, (None, None)
        self.values = {it.name: self._in_useful_order(it) for it in problem.variables if it.discrete}
        self.bounds = [
            (0, len(it.grid) - 1) if it.discrete else (it.low, it.high) for it in problem.variables
        ]
        self.deadline = time.process_time() + seconds

    def _in_useful_order(self, variable):
        """A catalogue is sorted by its objective, which helps the peers that treat it as a number."""
        middle = {it.name: it.from_unit(np.array(0.5)) for it in self.problem.variables}
        objective = score(self.problem, middle | {variable.name: variable.grid})[0]
        return (
            variable.grid[np.argsort(objective, kind="stable")]
            if isinstance(variable.input, Word)
            else variable.grid
        )

    def __call__(self, x):
        x = np.array(x, dtype=float).reshape(len(self.bounds), -1)
        if np.array_equal(x, self.last[0]):
            return self.last[1]
        if time.process_time() > self.deadline:
            raise TimeIsUpError
        points = {
            it.name: self.values[it.name][np.rint(row).astype(int)] if it.discrete else row
            for it, row in zip(self.problem.variables, x, strict=True)
        }
        objective, missed_by = score(self.problem, points)
        self.best = min(self.best, np.min(objective, where=missed_by == 0, initial=np.inf))
        self.last = x, (np.nan_to_num(objective, nan=1e9), missed_by)
        return self.last[1]


def optuna_tpe(referee, seed):
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    while True:
        trial = study.ask()
        x = [
            (trial.suggest_int if it.discrete else trial.suggest_float)(it.name, *bounds)
            for it, bounds in zip(referee.problem.variables, referee.bounds, strict=True)
        ]
        objective, missed_by = referee(x)
        trial.set_constraint("violation", float(missed_by[0]))
        study.tell(trial, float(objective[0]))


def pymoo_ga(referee, seed):
    kinds = {
        it.name: (pymoo_variable.Integer if it.discrete else pymoo_variable.Real)(bounds=bounds)
        for it, bounds in zip(referee.problem.variables, referee.bounds, strict=True)
    }

    class Mixed(PymooProblem):
        def _evaluate(self, designs, out):
            out["F"], out["G"] = referee([[design[name] for design in designs] for name in kinds])

    algorithm = MixedVariableGA(pop_size=50)
    algorithm.setup(Mixed(vars=kinds, n_obj=1, n_ieq_constr=1), termination=("n_gen", 10**9), seed=seed)
    algorithm.run()


def scipy_de(referee, seed):
    """One evaluation a generation, by a penalty that ranks designs as SciPy's own constraints would."""

    def penalised(x):
        objective, missed_by = referee(x)
        return np.where(missed_by > 0, 1e6 * (1 + missed_by), objective)

    integrality = [it.discrete for it in referee.problem.variables]
    settings = {"vectorized": True, "updating": "deferred", "polish": False, "tol": 0, "maxiter": 10**9}
    differential_evolution(
        penalised, referee.bounds, popsize=40, integrality=integrality, rng=seed, **settings
    )


PEERS = {"Optuna TPE": optuna_tpe, "pymoo GA": pymoo_ga, "SciPy DE": scipy_de}


def run_peer(peer, problem, seconds, seed):
    referee = Referee(problem, seconds)
    try:
        peer(referee, seed)
    except (TimeIsUpError, RuntimeError):  # SciPy wraps what its function raises
        if time.process_time() < referee.deadline:
            raise
    return referee.best


def gap_text(gap):
    return "0" if gap < RESOLUTION else "none passed" if np.isinf(gap) else f"{gap:.2g}"


def measure(name, seeds):
    goal, found, times = PROBLEMS[name]["minimise"], {"verbund": []}, []
    for seed in seeds:
        start = time.process_time()
        found["verbund"].append(solve(study_of(name, seed))[goal])
        times.append(time.process_time() - start)
    seconds, problem = np.median(times), resolve(study_of(name))
    found |= {
        label: [run_peer(peer, problem, seconds, seed) for seed in seeds] for label, peer in PEERS.items()
    }
    # A published optimum has only its printed digits, so a passing design that agrees with it refines it.
    known = reference(name)
    least = min(map(min, found.values()))
    optimum = least if abs(least / known - 1) < 5e-7 else min(least, known)
    gaps = {label: 100 * (np.array(values) / optimum - 1) for label, values in found.items()}
    cells = [f"{gap_text(np.median(it))} / {gap_text(it.max())}" for it in gaps.values()]
    ours = max(np.median(gaps["verbund"]), RESOLUTION)
    lost = [label for label in PEERS if max(np.median(gaps[label]), RESOLUTION) < ours]
    remarks = [f"LOSS to {', '.join(lost)}"] if lost else []
    if least < known * (1 - 5e-7):
        remarks.append("a run beat the reference")
    return f"| {name} | {optimum:.7g} | {seconds:.1f} | {' | '.join(cells)} | {'; '.join(remarks)} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=list(PROBLEMS))
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    solve(study_of("welded beam"))  # so that no run pays for imports
    print("Gap to the optimum in per cent, median / worst.\n")
    print(f"| problem | optimum | CPU s | verbund | {' | '.join(PEERS)} | remarks |\n{'|---' * 8}|")
    for problem_name in arguments.problems:
        print(measure(problem_name, range(arguments.seeds)), flush=True)
