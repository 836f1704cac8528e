"""`web_opening`: a steel tee cast into a thin slab by the micro strip, with one large opening in its web.

After Schnell, Kohlmeyer and Wolbring, report F 2907, TU Kaiserslautern, 2014: "the report".
"""

from optimizer.models.beams.web_opening import declaration
from optimizer.models.beams.web_opening.verify import web_opening
from optimizer.models.model import Model

MODEL = Model(
    name="web_opening",
    title="micro-composite beam with one large web opening",
    function=web_opening,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
)
