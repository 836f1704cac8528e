"""A model as a part of another: its declarations and results, handed on under a prefix."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np

from optimizer.models.inputs import Input, Number, Row, When, Word, applies
from optimizer.models.model import Inputs, Model
from optimizer.models.outputs import Advisory, Check, Limit, Standing
from optimizer.models.values import Choice, Flags, Values, or_else, where
from optimizer.models.verdict import Evaluation

Conditions = dict[str, list[tuple[str, Flags]]]
"""For each limit by name, its complaints and where they do not apply."""


@dataclass(frozen=True)
class Part:
    """`model` inside another, which uses it under the condition `when`.

    `skip` names checks (`u_*`), advisories (`warn_*`) and limits that the whole does not take over.
    `fixed` holds the words that the whole always gives it, and `renamed` the whole's names for its inputs.
    """

    model: Model
    prefix: str
    when: When = field(default_factory=dict)
    skip: Collection[str] = ()
    fixed: Mapping[str, str] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)

    def inputs(self, names: Iterable[str]) -> list[Input]:
        """The part's inputs of these names, as inputs of the whole."""
        return [
            (it := self.model.input[name]).but(name=self._name(name), when=self._condition(it.when))
            for name in names
        ]

    def _name(self, name: str) -> str:
        return self.renamed.get(name, name)

    def _condition(self, when: When) -> When:
        """A condition on the part's words as one on the whole's."""
        return {
            **{self._name(name): words for name, words in when.items() if name not in self.fixed},
            **self.when,
        }

    @property
    def checks(self) -> list[Check]:
        return [
            replace(it, name=f"{self.prefix}_{it.name}", meaning=f"{self.prefix}: {it.meaning}")
            for it in self.model.checks
            if f"u_{it.name}" not in self.skip
        ]

    @property
    def advisories(self) -> list[Advisory]:
        kept = (it for it in self.model.advisories if f"warn_{it.name}" not in self.skip)
        return [replace(it, name=f"{self.prefix}_{it.name}") for it in kept]

    @property
    def limits(self) -> list[Limit]:
        kept = (it for it in self.model.limit.values() if it.name not in self.skip)
        return [replace(it, name=f"{self.prefix}_{it.name}") for it in kept]

    def standings(self) -> list[Standing]:
        """The part's lines of standing, but for those that its fixed words rule out."""
        words = {name: (word,) for name, word in self.fixed.items()}
        return [
            replace(it, text=f"{self.model.name}: {it.text}", when=self._condition(it.when))
            for it in self.model.standings
            if applies(it.when, words)
        ]

    def may_be_used(self, p: Inputs) -> bool:
        """False only if a word that is fixed for all designs rules the part out."""
        return all(getattr(p, name).may_be(*words) for name, words in self.when.items())

    def used(self, p: Inputs) -> Flags:
        """For each design of the whole, whether it has this part."""
        used: Flags = np.True_
        for name, words in self.when.items():
            used = used & getattr(p, name).is_(*words)
        return used

    def evaluate(self, p: Inputs, shared: Iterable[str], **values: Any) -> Evaluation:
        """Run the part on the `shared` inputs of the whole, and on `values`.

        A shared input that is absent takes the part's default. `values` are taken as they are, so that a
        NaN from another part cannot turn into a default.
        """
        encoded = {}
        for name in shared:
            item, value, default = (
                self.model.input[name],
                getattr(p, self._name(name)),
                self.model.defaults[name],
            )
            if isinstance(value, float) and (value == default or math.isnan(value)):
                continue  # most of a large model's inputs, and a default needs no second look
            if isinstance(item, Number):
                value = or_else(value, default)
            elif isinstance(item, Word) and not isinstance(item, Row):
                value = value.in_words(item.choices).or_else(default)
            encoded[name] = value
        for name, value in {**self.fixed, **values}.items():
            item = self.model.input[name]
            if isinstance(item, Word) and not isinstance(item, Row) and isinstance(value, Choice):
                value = value.in_words(item.choices)
            encoded[name] = item.encode(value) if isinstance(value, str) else value
        return self.model.evaluate(encoded)

    def results(self, evaluation: Evaluation, used: Flags = True) -> dict[str, Any]:
        """The part's checks and advisories under their prefixed names; 0 and false where it is not used."""
        found = {}
        for kind, names, unused in (
            ("u", self.model.check, 0.0),
            ("warn", [it.name for it in self.model.advisories], np.False_),
        ):
            for name in names:
                if f"{kind}_{name}" not in self.skip:
                    value = evaluation.raw[f"{kind}_{name}"]
                    found[f"{kind}_{self.prefix}_{name}"] = where(used, value, unused)
        return found

    def conditions(self, evaluation: Evaluation, used: Flags = True) -> Conditions:
        """The part's limits under their prefixed names; they hold where it is not used."""
        found: Conditions = {it.name: [] for it in self.limits}
        for it in evaluation.conditions:
            if it.limit.name not in self.skip:
                complaint = it.complaint
                for name, in_whole in self.renamed.items():
                    complaint = complaint.replace(f"{{{name}}}", f"{{{in_whole}}}")
                found[f"{self.prefix}_{it.limit.name}"].append((complaint, where(used, it.holds, np.True_)))
        return found


@dataclass(frozen=True)
class Run:
    """A part's evaluation, and the designs of the whole that have this part."""

    part: Part
    evaluation: Evaluation
    used: Flags = True


class Alternatives:
    """Parts under one prefix, of which each design has one. A name that several declare is declared once."""

    def __init__(self, *parts: Part) -> None:
        self.parts = parts
        self.checks: list[Check] = self._merged("checks", "clause")
        self.advisories: list[Advisory] = self._merged("advisories", "message")
        self.limits: list[Limit] = self._merged("limits", "text")

    def _merged(self, kind: str, text: str) -> list[Any]:
        by_name: dict[str, dict[str, Any]] = {}
        for part in self.parts:
            for it in getattr(part, kind):
                by_name.setdefault(it.name, {})[part.model.name] = it
        return [
            replace(
                next(iter(its.values())), **{text: _each({by: getattr(it, text) for by, it in its.items()})}
            )
            for its in by_name.values()
        ]

    def results(self, runs: Sequence[Run]) -> dict[str, Any]:
        """Every check and advisory; 0 and false for a design whose part lacks it."""
        found: dict[str, Any] = {it.output.name: 0.0 for it in self.checks}
        found |= {it.output.name: np.False_ for it in self.advisories}
        for run in runs:
            for name, value in run.part.results(run.evaluation).items():
                found[name] = where(run.used, value, found[name])
        return found

    def conditions(self, runs: Sequence[Run]) -> Conditions:
        """Every limit. A complaint says what the design's own part needs, not what they all do."""
        found: Conditions = {it.name: [] for it in self.limits}
        for run in runs:
            needs = {it.name: f"needs {it.text}" for it in run.part.limits}
            for name, conditions in run.part.conditions(run.evaluation, run.used).items():
                found[name] += [(complaint or needs[name], holds) for complaint, holds in conditions]
        return found


def output_of(runs: Sequence[Run], name: str, lacking: float = np.nan) -> Values:
    """For each design an output of the alternative that it has, or `lacking` if that has none."""
    found: Values = np.float64(lacking)
    for run in runs:
        if name in run.part.model.output:
            found = where(run.used, run.evaluation.raw[name], found)
    return found


def agreed_input(runs: Sequence[Run], name: str) -> Values:
    """For each design the number that its parts used for an input; NaN where they differ."""
    found: Values = np.float64(np.nan)
    seen: Flags = np.False_
    for run in runs:
        if name in run.part.model.input:
            value = run.evaluation.raw.get(name, run.evaluation.inputs[name])
            agreed = where(seen, where(np.equal(value, found), found, np.float64(np.nan)), value)
            found, seen = where(run.used, agreed, found), np.logical_or(seen, run.used)
    return found


def shared_input(parts: Iterable[Part], name: str) -> Input:
    """One input for every part that has this name. If their defaults differ, each keeps its own."""
    declared = {part.model.name: part.inputs([name])[0] for part in parts if name in part.model.input}
    first, *others = declared.values()
    merged = first.but(when=reduce(_either, (it.when for it in others), first.when))
    if all((it.default, it.derived) == (first.default, first.derived) for it in others):
        return merged
    return merged.but(default=None, derived=_each({by: it.default_text for by, it in declared.items()}))


def _either(one: When, other: When) -> When:
    """The narrowest condition that holds wherever either does."""
    return {name: tuple(dict.fromkeys((*one[name], *other[name]))) for name in one if name in other}


def _each(by_model: Mapping[str, str]) -> str:
    """One text if all models share it, else each after its model's name."""
    if len(set(by_model.values())) == 1:
        return next(iter(by_model.values()))
    return "; ".join(f"{model}: {text}" for model, text in by_model.items())
