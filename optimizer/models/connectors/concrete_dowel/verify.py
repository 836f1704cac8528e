"""The checks of one opening by the rule chosen."""

from typing import Any

import numpy as np

from optimizer.models.connectors import strips
from optimizer.models.connectors.concrete_dowel.declaration import MECHANISMS
from optimizer.models.connectors.concrete_dowel.rules import RULES, opening_area
from optimizer.models.connectors.strips import N_PER_KN, partial_factor
from optimizer.models.model import Inputs
from optimizer.models.values import (
    Flags,
    Values,
    above,
    at_least,
    at_most,
    largest,
    only_if,
    utilisation,
    where,
    within,
)


def concrete_dowel(p: Inputs) -> dict[str, Any]:
    gamma_V = partial_factor(p, p.gamma_V)
    by_rule = {name: rule(p, gamma_V) for name, rule in RULES.items() if p.method.may_be(name)}
    resistances = {
        it.name: p.method.pick({name: P[it.name] for name, P in by_rule.items() if it.name in P}, np.inf)
        / N_PER_KN
        for it in MECHANISMS
    }
    P_R, mode = strips.weakest(resistances)
    e_x, A_d = p.b_d + p.b_a, opening_area(p)
    served = where(p.method.is_("oguejiofor"), p.e_rib / p.n_holes, e_x)  # length of beam per opening
    P_Ed = p.v_Ed / 1000 * served
    f_s = p.f_sk / partial_factor(p, p.gamma_S)
    A_b_req = where(p.method.is_("zapfe", "kombi"), strips.bars_needed(P=P_R, f_s=f_s), 0.0)
    return {
        "P_R": P_R,
        "v_R": 1000 * P_R / served,
        "mode": mode,
        "P_Ed": P_Ed,
        "e_x": e_x,
        **{f"P_{name}": P for name, P in resistances.items()},
        **{f"u_{name}": utilisation(effect=P_Ed, resistance=P) for name, P in resistances.items()},
        "A_b_req": A_b_req,
        "u_rebar": utilisation(effect=A_b_req, resistance=largest(p.A_b, 1.0)),
        **strips.masses(
            A_strip=p.t_w * (e_x * (p.h_base + p.h_d) - A_d) / served, A_rebar=p.A_b * p.l_bar / served
        ),
        "limits": _limits(p, e_x=e_x, A_d=A_d),
    }


def _limits(p: Inputs, *, e_x: Values, A_d: Values) -> dict[str, Any]:
    def under(method: str, *conditions: Flags) -> tuple[Flags, ...]:
        return only_if(p.method.is_(method), *conditions)

    def equal(value: Values, wanted: Values) -> tuple[Flags, Flags]:
        return within(value, wanted, wanted)

    heavy = above(p.t_w, 13)  # the thicker of the two approved Perfobond strips
    round_hole = p.method.is_("perfobond", "kombi", "oguejiofor")
    return {
        "geometry": tuple(size > 0 for size in (p.b_d, p.h_d, p.b_a, p.t_w, p.k_A, p.n_holes, p.e_rib)),
        "opening": (
            *under("zapfe", *within(p.h_d, 35, 135), at_most(p.h_d, p.b_d)),
            *under("perfobond", *equal(p.b_d, 35)),
            *under("kombi", *within(p.b_d, 35, 100)),
            *under("oguejiofor", *within(p.b_d, 35, 65)),
        ),
        "plate": (
            *under("perfobond", *equal(p.h_base + p.h_d, 60)),
            *under("perfobond", *equal(p.t_w, where(heavy, 14, 12)), *equal(p.b_a, where(heavy, 20, 15))),
            *under("kombi", at_least(p.t_w, 8), at_least(p.t_w, 0.15 * p.b_d)),
            *under("hauke", p.b_a > 0.13 * p.h_d),
        ),
        "embedment": (
            *under("kombi", at_least(p.c_u, where(p.b_d > 70, 0.25, 0.3) * p.h_d)),
            *under("zapfe", at_most(p.c_u + p.h_d, 220)),
        ),
        "concrete": within(p.f_ck, 20, 70),
        # Three rules ignore h_d and one ignores b_d, so a mere slit would get the resistance of a hole.
        "proportions": (
            *only_if(round_hole, at_least(p.h_d, 0.7 * p.b_d)),
            *under("hauke", at_least(p.b_d, 0.5 * p.h_d)),
        ),
        "ribs": under("oguejiofor", at_most(p.n_holes * e_x, p.e_rib)),
        "bars": at_most(p.A_b, A_d),
        "materials": strips.real_materials(p)
        | {
            "f_y is above 700 MPa": at_most(p.f_y, 700),
            "f_ct is above a fifth of f_ck": at_most(p.f_ct, p.f_ck / 5),
        },
    }
