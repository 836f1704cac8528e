"""Visitors' studies, each in a process of its own and within limits."""

import json
import math
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Thread, Timer

from dashboards.server.folder import Folder
from optimizer.errors import InputError
from optimizer.study.problem import Problem
from optimizer.study.resolve import resolve
from optimizer.study.schema import Study


@dataclass(frozen=True)
class Limits:
    designs: int = 20_000_000
    """Of a sweep or a sample."""
    cells: int = 2_000
    trials: int = 2_000
    bytes: int = 2_000_000_000
    seconds: float = 300
    at_once: int = 2

    def refuse_beyond(self, problem: Problem) -> None:
        """A search cannot be counted beforehand, so the time limit ends a long one."""
        asked = {
            "designs": designs_in(problem) or 0,
            "cells": math.prod(len(it.grid) for it in problem.cells),
            "trials": getattr(problem.settings, "trials", None) or 0,
        }
        for what, count in asked.items():
            if count > getattr(self, what):
                raise InputError(
                    f"this study has {count:,} {what}, and a run from the dashboard may have "
                    f"{getattr(self, what):,}. Take fewer, or save the study and use `verbund run`."
                )


def designs_in(problem: Problem) -> int | None:
    """How many designs a study evaluates, where its file tells."""
    if samples := getattr(problem.settings, "samples", None):
        return int(samples * (len(problem.variables) + 2 if problem.job == "sensitivity" else 1))
    return math.prod(len(it.grid) for it in problem.variables) if problem.job == "sweep" else None


class Run:
    """One study on its way. Its attributes change as the process reports."""

    def __init__(self, study: Study, out: Path, limits: Limits) -> None:
        self.title, self.result = study.title or out.stem, out.name
        self.stage, self.share = "Starting", 0.0
        self.error = ""
        self.finished = False
        # -P keeps the working folder off the import path, so that no file in it is run as a module.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dashboards.server.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            encoding="utf-8",
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        order = {"text": study.to_toml(), "path": str(study.path), "out": str(out), "bytes": limits.bytes}
        late = f"it took longer than the {limits.seconds:g} s that a run from the dashboard may take."
        self._timer = Timer(limits.seconds, self.stop, [f"{late} Run it again to resume."])
        self._timer.daemon = True
        self._timer.start()
        self._listener = Thread(target=self._listen, args=[order], daemon=True)
        self._listener.start()

    def _listen(self, order: dict[str, object]) -> None:
        with suppress(OSError), self._process as process:
            assert process.stdin
            assert process.stdout
            print(json.dumps(order), file=process.stdin, flush=True)
            for line in process.stdout:
                with suppress(ValueError, AttributeError):
                    news = json.loads(line)
                    self.stage, self.share = news.get("stage", self.stage), news.get("share", self.share)
                    self.error = self.error or news.get("error", "")
            process.wait()
        self._timer.cancel()
        failed = self._process.returncode != 0
        self.error = (self.error or "its process ended unexpectedly. The server's log may say why.") * failed
        self.finished = True

    def stop(self, why: str = "it was cancelled. Run it again to resume.") -> None:
        if self._process.poll() is None:
            self.error = self.error or why
            self._process.kill()

    def wait(self) -> None:
        self._listener.join()


class Runs:
    """All visitors' runs in one folder."""

    def __init__(self, folder: Folder, limits: Limits | None = None) -> None:
        self.folder, self.limits = folder, limits or Limits()
        self._runs: list[Run] = []

    def active(self) -> list[Run]:
        self._runs = [it for it in self._runs if not it.finished]
        return self._runs

    def free_name(self, wanted: str, *, own_study: bool = False) -> str:
        taken = [it.result.removesuffix(".zarr") for it in self.active()]
        return self.folder.free_name(wanted, taken, own_study=own_study)

    def admit(self, problem: Problem) -> None:
        self.limits.refuse_beyond(problem)
        if len(self.active()) >= self.limits.at_once:
            raise InputError(f"{self.limits.at_once} studies are running already. Try again in a moment.")

    def start(self, study: Study) -> Run:
        """Run a study that is vetted and admitted, under its file's name. An unfinished run of it resumes."""
        assert study.path
        stem = study.path.stem
        if not self._resumable(f"{stem}.zarr", study):
            stem = self.free_name(stem, own_study=True)
        self._runs.append(Run(study, self.folder.path / f"{stem}.zarr", self.limits))
        return self._runs[-1]

    def _resumable(self, name: str, study: Study) -> bool:
        try:
            result = self.folder.result(name)
            self.folder.refuse_links_beside(name)
        except InputError:
            return False
        idle = name not in (it.result for it in self.active())
        return idle and not result.complete and result.attributes.get("study") == study.to_toml()

    def start_named(self, name: str) -> Run:
        """A study file of the folder, or a shipped study."""
        study = self.folder.study(name)
        self.admit(resolve(study))
        return self.start(study)

    def stop_all(self) -> None:
        for run in self.active():
            run.stop()
            run.wait()
