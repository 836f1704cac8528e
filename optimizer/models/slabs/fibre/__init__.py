"""`fibre_slab`: a continuous composite slab of steel fibre concrete, with no top bars.

After F. P. Ackermann, dissertation, TU Kaiserslautern, 2010. Numbers in brackets are its equations.
"""

from optimizer.models.model import Model
from optimizer.models.slabs.fibre import declaration
from optimizer.models.slabs.fibre.residual import describe_mix
from optimizer.models.slabs.fibre.verify import fibre_slab

MODEL = Model(
    name="fibre_slab",
    title="continuous composite slab with steel fibres",
    function=fibre_slab,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "dosage"},
    lead=describe_mix,
)
