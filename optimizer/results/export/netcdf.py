"""NetCDF-4 that xarray opens with words as words, flags as booleans, and the result's attributes."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, BinaryIO, Self

import h5netcdf
import h5py
import numpy as np
from numpy.typing import NDArray

from optimizer.models.batch import blocks
from optimizer.results.export.cells import spelt
from optimizer.results.export.designs import ROWS_PER_BLOCK, UNFINISHED, Column, Designs
from optimizer.results.fields import DESIGN, words_of_codes
from optimizer.tables.cases import ID

_COMPRESSION = {"compression": "gzip", "compression_opts": 1}
_Part = tuple["_Variable", tuple[slice, ...], NDArray[Any]]
"""Values for a box of a variable."""
_COMPUTED = Column("computed", "", "false where the run has not got yet: no verdict there", "output")


def keeps_grid(designs: Designs) -> bool:
    """Whether the file has the result's own dimensions. Otherwise its designs lie along `design`."""
    return DESIGN not in designs.dims and not designs.passing


def write_netcdf(stream: BinaryIO, designs: Designs, caveats: list[str]) -> None:
    with _Shielded(stream) as shielded, h5netcdf.File(shielded, "w") as file:
        for target, box, values in (_grid_parts if keeps_grid(designs) else _row_parts)(file, designs):
            target.write(box, values)
            shielded.raise_failure()
        for column in (it for it in designs.columns if it.role == "fixed"):
            _write_whole(file, column, (), np.array(designs.fixed[column.name]))
        attributes = dict(designs.result.attributes)
        attributes |= {"passing_only": int(designs.passing), "comment": " ".join(caveats)}
        attributes |= {"coordinates": " ".join(designs.fixed)} if designs.fixed else {}
        file.attrs.update({key: _attribute(value) for key, value in attributes.items()})


class _Shielded:
    """A file whose failures HDF5 never sees, since it crashes the process once a disk is full."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._failure: OSError | None = None

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return partial(self._attempt, getattr(self._stream, name))

    def _attempt(self, method: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return 0 if self._failure else method(*arguments)
        except OSError as error:
            self._failure = error
            return 0

    def raise_failure(self) -> None:
        if self._failure:
            raise self._failure

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.raise_failure()


def _grid_parts(file: Any, designs: Designs) -> Iterator[_Part]:
    """Chunk by chunk, each variable with only the dimensions that it has in the result."""
    stored = designs.stored
    file.dimensions = dict(zip(designs.dims, designs.shape, strict=True))
    for column in (it for it in designs.columns if it.name in stored):
        variable = stored[column.name]
        if column.name in designs.dims or not variable.dims:
            with designs.result.reading():
                values = np.asarray(designs.decoded(column.name, variable.values))
            _write_whole(file, column, variable.dims, values)
            continue
        target = _Variable(file, designs, column, variable.dims, variable.encoding["chunks"])
        for box in _boxes(variable.shape, variable.encoding["chunks"]):
            with designs.result.reading():
                values = variable[box].values
            if column.name == "feasible" and not designs.result.complete:
                values = values & designs.computed(np.ogrid[box])
            yield target, box, values
    if not designs.result.complete:
        sides = stored["feasible"].encoding["chunks"]
        target = _Variable(file, designs, _COMPUTED, designs.dims, sides)
        for box in _boxes(designs.shape, sides):
            yield target, box, designs.computed(np.ogrid[box])


def _row_parts(file: Any, designs: Designs) -> Iterator[_Part]:
    count, start = designs.count, 0
    file.dimensions[DESIGN] = count
    targets = {
        it.name: _Variable(file, designs, it, (DESIGN,), (min(count, ROWS_PER_BLOCK) or 1,))
        for it in designs.columns
        if it.role != "fixed" and it.name != UNFINISHED
    }
    for block in designs.blocks():
        rows = slice(start, start := start + len(block[ID]))
        for name, target in targets.items():
            yield target, (rows,), block[name]


def _write_whole(file: Any, column: Column, dims: tuple[Any, ...], values: NDArray[Any]) -> None:
    if values.dtype.kind in "biuf":
        variable = file.create_variable(
            column.name, dims, data=values.astype("i1") if values.dtype == bool else values
        )
    else:
        variable = file.create_variable(column.name, dims, dtype=h5py.string_dtype())
        variable[...] = np.vectorize(_attribute, otypes=[object])(values.astype(object))
    variable.attrs.update(_described(column, values.dtype))


class _Variable:
    """One that is written in parts. Words are rows of characters, which compress where strings do not."""

    def __init__(
        self, file: Any, designs: Designs, column: Column, dims: tuple[Any, ...], chunks: tuple[int, ...]
    ) -> None:
        stored = designs.stored.get(column.name)
        dtype = np.dtype(np.int64 if column.name == ID else bool if stored is None else stored.dtype)
        attributes = _described(column, dtype)
        self.words = None
        if stored is not None and "flag_values" in stored.attrs:
            self.words = _encoded(words_of_codes(stored.attrs["flag_values"], stored.attrs))
        if self.words is not None or dtype.kind not in "biuf":
            self.length = _longest(designs, column.name) if self.words is None else self.words.itemsize
            file.dimensions[f"{column.name}_characters"] = self.length
            dims, chunks = (*dims, f"{column.name}_characters"), (*chunks, self.length)
            dtype, attributes["_Encoding"] = np.dtype("S1"), "utf-8"
        self.variable = file.create_variable(
            DESIGN if column.name == ID else column.name,
            dims,
            dtype="i1" if dtype.kind == "b" else dtype,
            chunks=chunks,
            shuffle=dtype.itemsize > 1,
            **_COMPRESSION,
        )
        self.variable.attrs.update(attributes)

    def write(self, box: tuple[slice, ...], values: NDArray[Any]) -> None:
        if self.variable.dtype.kind == "S":
            texts = (
                self.words[values]
                if self.words is not None and values.dtype.kind == "i"
                else _encoded(values)
            )
            values = texts.astype(f"S{self.length}").reshape(*values.shape, 1).view("S1")
        self.variable[box] = values.view("i1") if values.dtype == bool else values


def _encoded(words: NDArray[Any]) -> NDArray[np.bytes_]:
    return spelt(words.astype(object), np.asarray, str)


def _longest(designs: Designs, name: str) -> int:
    """The bytes of the longest word that a variable of text may hold."""
    model = designs.problem.model
    words = model.input[name].choices if name in model.input else designs.stored[name].values  # type: ignore[attr-defined]
    return _encoded(np.asarray(words)).itemsize


def _described(column: Column, dtype: np.dtype[Any]) -> dict[str, Any]:
    described = {"units": _attribute(column.unit), "long_name": _attribute(column.meaning)}
    return described | ({"dtype": "bool"} if dtype.kind == "b" else {})


def _attribute(value: Any) -> Any:
    """HDF5 holds neither a NUL nor half a surrogate pair."""
    return value.replace("\0", "").encode(errors="replace").decode() if isinstance(value, str) else value


def _boxes(shape: tuple[int, ...], sides: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    return product(*(list(blocks(length, side)) for length, side in zip(shape, sides, strict=True)))
