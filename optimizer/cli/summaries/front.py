"""A Pareto front: the passing designs that no other beats in every objective."""

import numpy as np

from optimizer.cli.summaries.common import design_table, factor_lines, nothing_passes, shared_warnings
from optimizer.cli.terminal import wrapped
from optimizer.results.result import Result
from optimizer.results.wording import answer_values

MOST_PRINTED = 25


def parts(result: Result) -> list[list[str]]:
    summary, problem = result.summary, result.problem
    front = summary["front"]
    if not front:
        return nothing_passes(result)
    count = min(len(front), MOST_PRINTED)
    spread = [front[round(at * (len(front) - 1) / max(count - 1, 1))] for at in range(count)]
    # Rounding to the safe side can leave a design behind its neighbour.
    goals = np.array(
        [[it.sign * answer_values(problem, d)[it.name] for it in problem.objectives] for d in spread]
    )
    beaten = [np.any(np.all(own >= goals, axis=1) & np.any(own > goals, axis=1)) for own in goals]
    shown = [design for design, behind in zip(spread, beaten, strict=True) if not behind]
    count = len(shown)
    part = f" These {count} are spread along it; `verbund export` writes all." if count < len(front) else ""
    proof = "proven" if summary["exact"] else "best found, not proven"
    heading = f"Pareto front of {len(front):,} passing design{'s' * (len(front) > 1)}, {proof}."
    return [
        [wrapped(f"{heading} {summary['method']}{part}"), *design_table(problem, shown)],
        factor_lines(problem, list(front[0]["outputs"])),
        shared_warnings(problem, front, "designs on the front"),
    ]
