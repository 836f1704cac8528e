"""One optimum: the design, why no better one passes, and its checks."""

from optimizer.cli.design_text import bullets, check_lines, quantity_lines, warning_lines
from optimizer.cli.summaries.common import design_table, nothing_passes
from optimizer.cli.terminal import columns, wrapped
from optimizer.results.result import Result
from optimizer.results.verdict_wording import qualifying
from optimizer.results.wording import TYPED_DIGITS, answer_values, proof_text, published_text, why_no_better
from optimizer.text import number_text


def parts(result: Result) -> list[list[str]]:
    summary, problem = result.summary, result.problem
    model, design = problem.model, summary["printed"]
    published = [wrapped(published_text(problem, summary), "  ")] if "published" in summary else []
    if design is None:
        return [*nothing_passes(result), published]
    rows = []
    for name, value in answer_values(problem, design).items():
        item = model.find(name)
        rounded = name in problem.varied and value != summary["best"]["inputs"][name]
        text = number_text(value, TYPED_DIGITS if name in model.input else 4)
        rows.append((name, text, item.unit, item.meaning + ", rounded to the safe side" * rounded))
    lead = [wrapped(sentence, "  ") for sentence in design["lead"]]
    runners_up = summary["runners_up"]
    return [
        [
            "Answer",
            *lead[:1],
            *columns(rows, right=[1]),
            *lead[1:],
            *(wrapped(f"It passes, {it.qualifier}.", "  ") for it in qualifying(model, design)),
            *published,
            wrapped(proof_text(summary), "  "),
        ],
        bullets("Why no better", why_no_better(problem, summary)),
        check_lines(model, design),
        quantity_lines(model, design),
        ["Runners-up", *design_table(problem, runners_up)] if runners_up else [],
        warning_lines(model, design),
    ]
