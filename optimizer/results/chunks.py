"""Streaming a sweep into its store, one chunk of every variable at a time.

Workers compress and the client only writes bytes, so workers need no access to the client's disk.
A chunk's tally is written after its data, and so says that the chunk is whole.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numcodecs import Blosc, VLenUTF8
from numpy.typing import NDArray

from optimizer.results.fields import Field
from optimizer.results.result import TALLY
from optimizer.results.store import COMPRESSION, add_array

_BLOSC = Blosc(cname=COMPRESSION["cname"], clevel=COMPRESSION["clevel"], shuffle=Blosc.SHUFFLE)


def encode_chunk(name: str, index: tuple[int, ...], values: NDArray[Any]) -> tuple[str, bytes]:
    """The key and content of a Zarr 3 chunk. `values` has the full shape of a chunk, even at an edge."""
    plain = VLenUTF8().encode(values.ravel()) if values.dtype.kind == "O" else values.ravel()
    return "/".join([name, "c", *map(str, index)]), bytes(_BLOSC.encode(plain))


def add_tally(path: Path, chunks: int, length: int) -> None:
    """A row of counts for each chunk, in a subgroup that `xarray.open_zarr` passes over."""
    field = Field(TALLY, ("chunk", "count"), np.dtype(np.float64), {})
    add_array(path, field, (chunks, length), (1, length))


def read_tally(path: Path) -> NDArray[np.float64]:
    """The rows of unfinished chunks are NaN."""
    return np.asarray(zarr.open_array(path / TALLY, mode="r")[...])


def write_chunk(path: Path, number: int, files: Mapping[str, bytes], tally: NDArray[np.float64]) -> None:
    """Each file appears whole or not at all. `feasible` comes after the numbers that it rests on."""
    ordered = sorted(files.items(), key=lambda item: item[0].startswith("feasible/"))
    for key, content in [*ordered, encode_chunk(TALLY, (number, 0), tally)]:
        file = path / key
        file.parent.mkdir(parents=True, exist_ok=True)
        partial = file.with_suffix(".partial")
        partial.write_bytes(content)
        partial.replace(file)
