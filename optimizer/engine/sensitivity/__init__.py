"""`[sensitivity]`: which inputs matter, over a whole range (`sobol`) or around one design (`local`)."""

from optimizer.engine.job import Plan
from optimizer.engine.sensitivity import local, sobol
from optimizer.errors import InputError
from optimizer.study.problem import Problem
from optimizer.study.schema import Sensitivity


def plan(problem: Problem) -> Plan:
    asked = problem.settings
    assert isinstance(asked, Sensitivity)
    for name in asked.of:
        if name not in problem.model.output:
            raise InputError(f"[sensitivity] of: {name} is an input. Name outputs, such as u_max.")
    method = sobol if asked.method == "sobol" else local
    found: Plan = method.plan(problem, list(dict.fromkeys(asked.of)), asked.samples)
    return found
