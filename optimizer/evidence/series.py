"""How a model's published tests are declared. `published` holds the declarations."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.models.inputs import Number, When
from optimizer.models.model import Model
from optimizer.models.verdict import Evaluation

LEVELS = ("mean", "characteristic", "design")

Row = Mapping[str, str]
Floats = NDArray[np.float64]


@cache
def read_tests(path: str) -> tuple[Row, ...]:
    """The rows of a shipped table, by its path below `data`."""
    table = files("optimizer.evidence").joinpath("data", *path.split("/"))
    return tuple(csv.DictReader(table.read_text(encoding="utf-8").splitlines()))


@dataclass(frozen=True)
class Specimens:
    """Some tests. Columns named like inputs are inputs, and an empty cell is the default."""

    model: Model
    rows: Sequence[Row]
    changes: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, column: str) -> Floats:
        return np.array([float(row[column]) for row in self.rows])

    def but(self, **changes: Any) -> "Specimens":
        return Specimens(self.model, self.rows, {**self.changes, **changes})

    @cached_property
    def calculated(self) -> Evaluation:
        inputs: dict[str, Any] = {}
        for name in self.rows[0].keys() & self.model.input.keys():
            read = float if isinstance(self.model.input[name], Number) else str
            inputs[name] = [read(row[name]) if row[name] else None for row in self.rows]
        return self.model(**inputs | dict(self.changes))


@dataclass(frozen=True)
class Measure:
    """What was measured, where that is not simply an output of the model."""

    name: str
    unit: str
    meaning: str
    measured: Callable[[Specimens], Floats]
    predicted: Callable[[Specimens], Floats]


@dataclass(frozen=True)
class Series:
    """Tests that may fairly be pooled."""

    key: str
    title: str
    file: str
    measure: str | Measure
    """An output, which the column `test_<output>` holds as measured."""
    _: KW_ONLY
    selects: Callable[[Row], bool] = lambda row: True
    variants: Sequence[Mapping[str, Any]] = ({},)
    """The methods or settings that are compared side by side, the model's default first."""
    levels: Sequence[str] = LEVELS
    prepare: Callable[[Specimens, str], Specimens] = lambda specimens, level: specimens
    """Changes to the inputs, given the level."""
    when: When = field(default_factory=dict)
    """The designs that these tests bear on."""
    fitted: Sequence[tuple[When, str]] = ()
    """What was fitted to these same tests, and under which words."""
    remarks: Sequence[str] = ()
    repeats: bool = False
    """Other series hold the same specimens against the same quantity."""


@dataclass(frozen=True)
class Evidence:
    """All that tests say about one model."""

    series: Sequence[Series] = ()
    untested: Sequence[tuple[When, str]] = ()
    """What no test here checks, and under which words."""
    remarks: Sequence[str] = ()
    """What holds for all its series."""
    parts: Sequence[str] = ()
    """The models whose rules it uses, and whose tests therefore bear on it."""
    records: Mapping[str, str] = field(default_factory=dict)
    """Shipped tables that are not compared, each with the reason."""
