"""The rib's cross-section, beside the opening and through it. Lengths in mm; depths from the slab's top."""

from typing import NamedTuple

import numpy as np

from optimizer.models.connectors.puzzle_dowel.micro import TESTED_HEIGHT
from optimizer.models.glossary import E_STEEL
from optimizer.models.model import Inputs
from optimizer.models.values import Values, largest, least, where


class Area(NamedTuple):
    """A plane figure: its area, the depth of its centroid, and its inertia about that."""

    A: Values
    z: Values
    I: Values

    def over(self, n: Values) -> "Area":
        """The same figure in a material `n` times softer."""
        return Area(self.A / n, self.z, self.I / n)

    def about(self, z: Values) -> Values:
        """Inertia about the depth `z`."""
        return self.I + self.A * (self.z - z) ** 2

    def joined(self, other: "Area") -> "Area":
        A, apart = self.A + other.A, other.z - self.z
        shift = other.A / A * apart
        return Area(A, self.z + shift, self.I + other.I + self.A * shift * apart)


def rectangle(*, b: Values, h: Values, top: Values) -> Area:
    A = b * h
    return Area(A, top + h / 2, A * (h * h / 12))


class Rib:
    """The full section: an inverted tee whose teeth stand centred in the slab."""

    def __init__(self, p: Inputs) -> None:
        self.L = 1000 * p.L
        self.H = p.h_c + p.h_w + p.t_fb
        self.c_u = (p.h_c - TESTED_HEIGHT) / 2
        self.root = p.h_c - self.c_u
        """Depth of the root of the teeth, where the solid web begins."""
        self.b_eff = least(p.b_c, self.L / 4)
        self.A_gross = p.b_fb * p.t_fb + p.t_w * (p.h_w + p.h_c / 2)
        """With the teeth, which weigh but do not carry."""
        self.n_0 = E_STEEL / p.E_cm
        self.n_L = p.n_factor * self.n_0

        self.slab = rectangle(b=self.b_eff, h=p.h_c, top=0.0)
        self.flange = rectangle(b=p.b_fb, h=p.t_fb, top=p.h_c + p.h_w)
        self.steel = rectangle(b=p.t_w, h=p.h_w + self.c_u, top=self.root).joined(self.flange)
        self.short_term = self.slab.over(self.n_0).joined(self.steel)
        self.long_term = self.slab.over(self.n_L).joined(self.steel)


class Opening:
    """The opening and the chords that it leaves. A circle counts as the square of equal area (chapter 6)."""

    def __init__(self, p: Inputs, rib: Rib) -> None:
        self.circle = p.opening.is_("circle")
        side = np.sqrt(np.pi) / 2 * p.h_o
        self.a, self.h_e = where(self.circle, side, p.a_o), where(self.circle, side, p.h_o)
        self.a_real = where(self.circle, p.h_o, p.a_o)
        self.x = 1000 * least(p.x_o, p.L - p.x_o)
        """From the nearer support."""
        # The web that is left above and below: beside the square, and at the narrowest point.
        self.s_t, self.s_b = (largest(0.0, (p.h_w - self.h_e) / 2 + e) for e in (p.e_o, -p.e_o))
        self.r_t, self.r_b = ((p.h_w - p.h_o) / 2 + e for e in (p.e_o, -p.e_o))

        self.b_i = least(rib.b_eff, p.h_c / 2 + p.t_w + 0.83 * self.a)  # (2), (3)
        self.slab = rectangle(b=self.b_i, h=p.h_c, top=0.0)
        self.stub = rectangle(b=p.t_w, h=self.s_t + rib.c_u, top=rib.root)
        self.tee = rib.flange.joined(rectangle(b=p.t_w, h=self.s_b, top=p.h_c + p.h_w - self.s_b))
        self.A_shear = self.stub.A + p.t_w * (self.s_b + p.t_fb)

    def top_chord(self, n: Values) -> Area:
        """Slab and stub together in units of steel, for the modular ratio `n`."""
        return self.slab.over(n).joined(self.stub)
