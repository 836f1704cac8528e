"""`stud_push_test`: a stud's resistance and slip capacity from three like push tests.

EN 1994-1-1:2004, B.2.5, as quoted by Kuhlmann and Raichle 2006, 2.2.5 and 2.2.6.
"""

from typing import Any

import numpy as np

from optimizer.models import glossary
from optimizer.models.connectors import headed
from optimizer.models.inputs import Number, grouped
from optimizer.models.model import Inputs, Model
from optimizer.models.outputs import Check, Limit, Output
from optimizer.models.values import at_most, largest, least, utilisation

ALLOWED_SCATTER = 0.1
"""No test may lie further than this share from the mean."""
CHARACTERISTIC_SHARE = 0.9

INPUTS = (
    *grouped(
        "Tests",
        *(
            Number(f"P_{test}", "kN", f"peak load per stud in test {test}", load, typical=(40.0, 160.0))
            for test, load in enumerate((95.0, 100.0, 105.0), start=1)
        ),
        *(
            Number(
                f"delta_{test}",
                "mm",
                f"slip capacity in test {test}",
                slip,
                typical=(2.0, 15.0),
                help="The largest slip at which the specimen still carries P_Rk.",
            )
            for test, slip in enumerate((7.0, 8.0, 9.0), start=1)
        ),
        main=True,
    ),
    *grouped(
        "Studs",
        headed.STRENGTH.but(meaning="specified tensile strength of the stud", main=True),
        Number("f_ut", "MPa", "measured tensile strength", 500.0, main=True, typical=(450.0, 600.0)),
        glossary.GAMMA_V,
    ),
)


def stud_push_test(p: Inputs) -> dict[str, Any]:
    loads = (p.P_1, p.P_2, p.P_3)
    P_m = sum(loads) / len(loads)
    u_scatter = utilisation(
        effect=largest(*(np.abs(P - P_m) for P in loads)), resistance=ALLOWED_SCATTER * P_m
    )
    P_Rk = CHARACTERISTIC_SHARE * least(*loads)
    delta_uk = CHARACTERISTIC_SHARE * least(p.delta_1, p.delta_2, p.delta_3)
    return {
        "P_m": P_m,
        "P_Rk": P_Rk,
        "P_Rd": np.minimum(p.f_u / p.f_ut, 1.0) * P_Rk / p.gamma_V,  # (B.1)
        "delta_uk": delta_uk,
        "u_scatter": u_scatter,
        "u_ductility": utilisation(effect=headed.DUCTILE_SLIP, resistance=delta_uk),
        "limits": {
            "positive": {f"{item.name} must be above 0": getattr(p, item.name) > 0 for item in INPUTS},
            "scatter": at_most(u_scatter, 1.0),
        },
    }


MODEL = Model(
    name="stud_push_test",
    title="three push tests on headed studs, evaluated",
    function=stud_push_test,
    inputs=INPUTS,
    outputs=(
        Output("P_m", "kN", "mean peak load"),
        Output("P_Rk", "kN", "characteristic resistance"),
        Output("P_Rd", "kN", "design resistance"),
        Output("delta_uk", "mm", "characteristic slip capacity"),
    ),
    checks=(
        Check("scatter", "scatter of the three loads", "EN 1994-1-1, B.2.5(1)"),
        Check("ductility", "slip capacity of 6 mm", "EN 1994-1-1, 6.6.1.1(5)"),
    ),
    limits=(
        Limit("positive", "every input above 0", no_result=True),
        Limit("scatter", "loads within 10 % of their mean; otherwise three more tests and EN 1990, Annex D"),
    ),
    standing="The three-test evaluation of EN 1994-1-1:2004; no printed value checks it.",
    objective={"maximise": "P_Rd"},
)
