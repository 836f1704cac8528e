"""Each test of a series, reduced by the model `slab_tests`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.evidence.calibration.table import Specimens
from optimizer.models.design import design_at
from optimizer.models.slabs.slab_tests import MODEL
from optimizer.models.values import Values, or_else
from optimizer.models.verdict import Evaluation

_NOT_HELD = "brittle, and no residual load P_R"
_OF_THE_SHEET = ("h_p", "f_ypm", "M_sheet")
_OF_THE_POINT = ("V_t", "x", "y", "gamma_M", "P_pl", "warn_bending")
_OF_THE_BOND = ("M_test", "eta", "N_c", "tau_u", "N_end", "P_anchor")


@dataclass(frozen=True, kw_only=True)
class ReducedTest:
    """The outputs of `slab_tests`: the m-k point from the load chosen, the rest from the load held."""

    id: str
    group: str
    behaviour: str
    inputs: dict[str, float]
    """As the table gives them."""
    left_out: str
    """Why the test counts for nothing."""
    anchored: bool
    V_t: float
    x: float
    y: float
    gamma_M: float
    P_pl: float
    warn_bending: bool
    M_test: float
    no_bond: str
    """Why it has no degree of connection."""
    eta: float
    N_c: float
    tau_u: float
    N_end: float
    P_anchor: float


def reduce_tests(table: Specimens, *, residual: bool, tau_bond: float = np.nan) -> list[ReducedTest]:
    """With `residual`, a test enters the m-k plot with `P_R`. `tau_bond` is the series' mean."""
    given = table.numbers
    held = np.where(table.brittle, given["P_R"], np.fmin(given["P_R"], given["P"]))
    by_peak = table.brittle & (np.isnan(held) | (not residual))
    plotted = or_else(held, given["P"]) if residual else given["P"]
    tau_bonds = or_else(given["tau_bond"], tau_bond)
    points = _evaluate(table, np.where(by_peak, "brittle", "ductile"), P=plotted)
    bonds = _evaluate(table, "ductile", P=held, tau_bond=tau_bonds)
    tests = []
    for row, label in enumerate(table.ids):
        inputs = {name: float(column[row]) for name, column in given.items() if not np.isnan(column[row])}
        point, bond = design_at(points, (row,)), design_at(bonds, (row,))
        anchored = inputs.get("n_anchors", 0) > 0
        left_out = "; ".join(text for name, text in point["limits"].items() if name != "topping")
        if residual and by_peak[row]:
            left_out = _NOT_HELD
        no_bond = _NOT_HELD if np.isnan(held[row]) else _lacking(inputs) or bond["limits"].get("topping", "")

        outputs = {name: point["outputs"][name] for name in _OF_THE_POINT}
        outputs |= {name: np.nan if no_bond else bond["outputs"][name] for name in _OF_THE_BOND}
        if not inputs.keys() >= set(_OF_THE_SHEET):
            outputs |= {"P_pl": np.nan, "warn_bending": False}
        if anchored:
            unknown = ("tau_u", "N_end", "P_anchor") if np.isnan(np.asarray(tau_bonds)[row]) else ("tau_u",)
            outputs |= dict.fromkeys(unknown, np.nan)
        if not table.used[row]:
            left_out, outputs = "marked use = no", dict.fromkeys(outputs, np.nan) | {"warn_bending": False}
        tests.append(
            ReducedTest(
                id=label,
                group=table.groups[row],
                behaviour="brittle" if by_peak[row] else "ductile",
                inputs=inputs,
                left_out=left_out,
                anchored=anchored,
                no_bond=no_bond,
                **outputs,
            )
        )
    return tests


def _lacking(inputs: Mapping[str, float]) -> str:
    known = {*inputs, "M_sheet"} if "eta_test" in inputs else set(inputs)
    names = [name for name in _OF_THE_SHEET if name not in known]
    return f"the table lacks {', '.join(names)}" if names else ""


def _evaluate(table: Specimens, behaviour: Any, **changes: Values) -> Evaluation:
    """Where an absent value takes a default that is another deck's, `reduce_tests` drops what rests on it."""
    given = table.numbers
    stand_ins = {
        "e_p": or_else(given["e_p"], given["e"]),
        "h_p": or_else(given["h_p"], (given["e"] + given["h"]) / 2),  # any that fits serves the m-k point
    }
    columns = {
        name: or_else(column, MODEL.defaults[name])
        for name, column in {**given, **stand_ins, **changes}.items()
        if name in MODEL.input
    }
    return MODEL.evaluate(columns | MODEL.encode({"rules": table.rules, "behaviour": behaviour}))
