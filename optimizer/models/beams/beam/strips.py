"""A dowel strip in place of studs: one strip of the beam's grade, welded upright on the top flange.

Its own model gives the resistance and the mass. Its limits and standing become the beam's; its checks
are not used, since the beam checks the shear flow.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optimizer.models.compose import Part
from optimizer.models.connectors import crown_dowel, puzzle_dowel
from optimizer.models.inputs import Number, Word, applies, grouped
from optimizer.models.model import Inputs
from optimizer.models.outputs import Limit
from optimizer.models.values import Flags, Values, only_if, or_else, where

TOOTHED = ("puzzle", "crown")
SHAPES = ("puzzle", "clothoid")
SHARED = ("c_u", "f_ck", "E_cm", "f_y", "f_sk", "gamma_V", "gamma_C", "gamma_S")

PUZZLE = Part(puzzle_dowel.MODEL, "strip", when={"connector": ("puzzle",)})
CROWN = Part(
    crown_dowel.MODEL,
    "strip",
    when={"connector": ("crown",)},
    skip={*(f"u_{name}" for name in crown_dowel.MODEL.check), "warn_strut_angle"},
)

INPUTS = grouped(
    "Strip",
    *grouped(
        "Strip",
        Number("v_R", "kN/m", "design resistance of the strip", 400.0, typical=(150.0, 1500.0)),
        Number("m_strip", "kg/m", "mass of the strip", 0.0, sign="nonnegative", typical=(0.0, 15.0)),
        when={"connector": ("strip",)},
    ),
    *grouped(
        "Strip",
        Number("t_strip", "mm", "thickness of the strip", derived="12 (crown: 20)", typical=(10.0, 25.0)),
        Number("c_u", "mm", "concrete below the recess", derived="30 (crown: 40)", typical=(40.0, 60.0)),
        when={"connector": TOOTHED},
    ),
    Word("shape", "", "tooth (unconfirmed)", "puzzle", choices=SHAPES, when=PUZZLE.when),
    Number("e_x", "mm", "tooth pitch", 250.0, typical=(150.0, 500.0), when=PUZZLE.when),
    *CROWN.inputs(("L_Z", "alpha_u")),
    main=False,
)
STANDING = tuple(
    line
    for part in (PUZZLE, CROWN)
    for line in part.standings()
    if applies(line.when, {"level": ("design",), "shape": SHAPES})
)
ADVISORIES = CROWN.advisories


def _needs(part: Part, limit: Limit) -> str:
    """A limit's text with the beam's names for the strip's thickness and the slab's depth."""
    return f"{limit.text.replace('t_w', 't_strip').replace('h_c', 'h')} ({part.model.name})"


def _limits() -> list[Limit]:
    """One list for both models, in which a name that they share says what each of them needs."""
    merged: dict[str, Limit] = {}
    for part in (PUZZLE, CROWN):
        for limit in part.limits:
            text = _needs(part, limit)
            if limit.name in merged:
                text = f"{merged[limit.name].text}; {text}"
            merged[limit.name] = replace(limit, text=text)
    merged.pop("strip_slab", None)  # the puzzle model's limit of this name binds only its micro strip
    return [Limit("strip_slab", "ribs = solid for a puzzle or crown strip"), *merged.values()]


LIMITS = _limits()


@dataclass(frozen=True)
class Strip:
    """Per metre of beam: resistance [kN], mass of the plate and of further ties [kg], and cost [EUR]."""

    v_R: Values
    mass: Values
    m_ties: Values
    cost: Values
    results: dict[str, Any]
    limits: dict[str, list[Any]]


def read_strip(p: Inputs, *, b_eff: Values, x_pl: Values) -> Strip:
    """The strip that `connector` names. A model runs only if some design may have its teeth."""
    t_strip = or_else(p.t_strip, p.connector.pick({"puzzle": 12.0, "crown": 20.0}))
    p = p.but(c_u=or_else(p.c_u, p.connector.pick({"puzzle": 30.0, "crown": 40.0})))
    toothed: Flags = p.connector.is_(*TOOTHED)
    v_R, mass, m_ties = p.v_R, p.m_strip, 0.0
    results = {"t_strip": t_strip, "c_u": p.c_u, **{f"warn_{it.name}": np.False_ for it in ADVISORIES}}
    limits: dict[str, list[Any]] = {limit.name: [] for limit in LIMITS}
    limits["strip_slab"] += only_if(toothed, p.ribs.is_("solid"))

    runs = []
    if p.connector.may_be("puzzle"):  # all the transverse bars run through the recesses
        own = {"e_y": 1000 * p.s, "A_b": p.A_sf * p.e_x / 1000}
        runs.append((PUZZLE, PUZZLE.evaluate(p, (*SHARED, "shape", "e_x"), h_c=p.h, t_w=t_strip, **own)))
    if p.connector.may_be("crown"):  # its ties are sized to match the teeth, and come on top of those bars
        own = {"b_eff": b_eff, "h_base": p.c_u, "z_c": np.minimum(x_pl, p.h) / 3, "ties": "matched"}
        crown = CROWN.evaluate(p, (*SHARED, "L_Z", "alpha_u"), h_c=p.h, t_w=t_strip, **own)
        m_ties = where(CROWN.used(p), crown.raw["m_rebar"], 0.0)
        results |= CROWN.results(crown, CROWN.used(p))
        runs.append((CROWN, crown))
    for part, evaluation in runs:
        used = part.used(p)
        v_R, mass = where(used, evaluation.raw["v_R"], v_R), where(used, evaluation.raw["m_strip"], mass)
        conditions = part.conditions(evaluation, used)
        for limit in part.limits:
            needs = f"needs {_needs(part, limit)}"
            limits[limit.name] += [(complaint or needs, holds) for complaint, holds in conditions[limit.name]]
    return Strip(v_R, mass, m_ties, mass * p.price_plate + where(toothed, p.price_cut, 0.0), results, limits)
