"""`puzzle_dowel`: one tooth of a steel web that is cut into teeth and cast into the slab.

The micro strip follows Schnell, Kohlmeyer and Wolbring, report F 2907, TU Kaiserslautern, 2014.
The full-size shapes are from memory of approval Z-26.4-56, and unconfirmed.
"""

from optimizer.models.connectors.puzzle_dowel import declaration
from optimizer.models.connectors.puzzle_dowel.verify import puzzle_dowel
from optimizer.models.model import Model

MODEL = Model(
    name="puzzle_dowel",
    title="composite dowel strip: micro, or puzzle and clothoid (both unconfirmed)",
    function=puzzle_dowel,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
)
