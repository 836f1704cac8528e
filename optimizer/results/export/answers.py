"""A result's answer as a table to read: the optimum, the front, the span-load table, or the statistics.

Inputs are the summary's, which are rounded to the side that passes. No header is a bare input's name, so
`verbund check --cases` cannot mistake one of these tables, which lack the fixed inputs, for designs.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from optimizer.models.inputs import Named
from optimizer.results import sampling_wording as sampling
from optimizer.results import wording
from optimizer.results.export.about import standing
from optimizer.results.export.designs import titled
from optimizer.results.export.sheets import Cell, Row, Sheet, heads, prose, section
from optimizer.results.result import Result
from optimizer.study.problem import Problem

DIGITS = 4
MOST_ACROSS = 200
"""A span-load table with more columns is written as a list."""
ROUNDED = "Continuous values are rounded to the side that passes."
Summary = Mapping[str, Any]


def answer_sheet(result: Result) -> Sheet | None:
    """None for a sweep, whose answer is its designs, and for an unfinished result."""
    if not result.complete or result.kind not in _KINDS:
        return None
    with result.reading():
        sheet = _KINDS[result.kind](result.problem, result.summary)
    rows = [[Cell(result.title, "title")], *sheet.rows, *standing(result)]
    return Sheet(sheet.name, rows, (sheet.frozen[0] + 1, sheet.frozen[1]) if sheet.frozen[0] else (0, 0))


def _names(problem: Problem) -> list[str]:
    return list(
        dict.fromkeys([*(it.name for it in problem.objectives), *(it.name for it in problem.variables)])
    )


def _label(item: Named) -> str:
    return f"{titled(item.name, item.unit)}: {item.meaning}"


def _values(problem: Problem, design: Summary) -> list[Any]:
    """An objective that is an output is rounded so that it never looks better than it is."""
    values = wording.answer_values(problem, design)
    for goal in problem.objectives:
        if goal.name not in problem.varied and goal.name in values:
            context = Context(DIGITS, ROUND_CEILING if goal.sign > 0 else ROUND_FLOOR)
            values[goal.name] = float(context.create_decimal(f"{values[goal.name]:.12g}"))
    return [values.get(name) for name in _names(problem)]


def _brief(number: Any) -> Any:
    return float(f"{number:.{DIGITS}g}") if isinstance(number, float) else number


def _marks(problem: Problem, names: Collection[str]) -> dict[str, str]:
    """Warnings as footnotes, which fit into a cell: `W3` is the model's third."""
    declared = (it.output.name for it in problem.model.advisories)
    return {name: f"W{at}" for at, name in enumerate(declared, 1) if name in names}


def _warning_marks(problem: Problem, design: Summary) -> Cell:
    return Cell(" ".join(_marks(problem, design["warnings"]).values()), "faint")


def _warnings(problem: Problem, designs: Sequence[Summary]) -> list[Row]:
    marks = _marks(problem, {name for it in designs for name in it["warnings"]})
    texts = (f"{mark} ({name}): {problem.model.output[name].meaning}" for name, mark in marks.items())
    return section("Warnings", prose(texts))


def _design_rows(problem: Problem, designs: Sequence[Summary]) -> list[Row]:
    labels = (_label(problem.model.find(name)) for name in _names(problem))
    rows = [
        [
            *_values(problem, it),
            Cell(it["outputs"]["u_max"], "utilisation"),
            it["outputs"]["governing"],
            _warning_marks(problem, it),
        ]
        for it in designs
    ]
    return [heads(*labels, "largest utilisation", "governing check", "warnings"), *rows] if rows else []


def _nothing_passes(summary: Summary) -> list[Row]:
    return prose([f"NO DESIGN PASSES. {wording.proof_text(summary)}", *wording.remedy_texts(summary)])


def _optimum(problem: Problem, summary: Summary) -> Sheet:
    if not (design := summary["printed"]):
        return Sheet("Answer", _nothing_passes(summary))
    derived = design | {"outputs": design["derived"] | design["outputs"]}
    derived["inputs"] = {name: design["inputs"][name] for name in problem.varied}
    published = [wording.published_text(problem, summary)] if "published" in summary else []
    rows = [
        *_design_rows(problem, [derived]),
        [],
        *prose([*design["lead"], *published, wording.proof_text(summary), *_rounded(problem)]),
        *section("Why no better", prose(wording.why_no_better(problem, summary))),
        *section("Runners-up", _design_rows(problem, summary["runners_up"])),
        *_warnings(problem, [design, *summary["runners_up"]]),
    ]
    return Sheet("Answer", rows)


def _rounded(problem: Problem) -> list[str]:
    return [] if all(it.discrete for it in problem.variables) else [ROUNDED]


def _front(problem: Problem, summary: Summary) -> Sheet:
    if not (front := summary["front"]):
        return Sheet("Front", _nothing_passes(summary))
    notes = prose([wording.proof_text(summary), *_rounded(problem)])
    return Sheet("Front", [*_design_rows(problem, front), [], *notes, *_warnings(problem, front)], (1, 0))


def _table(problem: Problem, summary: Summary) -> Sheet:
    model, cells = problem.model, summary["cells"]
    solved = [it["best"] for it in cells if it["best"]]
    notes = [wording.proof_text(summary), *_rounded(problem)]
    captions = [*(_label(model.find(name)) for name in _names(problem)), "stopped by", "warnings"]
    if published := summary.get("published"):
        captions.append(f"{problem.objectives[0].name} as published")
        notes.append(
            f"As published: with {wording.settings(model, published['inputs'])}, for comparison only."
        )
    stacks = [_stack(problem, it) for it in cells]
    *down, across = problem.cells
    if down and len(across.grid) <= MOST_ACROSS:
        count = len(across.grid)
        tops = (wording.setting(model, across.name, it) for it in across.written())
        rows = [heads(*(_label(it.input) for it in down), "", *tops)]
        for first in range(0, len(cells), count):
            sides = [cells[first]["at"][it.name] for it in down]
            for line, caption in enumerate(captions):
                lead = [Cell(None if line else it, "head") for it in sides]
                rows.append(
                    [*lead, Cell(caption, "prose"), *(it[line] for it in stacks[first : first + count])]
                )
            rows.append([])
    else:
        rows = [heads(*(_label(it.input) for it in problem.cells), *captions)]
        rows += [[*it["at"].values(), *stack] for it, stack in zip(cells, stacks, strict=True)]
        rows.append([])

    def reasons(*, empty: bool) -> list[Row]:
        found = dict.fromkeys(it["stopped_by"] for it in cells if (it["best"] is None) == empty)
        return prose(f"{it}: {wording.reason_text(model, it)}" for it in found)

    empty = "no design passes" if summary["exact"] else "no passing design was found"
    rows += [
        *(prose(notes) if solved else _nothing_passes(summary)),
        *section("What stops a cell from going further", reasons(empty=False)),
        *section(f"Cells with none: {empty}, and the nearest miss fails by", reasons(empty=True)),
        *_warnings(problem, solved),
    ]
    return Sheet("Table", rows, (1, len(problem.cells)))


def _stack(problem: Problem, cell: Summary) -> list[Any]:
    """The lines of one cell of a span-load table."""
    if best := cell["best"]:
        lines = [
            *_values(problem, best),
            Cell(cell["stopped_by"], "faint"),
            _warning_marks(problem, best),
        ]
    else:
        blanks = [None] * (len(_names(problem)) - 1)
        lines = [Cell(it, "gap") for it in ("none", *blanks, cell["stopped_by"], None)]
    if "published" in cell:
        lines.append(Cell(_values(problem, cell["published"])[0] if cell["published"] else "none", "faint"))
    return lines


def _sobol(problem: Problem, summary: Summary) -> Sheet:
    level = f"{100 * summary['confidence']:g} %"
    ends = (f"{level} from", f"{level} to")
    rows = [heads("Output", "Input", "First order", *ends, "Total", *ends)]
    for output, indices in summary["indices"].items():
        for name in sampling.ranked(indices, "total") if summary["outputs"][output]["samples_used"] else ():
            shares = (
                it
                for kind in ("first", "total")
                for it in (indices[name][kind], *indices[name][f"{kind}_interval"])
            )
            labels = (Cell(_label(problem.model.find(it)), "prose") for it in (output, name))
            rows.append([*labels, *(Cell(it, "share") for it in shares)])
    notes = [text for about in summary["outputs"].values() for text in about["notes"]]
    notes = [sampling.HOW_TO_READ_INDICES, *notes, *sampling.range_texts(problem.model, summary)]
    return Sheet("Indices", [*rows, [], *prose(notes)], (1, 0))


def _local(problem: Problem, summary: Summary) -> Sheet:
    model, lines = problem.model, summary["inputs"]
    rows = [heads("Output", "Input", "Moved from", "to", "Least output", "at", "Greatest output", "at")]
    for output, effects in summary["effects"].items():
        for name in sampling.ranked(effects, "swing"):
            it = effects[name]
            labels = (Cell(_label(model.find(key)), "prose") for key in (output, name))
            ends = (lines[name]["from"], lines[name]["to"])
            least, greatest = (_output(output, it[end]) for end in ("min", "max"))
            rows.append(
                [*labels, *map(_brief, ends), least, _brief(it["min_at"]), greatest, _brief(it["max_at"])]
            )
    changes = (f"{name}: {sampling.stretches_text(model, name, line)}" for name, line in lines.items())
    rows += [
        [],
        *prose([sampling.centre_text(model, summary["centre"]), *summary["notes"]]),
        *section("Verdict and governing check as each input rises", prose(changes)),
    ]
    return Sheet("Effects", rows, (1, 0))


def _output(name: str, value: Any) -> Any:
    return Cell(value, "utilisation") if name.startswith("u_") else _brief(value)


def _scatter(problem: Problem, summary: Summary) -> Sheet:
    model, level = problem.model, f"{100 * summary['confidence']:g} %"
    causes = {"any cause": summary["failing"]} | sampling.failure_causes(model, summary)
    shares = [
        [
            Cell(cause, "prose"),
            it["count"],
            *(Cell(share, "percent") for share in (it["share"], *it["interval"])),
        ]
        for cause, it in causes.items()
    ]
    spread = {name: it for name, it in summary["spread"].items() if it["quantiles"]}
    levels = dict.fromkeys(f"{100 * float(key):g} %" for it in spread.values() for key in it["quantiles"])
    quantiles = [
        [
            Cell(_label(model.find(name)), "prose"),
            *(_output(name, value) for value in (it["mean"], *it["quantiles"].values())),
        ]
        for name, it in spread.items()
    ]
    rows = [
        *prose([sampling.scatter_headline(summary), sampling.NOT_COLLAPSE]),
        *section(
            "Designs that fail", [heads("Cause", "Count", "Share", f"{level} from", f"{level} to"), *shares]
        ),
        *section("Quantiles", [heads("", "Mean", *levels), *quantiles]),
        [],
        *prose([*sampling.range_texts(model, summary), *sampling.spread_notes(summary)]),
    ]
    return Sheet("Scatter", rows)


_KINDS: dict[str, Callable[[Problem, Summary], Sheet]] = {
    "optimum": _optimum,
    "front": _front,
    "table": _table,
    "sobol": _sobol,
    "local": _local,
    "scatter": _scatter,
}
