"""Optuna steers the variables that are neither enumerated nor bisected. Each trial settles the rest."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.storages import JournalStorage
from optuna.storages.journal import JournalFileBackend, JournalFileOpenLock
from optuna.study import StudyDirection

from optimizer.engine.job import Job
from optimizer.engine.search.exhaust import Line, axes_of, exhaust
from optimizer.engine.search.pool import Pool
from optimizer.errors import InputError
from optimizer.models.inputs import Word
from optimizer.results.destination import journal_path
from optimizer.study.variables import Variable

STUDY_NAME = "verbund"
BATCH, POPULATION = 16, 50
"""Trials asked at once, for one objective and for several. Never the worker count, which must not matter."""
KEPT_PER_TRIAL = 3


class Trials(NamedTuple):
    pool: Pool
    history: list[dict[str, Any]]


def _parameter(variable: Variable) -> tuple[str, BaseDistribution]:
    if not variable.discrete:
        return variable.name, FloatDistribution(variable.low, variable.high)
    if isinstance(variable.input, Word):
        return variable.name, CategoricalDistribution(variable.written())
    return f"{variable.name} (position in its list)", IntDistribution(0, len(variable.grid) - 1)


def _position(variable: Variable, raw: float) -> float:
    """A raw value as Optuna holds it inside."""
    return float(np.searchsorted(variable.grid, raw)) if variable.discrete else raw


@contextmanager
def _quiet() -> Iterator[None]:
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)


def _journal(path: Path) -> JournalStorage:
    # The default lock is a symbolic link, which Windows refuses.
    return JournalStorage(JournalFileBackend(str(path), lock_obj=JournalFileOpenLock(str(path))))


def run_trials(
    job: Job,
    seeds: Pool,
    *,
    outer: Sequence[Variable],
    inner: Sequence[Variable],
    line: Line | None,
    count: int,
) -> Trials:
    """Bring the study up to `count` trials, and save it. The best `seeds` are tried first."""
    problem = job.problem
    several = len(problem.objectives) > 1
    batch = POPULATION if several else BATCH
    space = dict(map(_parameter, outer))
    directions = [
        StudyDirection.MINIMIZE if it.sign > 0 else StudyDirection.MAXIMIZE for it in problem.objectives
    ]
    with _quiet():
        study = optuna.create_study(directions=directions)
        study.add_trials(_earlier_trials(job))
        if not study.trials:
            _enqueue(study, job, seeds.take(slice(batch - 2 if several else 4)), outer, count)
        done = len(study.get_trials(deepcopy=False, states=[optuna.trial.TrialState.COMPLETE]))
        job.progress.stage("Optuna trials", count, done)
        counts = np.zeros(2)
        for start in range(done, count, batch):
            # Storage holds no sampler state. With a seed for each batch, a continued study repeats nothing.
            seed = (problem.settings.seed * 1_000_003 + start) % 2**32
            study.sampler = (
                optuna.samplers.NSGAIISampler(population_size=POPULATION, seed=seed)
                if several
                else optuna.samplers.TPESampler(multivariate=True, seed=seed)
            )
            asked = [study.ask(space) for _ in range(min(batch, count - start))]
            axis = {}
            for variable, (name, distribution) in zip(outer, space.items(), strict=True):
                inside = np.array([distribution.to_internal_repr(trial.params[name]) for trial in asked])
                axis[variable.name] = variable.grid[inside.astype(np.intp)] if variable.discrete else inside
            found = exhaust(job.silent, [axis], axes_of(inner), line=line, keep=KEPT_PER_TRIAL)
            counts += found.counts
            for number, trial in enumerate(asked):
                _tell(study, trial, job, found.take(found.cell == number))
            job.progress.advance(len(asked))
        trials = study.get_trials(deepcopy=False)
        job.destination.journal.unlink(missing_ok=True)
        Path(f"{job.destination.journal}.lock").unlink(missing_ok=True)
        saved = optuna.create_study(
            storage=_journal(job.destination.journal), study_name=STUDY_NAME, directions=directions
        )
        saved.add_trials(trials)

    kept = np.array([raw for trial in trials for raw in trial.user_attrs["kept"]])
    pool = Pool.evaluated(problem, dict(zip(problem.varied, kept.T, strict=True)))._replace(counts=counts)
    history = [
        {"trial": it.number, "values": it.values, "feasible": it.constraints["violation"] <= 0}
        for it in trials
    ]
    return Trials(pool, history)


def _enqueue(study: optuna.Study, job: Job, seeds: Pool, outer: Sequence[Variable], count: int) -> None:
    """The seeds, and then the lowest and the highest corner."""
    points = seeds.points(job.problem)
    columns = {}
    for variable in outer:
        name, distribution = _parameter(variable)
        raws = [*points[variable.name].tolist(), variable.low, variable.high]
        columns[name] = [distribution.to_external_repr(_position(variable, raw)) for raw in raws]
    for values in list(dict.fromkeys(zip(*columns.values(), strict=True)))[:count]:
        study.enqueue_trial(dict(zip(columns, values, strict=True)))


def _tell(study: optuna.Study, trial: optuna.Trial, job: Job, found: Pool) -> None:
    """Report a trial's best design. Optuna fails a trial on NaN, so that becomes a very bad number."""
    problem = job.problem
    best = {name: problem.varied[name].shown(raw[0]).item() for name, raw in found.points(problem).items()}
    trial.set_user_attr("design", best)
    trial.set_user_attr("kept", found.raw.tolist())
    trial.set_constraint("violation", float(found.violation[0]))
    keys = np.nan_to_num(found.keys[0], nan=1e30, posinf=1e30, neginf=1e30)
    study.tell(trial, [it.sign * float(key) for it, key in zip(problem.objectives, keys, strict=False)])


def _earlier_trials(job: Job) -> list[optuna.trial.FrozenTrial]:
    if (earlier := job.destination.earlier) is None:
        return []
    path = journal_path(earlier.path)
    try:
        if not path.is_file():
            raise KeyError(path)
        trials = optuna.load_study(study_name=STUDY_NAME, storage=_journal(path)).trials
    except (KeyError, ValueError):
        raise InputError(
            f"{path} is missing or damaged, so the search cannot go on. Start afresh with --overwrite."
        ) from None
    return trials[: earlier.summary["trials"]]
