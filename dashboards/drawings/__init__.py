"""Drawings of one design, to scale and dimensioned. They are the only views that know a model by name."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from dashboards.design_html import note, section
from dashboards.drawings import beams, openings, slabs, strips, studs
from dashboards.drawings.sheet import Drawing, Subject
from dashboards.markup import Html
from dashboards.shipped import is_shipped
from optimizer.models.design import Design, has_result
from optimizer.models.model import Model

__all__ = ["Drawing", "drawing_html", "drawings"]

VIEWS: dict[str, Sequence[Callable[[Subject], Drawing | None]]] = {
    "slab": (slabs.slab_section, slabs.single_span_coverage),
    "fibre_slab": (slabs.slab_section, slabs.end_span_coverage),
    "slab_tests": (slabs.specimen,),
    "beam": (beams.beam_section, beams.beam_elevation),
    "floor": (beams.bay_plan, beams.bay_section, beams.beam_section, slabs.slab_section),
    "web_opening": (openings.opening_detail, openings.rib_elevation),
    "stud": (studs.stud_section, studs.stud_plan),
    "puzzle_dowel": (strips.puzzle_strip,),
    "crown_dowel": (strips.crown_strip,),
    "concrete_dowel": (strips.perforated_strip,),
}


def drawings(model: Model, design: Design) -> list[Drawing]:
    """Empty for a user's model, for one that cannot compute, and for a design with no result."""
    if not (model.name in VIEWS and is_shipped(model) and has_result(model, design)):
        return []
    found = []
    subject = Subject(model, design)
    for view in VIEWS[model.name]:
        # Sizes far outside a model's range can leave no shape to draw. The checks still tell the rest.
        with suppress(ArithmeticError, LookupError, ValueError), np.errstate(all="ignore"):
            found.append(view(subject))
    return [it for it in found if it]


def drawing_html(drawing: Drawing) -> Html:
    """A drawing under its title and over its note, in the style of `design_html`."""
    return section(drawing.title, Html(drawing.svg), note(drawing.note))
