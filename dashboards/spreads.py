"""What the charts of a scatter study and a local sensitivity show, for the dashboard and the report alike."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dashboards import theme
from dashboards.axes import round_step, tidy
from optimizer.models.inputs import Named
from optimizer.results.result import Result
from optimizer.results.sampling_wording import ranked
from optimizer.text import number_text

PASSING = theme.mixed(theme.GOOD, 0.55)
MOST_HISTOGRAMS, BINS = 8, 50
TAIL = 0.001
"""The share of designs at each end that a histogram leaves out, so that a few outliers cannot flatten it."""
TORNADO_NOTE = (
    "One input at a time is moved. A bar runs from the output's least value to its greatest, and its ends "
    "give the input there. The bars include designs that fail."
)


def title(kind: str, item: Named) -> str:
    return f"{kind}: {item.meaning}"


@dataclass(frozen=True)
class Histogram:
    item: Named
    edges: NDArray[np.float64]
    passing: NDArray[np.float64]
    failing: NDArray[np.float64]
    """Percent of all designs in each bin, by their whole verdict."""
    caption: str

    @property
    def shows_limit(self) -> bool:
        """Whether it is of a utilisation, and reaches to both sides of 1."""
        return self.item.name.startswith("u_") and bool(self.edges[0] <= 1 <= self.edges[-1])


def histograms(result: Result) -> list[Histogram]:
    """The largest utilisation, what the study keeps and scatters, and the checks that fail most often."""
    summary, problem = result.summary, result.problem
    spread, checks = summary["spread"], summary["checks"]
    failing = [f"u_{name}" for name in ranked(checks, "count") if checks[name]["count"]]
    names = dict.fromkeys(["u_max", *problem.settings.keep, *problem.varied, *failing])
    moving = [it for it in names if it in spread and spread[it]["min"] != spread[it]["max"]]
    with result.reading():
        passes = result.dataset["feasible"].values.astype(bool)
        columns = {name: result.dataset[name].values.astype(float) for name in moving[:MOST_HISTOGRAMS]}
    found = (_histogram(problem.model.find(name), it, passes) for name, it in columns.items())
    return [it for it in found if it]


def _histogram(item: Named, values: NDArray[np.float64], passes: NDArray[np.bool_]) -> Histogram | None:
    known = values[np.isfinite(values)]
    if not (known.size and np.ptp(known)):
        return None
    low, high = np.quantile(known, [TAIL, 1 - TAIL])
    low, high = (low, high) if low < high else (known.min(), known.max())
    step = round_step((high - low) / BINS)
    edges = tidy(step * np.arange(math.ceil(low / step) - 1, math.ceil(high / step) + 1.0))
    # A bin holds its upper edge, so that a utilisation of 1 lies on the side that passes.
    passing, failing = (np.histogram(-values[it], -edges[::-1])[0][::-1] for it in (passes, ~passes))
    caption = ", ".join(
        f"{label} {number_text(value)}"
        for label, value in zip(
            ("5 % lie below", "half below", "95 % below"), np.quantile(known, [0.05, 0.5, 0.95]), strict=True
        )
    )
    if left_out := len(values) - passing.sum() - failing.sum():
        caption += f". {left_out:,} of {len(values):,} designs lie further out or have no value"
    return Histogram(item, edges, 100 * passing / len(values), 100 * failing / len(values), f"{caption}.")


@dataclass(frozen=True)
class Swing:
    """How far one input moves an output, and its own value at the two extremes."""

    item: Named
    least: float
    greatest: float
    least_at: str
    greatest_at: str
    switches: list[tuple[float, str]]
    """The output where another check begins to govern, and that in words."""


@dataclass(frozen=True)
class Tornado:
    output: Named
    centre: float
    """NaN if the centre has no value."""
    swings: list[Swing]
    """The widest first."""
    caption: str

    @property
    def extent(self) -> tuple[float, float]:
        """From the least value to the greatest, the centre's included."""
        ends = [self.centre, *(end for it in self.swings for end in (it.least, it.greatest))]
        return float(np.nanmin(ends)), float(np.nanmax(ends))


def tornadoes(result: Result) -> Iterator[Tornado]:
    """One for each output that some input moves."""
    summary, model = result.summary, result.problem.model
    for name, effects in summary["effects"].items():
        swings = [
            Swing(
                model.input[moved],
                *(it["min"], it["max"], number_text(it["min_at"]), number_text(it["max_at"])),
                _switches(result, moved, name),
            )
            for moved in ranked(effects, "swing")
            if (it := effects[moved])["swing"]
        ]
        idle = ", ".join(moved for moved, it in effects.items() if it["swing"] == 0)
        centre = float(summary["centre"]["outputs"][name])
        if swings:
            caption = TORNADO_NOTE + f" No effect: {idle}." * bool(idle)
            caption += " At a diamond, the governing check changes." * any(it.switches for it in swings)
            yield Tornado(model.output[name], centre if math.isfinite(centre) else math.nan, swings, caption)


def _switches(result: Result, moved: str, output: str) -> list[tuple[float, str]]:
    """Each is placed at the stored design nearest to it."""
    model, line, dataset = result.problem.model, result.summary["inputs"][moved], result.dataset
    along = dataset["moved"].values == moved
    inputs, outputs = dataset[moved].values[along], dataset[output].values[along]
    found = []
    for before, after in pairwise(line["stretches"]):
        if after["governing"] and after["governing"] != before["governing"]:
            start = after["from"]
            nearest = np.argmin(inputs != start if isinstance(start, str) else np.abs(inputs - start))
            text = f"from {moved} = {number_text(start)}, {model.check[after['governing']].meaning} governs"
            found.append((float(outputs[nearest]), text))
    return [it for it in found if math.isfinite(it[0])]
