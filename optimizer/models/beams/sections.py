"""Steel I-sections: the catalogue, the plates of a welded one, and their elastic properties, in mm."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.errors import InputError
from optimizer.models.catalogue import Catalogue, Column, TableFormat, plain_spelling
from optimizer.models.glossary import RHO_STEEL
from optimizer.models.inputs import Number, Row, grouped
from optimizer.models.model import Inputs
from optimizer.models.values import Flags, Values, at_most, where

GROUP = "Steel section"
WELDED = "welded"
FILLET_WIDTH, FILLET_DEPTH = 0.9606, 0.4468
"""Over the root radius: the rectangle with the area and centroid of two fillets."""

_RESPELLINGS = (
    (r"^he([\d*?]+)([a-z]+)$", r"he\2\1"),  # HE 200 A, HE * B
    (r"^he(\d{3,4})[*?]$", r"he?\1"),  # HE 200 *
    (r"^(\d+x\d+)(u[a-z]+)(\d+)$", r"\2\1x\3"),  # 457x191 UB 67
    (r"^([\d*?x]+)(u[a-z]+)$", r"\2\1"),  # 457x191x67 UB
    (r"^uk([bc])", r"u\1"),  # UKB, UKC
)


def spelling(name: str) -> str:
    """One form for the many ways to write a section, or a pattern of sections: the series comes first."""
    name = plain_spelling(name).replace("\N{MULTIPLICATION SIGN}", "x")
    for written, standard in _RESPELLINGS:
        name = re.sub(written, standard, name)
    return name


FORMAT = TableFormat(
    "sections",
    (
        Column("designation", text=True, required=True),
        Column("family", text=True),
        *(Column(name, "mm", required=True) for name in ("h_a", "b_f", "t_w", "t_f", "r")),
        Column("source", text=True),
    ),
)
CATALOGUE = Catalogue.load(FORMAT, spelling=spelling, extra=[{"designation": WELDED}])


@dataclass(frozen=True)
class SectionRow(Row):
    def matching(self, pattern: Any) -> list[str]:
        """No pattern stands for `welded`, whose plates the user has to choose."""
        found = super().matching(pattern)
        if self.spelling(str(pattern)) == WELDED:
            return found
        if found == [WELDED]:
            raise InputError(f"no {self.name} matches {pattern!r}. `{self.listed_by}` lists them.")
        return [word for word in found if word != WELDED]


SECTION = SectionRow(
    "section",
    "",
    "steel section",
    "IPE 330",
    catalogue=CATALOGUE,
    group=GROUP,
    main=True,
    help="A rolled section, or `welded` for one made of plates.",
)
PLATES = grouped(
    GROUP,
    Number("h_a", "mm", "depth of the welded section", 500.0, typical=(300.0, 900.0)),
    Number("t_w", "mm", "thickness of its web", 8.0, typical=(5.0, 15.0)),
    Number("b_ft", "mm", "width of its top flange", 150.0, typical=(120.0, 300.0)),
    Number("t_ft", "mm", "thickness of its top flange", 12.0, typical=(8.0, 25.0)),
    Number("b_fb", "mm", "width of its bottom flange", 200.0, typical=(120.0, 400.0)),
    Number("t_fb", "mm", "thickness of its bottom flange", 15.0, typical=(8.0, 40.0)),
    when={"section": (WELDED,)},
)


@dataclass(frozen=True)
class Section:
    """An I-section. It counts as welded if it has no root radius `r`. Depths `y` run down from its top."""

    h_a: Values
    t_w: Values
    b_ft: Values
    t_ft: Values
    b_fb: Values
    t_fb: Values
    r: Values
    welded: Flags
    h_w: Values
    """Web depth between the flanges."""
    A_a: Values
    y_a: Values
    """Depth of the centroid."""
    I_y: Values
    W_el: Values
    I_z: Values
    I_ft: Values
    I_fb: Values
    """`I_ft` and `I_fb` are the flanges' shares of `I_z`."""
    I_t: Values
    I_w: Values

    @classmethod
    def of(
        cls, *, h_a: Values, t_w: Values, b_ft: Values, t_ft: Values, b_fb: Values, t_fb: Values, r: Values
    ) -> "Section":
        h_w = h_a - t_ft - t_fb
        b_r, t_r = t_w + FILLET_WIDTH * r, FILLET_DEPTH * r
        rectangles = (  # width, depth, and depth of the centre
            (b_ft, t_ft, t_ft / 2),
            (b_r, t_r, t_ft + t_r / 2),
            (t_w, h_w - 2 * t_r, t_ft + h_w / 2),
            (b_r, t_r, h_a - t_fb - t_r / 2),
            (b_fb, t_fb, h_a - t_fb / 2),
        )
        parts = [(b * t, b, t, y) for b, t, y in rectangles]
        A_a = sum(A for A, _, _, _ in parts)
        y_a = sum(A * y for A, _, _, y in parts) / A_a
        I_y = sum(A * (t**2 / 12 + (y - y_a) ** 2) for A, _, t, y in parts)
        I_ft, *I_between, I_fb = (A * b**2 / 12 for A, b, _, _ in parts)
        welded = np.equal(r, 0)
        plates = b_ft * t_ft * t_ft**2 + b_fb * t_fb * t_fb**2 + h_w * t_w * t_w**2
        return cls(
            *(h_a, t_w, b_ft, t_ft, b_fb, t_fb, r, welded, h_w, A_a, y_a, I_y),
            W_el=I_y / np.maximum(y_a, h_a - y_a),
            I_z=I_ft + sum(I_between) + I_fb,
            I_ft=I_ft,
            I_fb=I_fb,
            I_t=plates / 3 + where(welded, 0.0, _torsion_of_rolling(t_w=t_w, t_f=t_ft, r=r)),
            I_w=(h_a - (t_ft + t_fb) / 2) ** 2 * I_ft * I_fb / (I_ft + I_fb),
        )

    @property
    def m_a(self) -> Values:
        """kg/m"""
        return RHO_STEEL * 1e-6 * self.A_a

    @property
    def possible(self) -> dict[str, Flags]:
        """What any I-section must satisfy, by the complaint if it does not."""
        sizes = ("t_w", "b_ft", "t_ft", "b_fb", "t_fb")
        root = self.t_w + 2 * self.r
        return {
            **{f"section {{section}} needs {name} > 0": getattr(self, name) > 0 for name in sizes},
            "section {section} needs r >= 0": self.r >= 0,
            "section {section} leaves no web between its flanges": self.h_w > 2 * self.r,
            "section {section} has a top flange narrower than its web and fillets": at_most(root, self.b_ft),
            "section {section} has a bottom flange narrower than its web and fillets": at_most(
                root, self.b_fb
            ),
        }


def _torsion_of_rolling(*, t_w: Values, t_f: Values, r: Values) -> Values:
    """What the roots add to I_t [mm4] of three thin plates, less what the flange tips lose."""
    D = ((r + t_w / 2) ** 2 + (r + t_f) ** 2 - r**2) / (2 * r + t_f)  # the circle that fits in a root
    roots = 2 * (t_w / t_f) * (0.145 + 0.1 * r / t_f) * np.square(D**2)
    gain: Values = roots - 0.42 * np.square(t_f**2)
    return gain


def _size(p: Inputs, plate: Values, column: str) -> Values:
    size: Values = where(p.section.is_(WELDED), plate, p.section.column(column))
    return size


def top_flange_width(p: Inputs) -> Values:
    """mm, of the row `p.section` or of the plate given."""
    return _size(p, p.b_ft, "b_f")


def read_section(p: Inputs) -> Section:
    """The row `p.section`, or the plates given where that is `welded`."""
    return Section.of(
        h_a=_size(p, p.h_a, "h_a"),
        t_w=_size(p, p.t_w, "t_w"),
        b_ft=top_flange_width(p),
        t_ft=_size(p, p.t_ft, "t_f"),
        b_fb=_size(p, p.b_fb, "b_f"),
        t_fb=_size(p, p.t_fb, "t_f"),
        r=_size(p, np.float64(0), "r"),
    )
