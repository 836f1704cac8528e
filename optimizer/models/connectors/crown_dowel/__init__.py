"""`crown_dowel`: a steel strip cut into undercut teeth, welded upright on a girder and cast into the slab.

After a TU Wien dissertation, cited as Petraschek 2008. Numbers in brackets are its equations.
"""

from optimizer.models.connectors.crown_dowel import declaration
from optimizer.models.connectors.crown_dowel.shape import outline
from optimizer.models.connectors.crown_dowel.verify import crown_dowel
from optimizer.models.model import Model

__all__ = ["MODEL", "outline"]

MODEL = Model(
    name="crown_dowel",
    title="crown dowel strip with its ties and stirrups",
    function=crown_dowel,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
)
