"""The comparisons in words and table cells, for the terminal and the manual alike."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from optimizer.evidence.compare import FRACTILE, LEAST_MEAN, Comparison, Validation
from optimizer.text import number_text

NO_TEST = "No published test here checks this model."
HEADER = ("", "tests", "mean", "CoV", "least", "below char.", "below design", "out of range", "")
LEGEND = (
    "Mean, CoV and least are those of test over prediction at mean level: under 1, the test fell short. "
    "A * marks a method with no mean value, where they are over its characteristic one. Then come the "
    "numbers of tests below the characteristic value, below the design value, and outside the method's "
    "range; those outside are counted like the rest. A comparison is called unconservative if its mean is "
    f"under {LEAST_MEAN}, more than {100 * FRACTILE:g} % of its tests lie below the characteristic value, "
    "or any lies below the design value. Where a method was fitted to the tests, the figures show scatter "
    "and are no independent proof."
)


def by_series(comparisons: Sequence[Comparison]) -> list[list[Comparison]]:
    return [list(group) for _, group in groupby(comparisons, key=lambda it: it.series)]


def variant_text(comparison: Comparison) -> str:
    """`en1994`, or `k_eff = 0.7`; empty if its series has one comparison only."""
    return ", ".join(
        value if isinstance(value, str) else f"{name} = {number_text(value)}"
        for name, value in comparison.variant.items()
    )


def series_heading(comparison: Comparison) -> str:
    unit = f" [{comparison.unit}]" * bool(comparison.unit)
    return f"{comparison.title}: {comparison.quantity}{unit}"


def cells(it: Comparison) -> tuple[str, ...]:
    """One row under `HEADER`."""
    marks = {"UNCONSERVATIVE": it.unconservative, "fitted": it.fitted}
    return (
        (variant_text(it) or it.model) + " *" * (it.basis != "mean"),
        str(it.count),
        *("-" if value is None else f"{value:.2f}" for value in (it.mean, it.cov, it.least)),
        *("-" if n is None else str(n) for n in (it.below_characteristic, it.below_design, it.out_of_range)),
        ", ".join(mark for mark, reasons in marks.items() if reasons),
    )


def series_notes(series: Sequence[Comparison]) -> list[str]:
    """What to know about the comparisons of one series, ending with its credits."""
    notes = [text for it in series for text in it.fitted] + series[0].remarks
    notes += [
        f"{variant_text(it)} gives no value for {it.not_predicted} more." for it in series if it.not_predicted
    ]
    credits = dict.fromkeys(part for it in series for point in it.points for part in point.credit.split("; "))
    return [*dict.fromkeys(notes), f"Tests: {'; '.join(_merged(credits))}."]


def _merged(credits: Iterable[str]) -> list[str]:
    """Credits that differ only in their lists of tables become one."""
    tables: dict[str, list[str]] = {}
    for credit in credits:
        listed = re.fullmatch(r"(.+, Tables) ([\d.]+(?:, [\d.]+)+)", credit)
        work, its = (listed[1], listed[2].split(", ")) if listed else (credit, [])
        tables.setdefault(work, []).extend(its)
    return [f"{work} {', '.join(dict.fromkeys(its))}".rstrip() for work, its in tables.items()]


def findings(validation: Validation) -> list[str]:
    """A model's evidence in brief. It speaks of each series' first method, usually the default."""
    firsts = [series[0] for series in by_series(validation.comparisons)]
    texts = [_shortfall_text(it) for it in firsts if it.unconservative] if firsts else [NO_TEST]
    if not texts:
        texts.append(f"No series shows it to be unconservative{_with(firsts[0])}.")
    others = [it for it in validation.comparisons if it.unconservative]
    if names := dict.fromkeys(
        variant_text(it) for it in others if all(it.variant != first.variant for first in firsts)
    ):
        texts.append(f"Other methods that are unconservative in some series: {'; '.join(names)}.")
    if fitted := [it.title for it in firsts if it.fitted]:
        texts.append(
            f"Fitted to the tests of {len(fitted)} of its {len(firsts)} series, which are thus no proof."
        )
    texts += validation.untested
    if validation.parts:
        texts.append(f"See also the models whose rules it uses: {', '.join(validation.parts)}.")
    return texts


def _with(comparison: Comparison) -> str:
    return f" with {variant_text(comparison)}" * bool(comparison.variant)


def _shortfall_text(it: Comparison) -> str:
    text = f"Unconservative{_with(it)}. {it.title}: {', '.join(it.unconservative)}."
    if it.out_of_range:
        text += f" Outside its range: {it.out_of_range} of {it.count}."
    worst = [
        f"{point.specimen} ({point.test / point.design:.2f})"
        for point in it.points
        if point.in_range and point.design and point.test < point.design
    ]
    return text + f" Within its range, yet below the design value: {', '.join(worst)}." * bool(worst)
