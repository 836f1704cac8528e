"""The models that make a floor.

Their own limit on impossible inputs is left out, since the floor tests every input itself.
"""

from optimizer.models.beams import beam
from optimizer.models.compose import Alternatives, Part
from optimizer.models.connectors import stud
from optimizer.models.outputs import POSSIBLE_INPUTS
from optimizer.models.slabs import fibre, slab

MESH = Part(
    slab.MODEL,
    "slab",
    when={"slab_type": ("mesh",)},
    skip={POSSIBLE_INPUTS.name, "warn_stud_shared"},  # the floor shares the studs out itself
    fixed={"beam_flange": "yes", "runs_on": "yes"},
    renamed={"L": "s", "method": "slab_method"},
)
FIBRE = Part(
    fibre.MODEL,
    "slab",
    when={"slab_type": ("fibre",)},
    skip={POSSIBLE_INPUTS.name},
    fixed={"level": "design"},
    renamed={"L": "s", "method": "slab_method", "f_min": "f_min_slab"},
)
SLABS = Alternatives(MESH, FIBRE)
BEAM = Part(
    beam.MODEL,
    "beam",
    skip={POSSIBLE_INPUTS.name, *(name for name in beam.MODEL.limit if name.startswith("strip_"))},
    fixed={"ribs": "transverse", "connector": "stud"},
)
STUD = Part(
    stud.MODEL,
    "stud",
    skip={POSSIBLE_INPUTS.name, "u_long_shear"},  # the beam checks the connection
    fixed={"ribs": "transverse", "level": "design"},
    renamed={"method": "stud_method"},
)
PARTS = (MESH, FIBRE, BEAM, STUD)
