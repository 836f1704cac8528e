"""A model: its declarations, and the function that they describe."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from optimizer.errors import InputError, unknown
from optimizer.models.catalogue import Record, TableFormat
from optimizer.models.inputs import Input, Number, Row, Table, applies
from optimizer.models.outputs import POSSIBLE_INPUTS, Advisory, Check, Limit, Output, Standing
from optimizer.models.verdict import Evaluation

if TYPE_CHECKING:
    from optimizer.models.design import Design


class Inputs:
    """The inputs of one call, as attributes: float arrays (NaN if absent), Choices and tables."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        vars(self).update(values)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the model declares no input {name!r}")

    def get(self, name: str) -> Any:
        """An input that only some callers have; absent (NaN) for the others."""
        return vars(self).get(name, np.float64(np.nan))

    def but(self, **changes: Any) -> Inputs:
        return Inputs(vars(self) | changes)


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A vectorised function with everything that a study, a report or a view must know about it.

    `function` takes the inputs as attributes and returns one mapping: each output, `u_<check>` and
    `warn_<advisory>` by name; the value used for each derived input, under that input's name; and under
    `"limits"`, for each limit, one condition, a tuple of them, or a mapping from a complaint to its
    condition. A complaint may name word inputs in braces. Keep each inequality a condition of its own:
    that is how the search sees that a limit is monotone.
    """

    name: str
    function: Callable[[Inputs], Mapping[str, Any]]
    inputs: Sequence[Input]
    outputs: Sequence[Output] = ()
    checks: Sequence[Check] = ()
    limits: Sequence[Limit] = ()
    advisories: Sequence[Advisory] = ()
    standing: str | Sequence[Standing] = "A user's model: nothing here says how far it can be trusted."
    title: str = ""
    objective: Mapping[str, str] | None = None
    """The usual question, as an `[optimise]` table: `{"minimise": "m_steel"}`."""
    lead: Callable[[Design, bool], list[str]] | None = None
    """Sentences that open a summary of one design; the flag says whether it is an optimum."""

    def __post_init__(self) -> None:
        names = [item.name for item in (*self.inputs, *self._all_outputs())]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise InputError(f"model {self.name} declares {', '.join(twice)} twice. Rename one of each.")

    @cached_property
    def input(self) -> dict[str, Input]:
        return {item.name: item for item in self.inputs}

    @cached_property
    def output(self) -> dict[str, Output]:
        """Every output by name: the model's own, its checks, the verdict and its advisories."""
        return {item.name: item for item in self._all_outputs()}

    def _all_outputs(self) -> list[Output]:
        return [
            *self.outputs,
            *(check.output for check in self.checks),
            Output("u_max", "", "largest utilisation"),
            Output("governing", "", "governing check", choices=tuple(c.name for c in self.checks)),
            Output("in_range", "", "every limit holds", flag=True),
            Output("out_of_range", "", "first broken limit", choices=tuple(self.limit)),
            Output("feasible", "", "in range, and every check passes", flag=True),
            *(advisory.output for advisory in self.advisories),
        ]

    @cached_property
    def check(self) -> dict[str, Check]:
        return {check.name: check for check in self.checks}

    @cached_property
    def limit(self) -> dict[str, Limit]:
        """Every limit by name, in the order in which they are tested."""
        ranked = sorted([*self.limits, POSSIBLE_INPUTS], key=lambda it: (it.catch_all, not it.no_result))
        return {limit.name: limit for limit in ranked}

    @cached_property
    def standings(self) -> tuple[Standing, ...]:
        return (Standing(self.standing),) if isinstance(self.standing, str) else tuple(self.standing)

    @cached_property
    def table_formats(self) -> dict[str, TableFormat]:
        """The tables that a user may bring, by their key under `[files]`."""
        return {item.format.key: item.format for item in self.inputs if isinstance(item, Row | Table)}

    @cached_property
    def defaults(self) -> dict[str, Any]:
        return {item.name: item.encode(None) for item in self.inputs}

    def find_input(self, name: str) -> Input:
        if name in self.input:
            return self.input[name]
        if name in self.output:
            raise InputError(f"{name} is an output of {self.name}, and only inputs can be given.")
        raise unknown(f"{self.name} input", name, self.input, f"verbund models {self.name}")

    def find(self, name: str) -> Input | Output:
        """An input or an output."""
        known: dict[str, Input | Output] = {**self.input, **self.output}
        if name not in known:
            raise unknown(f"{self.name} input or output", name, known, f"verbund models {self.name}")
        return known[name]

    def with_tables(self, tables: Mapping[str, Sequence[Record]]) -> Model:
        """This model with the user's own tables, keyed as under `[files]`."""
        for key in tables:
            if key not in self.table_formats:
                raise unknown(f"{self.name} table", key, self.table_formats)
        inputs = [
            item.with_rows(tables[item.format.key])
            if isinstance(item, Row | Table) and item.format.key in tables
            else item
            for item in self.inputs
        ]
        return replace(self, inputs=inputs) if tables else self

    def encode(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """A user's values as the function takes them. An unknown name or word raises."""
        return {name: self.find_input(name).encode(value) for name, value in values.items()}

    def evaluate(self, encoded: Mapping[str, Any]) -> Evaluation:
        """Run the function on encoded inputs, which broadcast; the rest keep their defaults."""
        values = self.defaults | dict(encoded)
        with np.errstate(all="ignore"):
            possible = {
                f"{name} must be {item.possible_text}": item.possible(value)
                for name, value in encoded.items()
                if isinstance(item := self.input[name], Number) and value is not self.defaults[name]
            }
            return Evaluation(self, values, self.function(Inputs(values)), possible)

    def __call__(self, /, **values: Any) -> Evaluation:
        """Evaluate a user's values: numbers, words, or arrays of them that broadcast."""
        return self.evaluate(self.encode(values))

    def standing_for(self, words: Mapping[str, Iterable[str]]) -> list[str]:
        """The standing, the catalogues' caveats and a user's notes on rows, given each input's words."""
        lines = [line.text for line in self.standings if applies(line.when, words)]
        for item in self.inputs:
            if isinstance(item, Row) and applies(item.when, words):
                catalogue = item.catalogue
                if catalogue.caveat and applies({item.name: item.choices[: catalogue.shipped]}, words):
                    lines.append(catalogue.caveat)
                own = list(zip(catalogue.names, catalogue.rows, strict=True))[catalogue.shipped :]
                lines += [
                    f"Your note on {name}: {row['note']}"
                    for name, row in own
                    if row.get("note") and applies({item.name: (name,)}, words)
                ]
        return list(dict.fromkeys(lines))

    def unit_hints(self, values: Mapping[str, Any]) -> list[str]:
        """A hint for each input whose largest value looks as if it were in another unit."""
        hints = (
            item.unit_hint(float(np.fmax.reduce(item.encode(value), axis=None, initial=-np.inf)))
            for name, value in values.items()
            if isinstance(item := self.input.get(name), Number)
        )
        return [hint for hint in hints if hint]
