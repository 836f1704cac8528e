"""What `floor` returns and is limited to."""

import math
from dataclasses import replace

from optimizer.models.design import Design
from optimizer.models.floor.parts import BEAM, FIBRE, MESH, PARTS, SLABS, STUD
from optimizer.models.outputs import Advisory, Limit, Output, Standing
from optimizer.models.quantities import QUANTITIES, quantity_outputs

STANDING = (
    Standing(
        "A typical inner bay, composed from the slab, stud and beam models; no published floor checks the "
        "whole; primary beams, columns and floor response are left out, and neither the steel beam nor a "
        "fibre slab has a fire check."
    ),
    *(line for part in PARTS for line in part.standings()),
)

FROM_BEAM = ("H", "A_sf_req", "P_Rd", "e_sc", "n_sc", "eta", "w_c", "w_max", "f_1")
FROM_FIBRES = ("f_I", "f_II", "class_I", "class_II")
_OF_THE_BEAM = {
    "w_c": "camber of the beam",
    "w_max": "final net deflection of the beam",
    "f_1": "first natural frequency of the beam",
}

OUTPUTS = (
    QUANTITIES["m_steel"].but(help="All of it: the sum of the next six."),
    *quantity_outputs("m_section", "m_connector", "m_deck", "m_mesh"),
    QUANTITIES["m_rebar"].but(help="In the ribs, those for fire too, and across the beams."),
    *quantity_outputs("m_fibre", "V_concrete", "co2", "cost"),
    MESH.model.output["g_slab"].but(meaning="self-weight of the slab"),
    MESH.model.output["h_pond"],
    MESH.model.output["A_s_used"],
    *(FIBRE.model.output[name].but(help="Only for a fibre slab.") for name in FROM_FIBRES),
    Output("A_sf", "mm2/m", "transverse steel over a beam", help="Mesh and loose bars."),
    *((it := BEAM.model.output[name]).but(meaning=_OF_THE_BEAM.get(name, it.meaning)) for name in FROM_BEAM),
)

CHECKS = (*SLABS.checks, *BEAM.checks, *STUD.checks)

_STUD_LIMITS = [replace(it, no_result=True) if it.name == "stud_rule" else it for it in STUD.limits]
LIMITS = (
    Limit("slab_method", "a slab_method that belongs to the slab_type", no_result=True),
    *SLABS.limits,
    *(it for it in _STUD_LIMITS if it.no_result),  # the beam has no result without the stud's
    *BEAM.limits,
    *(it for it in _STUD_LIMITS if not it.no_result),
    Limit(
        "end_studs",
        "end studs that are welded through, at most half of the beam's studs, and fit on its top flange",
    ),
)

ADVISORIES = (
    *SLABS.advisories,
    *BEAM.advisories,
    *STUD.advisories,
    Advisory(
        "continuity",
        "The slab is continuous, so the first inner beam carries 10 to 25 % more than the one spacing of "
        "floor it is checked for; and the slab is checked on rigid supports.",
    ),
    Advisory(
        "pair_width",
        "Two studs e_T apart stand less than 20 mm from the edges of this flange. The beam is checked for "
        "studs 4 d apart: give an e_T that fits.",
    ),
)


def describe_floor(design: Design, optimum: bool) -> list[str]:
    """The slab's own opening, and then the bars that the floor chose, which must reach the drawing."""
    slab = (FIBRE if design["inputs"]["slab_type"] == "fibre" else MESH).model
    sentences = slab.lead(design, optimum) if slab.lead else []
    if A_add := design["derived"].get("A_sf_add"):
        sentences.append(f"Each beam needs {math.ceil(A_add)} mm2/m of loose transverse bars over it.")
    return sentences
