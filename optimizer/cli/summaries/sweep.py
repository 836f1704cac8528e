"""A sweep: how many designs pass, and what the others fail by."""

from optimizer.cli.design_text import bullets
from optimizer.cli.summaries.common import nothing_passes
from optimizer.cli.terminal import bar, columns
from optimizer.results.result import Result
from optimizer.results.verdict_wording import sweep_shares
from optimizer.results.wording import warning_texts


def parts(result: Result) -> list[list[str]]:
    summary, model = result.summary, result.problem.model
    total, passing = summary["evaluated"], summary["feasible"]
    rows = [
        (f"{it.designs:,}", f"{it.designs / total:.1%}", bar(it.designs / total), it.text)
        for it in sweep_shares(result.problem, summary)
    ]
    return [
        [
            f"{passing:,} of {total:,} designs pass. A failing one counts under its worst check.",
            *columns(rows, right=[0, 1]),
        ],
        bullets("Warnings", warning_texts(model, summary["warnings"], passing, "passing designs")),
        *([] if passing else nothing_passes(result)),
    ]
