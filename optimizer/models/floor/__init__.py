"""`floor`: one inner bay of parallel composite beams, the slab between them, and the studs that join them.

It adds no mechanics: it runs `stud`, then `slab` or `fibre_slab`, then `beam`, and sums their quantities.
"""

from optimizer.models.floor import declaration, inputs
from optimizer.models.floor.verify import floor
from optimizer.models.model import Model

MODEL = Model(
    name="floor",
    title="one bay of composite beams and slab",
    function=floor,
    inputs=inputs.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
    lead=declaration.describe_floor,
)
