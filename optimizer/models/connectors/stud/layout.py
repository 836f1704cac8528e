"""How the studs stand in their rib: the geometry that every rule starts from. Sizes in mm."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.model import Inputs
from optimizer.models.values import Flags, Values, at_least, where


def need_over(need: Values, have: Values) -> Values:
    """A ratio of sizes that stays finite and positive where there is no room at all."""
    return need / np.maximum(have, 1.0)


def both(first: Flags, *others: Flags) -> Flags:
    """Logical and. A scalar that is false stays a scalar, so that what depends on it can be skipped."""
    for other in others:
        first = where(first, other, np.False_) if np.ndim(first) == 0 else where(other, first, np.False_)
    return first


@dataclass(frozen=True)
class Layout:
    p: Inputs
    deck: Deck

    @cached_property
    def solid(self) -> Flags:
        return self.ribs_are("solid")

    @cached_property
    def on_deck(self) -> Flags:
        return self.ribs_are("transverse", "parallel")

    @cached_property
    def transverse(self) -> Flags:
        return self.ribs_are("transverse")

    @cached_property
    def parallel(self) -> Flags:
        return self.ribs_are("parallel")

    def ribs_are(self, *words: str) -> Flags:
        found: Flags = self.p.ribs.is_(*words)
        return found

    @cached_property
    def trapezoidal(self) -> Flags:
        return np.logical_not(self.deck.reentrant)

    @cached_property
    def through(self) -> Flags:
        through: Flags = self.p.fixing.is_("through")
        return through

    @cached_property
    def pair(self) -> Flags:
        return at_least(self.p.n_r, 2)

    @cached_property
    def h_e(self) -> Values:
        """The rib height that every rule takes for h_p."""
        h_e: Values = self.deck.h_p + where(self.p.stiffener.is_("include"), self.p.h_top, 0.0)
        return h_e

    @cached_property
    def staggered(self) -> Flags:
        """A pair with one stud on each side of the rib."""
        return both(self.p.position.is_("staggered"), self.pair)

    @cached_property
    def weak(self) -> Flags:
        """Single studs that alternate count as weak, since every other one is."""
        alternating = both(self.p.position.is_("staggered"), np.logical_not(self.pair))
        weak: Flags = self.p.position.is_("weak") | alternating
        return weak

    @cached_property
    def abreast(self) -> Flags:
        """A pair side by side across the beam."""
        return both(self.pair, np.logical_not(both(self.transverse, self.staggered)))

    @cached_property
    def e_1(self) -> Values:
        """From an off-centre stud to the nearer wall."""
        e_1: Values = np.minimum(self.p.e_wall, self.deck.b_rib / 2)
        return e_1

    @cached_property
    def s_t(self) -> Values:
        """Between the studs of a staggered pair, along the beam."""
        return self.deck.b_rib - 2 * self.e_1

    @cached_property
    def e_f(self) -> Values:
        """The concrete in front of the stud."""
        b_rib = self.deck.b_rib
        e_f: Values = self.p.position.pick({"central": b_rib / 2, "strong": b_rib - self.e_1}, self.e_1)
        return e_f
