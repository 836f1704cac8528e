"""`stud`: the shear resistance of a headed stud by twelve rules, and whether its detail is allowed.

After U. Kuhlmann and J. Raichle, Schubtragfähigkeit von Verbundträgern mit Profilblechen nach Eurocode 4
Teil 1-1, University of Stuttgart, 2006. Numbers such as (3-8) are its equations.
"""

from optimizer.models.connectors.stud import declaration
from optimizer.models.connectors.stud.verify import stud
from optimizer.models.model import Model

MODEL = Model(
    name="stud",
    title="headed stud in a solid slab or in the rib of a deck",
    function=stud,
    inputs=declaration.INPUTS,
    outputs=declaration.OUTPUTS,
    checks=declaration.CHECKS,
    limits=declaration.LIMITS,
    advisories=declaration.ADVISORIES,
    standing=declaration.STANDING,
    objective={"minimise": "m_steel"},
)
