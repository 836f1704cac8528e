"""`slab`: a simply supported composite slab, wet, hardened and in fire. EN 1994-1-1:2004, section 9."""

from optimizer.models.model import Model
from optimizer.models.slabs.slab import declaration
from optimizer.models.slabs.slab.verify import moment_coverage, slab

__all__ = ["MODEL", "moment_coverage"]

MODEL = Model(
    name="slab",
    title="simply supported composite slab",
    function=slab,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
    lead=declaration.describe_bars,
)
