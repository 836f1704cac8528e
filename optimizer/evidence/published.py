"""For each model: which published tests it is compared with, how, and what they leave unchecked."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optimizer.evidence.series import Evidence, Floats, Measure, Row, Series, Specimens
from optimizer.models.connectors.stud.declaration import METHODS

ALWAYS: dict[str, tuple[str, ...]] = {}
MEAN_ONLY = ("mean",)


def _tagged(tags: str) -> Callable[[Row], bool]:
    return lambda row: row["level"] == "mean" and set(tags.split()) <= set(row["group"].split())


def _push_tests(key: str, title: str, tags: str, *remarks: str, **more: Any) -> Series:
    keys: dict[str, Any] = {"file": "stud/push_tests.csv", "when": {"ribs": ("transverse",)}} | more
    rules = [{"method": method} for method in METHODS]
    return Series(key, title, measure="P_R", selects=_tagged(tags), variants=rules, remarks=remarks, **keys)


_HINGE_FIT = (
    {"method": ("lungershausen",)},
    "Some of these tests are by an author of `lungershausen`, so they do not check it independently.",
)
_CODE_FIT = (
    {"method": ("en1994", "din18800", "env1994", "hanswille", "roik")},
    "The code's rib factor and its upper limits are statistical fits, and some of these tests come from the "
    "studies behind them.",
)
_RAMBO_FIT = [({"method": ("rambo",)}, "`rambo` was fitted to these tests.")]
_NORMAL_FORCE = "These specimens carried a normal force, so they are not pooled with the others."

STUD = Evidence(
    series=[
        _push_tests(
            "transverse",
            "Transverse ribs up to 85 mm high",
            "table41 code",
            "These are the next two series together.",
            fitted=[_HINGE_FIT, _CODE_FIT],
            repeats=True,
        ),
        _push_tests(
            "trapezoidal",
            "Transverse trapezoidal ribs",
            "table41 code trapezoidal",
            "A top stiffener is ignored, as in the source. Stud positions were not printed, and are taken "
            "as central.",
            fitted=[_HINGE_FIT],
        ),
        _push_tests(
            "reentrant",
            "Transverse re-entrant ribs",
            "table41 code reentrant",
            fitted=[_HINGE_FIT, _CODE_FIT],
        ),
        _push_tests(
            "stiffener",
            "Transverse ribs with a 15 mm top stiffener, counted in the rib height",
            "table41",
            "These are seven of the trapezoidal tests again, calculated as `stud` does by default.",
            file="stud/stiffener.csv",
            repeats=True,
        ),
        _push_tests(
            "deep",
            "Transverse ribs over 85 mm high, beyond the code",
            "table41 deep",
            fitted=[_HINGE_FIT],
        ),
        _push_tests(
            "strong",
            "Studs on the strong side of a rib",
            "table43 code strong",
            _NORMAL_FORCE,
            "D31 reads under half the load of its two replicates, in a table with garbled digits: it may be "
            "misread.",
            fitted=_RAMBO_FIT,
        ),
        _push_tests(
            "weak", "Studs on the weak side of a rib", "table43 code weak", _NORMAL_FORCE, fitted=_RAMBO_FIT
        ),
        _push_tests(
            "excluded",
            "Further tests of that programme, which the source sets aside as beyond the code",
            "table43 excluded",
            _NORMAL_FORCE,
            fitted=[({"method": ("rambo",)}, "`rambo` comes from this test programme.")],
        ),
        _push_tests(
            "parallel",
            "Parallel ribs, top stiffener ignored",
            "table42",
            "The inputs are rebuilt from a table that is largely illegible. P-03 breaks a detailing rule.",
            when={"ribs": ("parallel",)},
        ),
        _push_tests(
            "parallel_stiffener",
            "The same parallel ribs, top stiffener counted",
            "table42",
            file="stud/stiffener.csv",
            repeats=True,
            when={"ribs": ("parallel",)},
        ),
    ],
    untested=[({"ribs": ("solid",)}, "No test here is in a solid slab.")],
    remarks=[
        "These are 148 of the 195 push tests that Kuhlmann and Raichle 2006 collected. As there, the "
        "measured mean concrete strength stands for f_ck, which is severe on the lower levels."
    ],
    records={
        "stud/push_tests_characteristic.csv": "the same push tests, with the source's characteristic values",
        "stud/slip_bode_kuenzel.csv": "measured slips, which no rule predicts",
        "stud/slip_patrick_bridge.csv": "measured slips, which no rule predicts",
    },
)


def _nominal_below_mean(specimens: Specimens, level: str) -> Specimens:
    return specimens if level == "mean" else specimens.but(f_ck=specimens["f_ck"] - 8, f_yp=None)


def _two_span_load(specimens: Specimens) -> Floats:
    """Collapse under loads at the third points. A crack inducer cut the fibres in the span."""
    M_S = specimens.calculated["M_Rd_hog"] * specimens["b"] / 1000
    M_F = specimens.but(f_eq_II=0.0).calculated["M_pl_Rd"] * specimens["b_sheet"] / 1000
    return np.asarray(6 / specimens["L"] * (M_F - specimens["M_g_sag"] + (M_S - specimens["M_g_hog"]) / 3))


_K_EFF = ({"k_eff": 0.7}, {"k_eff": 1.0})
_FITTED_K_EFF = {"k_eff": ("0.7",)}
_BY_ESTIMATE: dict[str, Any] = {"levels": MEAN_ONLY, "when": {"fibre_law": ("estimate",)}}
_OWN_MIX = [(ALWAYS, "The default reference mix is the mean of these five batches.")]

FIBRE_SLAB = Evidence(
    series=[
        Series(
            "hogging",
            "Hogging moment of slabs 120 mm deep and more",
            "fibre_slab/hogging_tests.csv",
            "M_Rd_hog",
            selects=lambda row: float(row["h"]) >= 120,
            variants=_K_EFF,
            prepare=_nominal_below_mean,
            fitted=[
                (_FITTED_K_EFF, "The default k_eff = 0.7 was fitted to these tests; 1 is the source's value.")
            ],
            remarks=["Below mean level, the sheet has its nominal strength and f_ck is the mean less 8 MPa."],
        ),
        Series(
            "hogging_thin",
            "Hogging moment of slabs 60 and 80 mm deep",
            "fibre_slab/hogging_tests.csv",
            "M_Rd_hog",
            selects=lambda row: float(row["h"]) < 120,
            variants=_K_EFF,
            prepare=_nominal_below_mean,
        ),
        Series(
            "two_span",
            "Collapse of two-span slabs",
            "fibre_slab/two_span_tests.csv",
            Measure("P", "kN", "jack load on one span", lambda it: it["test_P"], _two_span_load),
            variants=_K_EFF,
            levels=MEAN_ONLY,
            fitted=[(_FITTED_K_EFF, "These slabs are four of the ten to which k_eff = 0.7 was fitted.")],
            remarks=[
                "The load follows from the model's plastic moments, with hinges under the test's loads."
            ],
        ),
        *(
            Series(
                f"batches_{name}",
                f"Residual strength {name} of five batches of the reference mix",
                "fibre_slab/beam_tests.csv",
                name,
                selects=lambda row: row["fibre"] == "he_plus",
                fitted=_OWN_MIX,
                remarks=["The design takes this mean as characteristic, so one batch may fall short."],
                **_BY_ESTIMATE,
            )
            for name in ("f_I", "f_II")
        ),
        Series(
            "other_fibres",
            "Residual strength f_II of three other fibres, at 60 to 100 kg/m3",
            "fibre_slab/beam_tests.csv",
            "f_II",
            selects=lambda row: row["fibre"] != "he_plus",
            fitted=[(ALWAYS, "The estimate's factor for weak concrete follows two of these batches.")],
            remarks=["The estimate is not meant for other fibres; this shows what comes of using it so."],
            **_BY_ESTIMATE,
        ),
    ],
    untested=[
        (
            ALWAYS,
            "No test here checks shear, crack width, deflection, the wet sheet, or a dosage under 60 kg/m3.",
        )
    ],
)


def _concrete_and_steel(specimens: Specimens) -> Floats:
    """The bars of the specimens are not known, so they bound no resistance."""
    found = specimens.calculated
    return np.asarray(np.minimum(np.minimum(found["P_steel"], found["P_concrete"]), found["P_pryout"]))


def _resultant(specimens: Specimens) -> Floats:
    return np.hypot(specimens["P_Ed"], specimens["T_Ed"])


def _resultant_at_failure(specimens: Specimens) -> Floats:
    """The forces are those at failure, and the utilisation is proportional to them."""
    return np.asarray(_resultant(specimens) / specimens.calculated["u_pullout"])


_MICRO: dict[str, Any] = {
    "when": {"shape": ("micro",)},
    "fitted": [(ALWAYS, "The resistances are the means of the series that these tests belong to.")],
}

PUZZLE_DOWEL = Evidence(
    series=[
        Series(
            "push_out",
            "Micro strip, pushed",
            "puzzle_dowel/push_out.csv",
            Measure("P_R", "kN", "shear on one tooth", lambda it: it["test_P_R"], _concrete_and_steel),
            **_MICRO,
        ),
        Series("pull_out", "Micro strip, pulled", "puzzle_dowel/pull_out.csv", "T_R", **_MICRO),
        Series(
            "push_pull",
            "Micro strip, pushed and pulled at once",
            "puzzle_dowel/push_pull.csv",
            Measure("R", "kN", "resultant force on one tooth", _resultant, _resultant_at_failure),
            **_MICRO,
        ),
    ],
    untested=[
        (
            {"shape": ("puzzle", "clothoid")},
            "No test checks the shapes `puzzle` and `clothoid`, and their coefficients are unconfirmed.",
        ),
        ({"shape": ("micro",)}, "The micro strip was tested in one geometry only."),
    ],
)

WEB_OPENING = Evidence(
    series=[
        Series(
            "pull_out",
            "Shear at which the teeth pull out beside the opening",
            "web_opening/beam_tests.csv",
            "V_R_pullout",
            variants=[
                {"centroid": centroid, "cone_scaling": law}
                for centroid in ("transformed", "gross")
                for law in ("capped", "free")
            ],
            fitted=[({"cone_scaling": ("free",)}, "`cone_scaling = free` rests on two of these beams.")],
            remarks=[
                "Pull-out was inferred from a loss of stiffness, in steps of 5 kN; the beams carried more "
                "afterwards."
            ],
        ),
        Series("bending", "The one beam that crushed at midspan", "web_opening/beam_tests.csv", "M_R_pl"),
    ],
    untested=[
        (ALWAYS, "No test checks punching, the steel tees or the deflection. All had one steel section.")
    ],
    parts=["puzzle_dowel"],
)


def _early_tooth(specimens: Specimens) -> Floats:
    measured = specimens.but(f_ck=specimens["f_cm"], z_c=specimens["h_c"] / 2, theta_h=45.0)
    return np.asarray(measured.calculated["P_tooth"])


CROWN_DOWEL = Evidence(
    series=[
        Series(
            "crowns",
            "Push-out tests with ties and stirrups",
            "crown_dowel/crown_tests.csv",
            "P_R",
            fitted=[(ALWAYS, "The model was built on these tests; each strut angle is back-calculated.")],
            remarks=["The model has no fractile: its characteristic value is the mean one."],
        ),
        Series(
            "early_crowns",
            "Earlier crowns with few bars or none, against the steel tooth alone",
            "crown_dowel/push_out_tests.csv",
            Measure("P_tooth", "kN", "shear on one tooth", lambda it: it["test_P_R"], _early_tooth),
            selects=lambda row: row["shape"] == "crown" and row["series"] != "3",
            levels=MEAN_ONLY,
            remarks=[
                "Five of the six failed in the concrete, without the reinforcement that the model demands. "
                "They show what that reinforcement is for. The strut angle is assumed as 45 degrees."
            ],
        ),
    ],
    records={"crown_dowel/fin_dowel_tests.csv": "fin dowels, whose tooth geometry is not known"},
)

CONCRETE_DOWEL = Evidence(
    series=[
        Series(
            "puzzle_teeth",
            "Solid puzzle teeth",
            "crown_dowel/concrete_dowel_puzzle_tests.csv",
            "P_R",
            variants=[{"method": "zapfe"}],
            levels=("characteristic", "design"),
            remarks=[
                "Only an indication: the opening's shape, cover, bars and concrete strengths are assumed."
            ],
        )
    ],
    untested=[
        (
            {"method": ("perfobond", "kombi", "oguejiofor", "hauke")},
            "No test here checks `perfobond`, `kombi`, `oguejiofor` or `hauke`.",
        )
    ],
)


def _without_tests(why: str, *parts: str) -> Evidence:
    return Evidence(untested=[(ALWAYS, why)], parts=parts)


EVIDENCE = {
    "floor": _without_tests(
        "It is composed of other models, and no published floor checks the whole.",
        "slab",
        "fibre_slab",
        "beam",
        "stud",
    ),
    "slab": _without_tests(
        "It follows EN 1994-1-1, and printed values check only parts of it. A deck's bond comes from its "
        "maker's tests, which `verbund calibrate` evaluates."
    ),
    "fibre_slab": FIBRE_SLAB,
    "beam": _without_tests(
        "It follows EN 1994-1-1, and worked examples check its plastic design. Its studs follow the rule "
        "`en1994`, which tests in open ribs often miss.",
        "stud",
        "puzzle_dowel",
        "crown_dowel",
    ),
    "web_opening": WEB_OPENING,
    "stud": STUD,
    "stud_push_test": _without_tests("It evaluates your tests, and predicts none."),
    "puzzle_dowel": PUZZLE_DOWEL,
    "crown_dowel": CROWN_DOWEL,
    "concrete_dowel": CONCRETE_DOWEL,
    "slab_tests": _without_tests(
        "It evaluates your tests, and predicts none. `verbund calibrate bode-storck` shows an example."
    ),
}
"""A model that is not listed has no test."""
