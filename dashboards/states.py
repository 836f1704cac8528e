"""What became of a design, as one small number, and the order of designs from best to worst."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dashboards import theme
from optimizer.models.model import Model
from optimizer.models.values import at_most

NOT_COMPUTED, PASSES, MISSES_REQUIREMENT, OUT_OF_RANGE, NO_RESULT, FIRST_CHECK = range(6)
"""A design that fails has `FIRST_CHECK` plus the position of its governing check."""

States = NDArray[np.int16]


class Key(NamedTuple):
    """One entry of a legend."""

    label: str
    colour: str


def keys(model: Model) -> list[Key]:
    """The words and the colour of each state, by its number."""
    colours = theme.check_colours(model)
    return [
        Key("Not computed", theme.NOT_COMPUTED),
        Key("Passes", theme.PASSES),
        Key("Misses a requirement", theme.MISSES_REQUIREMENT),
        Key("Outside the model's range", theme.OUT_OF_RANGE),
        Key("No result", theme.NO_RESULT),
        *(Key(f"Fails: {check.meaning}", colours[check.name]) for check in model.checks),
    ]


def states_of(*, feasible: Any, in_range: Any, u_max: Any, governing: Any, as_required: Any) -> States:
    """`governing` counts from 0. Only `feasible` makes a pass, never `u_max`."""
    failing = np.where(governing < 0, np.int16(NO_RESULT), governing + np.int16(FIRST_CHECK))
    misses = np.logical_not(as_required) & at_most(u_max, 1.0)
    states = np.where(misses, np.int16(MISSES_REQUIREMENT), failing)
    states = np.where(feasible & np.isfinite(u_max), np.int16(PASSES), states)
    return np.where(in_range, states, np.int16(OUT_OF_RANGE)).astype(np.int16, copy=False)


def rank(states: States, u_max: Any, goal: Any) -> NDArray[np.float64]:
    """Less is better: passing designs by `goal`, then those that may yet pass, then the nearest misses."""
    tiers = np.array([1e50, 0.0, 1e100, 1e250, 1e200, 1e150])[np.minimum(states, FIRST_CHECK)]
    u, goal = (np.maximum(np.fmin(it, 1e30, dtype=float), -1e30) for it in (u_max, goal))
    return np.asarray(np.where(states == PASSES, goal + (1e-9 * np.abs(goal) + 1e-12) * u, tiers * (1 + u)))
