"""Running tasks on a dask cluster. Workers need the same verbund, but not the client's disk."""

import logging
import pickle
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import cache, lru_cache
from hashlib import sha256
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

import cloudpickle
import dask
from distributed import Client, KilledWorker, LocalCluster

from optimizer.engine.runner import Consume, Work
from optimizer.errors import InputError, RunError

CONNECT_SECONDS = 5
PATIENCE_SECONDS = 60
"""How long a run waits while the cluster has no worker."""
RESUME = "What is finished is kept: run the same command again to resume."


@cache
def build_id() -> str:
    """The versions that decide a result. The digest tells two checkouts of one release apart."""
    package, digest = Path(__file__).parents[1], sha256()
    for name in sorted(path.as_posix() for path in package.rglob("*") if path.suffix in (".py", ".csv")):
        if Path(name).relative_to(package).parts[0] in ("models", "study", "engine", "results"):
            digest.update(Path(name).read_bytes().replace(b"\r\n", b"\n"))
    python = ".".join(map(str, sys.version_info[:2]))
    return f"verbund {version('verbund')} ({digest.hexdigest()[:8]}), dask {version('dask')}, Python {python}"


def _mismatch(worker: str, theirs: str, ours: str) -> InputError:
    return InputError(
        f"{worker} has another version: {theirs}. This machine has {ours}. Install the same on both."
    )


@lru_cache(maxsize=4)
def _unpickled(shared: bytes) -> Any:
    return pickle.loads(shared)


def _on_worker(expected: str | None, work: Work, shared: bytes, task: Any) -> Any:
    if expected and build_id() != expected:  # a worker that joined after the first check
        raise _mismatch("a worker", build_id(), expected)
    return work(_unpickled(shared), task)


class Workers:
    def __init__(self, client: Any, note: Callable[[str], None], *, foreign: bool) -> None:
        """The versions of a `foreign` cluster's workers are checked."""
        self.client, self.note = client, note
        self.expected = build_id() if foreign else None
        self._threads()
        if foreign:
            self._check_versions()

    def _check_versions(self) -> None:
        def their_build() -> str:  # travels by value, so it runs where verbund is missing too
            try:
                from optimizer.engine.cluster import build_id
            except ImportError:
                return "no verbund that it can import"
            return build_id()

        for worker, theirs in self.client.run(their_build, on_error="return").items():
            if theirs != self.expected and not isinstance(theirs, OSError):
                raise _mismatch(f"the worker {worker}", str(theirs), build_id())

    def _threads(self) -> int:
        """The cluster's threads, once it has any."""
        for waited in range(4 * PATIENCE_SECONDS):
            if self.client.status != "running":
                raise RunError(f"the connection to the scheduler was lost. {RESUME}")
            if threads := sum(self.client.nthreads().values()):
                return int(threads)
            if waited == 8:
                self.note(f"The cluster has no workers. Waiting up to {PATIENCE_SECONDS} s for one.")
            time.sleep(0.25)
        raise RunError(f"the cluster has no workers. Start some with `dask worker ADDRESS`. {RESUME}")

    def each(self, work: Work, shared: Any, tasks: Iterable[Any], consume: Consume) -> None:
        pickled, waiting = cloudpickle.dumps(shared), iter(tasks)
        running: dict[Any, Any] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        while True:
            with _cluster_faults():
                for task in islice(waiting, max(2 * self._threads() - len(running), 0)):
                    future = self.client.submit(_on_worker, self.expected, work, pickled, task, pure=False)
                    future.add_done_callback(finished.put)
                    running[future] = task
                if not running:
                    return
                try:
                    future = finished.get(timeout=2)
                except Empty:
                    continue
                try:
                    answer = future.result(timeout=PATIENCE_SECONDS)
                except TimeoutError:  # its worker died with it, and it is being computed again
                    future.add_done_callback(finished.put)
                    continue
            consume(running.pop(future), answer)


@contextmanager
def _cluster_faults() -> Iterator[None]:
    try:
        yield
    except KilledWorker:
        raise RunError(f"workers keep dying on one task; they may lack memory. {RESUME}") from None
    except (CancelledError, OSError):
        raise RunError(f"the connection to the scheduler was lost. {RESUME}") from None


@contextmanager
def _quiet_logs() -> Iterator[None]:
    """Dask logs tracebacks for faults that we report in a sentence."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)


@contextmanager
def local_workers(count: int, note: Callable[[str], None]) -> Iterator[Workers]:
    # Dask's own trim threshold makes NumPy 2.5 times slower.
    settings = {"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}
    with (
        dask.config.set(settings),
        _quiet_logs(),
        LocalCluster(
            n_workers=count,
            threads_per_worker=1,
            host="127.0.0.1",
            protocol="tcp://",
            dashboard_address="127.0.0.1:0",  # the default listens on every interface
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
            silence_logs=logging.CRITICAL + 1,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield Workers(client, note, foreign=False)


@contextmanager
def scheduler_workers(address: str, note: Callable[[str], None]) -> Iterator[Workers]:
    with _quiet_logs(), dask.config.set({"distributed.comm.timeouts.connect": f"{CONNECT_SECONDS}s"}):
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError):
            raise InputError(
                f"no dask scheduler answers at {address}. Start one with `dask scheduler`, and give the "
                "address that it prints, such as tcp://127.0.0.1:8786."
            ) from None
        with client:
            yield Workers(client, note, foreign=True)
