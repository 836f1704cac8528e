"""Reading a result's data later than its attributes, without mixing two runs or inventing what is missing."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from zarr.core.buffer import Buffer
from zarr.storage import LocalStore

from optimizer.errors import InputError
from optimizer.results.result import read_attributes

CHUNK = re.compile(r"[^/]+/c(/\d+)*")


class GuardedStore(LocalStore):
    """The data that belong to `attributes`. A finished result has every chunk, even an empty one."""

    def __init__(self, root: Path, attributes: Mapping[str, Any]) -> None:
        super().__init__(root.absolute(), read_only=True)
        self._attributes = attributes
        self._verified: tuple[int, int] | None = None

    async def get(self, key: str, *arguments: Any, **options: Any) -> Buffer | None:
        content = await super().get(key, *arguments, **options)
        self._refuse_another_run()
        if content is None and self._attributes["complete"] and CHUNK.fullmatch(key):
            raise InputError(
                f"{self.root} is damaged: {key} is missing. Copy the whole folder again, or run its study "
                "with --overwrite."
            )
        return content

    def _refuse_another_run(self) -> None:
        try:
            status = (self.root / "zarr.json").stat()
        except OSError:
            raise InputError(f"{self.root} was removed since it was opened.") from None
        if self._verified != (stamp := (status.st_ino, status.st_mtime_ns)):
            now = read_attributes(self.root) or {}
            keys = ("fingerprint", "summary") if self._attributes["complete"] else ("fingerprint",)
            if any(now.get(key) != self._attributes.get(key) for key in keys):
                raise InputError(
                    f"{self.root} was replaced by another run since it was opened. Open it again. To keep "
                    "both, give each run its own `out`, or call `dataset.load()` first."
                )
            self._verified = stamp
