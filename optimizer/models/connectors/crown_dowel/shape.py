"""The outline of a crown tooth, rebuilt from the source's tables. Lengths in mm.

z runs along the strip from the tooth's axis, and x upwards from the floor of the recess.
The right half has eight points, joined by three fillets and two straight flanks:

     ______8
            )7        head
           /6
          /5
         (4           waist
          \\3
           \\2         foot
            `-1___

Without the fillets, the flanks meet the floor in F, each other in K and the top in T.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.models.values import Flags, Values


class Point(NamedTuple):
    z: Values
    x: Values


class Piece(NamedTuple):
    """A part of the loaded face: its developed length, and where its force acts."""

    l: Values
    z: Values
    x: Values


class Face(NamedTuple):
    """The loaded face, divided by the four horizontal sections that are checked."""

    cuts: tuple[Point, ...]
    """Where each section meets the face, from the floor up to the waist."""
    above: tuple[Piece, ...]
    """All of the face above each section. The first is the whole face, acting at the pressure point."""
    head: Piece
    """The undercut flank."""


class Crown:
    """The tooth of a crown strip. Angles are given in degrees from the vertical."""

    def __init__(
        self,
        *,
        L_Z: Values,
        h_d: Values,
        alpha_u: Values,
        alpha_o: Values,
        k_w: Values,
        r: Values,
        b_u: Values,
    ) -> None:
        self.h_d, self.r = h_d, r
        self.u, self.o = u, o = np.radians(alpha_u), np.radians(alpha_o)
        sin_u, cos_u, sin_o, cos_o = np.sin(u), np.cos(u), np.sin(o), np.cos(o)
        tan_u, tan_o = sin_u / cos_u, sin_o / cos_o

        self.waist_centre = z_0, x_w = Point(L_Z / 2 + r, k_w * h_d)
        self.p3 = Point(z_0 - r * cos_u, x_w - r * sin_u)
        self.p4 = Point(L_Z / 2, x_w)
        self.p5 = Point(z_0 - r * cos_o, x_w + r * sin_o)
        x_2, x_6 = r * (1 - sin_u), h_d - r * (1 + sin_o)
        self.p2 = Point(self.p3.z + (self.p3.x - x_2) * tan_u, x_2)
        self.p6 = Point(self.p5.z + (x_6 - self.p5.x) * tan_o, x_6)
        self.foot_centre = Point(self.p2.z + r * cos_u, r)
        self.head_centre = Point(self.p6.z - r * cos_o, h_d - r)

        tangent = r * np.tan((u + o) / 2)
        self.K = Point(self.p3.z - tangent * sin_u, self.p3.x + tangent * cos_u)
        self.F = Point(self.K.z + self.K.x * tan_u, 0.0)
        self.T = Point(self.K.z + (h_d - self.K.x) * tan_o, h_d)

        self.e_x = 2 * self.foot_centre.z + b_u
        self.b_o = 2 * self.head_centre.z
        self.b_gap = self.e_x - self.b_o - 2 * r

    @property
    def flanks_exist(self) -> tuple[Flags, Flags]:
        """Whether the fillets leave room for the foot flank, and for the head flank."""
        return self.p3.x > self.p2.x, self.p6.x > self.p5.x

    @property
    def area(self) -> Values:
        """Side area [mm2]: two trapezia, and what the fillets add or take away."""
        F, K, T = self.F, self.K, self.T
        fillets = _spandrel(np.pi / 2 - self.u) + _spandrel(self.u + self.o) - _spandrel(np.pi / 2 + self.o)
        return (F.z + K.z) * K.x + (K.z + T.z) * (self.h_d - K.x) + 2 * self.r**2 * fillets

    @property
    def fillets(self) -> tuple[tuple[Point, Values, Values], ...]:
        """Centre, first and last angle of the arcs 1-2, 3-5 and 6-8."""
        return (
            (self.foot_centre, 1.5 * np.pi, np.pi + self.u),
            (self.waist_centre, np.pi + self.u, np.pi - self.o),
            (self.head_centre, -self.o, np.pi / 2),
        )

    def on_fillet(self, centre: Point, angle: Values) -> Point:
        return Point(centre.z + self.r * np.cos(angle), centre.x + self.r * np.sin(angle))

    def _arc(self, centre: Point, start: Values, end: Values) -> Piece:
        """The source lets the force on an arc act at its middle, not at its centroid."""
        return Piece(self.r * np.abs(end - start), *self.on_fillet(centre, (start + end) / 2))

    def exact_face(self) -> Face:
        """The face with its fillets (3.27) to (3.30)."""
        head = _straight(self.p5, self.p6)
        over_waist = _joined(
            self._arc(self.waist_centre, np.pi, np.pi - self.o),
            head,
            self._arc(self.head_centre, -self.o, 0.0),
            self._arc(self.head_centre, 0.0, np.pi / 2),
        )
        pieces = (
            self._arc(*self.fillets[0]),
            _straight(self.p2, self.p3),
            self._arc(self.waist_centre, np.pi + self.u, np.pi),
            over_waist,
        )
        return Face((Point(self.foot_centre.z, 0.0), self.p2, self.p3, self.p4), _from_the_top(pieces), head)

    def simplified_face(self) -> Face:
        """The face as two straight flanks, F-K and K-T."""
        cuts = (self.F, self.p2, self.p3, self.K)
        pieces = tuple(map(_straight, cuts, (*cuts[1:], self.T)))
        return Face(cuts, _from_the_top(pieces), pieces[-1])


def _spandrel(turn: Values) -> Values:
    """Area between a fillet of radius 1 and the corner that it rounds."""
    area: Values = np.tan(turn / 2) - turn / 2
    return area


def _straight(a: Point, b: Point) -> Piece:
    return Piece(np.sqrt((b.z - a.z) ** 2 + (b.x - a.x) ** 2), (a.z + b.z) / 2, (a.x + b.x) / 2)


def _joined(*pieces: Piece) -> Piece:
    l = sum(it.l for it in pieces)
    return Piece(l, sum(it.l * it.z for it in pieces) / l, sum(it.l * it.x for it in pieces) / l)


def _from_the_top(pieces: tuple[Piece, ...]) -> tuple[Piece, ...]:
    """Each piece joined with all that lie above it."""
    above = pieces[-1:]
    for piece in reversed(pieces[:-1]):
        above = (_joined(piece, above[0]), *above)
    return above


def outline(
    *,
    L_Z: float,
    h_d: float,
    alpha_u: float,
    alpha_o: float,
    k_w: float,
    r: float,
    b_u: float,
    h_base: float,
    teeth: int = 1,
    points_per_fillet: int = 24,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Coordinates z and x [mm] round a strip of `teeth` pitches: anticlockwise, and ending where they start.

    The first tooth stands on z = 0 and the floor of the recesses lies at x = 0. Both arrays are empty if no
    such strip can be cut.
    """
    with np.errstate(all="ignore"):
        crown = Crown(L_Z=L_Z, h_d=h_d, alpha_u=alpha_u, alpha_o=alpha_o, k_w=k_w, r=r, b_u=b_u)
    sizes = np.array([r, b_u, h_base, alpha_u, alpha_o, 90 - alpha_u, 90 - alpha_o, crown.b_o, crown.b_gap])
    if not (teeth > 0 and L_Z > 0 and all(crown.flanks_exist) and np.all((sizes >= 0) & (sizes < np.inf))):
        return np.empty(0), np.empty(0)
    arcs = [crown.on_fillet(centre, np.linspace(a, b, points_per_fillet)) for centre, a, b in crown.fillets]
    z_half, x_half = (np.concatenate(pieces) for pieces in zip(*arcs, strict=True))
    z_teeth = np.add.outer(crown.e_x * np.arange(teeth)[::-1], np.r_[z_half, -z_half[::-1]]).ravel()
    x_teeth = np.tile(np.r_[x_half, x_half[::-1]], teeth)
    left, right = -crown.e_x / 2, (teeth - 0.5) * crown.e_x
    return np.r_[left, right, right, z_teeth, left, left], np.r_[-h_base, -h_base, 0, x_teeth, 0, -h_base]
