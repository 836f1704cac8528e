"""The verdict that every model shares: limits, the governing check and `feasible`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from optimizer.errors import InputError
from optimizer.models.outputs import POSSIBLE_INPUTS, Limit
from optimizer.models.values import ALLOWANCE, NO_WORD, Choice, Flags, Values, at_most, largest, where

if TYPE_CHECKING:
    from optimizer.models.model import Model

VERDICT = ("u_max", "governing", "in_range", "out_of_range", "feasible")


@dataclass(frozen=True)
class Condition:
    """One inequality of a limit."""

    limit: Limit
    complaint: str
    holds: Flags

    @property
    def broken(self) -> bool:
        """For any design. Most conditions are scalars, for which `np.all` is slow."""
        return not (self.holds.all() if isinstance(self.holds, np.ndarray) else self.holds)


def all_hold(conditions: Iterable[Condition]) -> Flags:
    """Where every condition holds. Those that hold everywhere add no axis to the result."""
    broken: list[Any] = sorted((it.holds for it in conditions if it.broken), key=np.size)
    holds: Flags = reduce(np.logical_and, broken, np.True_)
    return holds


def codes_or_values(value: Any) -> Any:
    """The array behind an input or output."""
    return value.codes if isinstance(value, Choice) else value


class Evaluation(Mapping[str, Any]):
    """The outputs of one call by name: arrays that broadcast to `shape`, and Choices for words.

    The verdict is worked out when it is first read. Designs with no result read as NaN, false or empty.
    """

    def __init__(
        self, model: Model, inputs: Mapping[str, Any], raw: Mapping[str, Any], possible: Mapping[str, Flags]
    ) -> None:
        self.model = model
        self.inputs = inputs
        self.raw = raw
        """What the function returned, before designs with no result are blanked."""
        limits = {**raw.get("limits", {}), POSSIBLE_INPUTS.name: possible}
        missing = [name for name in model.output if name not in raw and name not in VERDICT]
        missing += [f"the limit {name}" for name in model.limit if name not in limits]
        if missing:
            raise InputError(f"the function of model {model.name} does not return {', '.join(missing)}.")
        stray = [name for name in raw if name.startswith("u_") and name not in model.output | model.input]
        stray += [f"the limit {name}" for name in limits if name not in model.limit]
        if stray:  # ignoring them would pass designs that their author meant to fail
            raise InputError(f"model {model.name} returns {', '.join(stray)} without declaring it.")
        self.conditions = [
            Condition(limit, complaint, holds)
            for name, limit in model.limit.items()
            for complaint, holds in _labelled(limits[name])
        ]
        flags = [(f"the limit {it.limit.name}", it.holds) for it in self.conditions]
        for name, flag in (*flags, *((it.output.name, raw[it.output.name]) for it in model.advisories)):
            if not isinstance(flag, bool) and getattr(flag, "dtype", None) != np.bool_:  # NaN would hold
                raise InputError(
                    f"model {model.name} must return {name} as true or false, not as a number. "
                    "Write a comparison, such as p.d <= 40."
                )

    def __iter__(self) -> Iterator[str]:
        return iter(self.model.output)

    def __len__(self) -> int:
        return len(self.model.output)

    def __contains__(self, name: object) -> bool:
        return name in self.model.output

    def __getitem__(self, name: str) -> Any:
        output = self.model.output[name]
        if name in VERDICT:
            return getattr(self, name)
        value = self.raw[name]
        if output.choices:
            codes = value.in_words(output.choices).codes
            return Choice(where(self.has_result, codes, np.array(NO_WORD, codes.dtype)), output.choices)
        if output.flag:
            return np.logical_and(value, self.has_result)
        value = self.utilisations[name] if name in self.utilisations else np.asarray(value, dtype=float)
        return where(self.has_result, value, np.float64(np.nan))

    def value(self, name: str) -> Any:
        """An output, or an input as it was used."""
        return self[name] if name in self else self.raw.get(name, self.inputs[name])

    @cached_property
    def shape(self) -> tuple[int, ...]:
        arrays = (codes_or_values(value) for value in self.inputs.values())
        return np.broadcast_shapes(*{array.shape for array in arrays if isinstance(array, np.ndarray)})

    @cached_property
    def utilisations(self) -> dict[str, Values]:
        """Every `u_*`. A negative one is a broken formula, and must not pass."""
        found: dict[str, Values] = {}
        for name in self.model.check:
            u = np.asarray(self.raw[f"u_{name}"], dtype=float)
            negative = u < 0
            found[f"u_{name}"] = np.where(negative, np.nan, u) if negative.any() else u[()]
        return found

    @cached_property
    def has_result(self) -> Flags:
        return all_hold(it for it in self.conditions if it.limit.no_result)

    @cached_property
    def in_range(self) -> Flags:
        return all_hold(self.conditions)

    @cached_property
    def out_of_range(self) -> Choice:
        broken: dict[str, Flags] = dict.fromkeys(self.model.limit, np.False_)
        for it in self.conditions:
            if it.broken:
                broken[it.limit.name] = broken[it.limit.name] | np.logical_not(it.holds)
        return Choice.first(broken)

    @cached_property
    def u_max(self) -> Values:
        u_max: Values = where(self.has_result, largest(0.0, *self.utilisations.values()), np.nan)
        return u_max

    @cached_property
    def feasible(self) -> Flags:
        return self.in_range & at_most(self.u_max, 1.0)

    @cached_property
    def governing(self) -> Choice:
        rivals = [
            where(at_most(u, 1.0), -1.0, u) if check.detailing else u
            for check, u in zip(self.model.checks, self.utilisations.values(), strict=True)
        ]
        top = where(np.isnan(self.u_max), np.nan, largest(-1.0, *rivals) - ALLOWANCE)
        codes = np.full(np.broadcast_shapes(np.shape(top), *set(map(np.shape, rivals))), NO_WORD, np.int16)
        for code, u in reversed(list(enumerate(rivals))):
            np.copyto(codes, code, where=u >= top)
        return Choice(codes, tuple(self.model.check))


def _labelled(conditions: Any) -> Iterable[tuple[str, Flags]]:
    if isinstance(conditions, Mapping):
        conditions = list(conditions.items())
    elif not isinstance(conditions, tuple | list):
        conditions = [conditions]
    return [it if isinstance(it, tuple) else ("", it) for it in conditions]
