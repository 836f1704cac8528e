"""How inputs and outputs become the variables of a result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.models.inputs import Input, Named, Word
from optimizer.models.outputs import Output
from optimizer.study.problem import Problem

DESIGN = "design"
"""The dimension of samples and trials."""
EMPTY_WORD = "none"


@dataclass(frozen=True)
class Field:
    """One variable of a result, or a coordinate if it is named like its dimension."""

    name: str
    dims: tuple[str, ...]
    dtype: np.dtype[Any]
    attrs: Mapping[str, Any]

    @property
    def fill(self) -> Any:
        """What was never computed reads as NaN, false, the empty word or code 0: none of them passes."""
        return {"f": np.nan, "b": False, "O": ""}.get(self.dtype.kind, 0)

    @property
    def coded(self) -> bool:
        return "flag_values" in self.attrs


def attributes(item: Named) -> dict[str, Any]:
    return {"units": item.unit, "long_name": item.meaning}


def field_of(item: Named, dims: tuple[str, ...], *, precise: bool = True) -> Field:
    """Word inputs are stored as text. Word outputs are codes from 1, with 0 for the empty word."""
    attrs = attributes(item)
    dtype: Any = np.float64 if precise or isinstance(item, Input) else np.float32
    if isinstance(item, Word):
        dtype = object
    elif isinstance(item, Output) and item.flag:
        dtype = bool
    elif isinstance(item, Output) and item.choices:
        dtype = np.int8 if len(item.choices) < 127 else np.int16
        attrs["flag_values"] = list(range(len(item.choices) + 1))
        attrs["flag_meanings"] = " ".join(word.replace(" ", "_") for word in (EMPTY_WORD, *item.choices))
    return Field(item.name, dims, np.dtype(dtype), attrs)


def stored_values(item: Named, raw: Any) -> Any:
    """Raw values as `field_of` stores them."""
    if isinstance(item, Word):
        return item.choice(raw).text()
    return raw + 1 if isinstance(item, Output) and item.choices else raw


def words_of_codes(codes: Any, attrs: Mapping[str, Any]) -> NDArray[np.object_]:
    """A coded variable as words; code 0 is the empty word."""
    return np.asarray(np.array(["", *attrs["flag_meanings"].split()[1:]], dtype=object)[codes], dtype=object)


def design_fields(
    problem: Problem, points: Mapping[str, NDArray[Any]], dims: tuple[str, ...] = (DESIGN,)
) -> dict[str, tuple[Field, NDArray[Any]]]:
    """Flat points and the outputs that the study keeps for them, in double precision."""
    count = len(next(iter(points.values())))
    raw = {**points, **problem.columns(points, count, list(problem.stored))}
    items = {name: problem.model.input[name] for name in points} | problem.stored
    return {name: (field_of(item, dims), stored_values(item, raw[name])) for name, item in items.items()}
