"""What a study asked and what it found: in one line, and in full."""

from dashboards import design_html as parts
from dashboards.markup import Html, join, tag, unit_text
from dashboards.opened import Opened
from dashboards.report import ANSWERS, chapters
from dashboards.report.style import CSS
from dashboards.views.parts import FULL, column, html
from dashboards.views.visit import Visit
from optimizer.results import sampling_wording, wording
from optimizer.results.result import Result
from optimizer.study.problem import Problem

KINDS = {
    "grid": "Sweep",
    "samples": "Sample",
    "optimum": "Optimum",
    "front": "Pareto front",
    "table": "Design table",
    "sobol": "Sensitivity",
    "local": "Local sensitivity",
    "scatter": "Scatter",
}


def short_answer(result: Result) -> tuple[str, str]:
    """A tone (`good`, `bad`, `caution` or `plain`) and a sentence."""
    summary, problem = result.summary, result.problem
    proof = "proven" if summary.get("exact") else "best found, not proven"
    if not result.complete:
        share = f"{100 * summary['done']:.0f} % is computed" if "done" in summary else "it has no answer yet"
        return "caution", f"Unfinished: {share}. Run its study again to resume it."
    if "nearest_miss" in summary:
        return "bad", "No design passes." if summary.get("exact", True) else "No passing design was found."
    match result.kind:
        case "optimum":
            goal = problem.objectives[0].name
            value = wording.answer_values(problem, summary["printed"]).get(goal)
            return "good", unit_text(f"{wording.setting(problem.model, goal, value)} ({proof}).")
        case "front":
            return "good", f"{len(summary['front']):,} designs on the front ({proof})."
        case "table":
            return (
                "good",
                f"{summary['solved']:,} of {len(summary['cells']):,} cells have an answer ({proof}).",
            )
        case "scatter":
            return "plain", sampling_wording.scatter_headline(summary)
        case "sobol" | "local":
            return "plain", f"What drives {', '.join(getattr(problem.settings, 'of', ()))}."
    return "plain", f"{summary['feasible']:,} of {summary['evaluated']:,} designs pass."


def headline(opened: Opened) -> Html:
    result = opened.result
    tone, text = short_answer(result)
    if stopped_by := result.summary.get("stopped_by"):
        text += f" Stopped by {wording.reason_text(opened.model, stopped_by)}."
    kind = tag("b", f"{KINDS.get(result.kind, result.kind)}: ")
    return tag("div", tag("span", kind, text, title=text), class_=f"headline {tone}")


def question_html(problem: Problem) -> Html:
    pairs = (line.partition(": ") for line in wording.question(problem))
    return tag(
        "dl",
        (join(tag("dt", label), tag("dd", unit_text(text))) for label, _, text in pairs),
        class_="question",
    )


class AnswerView:
    """The report's own chapters, so that the screen and the paper say the same."""

    def __init__(self, visit: Visit) -> None:
        opened, result = visit.opened, visit.opened.result
        with result.reading():
            unfinished = not result.complete and parts.banner(
                "No answer yet", short_answer(result)[1], "plain"
            )
            own = chapters.own_design(opened)
            contents = {
                "The question": chapters.question_chapter(result.problem),
                "The answer": unfinished or ANSWERS[result.kind](result),
                "How far to trust it": chapters.trust_chapter(opened, [own.design] if own else []),
            }
        page = html(
            ((tag("h2", title), body) for title, body in contents.items() if body),
            css="answer-page",
            stylesheets=[CSS],
        )
        self.panel = column(page, css="scrolls padded", **FULL)

    def refresh(self) -> None:
        """The answer is the stored one, and stays as it is."""
