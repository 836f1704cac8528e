"""The five rules. Each gives the resistances [N] of one opening for the mechanisms that it knows.

Only Zapfe's comes with a partial factor; dividing the others by gamma_V is our choice.
"""

import numpy as np

from optimizer.models.connectors.strips import partial_factor
from optimizer.models.model import Inputs
from optimizer.models.values import Values, least, where


def opening_area(p: Inputs) -> Values:
    A_d: Values = p.k_A * p.b_d * p.h_d
    return A_d


def zapfe(p: Inputs, gamma_V: Values) -> dict[str, Values]:
    """Zapfe 2001 (Table 2.4). The steel term is its least spacing of openings, solved for the force."""
    A_d = opening_area(p)
    tension = p.f_ct / gamma_V * (1 + (p.E_s / p.E_cm - 1) * p.A_b / A_d)
    return {
        "bearing": 72.7 / gamma_V * np.sqrt(p.f_ck) * p.h_d * p.t_w,
        "pryout": 25.6 * (p.k_sc * p.h_d + p.c_u) ** 2 * tension,
        "shearing": 23.4 * np.clip(1.2 - p.h_d / 180, 0, 1) * A_d * tension,
        "steel": 0.7 * p.f_y / partial_factor(p, p.gamma_M0) * p.t_w * p.b_a,
    }


def perfobond(p: Inputs, gamma_V: Values) -> dict[str, Values]:
    """German approval of 1991 (Table 2.1)."""
    return {
        "shearing": 1.31 / gamma_V * p.f_ck * p.b_d**2 * where(p.A_b > 0, 1.25, 1.0),
        "steel": 0.7 * p.f_y / gamma_V * p.t_w * p.b_a,
    }


def kombi(p: Inputs, gamma_V: Values) -> dict[str, Values]:
    """German approval of 2000 (Table 2.1)."""
    k_size = least(p.t_w / (0.15 * p.b_d), 1.0) * np.maximum(1.7 - 0.008 * p.b_d, 0)
    return {
        "shearing": 1.31 / gamma_V * p.f_ck * k_size * (np.pi / 4 * p.b_d**2),
        "steel": p.f_y / (np.sqrt(3) * gamma_V) * p.t_w * p.b_a,
    }


def oguejiofor(p: Inputs, gamma_V: Values) -> dict[str, Values]:
    """Oguejiofor and Hosain (2.5): a short rib's front face, bars and holes, shared among its holes."""
    front = 4.5 * (p.h_base + p.h_d) * p.t_w * p.f_ck
    return {"rib": (front / p.n_holes + 0.91 * p.A_b * p.f_sk + 3.31 * p.b_d**2 * np.sqrt(p.f_ck)) / gamma_V}


def hauke(p: Inputs, gamma_V: Values) -> dict[str, Values]:
    """Hauke (2.8), (2.9)."""
    return {
        "bearing": 0.84 * 70 * p.k_shape / gamma_V * np.sqrt(p.f_ck) * p.h_d * p.t_w,
        "steel": 1.03 * p.f_y / gamma_V * np.maximum(p.b_a - 0.13 * p.h_d, 0) * p.t_w,
    }


RULES = {rule.__name__: rule for rule in (zapfe, perfobond, kombi, oguejiofor, hauke)}
