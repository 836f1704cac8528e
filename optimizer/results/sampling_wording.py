"""Sensitivity and scatter in sentences, for the terminal, the dashboard and the report alike."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from optimizer.models.model import Model
from optimizer.text import number_text, utilisation_text

Summary = Mapping[str, Any]

NOT_COLLAPSE = (
    "This is the chance of missing a design check, not of collapse: each check keeps its partial factors, "
    "and only the inputs named scatter, each independently of the others."
)
HOW_TO_READ_INDICES = (
    "An index is a share of the output's variance over the ranges given. First order: what the input causes "
    "alone. Total: that and all its interactions, so an input with a total near 0 can be fixed."
)
WIDE_INTERVAL = 0.2
MOSTLY_EXTREMES = 0.5


def percent(share: float) -> str:
    """To a tenth of a percent or two digits, and never rounded to none or all."""
    if 0.9995 <= share < 1:
        return ">99.9 %"
    return f"{number_text(100 * share, 2)} %" if share < 0.01 else f"{100 * share:.1f} %"


def interval_text(of: Summary) -> str:
    return " to ".join(map(percent, of["interval"]))


def ranked(entries: Mapping[str, Summary], key: str) -> list[str]:
    """The names, with the largest value of `key` first and those that have none last."""
    return sorted(entries, key=lambda name: (entries[name][key] is None, -(entries[name][key] or 0.0)))


def missing_text(counts: Summary) -> str:
    """`NaN in 12 and infinite in 3`; empty if every value is finite."""
    kinds = {"NaN": counts["nan"], "infinite": counts["infinite"]}
    return " and ".join(f"{kind} in {count:,}" for kind, count in kinds.items() if count)


def range_texts(model: Model, summary: Summary) -> list[str]:
    """Each limit that some of a sample's designs break, and what becomes of them."""
    return [
        f"{count:,} of {summary['evaluated']:,} designs break the limit {name}, which needs "
        f"{model.limit[name].text}. "
        + (
            "They have no result: every number is NaN, and every flag false."
            if model.limit[name].no_result
            else "Their values are extrapolated, and are counted."
        )
        for name, count in summary["out_of_range"].items()
    ]


def sobol_notes(output: str, about: Summary, indices: Mapping[str, Summary], *, samples: int) -> list[str]:
    """Why an output has no indices, or what to bear in mind when reading them."""
    notes = []
    if missing := missing_text(about):
        limits = ", ".join(f"{name} ({count:,})" for name, count in about["missing_limits"].items())
        inputs = ", ".join(about["missing_inputs"])
        notes.append(
            f"{output} is {missing} of {samples * (len(indices) + 2):,} designs."
            + f" Limits that those break: {limits}." * bool(limits)
            + f" Whether it is finite depends on {inputs}." * bool(inputs)
        )
    by_status = {
        "partial": f"The indices rest on the {about['samples_used']:,} of {samples:,} samples whose designs "
        "all have a value. They describe only that part of the ranges, and roughly: narrow the ranges.",
        "missing": "Too few samples have a value in all their designs, so there are no indices. Narrow the "
        "ranges to where it has one.",
        "constant": f"{output} is constant at {number_text(about['mean'])}"
        f"{' where it has a value' * bool(missing)}, so it has no variance to share out.",
        "rare": f"{output} differs in too few designs to give indices. Raise `samples`, or widen the ranges.",
    }
    if about["status"] in by_status:
        notes.append(by_status[about["status"]])
    if about["samples_used"]:
        if about["extreme_share"] > MOSTLY_EXTREMES:
            notes.append(
                f"The most extreme 1 % of designs cause {percent(about['extreme_share'])} of the variance, "
                "so the indices mostly say what leads to those. Narrow the ranges to see the rest."
            )
        ends = (it[key] for it in indices.values() for key in ("first_interval", "total_interval"))
        if max(high - low for low, high in ends) > WIDE_INTERVAL:
            notes.append("The intervals are wide. Four times the `samples` halves them.")
    return notes


def centre_text(model: Model, centre: Summary) -> str:
    """The verdict on the design that a local sensitivity moves around."""
    outputs = centre["outputs"]
    text = f"The centre {'passes' if outputs['feasible'] else 'FAILS'}"
    if governing := outputs["governing"]:
        u = utilisation_text(outputs[f"u_{governing}"])
        text += f": {model.check[governing].meaning} governs (u_{governing} = {u})"
    return ". ".join([text, *(f"It breaks {name}: {why}" for name, why in centre["limits"].items())]) + "."


def local_notes(summary: Summary) -> list[str]:
    """What a tornado's bars do not show."""
    notes = []
    if summary["unmoved"]:
        names = ", ".join(summary["unmoved"])
        notes.append(f"Not moved, since a share of 0 is 0: {names}. Give a range under [vary].")
    for name, line in summary["inputs"].items():
        centre = line["centre"]
        if isinstance(centre, int | float) and not line["from"] <= centre <= line["to"]:
            notes.append(f"The centre, {name} = {number_text(centre, 9)}, lies outside the range moved over.")
        if line["out_of_range"]:
            limits = ", ".join(dict.fromkeys(filter(None, (it["out_of_range"] for it in line["stretches"]))))
            notes.append(
                f"{line['out_of_range']:,} of {line['designs']:,} designs along {name} are outside the "
                f"model's range ({limits}). Any values that they have are extrapolated, and in the bars."
            )
    for output, effects in summary["effects"].items():
        gaps = [
            f"{missing} of {summary['inputs'][name]['designs']:,} designs along {name}"
            for name, effect in effects.items()
            if (missing := missing_text(effect))
        ]
        if gaps:
            notes.append(f"{output} is {'; '.join(gaps)}. Its bars span the finite values only.")
        if {it["swing"] for it in effects.values()} - {None} == {0}:
            notes.append(f"{output} is constant along every input moved.")
    return notes


def state_text(stretch: Summary) -> str:
    """`passes (hogging)`: a stretch's verdict, with the check that governs there."""
    if stretch["out_of_range"]:
        return f"out of range ({stretch['out_of_range']})"
    governing = f" ({stretch['governing']})" * bool(stretch["governing"])
    return f"{'passes' if stretch['feasible'] else 'FAILS'}{governing}"


def stretches_text(model: Model, name: str, line: Summary) -> str:
    """How the verdict and the governing check change along one input."""
    unit, stretches = model.input[name].unit, line["stretches"]
    if isinstance(line["from"], str):
        words: dict[str, list[str]] = {}
        for it in stretches:
            words.setdefault(state_text(it), []).append(it["from"])
        return "; ".join(f"{state} with {', '.join(names)}" for state, names in words.items())
    return "; ".join(f"{_span_text(it, line['discrete'], unit)} {state_text(it)}" for it in stretches)


def _span_text(stretch: Summary, discrete: bool, unit: str) -> str:
    """A stretch's ends are rounded inwards, so that no failing value reads as passing."""
    low, high = stretch["from"], stretch["to"]
    inwards = _rounded(low, ROUND_CEILING), _rounded(high, ROUND_FLOOR)
    if not discrete and inwards[0] <= inwards[1]:
        low, high = inwards
    return " to ".join(dict.fromkeys(number_text(it, 9) for it in (low, high))) + f" {unit}".rstrip()


def _rounded(value: float, towards: str) -> float:
    return float(Context(prec=4, rounding=towards).create_decimal(f"{value:.12g}"))


def scatter_headline(summary: Summary) -> str:
    failing = summary["failing"]
    return (
        f"{percent(failing['share'])} of the designs fail: {failing['count']:,} of {summary['evaluated']:,} "
        f"({100 * summary['confidence']:g} % interval: {interval_text(failing)})."
    )


def failure_causes(model: Model, summary: Summary) -> dict[str, Summary]:
    """Each cause that some design fails by, in words, with its share; the most frequent first."""
    causes = {f"{model.check[name].meaning} (u_{name})": it for name, it in summary["checks"].items()}
    for name, it in summary["limits"].items():
        causes[f"out of range: {name} needs {model.limit[name].text}"] = it
    if summary["requirements"]:
        causes["your requirements"] = summary["requirements"]
    return {cause: causes[cause] for cause in ranked(causes, "count") if causes[cause]["count"]}


def spread_notes(summary: Summary) -> list[str]:
    """The variables that lack a finite value in some designs; those that lack it alike share a sentence."""
    alike: dict[str, list[str]] = {}
    for name, it in summary["spread"].items():
        if missing := missing_text(it):
            alike.setdefault(missing, []).append(name)
    notes = [
        f"{', '.join(names)}: {text} of {summary['evaluated']:,} designs." for text, names in alike.items()
    ]
    rule = "Quantiles leave NaN out and rank an infinite value at its end. A check that is NaN never passes."
    return [*notes, rule] if notes else []
