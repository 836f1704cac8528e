"""The shear connection, of headed studs or a continuous strip. EN 1994-1-1:2004, 6.6, in N and mm."""

from typing import Any

import numpy as np

from optimizer.models.beams.beam.flange import Flange
from optimizer.models.beams.beam.loads import Span
from optimizer.models.beams.beam.strips import Strip
from optimizer.models.beams.sections import Section
from optimizer.models.connectors import headed
from optimizer.models.model import Inputs
from optimizer.models.values import (
    ALLOWANCE,
    Flags,
    Values,
    above,
    at_least,
    at_most,
    given,
    largest,
    only_if,
    or_else,
    where,
    within,
)

LEAST_DECK_FACTOR = 0.01
"""A stud that ends inside the rib fails its detailing; this keeps its other results finite."""


def all_of(*conditions: Flags) -> Flags:
    """Where every condition holds. One that fails for all designs gives a scalar, so work can be skipped."""
    holds: Flags = np.True_
    for condition in conditions:
        if np.ndim(condition) == 0 and not condition:
            return np.False_
        holds = holds & condition
    return holds


def equal(value: Values, other: Values) -> Flags:
    return at_most(np.abs(value - other), 0.0)


class Studs:
    """Rows of headed studs at an even spacing."""

    def __init__(self, p: Inputs, flange: Flange) -> None:
        self.p, self.flange = p, flange
        deck = flange.deck
        self.through = all_of(flange.decked, p.fixing.is_("through"))
        rib = {"h_sc": p.h_sc, "h_p": deck.h_p, "b_rib": deck.b_rib}
        k_max = headed.transverse_cap(n_r=p.n_r, t_p=deck.t_p, through=self.through)
        k_t = np.maximum(headed.transverse_factor(**rib, n_r=p.n_r, k_max=k_max), LEAST_DECK_FACTOR)
        k_pair = headed.pair_factor(uk=p.annex.is_("uk"), n_r=p.n_r, reentrant=deck.reentrant)
        k_l = np.maximum(headed.parallel_factor(**rib), LEAST_DECK_FACTOR)
        self.k_deck: Values = where(flange.solid, 1.0, where(flange.transverse, k_pair * k_t, k_l))
        P_solid = headed.solid_resistance(
            d=p.d,
            h_sc=p.h_sc,
            f_u=p.f_u,
            f_ck=p.f_ck,
            E_cm=p.E_cm,
            gamma_V=p.gamma_V,
            gamma_Vc=p.gamma_Vc,
            solid=flange.solid,
        )
        self.P_Rd = or_else(p.P_stud, self.k_deck * P_solid)
        """kN"""
        self.P_row: Values = 1000 * p.n_r * self.P_Rd
        self.e_sc: Values = where(flange.transverse, headed.spacing_in_ribs(e_L=p.e_L, b_s=deck.b_s), p.e_L)

    def rows(self, length: Values) -> Values:
        """Whole pitches only, which holds wherever the first rib falls."""
        rows: Values = np.floor(length / self.e_sc + ALLOWANCE)
        return rows

    @property
    def row_width(self) -> Values:
        """Between the axes of the outer studs, at the least spacing of 6.6.5.7(4)."""
        width: Values = (self.p.n_r - 1) * where(self.flange.solid, 2.5, 4.0) * self.p.d
        return width

    @property
    def shear_surface(self) -> Values:
        """Length of the surface round a row: above the deck in a parallel rib, none across ribs. 6.6.6."""
        p, flange = self.p, self.flange
        height = where(flange.solid, p.h_sc, np.maximum(p.h_sc - flange.deck.h_p, 0))
        length: Values = where(flange.transverse, np.inf, 2 * height + 1.5 * p.d + self.row_width)
        return length

    def detailing(self, section: Section) -> Values:
        """The worst geometric rule of 6.6.4 and 6.6.5."""
        p, flange, deck = self.p, self.flange, self.flange.deck
        off_the_web = self.through | above(p.n_r, 1)
        across = largest(
            deck.h_p / headed.DEEPEST_RIB, deck.h_p / deck.b_rib, p.d / headed.DIAMETERS_IN_HOLES[1]
        )
        in_rib = largest(
            (deck.h_p + 2 * p.d) / p.h_sc,
            headed.NARROWEST_RIB / deck.b_min,
            where(flange.transverse, across, (self.row_width + 1.5 * p.d) / deck.b_rib),
        )
        return largest(
            5 * p.d / self.e_sc,
            self.e_sc / np.minimum(6 * p.h, 800),
            3 * p.d / p.h_sc,
            (p.h_sc + 15) / p.h,  # cover
            (self.row_width + p.d + 40) / section.b_ft,
            where(off_the_web, p.d / 2.5 / section.t_ft, 0.0),
            where(self.through, p.d / headed.THICKEST_THROUGH, 0.0),
            where(flange.solid, 0.0, in_rib),
        )


class Connection:
    """Studs or a strip, as the rest of the beam sees them."""

    def __init__(self, p: Inputs, span: Span, section: Section, flange: Flange, strip: Strip) -> None:
        self.p, self.section, self.flange = p, section, flange
        self.has_studs = has_studs = p.connector.is_("stud")
        self.studs = studs = Studs(p, flange)
        self.v_Rd: Values = where(has_studs, studs.P_row / studs.e_sc, strip.v_R)
        self.delta_uk = or_else(p.delta_uk, where(has_studs, headed.DUCTILE_SLIP, 0.0))
        tall = where(has_studs, at_least(p.h_sc - headed.WELDING_LOSS, 4 * p.d), np.True_)  # 6.6.1.2(1)
        self.ductile = all_of(at_least(self.delta_uk, headed.DUCTILE_SLIP), tall)
        self.surface_round_studs: Values = where(has_studs, studs.shear_surface, np.inf)
        self.detailing: Values = where(has_studs, studs.detailing(section), 0.0)
        self._flange_ratio = section.b_fb * section.t_fb / (section.b_ft * section.t_ft)

        self.n_sc: Values = where(has_studs, p.n_r * studs.rows(span.L), 0.0)
        m_stud = headed.stud_mass(d=p.d, h_sc=p.h_sc, head=True)
        self.mass: Values = where(has_studs, self.n_sc / p.L * m_stud, strip.mass)
        """kg/m"""
        self.cost: Values = where(has_studs, self.n_sc / p.L * p.price_stud, strip.cost)
        """EUR/m"""

    def force(self, x: Values) -> Values:
        """What the connection can transfer between the support and `x`."""
        if not self.p.connector.may_be("stud"):
            return self.v_Rd * x
        force: Values = where(self.has_studs, self.studs.P_row * self.studs.rows(x), self.v_Rd * x)
        return force

    def _degree(self, base: float, per_metre: float) -> Values:
        eta: Values = np.clip(1 - 355 / self.p.f_y * (base - per_metre * self.p.L), 0.4, 1)
        return eta

    def least_degree(self) -> Values:
        """eta_min of 6.6.1.2(1) and (2), between equal flanges and a bottom flange of thrice the area."""
        equal_flanges, ratio_3 = self._degree(0.75, 0.03), self._degree(0.30, 0.015)
        eta_min = equal_flanges + (ratio_3 - equal_flanges) * np.maximum(self._flange_ratio - 1, 0) / 2
        least: Values = where(all_of(self.ductile, at_most(self._flange_ratio, 3)), eta_min, 1.0)
        return least

    def relaxed_degree(self) -> Values:
        """eta_min of (6.16), for the linear method where `may_relax`."""
        return self._degree(1.0, 0.04)

    def may_relax(self) -> Flags:
        """6.6.1.2(3): one 19 mm stud in every low, wide rib, on a section with equal flanges."""
        p, deck = self.p, self.flange.deck
        return all_of(
            self.has_studs,
            self.ductile,
            self.flange.transverse,
            equal(p.d, 19),
            equal(p.n_r, 1),
            equal(self.studs.e_sc, deck.b_s),
            at_most(deck.h_p, 60),
            at_least(deck.b_rib, 2 * deck.h_p),
            equal(self._flange_ratio, 1),
        )

    def results(self) -> dict[str, Any]:
        p, deck, studs, has_studs = self.p, self.flange.deck, self.studs, self.has_studs
        of_studs = {"k_deck": studs.k_deck, "P_Rd": studs.P_Rd, "P_stud": studs.P_Rd, "e_sc": studs.e_sc}
        return {
            **{name: where(has_studs, value, np.nan) for name, value in of_studs.items()},
            "n_sc": self.n_sc,
            "v_Rd": self.v_Rd,
            "delta_uk": self.delta_uk,
            "warn_open_rib": all_of(
                has_studs,
                self.flange.transverse,
                np.logical_not(deck.reentrant),
                np.logical_not(given(p.P_stud)),
                headed.stands_low_in_rib(d=p.d, h_sc=p.h_sc, h_p=deck.h_p, e_k=deck.b_rib / 2),
            ),
            "warn_strip_slip": all_of(np.logical_not(has_studs), self.ductile),
        }

    def limits(self) -> dict[str, Any]:
        p = self.p
        across = all_of(self.has_studs, self.flange.transverse)
        in_holes = all_of(across, np.logical_not(self.studs.through))
        return {
            "diameter": only_if(self.has_studs, *within(p.d, *headed.DIAMETERS)),
            "holes": only_if(in_holes, *within(p.d, *headed.DIAMETERS_IN_HOLES)),
            "studs_per_rib": only_if(across, *within(p.n_r, 1, 2)),
        }
