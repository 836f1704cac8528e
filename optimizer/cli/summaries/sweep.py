"""A sweep: how many designs pass, and what the others fail by."""

from optimizer.cli.design_text import bullets
from optimizer.cli.summaries.common import nothing_passes
from optimizer.cli.terminal import bar, columns
from optimizer.results.result import Result
from optimizer.results.wording import warning_texts


def parts(result: Result) -> list[list[str]]:
    summary, model = result.summary, result.problem.model
    total, passing = summary["evaluated"], summary["feasible"]
    failing = {
        f"fail by {model.check[name].meaning} (u_{name})": n for name, n in summary["governing"].items()
    }
    failing |= {
        f"are out of range: {name} needs {model.limit[name].text}": n
        for name, n in summary["out_of_range"].items()
    }
    rest = "pass the checks, but miss your requirements" if result.problem.requirements else "have no verdict"
    failing[rest] = total - passing - sum(failing.values())
    counts = [("pass", passing), *sorted((it for it in failing.items() if it[1]), key=lambda it: -it[1])]
    rows = [(f"{count:,}", f"{count / total:.1%}", bar(count / total), text) for text, count in counts]
    return [
        [
            f"{passing:,} of {total:,} designs pass. A failing one counts under its worst check.",
            *columns(rows, right=[0, 1]),
        ],
        bullets("Warnings", warning_texts(model, summary["warnings"], passing, "passing designs")),
        *([] if passing else nothing_passes(result)),
    ]
