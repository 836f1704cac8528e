"""Where a run writes, such that nothing finished is lost and two runs never meet.

Beside `name.zarr` lie, while it runs, `name.zarr.lock` and the folder `name.zarr.work`. That holds the
checkpoints, and the new result where an old one has to stay until the new one is finished.
"""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from optimizer.errors import InputError
from optimizer.results.result import Result, open_result, read_attributes

WORK_FILES = (
    "new.zarr",
    "old.zarr",
    "empty.zarr",
    "checkpoints",
    "optuna.log",
    ".",
    "Thumbs.db",
    "desktop.ini",
)
"""How the names in a work folder begin: our own, and those that an operating system leaves."""


def journal_path(result: Path) -> Path:
    """Where the Optuna study of a result is kept."""
    return result.with_name(result.name.removesuffix(".zarr") + ".optuna.log")


@dataclass(frozen=True)
class Destination:
    store: Path
    """The unfinished store to fill."""
    work: Path
    resumed: bool
    earlier: Result | None
    """The finished result that this run continues."""

    @property
    def checkpoints(self) -> Path:
        return self.work / "checkpoints"

    @property
    def journal(self) -> Path:
        """An Optuna study written here ends up beside the result."""
        return self.work / "optuna.log"


@contextmanager
def writing(
    out: Path,
    *,
    fingerprint: str,
    overwrite: bool,
    create: Callable[[Path], None],
    continues: Callable[[Result], bool],
) -> Iterator[Destination]:
    """Hold `out` for one run. `create` makes an empty store; `continues` may accept a finished one."""
    work = out.with_name(f"{out.name}.work")
    _make_room(out, work)
    with _locked(out):
        new, old = work / "new.zarr", work / "old.zarr"
        if old.exists() and not out.exists():  # a run died between the two renames below
            old.rename(out)
        found = read_attributes(out)
        if (
            found is None
            and out.exists()
            and (out.is_file() or any(out.iterdir()))
            and not _damaged(out, overwrite)
        ):
            raise InputError(
                f"{out} exists and is not a verbund result, so it is left alone. Choose another --out."
            )
        same = found is not None and found.get("fingerprint") == fingerprint
        earlier = None
        if found and found.get("complete") and not overwrite:
            earlier = open_result(out)
            if not (same and continues(earlier)):
                raise InputError(
                    f"{out} already holds a finished result{'' if same else ' of another study'}. "
                    "Read it with "
                    "`verbund show`, replace it with --overwrite, or choose another --out."
                )
        elif found and not same and not overwrite:
            raise InputError(
                f"{out} is an unfinished result of another study, model or version, and the two cannot be "
                "mixed. Restore that study to resume it, start afresh with --overwrite, or choose "
                "another --out."
            )

        store = out if found and same and not found.get("complete") else new
        resumed = (read_attributes(store) or {}).get("fingerprint") == fingerprint
        if not resumed:
            shutil.rmtree(work, ignore_errors=True)
            work.mkdir()
            create(work / "empty.zarr")
            if out.exists() and not any(out.iterdir()):
                out.rmdir()
            store = new if out.exists() else out
            (work / "empty.zarr").rename(store)
        destination = Destination(store, work, resumed, earlier)
        destination.checkpoints.mkdir(parents=True, exist_ok=True)

        yield destination

        if store != out:
            shutil.rmtree(old, ignore_errors=True)
            out.rename(old)
            try:
                store.rename(out)
            except BaseException:
                old.rename(out)
                raise
        if destination.journal.exists():
            destination.journal.replace(journal_path(out))
        elif found:
            journal_path(out).unlink(missing_ok=True)
        shutil.rmtree(work, ignore_errors=True)


def _make_room(out: Path, work: Path) -> None:
    if file := next((it for it in out.parents if it.is_file()), None):
        raise InputError(f"{file} is a file, so no result can lie in it. Choose another --out.")
    out.parent.mkdir(parents=True, exist_ok=True)
    with suppress(FileNotFoundError):
        if work.is_file() or not all(it.name.startswith(WORK_FILES) for it in work.iterdir()):
            raise InputError(
                f"a run to {out} keeps its work in {work}, which holds something else and is left alone. "
                "Move that, or choose another --out."
            )


def _damaged(out: Path, overwrite: bool) -> bool:
    """Whether `out` may be replaced as a result of ours whose metadata no longer reads."""
    return overwrite and (out / "zarr.json").is_file() and (out / "u_max" / "zarr.json").is_file()


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    """The operating system holds the lock, and frees it however the process ends."""
    path = out.with_name(f"{out.name}.lock")
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(f"another run is writing {out}. Wait for it, or choose another --out.") from None
    try:
        yield
    finally:
        with suppress(OSError):  # Windows cannot remove an open file, but filelock removes it there
            path.unlink()
        lock.release()
