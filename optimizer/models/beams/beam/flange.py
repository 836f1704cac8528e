"""The slab as the beam's compression flange, in N and mm. Concrete between the ribs is only weight."""

from typing import Any

import numpy as np

from optimizer.models.beams.beam.loads import Span
from optimizer.models.decks import BEAM_NEEDS, read_deck
from optimizer.models.model import Inputs
from optimizer.models.values import Flags, Values, at_most, largest, only_if, where


class Flange:
    """A solid slab, or one on a deck whose ribs run across the beam or along it."""

    def __init__(self, p: Inputs, span: Span) -> None:
        self.solid: Flags = p.ribs.is_("solid")
        self.decked: Flags = np.logical_not(self.solid)
        auto = p.ribs.is_("auto")
        self.parallel: Flags = where(auto, span.primary, p.ribs.is_("parallel"))
        self.transverse: Flags = where(auto, np.logical_not(span.primary), p.ribs.is_("transverse"))
        self.deck = deck = read_deck(p)

        self.h: Values = p.h
        self.h_c: Values = p.h - where(self.solid, 0.0, deck.h_p)
        self.g_p: Values = where(self.solid, 0.0, deck.g_p)
        ribs = where(self.solid, 0.0, deck.h_p * deck.b_0 / deck.b_s)
        self.V_concrete: Values = (self.h_c + ribs + p.h_pond) / 1000
        self.b_eff: Values = np.minimum(span.L / 4, span.s)  # 5.4.1.2
        self.f_cd: Values = p.f_ck / p.gamma_C
        self.k_c: Values = 0.85 * self.f_cd * self.b_eff
        """Force of the stress block for each mm of its depth."""
        self.N_max: Values = self.k_c * self.h_c

    def detailing(self, *, b_ft: Values) -> Values:
        """The least depths of 9.2.1, and 50 mm of bearing for each of two sheets (9.2.3)."""
        return largest(90 / self.h, where(self.solid, 0.0, np.maximum(50 / self.h_c, 100 / b_ft)))

    @property
    def possible(self) -> tuple[Flags, ...]:
        deck = self.deck
        ribs = only_if(self.decked, deck.h_p > 0, deck.b_min > 0, deck.b_0 < deck.b_s, deck.t_p > 0)
        return (self.h_c > 0, self.g_p >= 0, *ribs)

    def limits(self, span: Span) -> dict[str, Any]:
        return {
            "deck_data": self.deck.has(BEAM_NEEDS, self.decked),
            "slab_span": at_most(where(span.primary, span.bay, span.s), 35 * self.h),
            "rib_direction": np.logical_not(where(span.primary, self.transverse, self.parallel)),
        }
