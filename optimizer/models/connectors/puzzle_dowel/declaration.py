"""What `puzzle_dowel` takes, returns and is limited to."""

from optimizer.models import glossary
from optimizer.models.connectors import strips
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing

REPORT = "Schnell, Kohlmeyer and Wolbring 2014"
MICRO = {"shape": ("micro",)}
FULL_SIZE = {"shape": ("puzzle", "clothoid")}
_UNCONFIRMED = "full size: Z-26.4-56 from memory, unconfirmed"

MICRO_STANDING = (
    "Micro strip. Research result for one tested geometry; the fractile and the partial factors are ours."
)
STANDING = (
    Standing(MICRO_STANDING, MICRO),
    Standing(
        "Puzzle and clothoid shapes. "
        "Unconfirmed: every coefficient is from memory of approval Z-26.4-56, and no test checks it.",
        FULL_SIZE,
    ),
    glossary.LEVEL_STANDING,
)

INPUTS = (
    *grouped(
        "Strip",
        Word(
            "shape",
            "",
            "tooth (full size: unconfirmed)",
            "micro",
            choices=("micro", "puzzle", "clothoid"),
            main=True,
            help="`micro` is the one tested strip. The full-size `puzzle` and `clothoid` are unconfirmed: "
            "every coefficient is from memory.",
        ),
        Number(
            "e_x",
            "mm",
            "tooth pitch",
            90.0,
            main=True,
            typical=(90.0, 500.0),
            help="90 for the micro strip, 150 to 500 at full size.",
        ),
        strips.T_W.but(default=8.0, typical=(6.0, 25.0)),
        Number("e_y", "mm", "distance to a parallel strip", 700.0, typical=(120.0, 1500.0), when=FULL_SIZE),
        glossary.F_Y.but(typical=(355.0, 460.0)),
        Number("f_u", "MPa", "tensile strength of the steel", 470.0, when=MICRO),
        Number("k_bm", "", "width of the tooth's neck over e_x", 0.35, maximum=1, source="assumed"),
        Number(
            "k_hN", "", "height of the tooth's nose over h_d", 0.25, maximum=1, source="assumed", when=MICRO
        ),
    ),
    *grouped(
        "Slab",
        strips.H_C.but(default=30.0, main=True, typical=(30.0, 300.0)),
        strips.C_U.but(default=7.5, main=True, typical=(7.5, 60.0)),
        glossary.F_CK.but(default=90.0, typical=(20.0, 115.0)),
        glossary.E_CM.but(default=45_000.0, derived="", when=FULL_SIZE),
    ),
    *grouped(
        "Bars",
        strips.A_B.but(default=28.0, typical=(28.0, 402.0), source="assumed"),
        Number(
            "A_t", "mm2", "bars above the teeth, per pitch", 0.0, sign="nonnegative", typical=(0.0, 226.0)
        ),
        Word(
            "stirrups",
            "",
            "stirrups round the strip",
            "no",
            choices=("no", "yes"),
            when=FULL_SIZE,
            help="8 mm or larger, at most e_stirrup apart. Their mass is not counted.",
        ),
        strips.L_BAR,
        glossary.F_SK,
    ),
    *grouped(
        "Loads",
        Number("P_Ed", "kN", "design shear on one tooth", 12.0, typical=(0.0, 200.0)),
        Number(
            "T_Ed",
            "kN",
            "design tension on one tooth",
            0.0,
            typical=(0.0, 3.0),
            help="Any tension switches the pry-out check of the micro strip off: never optimise over it.",
        ),
        sign="any",
        main=True,
    ),
    *grouped(
        "Verification",
        glossary.LEVEL,
        Word(
            "cone_scaling",
            "",
            "pull-out law",
            "capped",
            choices=("capped", "free"),
            help="`capped` gains nothing from teeth deeper than the tested ones; `free` is our cone law.",
        ),
    ),
    *grouped(
        "Partial factors",
        glossary.GAMMA_V,
        glossary.GAMMA_C.but(meaning="partial factor on concrete and pull-out"),
        glossary.GAMMA_S,
    ),
)

OUTPUTS = (
    Output("h_d", "mm", "tooth height"),
    strips.COVER,
    Output("h_cp", "mm", "depth of the pull-out cone"),
    Output("h_po", "mm", "depth of the pry-out cone"),
    Output("P_steel", "kN", "resistance of the steel tooth"),
    Output("P_concrete", "kN", "resistance of the concrete in the recess"),
    Output("P_pryout", "kN", "resistance to pry-out of the cover"),
    Output("P_rebar", "kN", "shear that the bars can tie back"),
    *strips.RESISTANCE,
    Output("T_R", "kN", "pull-out resistance at low shear"),
    Output("delta_uk", "mm", "slip capacity that a beam may count on"),
    Output("e_stirrup", "mm", "greatest stirrup spacing"),
    strips.BARS_NEEDED,
    *strips.MASSES,
)

CHECKS = (
    Check("steel", "steel tooth", f"{REPORT}, 2.3, with our term for tension; {_UNCONFIRMED}"),
    Check("concrete", "concrete in the recess", f"{REPORT}, 2.3; {_UNCONFIRMED}"),
    Check("pryout", "pry-out of the cover", f"{REPORT}, Table 7; {_UNCONFIRMED}"),
    Check("pullout", "pull-out with shear", f"{REPORT}, 6.1.1"),
    Check("rebar", "bars through the recess", "Z-26.4-56 from memory, unconfirmed"),
)

LIMITS = (
    Limit("geometry", "positive e_x, t_w, h_c and f_ck, and c_u >= 0", no_result=True),
    Limit("pitch", "e_x = 90 mm (micro) or 150 <= e_x <= 500 mm (full size)"),
    Limit("plate", "t_w = 8 mm (micro) or 6 <= t_w <= 40 mm and 0.08 <= t_w/h_d <= 0.5 (full size)"),
    Limit("slab", "30 <= h_c <= 50 mm for the micro strip"),
    Limit("embedment", "teeth centred in the slab (micro) or 20 mm of concrete above and below (full size)"),
    Limit("concrete", "90 <= f_ck <= 115 MPa (micro) or 20 <= f_ck <= 60 MPa (full size)"),
    Limit("steel", "355 <= f_y <= 460 MPa (micro) or 235 <= f_y <= 460 MPa (full size)"),
    Limit("strip_spacing", "e_y >= 120 mm at full size"),
    Limit("tension", "T_Ed = 0 at full size"),
    Limit("level", "a level other than mean at full size"),
    Limit("actions", "P_Ed >= 0 and T_Ed >= 0"),
    Limit("bars", "bars that fit into the recess and into the cover"),
    strips.MATERIALS,
)

CONE = Advisory(
    "cone",
    "The pull-out resistance is raised above the tested one by our cone law, which rests on two beams.",
)
ADVISORIES = (
    CONE,
    Advisory("pulled", "The shear exceeds the pry-out resistance: the tooth holds only while it is pulled."),
)
