"""All that a series of slab tests gives, with what it does not give and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from optimizer.evidence.calibration.bond import FRACTILES, BondStrength, tau_series
from optimizer.evidence.calibration.mk import (
    NEGATIVE_K,
    Line,
    MinimumLine,
    Regression,
    mk_minimum,
    mk_regression,
)
from optimizer.evidence.calibration.model_factor import ModelFactors, calibrate
from optimizer.evidence.calibration.programme import Requirement, depth_classes, programme
from optimizer.evidence.calibration.specimen import ReducedTest, reduce_tests
from optimizer.evidence.calibration.table import Specimens

AnyLine = TypeVar("AnyLine", bound=Line)
LEAST_SPREAD = 1.1
"""The largest x over the least. Below it, a slope would come from the tolerances of the specimens."""


@dataclass(frozen=True, kw_only=True)
class Series:
    source: str
    rules: str
    fractile: str
    mk_form: str
    """The `method` of `slab` that the lines feed."""
    gamma_M: float
    """The partial factor on m and k."""
    regression: Regression
    minimum: MinimumLine
    without: dict[str, Line]
    """The regression's characteristic line with each test left out in turn."""
    bond: dict[str, BondStrength]
    """By each rule for the fractile."""
    model_factors: ModelFactors
    programme: dict[str, Requirement]
    tested: dict[str, tuple[float, float]]
    """The range that the tests cover."""
    f_cm_test: float
    warnings: list[str]
    tests: list[ReducedTest]

    @property
    def counted(self) -> list[ReducedTest]:
        return _counted(self.tests)

    @property
    def gives_parameters(self) -> bool:
        return not all(
            (self.regression.reason, self.minimum.reason, *(it.reason for it in self.bond.values()))
        )


def _counted(tests: Sequence[ReducedTest]) -> list[ReducedTest]:
    """The tests behind m, k and the bond strength."""
    return [it for it in tests if not (it.left_out or it.anchored)]


def evaluate_series(
    table: Specimens, *, fractile: str | None = None, residual: bool = False, V_rt: float = 0.0
) -> Series:
    """`fractile` follows the table's rules unless it is given. With `residual`, m and k rest on `P_R`."""
    report = table.rules == "report"
    fractile = fractile or ("report" if report else "en1990")
    counted = _counted(reduce_tests(table, residual=residual))
    bond = _bond(counted)
    tests = reduce_tests(table, residual=residual, tau_bond=bond[FRACTILES[0]].tau_u_mean)  # for the anchors

    x, y = np.array([it.x for it in counted]), np.array([it.y for it in counted])
    regression = _usable(mk_regression(x, y, fractile), x.tolist())
    others = (mk_regression(np.delete(x, at), np.delete(y, at), fractile) for at in range(len(x)))
    ranges = {"x": x.tolist()} | {name: [it.inputs[name] for it in counted] for name in ("L_s", "h", "f_cm")}
    series = Series(
        source=table.source,
        rules=table.rules,
        fractile=fractile,
        mk_form="mk_sqrt" if report else "mk",
        gamma_M=max((it.gamma_M for it in counted), default=np.nan),
        regression=regression,
        minimum=_minimum(counted, table.rules),
        without={
            test.id: Line(m=line.m, k=line.k, reason=line.reason)
            for test, line in zip(counted, others, strict=True)
            if not regression.reason
        },
        bond=bond,
        model_factors=ModelFactors(reason="there is no regression to test")
        if regression.reason
        else calibrate(y, regression.m_mean * x + regression.k_mean, V_rt),
        programme=_programme(tests),
        tested={name: (min(values), max(values)) for name, values in ranges.items() if values},
        f_cm_test=float(np.mean(ranges["f_cm"])) if counted else np.nan,
        warnings=[],
        tests=tests,
    )
    return replace(series, warnings=list(_warnings(series)))


def _programme(tests: Sequence[ReducedTest]) -> dict[str, Requirement]:
    """A test that is left out meets no requirement, but one that is too short is still named."""

    def of(some: Sequence[ReducedTest]) -> dict[str, Requirement]:
        return programme(
            [it.inputs["h"] for it in some], [it.inputs["L_s"] + it.inputs["L_0"] for it in some]
        )

    done = [it for it in tests if not (it.anchored or np.isnan(it.x))]
    return of(_counted(tests)) | {name: it for name, it in of(done).items() if name == "long_enough"}


def _usable(line: AnyLine, x: Sequence[float]) -> AnyLine:
    """A line that the arithmetic allows may still be no basis for design."""
    if line.reason:
        return line
    if max(x) < LEAST_SPREAD * min(x):
        reason = "the tests differ by less than 10 % in x, so they show no slope: vary the shear span"
    elif line.m < 0:
        reason = "the line falls: the shorter shear spans carried less than the longer ones"
    else:
        return line
    return replace(line, m=np.nan, k=np.nan, reason=reason)


def _minimum(counted: Sequence[ReducedTest], rules: str) -> MinimumLine:
    """Over the groups that the table names, or else over tests of like depth and shear span."""
    tests = [it for it in counted if it.group] or counted
    groups = [it.group or f"{depth_classes(it.inputs['h']):g} mm at {it.inputs['L_s']:.1f} m" for it in tests]
    line = mk_minimum([it.x for it in tests], [it.y for it in tests], groups, rules)
    return _usable(line, [x for x, _ in line.points])


def _bond(counted: Sequence[ReducedTest]) -> dict[str, BondStrength]:
    """From all tests or from none: leaving out the brittle ones would pick the best."""
    gaps: dict[str, list[str]] = {}
    for test in counted:
        if test.no_bond:
            gaps.setdefault(test.no_bond, []).append(test.id)
    reasons = [why if len(ids) == len(counted) else f"{why} ({', '.join(ids)})" for why, ids in gaps.items()]
    if reasons or not counted:
        return dict.fromkeys(FRACTILES, BondStrength(reason="; ".join(reasons) or "no test counts"))
    return {name: tau_series([it.tau_u for it in counted], name) for name in FRACTILES}


def _warnings(series: Series) -> Iterator[str]:
    counted, regression = series.counted, series.regression
    if failed := [name for name, it in series.programme.items() if not it.passes]:
        yield f"The test programme falls short of the report's requirements: {', '.join(failed)}."
    if regression.k < 0 or series.minimum.k < 0:
        yield NEGATIVE_K
    for name, line in (("regression", regression), ("minimum", series.minimum)):
        if below := [it.id for it in counted if it.y < line.m * it.x + line.k]:
            yield f"These tests lie below the characteristic line by {name}: {', '.join(below)}."
    if bent := [it.id for it in series.tests if it.warn_bending and not it.left_out]:
        yield f"These slabs failed in bending, and give only a lower bound on the bond: {', '.join(bent)}."
    if odd := [it.id for it in counted if it.inputs.get("P_R", 0) > it.inputs["P"]]:
        yield f"The residual load P_R exceeds the peak P, which no brittle slab can do: {', '.join(odd)}."
    areas = [it.inputs["A_sheet"] / it.inputs["b"] for it in counted]
    if areas and max(areas) > 1.1 * min(areas):
        yield "The tests' sheet areas per metre differ by more than 10 %. A series holds for one sheet."
    if all(it.reason for it in series.bond.values()):
        return
    if any(it.behaviour == "brittle" or it.inputs.get("P_R", np.inf) < it.inputs["P"] for it in counted):
        yield (
            "The bond strength rests on the residual loads of brittle slabs, as in report T 2584. "
            "EN 1994-1-1, 9.7.3(2) allows partial connection only for ductile decks."
        )
    if any("e_p" not in it.inputs and "eta_test" not in it.inputs for it in counted):
        yield "The table lacks e_p, so the plastic axis is taken at the centroid e. Design with the same."
