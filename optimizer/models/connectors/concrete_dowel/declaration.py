"""What `concrete_dowel` takes, returns and is limited to. Every default is our own choice."""

from optimizer.models import glossary
from optimizer.models.connectors import strips
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.outputs import Check, Limit, Output, rule_standing

METHODS = {
    "zapfe": "Research rule for slabs up to 220 mm, transcribed from a review and not verified.",
    "perfobond": "Expired approval of 1991, read from garbled type and not verified.",
    "kombi": "Expired approval of 2000, not verified; its mouth of 0.5 to 0.9 b_d and top cover of h_d are "
    "not checked.",
    "oguejiofor": "Fit to tests on short separate ribs, for comparison only and not verified.",
    "hauke": "Fit to tests without stated limits, for comparison only and not verified.",
}
STANDING = (
    *(rule_standing(f"{name}: {text}", {"method": (name,)}) for name, text in METHODS.items()),
    glossary.LEVEL_STANDING,
)
_ZAPFE = {"method": ("zapfe",)}

INPUTS = (
    *grouped(
        "Rule",
        Word("method", "", "design rule", "zapfe", choices=tuple(METHODS), main=True),
        glossary.LEVEL,
    ),
    *grouped(
        "Strip",
        Number("b_d", "mm", "length or diameter of an opening", 70.0, main=True, typical=(70.0, 135.0)),
        Number("h_d", "mm", "height of an opening", 70.0, main=True, typical=(35.0, 70.0)),
        Number("b_a", "mm", "least steel between openings", 80.0, main=True, typical=(40.0, 120.0)),
        strips.T_W,
        strips.H_BASE.but(meaning="strip height less h_d"),
        Number("k_A", "", "area of an opening over b_d h_d", 0.785, maximum=1),
        Number("k_sc", "", "height of its centroid over h_d", 0.5, maximum=1, when=_ZAPFE),
        Number(
            "k_shape",
            "",
            "shape factor",
            0.89,
            maximum=1,
            when={"method": ("hauke",)},
            help="0.89 for C-shaped openings and 0.78 for round ones.",
        ),
        glossary.F_Y,
    ),
    *grouped(
        "Strip",
        Number("n_holes", "", "holes in one short rib", 3, whole=True, typical=(1, 5)),
        Number("e_rib", "mm", "spacing of the ribs", 750.0, typical=(450.0, 1000.0)),
        when={"method": ("oguejiofor",)},
    ),
    *grouped(
        "Slab",
        strips.C_U.but(when={"method": ("zapfe", "kombi")}),
        glossary.F_CK.but(typical=(20.0, 70.0)),
        Number(
            "f_ct",
            "MPa",
            "concrete tensile strength",
            2.0,
            typical=(1.5, 3.0),
            when=_ZAPFE,
            help="Characteristic, except at level mean. It does not follow f_ck.",
        ),
        glossary.E_CM.but(default=33_000.0, derived="", when=_ZAPFE),
    ),
    *grouped(
        "Bars",
        strips.A_B.but(typical=(113.0, 402.0)),
        strips.L_BAR.but(default=1500.0),
        glossary.F_SK.but(default=550.0),
        strips.E_S.but(when=_ZAPFE),
    ),
    *grouped("Loads", strips.V_ED.but(typical=(200.0, 1500.0))),
    *grouped("Partial factors", glossary.GAMMA_V, glossary.GAMMA_M0.but(when=_ZAPFE), glossary.GAMMA_S),
)

MECHANISMS = (
    Check("bearing", "concrete against the plate's edge", "Petraschek 2008, Table 2.4 and (2.8)"),
    Check("pryout", "pry-out of the concrete below", "Petraschek 2008, Table 2.4"),
    Check("shearing", "concrete in the opening", "Petraschek 2008, Tables 2.1 and 2.4"),
    Check("steel", "steel between the openings", "Petraschek 2008, Tables 2.1 and 2.4, (2.9)"),
    Check("rib", "short rib as a whole", "Petraschek 2008, (2.5)"),
)
CHECKS = (
    *MECHANISMS,
    Check("rebar", "bars through the opening", "Petraschek 2008, Tables 2.1 and 2.4", detailing=True),
)

OUTPUTS = (
    *strips.RESISTANCE,
    Output("mode", "", "weakest mechanism", choices=tuple(it.name for it in MECHANISMS)),
    strips.P_ED,
    strips.PITCH,
    *(
        Output(f"P_{it.name}", "kN", f"resistance: {it.meaning}", help="Infinite if the rule lacks it.")
        for it in MECHANISMS
    ),
    strips.BARS_NEEDED,
    *strips.MASSES,
)

LIMITS = (
    Limit("geometry", "positive b_d, h_d, b_a, t_w, k_A, n_holes and e_rib", no_result=True),
    Limit(
        "opening",
        "35 <= h_d <= min(135, b_d) (zapfe), b_d = 35 (perfobond), 35 <= b_d <= 100 (kombi) or "
        "35 <= b_d <= 65 mm (oguejiofor)",
    ),
    Limit(
        "plate",
        "a strip 60 mm high with t_w, b_a = 12, 15 or 14, 20 (perfobond), t_w >= max(8, 0.15 b_d) (kombi) "
        "or b_a > 0.13 h_d (hauke)",
    ),
    Limit("embedment", "c_u >= 0.3 h_d, or 0.25 h_d if b_d > 70 mm (kombi); c_u + h_d <= 220 mm (zapfe)"),
    Limit("concrete", "20 <= f_ck <= 70 MPa"),
    Limit("proportions", "h_d >= 0.7 b_d where the rule counts a round hole, and b_d >= 0.5 h_d (hauke)"),
    Limit("ribs", "short ribs that do not overlap (oguejiofor)"),
    Limit("bars", "bars that fit into the opening"),
    strips.MATERIALS,
)
