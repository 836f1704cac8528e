"""A model as a part of another: its declarations and results, handed on under a prefix."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from optimizer.models.inputs import Input, Number, Row, When, Word
from optimizer.models.model import Inputs, Model
from optimizer.models.outputs import Advisory, Check, Limit, Standing
from optimizer.models.values import Choice, Flags, or_else, where
from optimizer.models.verdict import Evaluation


@dataclass(frozen=True)
class Part:
    """`model` inside another, which uses it under the condition `when`.

    `skip` names checks (`u_*`) and advisories (`warn_*`) that the whole does not take over.
    """

    model: Model
    prefix: str
    when: When = field(default_factory=dict)
    skip: Collection[str] = ()

    def inputs(self, names: Iterable[str]) -> list[Input]:
        """The part's inputs of these names, as inputs of the whole."""
        return [(it := self.model.input[name]).but(when={**it.when, **self.when}) for name in names]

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
        return [replace(it, name=f"{self.prefix}_{it.name}") for it in self.model.limit.values()]

    def standings(self, **renamed: str) -> list[Standing]:
        """The part's lines of standing. `renamed` maps its word inputs to their names in the whole."""
        return [
            Standing(
                f"{self.model.name}: {it.text}",
                {**{renamed.get(name, name): words for name, words in it.when.items()}, **self.when},
            )
            for it in self.model.standings
        ]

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
            item, value, default = self.model.input[name], getattr(p, name), self.model.defaults[name]
            if isinstance(item, Number):
                value = or_else(value, default)
            elif isinstance(item, Word) and not isinstance(item, Row):
                value = value.in_words(item.choices).or_else(default)
            encoded[name] = value
        for name, value in values.items():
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

    def conditions(self, evaluation: Evaluation, used: Flags = True) -> dict[str, list[tuple[str, Flags]]]:
        """The part's limits under their prefixed names; they hold where it is not used."""
        found: dict[str, list[tuple[str, Flags]]] = {it.name: [] for it in self.limits}
        for it in evaluation.conditions:
            found[f"{self.prefix}_{it.limit.name}"].append((it.complaint, where(used, it.holds, np.True_)))
        return found
