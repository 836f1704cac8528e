"""The range of each rule, as ratios that hold at 1 or less."""

import numpy as np

from optimizer.models.connectors import headed
from optimizer.models.connectors.stud.declaration import CODE_METHODS
from optimizer.models.connectors.stud.layout import Layout, both, need_over
from optimizer.models.connectors.stud.rules import gaps
from optimizer.models.model import Inputs
from optimizer.models.values import Flags, Values, where

Ratios = list[tuple[str, Values]]
"""Each with its complaint, which is empty if the limit's own text says enough."""


def scope_ratios(p: Inputs, at: Layout) -> dict[str, Ratios]:
    """For each limit that leaves a result, its ratios. They are 0 where it does not apply."""
    method, d, deck = p.method, p.d, at.deck
    d_min, d_max = headed.DIAMETERS
    d_min = method.pick({"as2327": 15.9, "rambo": 9.5}, d_min)
    d_max = method.pick({"as2327": 19.0, "rambo": 19.1}, d_max)
    in_holes = both(at.transverse, np.logical_not(at.through))
    return {
        "rule": [(complaint, _broken_if(occurs)) for complaint, occurs in gaps(p, at).items()],
        "stud_height": _only_if(True, 3 * d / p.h_sc),
        "diameter": _only_if(True, *_between(d, d_min, d_max)),
        "concrete": _only_if(True, *_between(p.f_ck, 20.0, 60.0)),
        "through_welding": _only_if(both(at.on_deck, at.through), d / headed.THICKEST_THROUGH),
        "studs_per_rib": _only_if(at.transverse, p.n_r / 2),
        "position": _only_if(
            both(at.transverse, method.is_(*CODE_METHODS)), _broken_if(p.position.is_("weak"))
        ),
        "rib_shape": _only_if(
            both(at.transverse, method.is_(*CODE_METHODS, "lawson")),
            at.h_e / headed.DEEPEST_RIB,
            at.h_e / deck.b_rib,
        ),
        "holes": [
            *_only_if(
                both(in_holes, method.is_("en1994", "en1994_draft", "din18800", "hanswille")),
                *_between(d, *headed.DIAMETERS_IN_HOLES),
            ),
            *_only_if(both(in_holes, method.is_("env1994")), d / 20),
        ],
        "hanswille": _only_if(both(method.is_("hanswille"), at.transverse, at.through), deck.t_p / 1.2),
        "as2327": _only_if(
            both(method.is_("as2327"), at.on_deck), 150 / deck.b_rib, p.b_slot / 20, p.void / 0.2
        ),
        "lungershausen": _only_if(
            both(method.is_("lungershausen"), at.on_deck), at.h_e / 140, need_over(50.0, p.h - at.h_e)
        ),
        "johnson_yuan": _johnson_yuan(p, at) if method.may_be("johnson_yuan") else [],
        "rambo": _only_if(
            both(method.is_("rambo"), at.on_deck), *_between(at.h_e, 51.0, 76.0), _broken_if(deck.reentrant)
        ),
        "fixing": _only_if(
            method.is_("johnson_yuan", "rambo", "lawson"), _broken_if(np.logical_not(at.through))
        ),
    }


def _johnson_yuan(p: Inputs, at: Layout) -> Ratios:
    applies = both(p.method.is_("johnson_yuan"), at.on_deck)
    return [
        *_only_if(applies, p.d / 20, 400 / p.f_u, p.f_ck / 35, *_between(at.deck.t_p, 0.7, 1.5)),
        *_only_if(applies, *_between(at.deck.b_rib / at.h_e, 0.8, 3.2)),
        *_only_if(both(applies, at.abreast), *_between(p.e_T, 2.8 * p.d, 5 * p.d)),
        *_only_if(both(applies, at.pair, np.logical_not(at.abreast)), need_over(3 * p.d, at.s_t)),
    ]


def _only_if(applies: Flags, *ratios: Values) -> Ratios:
    return [("", where(applies, ratio, 0.0)) for ratio in ratios]


def _between(value: Values, low: Values, high: Values) -> tuple[Values, Values]:
    return low / value, value / high


def _broken_if(broken: Flags) -> Values:
    """A yes-or-no condition as a ratio."""
    ratio: Values = where(broken, 2.0, 0.0)
    return ratio
