"""`optimizer.run`: from a study to a stored result."""

import errno
import re
import shutil
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from hashlib import sha256
from importlib import import_module
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from optimizer.engine.job import Job, Plan, Progress
from optimizer.engine.runner import Runner, Threads
from optimizer.errors import InputError, RunError, located
from optimizer.models.registry import model_names
from optimizer.results.declaration import declaration_of
from optimizer.results.destination import writing
from optimizer.results.result import Result, open_result
from optimizer.results.store import as_json, create_store, mark_complete, resolved_study
from optimizer.study.file import load_study
from optimizer.study.model_source import model_file
from optimizer.study.problem import Problem
from optimizer.study.resolve import resolve
from optimizer.study.schema import Study
from optimizer.text import size_text

MOST_WORKERS = 256


def run(
    study: Study | str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    client: Any = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Answer a study: a `Study`, a study file, or a shipped study by name.

    The result goes to `out`, by default `<study>.zarr` in the current folder. An unfinished one is
    resumed; a finished one is replaced only with `overwrite`. Work runs in this process, unless one of
    `workers` (so many local processes), `scheduler` (an address) or `client` (a dask Client) is given.
    """
    study = study if isinstance(study, Study) else load_study(study)
    progress = progress or Progress()
    problem = resolve(study)
    with located(str(study.path)) if study.path else nullcontext():
        plan = plan_for(problem)
    path = Path(out) if out is not None else default_out(study, problem)
    if path.name in ("", ".."):
        raise InputError(f"{str(path)!r} names no result. Give a path such as study.zarr.")
    _check_disk(plan, path)
    for line in (*problem.notices, plan.announcement):
        progress.note(line)

    fingerprint = _fingerprint(study, problem)
    shipped = study.model in model_names()
    create = partial(
        create_store,
        problem=problem,
        kind=plan.kind,
        text=study.to_toml(),
        fingerprint=fingerprint,
        shipped=shipped,
    )
    continues = partial(_has_fewer_trials, problem)
    try:
        with (
            _runner(workers, scheduler, client, progress) as runner,
            writing(
                path, fingerprint=fingerprint, overwrite=overwrite, create=create, continues=continues
            ) as to,
        ):
            if to.resumed:
                progress.note(f"Resuming {path}.")
            mark_complete(to.store, plan.solve(Job(problem, runner, progress, to)))
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
            raise
        raise RunError(
            f"{path}: {error.strerror}. What is finished is kept: free some disk space, and run the same "
            "command again to resume."
        ) from None
    return open_result(path)


def plan_for(problem: Problem) -> Plan:
    """Each job is a module of this package with a function `plan`."""
    plan: Plan = import_module(f"optimizer.engine.{problem.job}").plan(problem)
    return plan


def default_out(study: Study, problem: Problem) -> Path:
    title = re.sub(r"\W+", "-", study.title.lower())[:60].strip("-")
    return Path(f"{study.path.stem if study.path else title or problem.model.name}.zarr")


def _runner(
    workers: int | None, scheduler: str | None, client: Any, progress: Progress
) -> AbstractContextManager[Runner]:
    if sum(it is not None for it in (workers, scheduler, client)) > 1:
        raise InputError("give local workers or an existing cluster, not both.")
    if workers is None and scheduler is None and client is None:
        return nullcontext(Threads())
    from optimizer.engine import cluster

    if client is not None:
        return nullcontext(cluster.Workers(client, progress.note, foreign=True))
    if scheduler is not None:
        return cluster.scheduler_workers(scheduler, progress.note)
    if not isinstance(workers, int) or not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"the number of workers must be 1 to {MOST_WORKERS}, not {workers}.")
    return cluster.local_workers(workers, progress.note)


def _check_disk(plan: Plan, path: Path) -> None:
    folder = next(it for it in path.absolute().parents if it.exists())
    free = shutil.disk_usage(folder).free
    if plan.size <= free:
        return
    unfinished = (path, path.with_name(f"{path.name}.work"))
    if plan.size > free + sum(file.stat().st_size for it in unfinished for file in it.rglob("*")):
        raise InputError(
            f"the result would take about {size_text(plan.size)}, and the limit is the {size_text(free)} of "
            f"disk space free in {folder}. Take wider steps, set `samples` lower than the grid's count, "
            "or choose another --out."
        )


def _fingerprint(study: Study, problem: Problem) -> str:
    """A digest of all that decides the numbers. The title, comments and `trials` do not count."""
    asked = resolved_study(problem)
    asked[problem.job].pop("trials", None)
    asked["fixed"] = sorted(asked["fixed"].items())
    digest = sha256(
        as_json([version("verbund"), asked, problem.tables, declaration_of(problem.model)]).encode()
    )
    folder = study.path.parent if study.path else Path()
    if isinstance(study.model, str) and (file := model_file(study.model, folder)):
        digest.update(file.read_bytes())
    # A few designs show a change to the formulas that no declaration tells of.
    shares = np.random.default_rng(0).random((len(problem.varied), 16))
    points = {name: it.from_unit(row) for (name, it), row in zip(problem.varied.items(), shares, strict=True)}
    for column in problem.columns(points, 16, list(problem.stored)).values():
        digest.update(" ".join(f"{value:.6g}" for value in column.astype(float)).encode())
    return digest.hexdigest()


def _has_fewer_trials(problem: Problem, earlier: Result) -> bool:
    return bool(0 < earlier.summary.get("trials", 0) < (getattr(problem.settings, "trials", None) or 0))
