"""`beam`: a simply supported composite floor beam by EN 1994-1-1:2004, from casting to service.

Bare clause numbers are those of that standard, except in `steel`, where they are EN 1993-1-1's.
"""

from optimizer.models.beams.beam import declaration, inputs, strips
from optimizer.models.beams.beam.verify import beam
from optimizer.models.model import Model

MODEL = Model(
    name="beam",
    title="simply supported composite floor beam",
    function=beam,
    inputs=inputs.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=(*declaration.LIMITS, *strips.LIMITS),
    advisories=(*declaration.ADVISORIES, *strips.ADVISORIES),
    standing=(*declaration.STANDING, *strips.STANDING),
    objective={"minimise": "m_steel"},
)
