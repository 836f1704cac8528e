"""`concrete_dowel`: one opening in a perforated or notched steel strip, by five older rules.

All are transcribed from the review in chapter 2 of Petraschek 2008, which prints no value to check them by.
"""

from optimizer.models.connectors.concrete_dowel import declaration
from optimizer.models.connectors.concrete_dowel.verify import concrete_dowel
from optimizer.models.model import Model

MODEL = Model(
    name="concrete_dowel",
    title="perforated strip by five older rules",
    function=concrete_dowel,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
)
