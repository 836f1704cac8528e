"""What `crown_dowel` takes, returns and is limited to. The defaults are the source's worked example."""

from optimizer.models import glossary
from optimizer.models.connectors import strips
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing

STANDING = (
    Standing(
        "Research model resting on five tests, with no statistical calibration and a partial factor "
        "borrowed from headed studs."
    ),
    glossary.LEVEL_STANDING,
)

INPUTS = (
    *grouped(
        "Tooth",
        Number("L_Z", "mm", "tooth length at the waist", 75.0, main=True, typical=(75.0, 120.0)),
        Number(
            "alpha_u",
            "deg",
            "slope of the foot",
            36.0,
            sign="nonnegative",
            maximum=90,
            main=True,
            typical=(35.0, 48.0),
            help="From the vertical.",
        ),
        Number(
            "b_u", "mm", "flat floor of a recess", 30.0, sign="nonnegative", main=True, typical=(30.0, 73.0)
        ),
        strips.T_W.but(default=20.0, typical=(10.0, 25.0)),
        Number("h_d", "mm", "tooth height", 100.0, typical=(90.0, 110.0)),
        Number(
            "alpha_o",
            "deg",
            "slope of the undercut head",
            30.0,
            sign="nonnegative",
            maximum=90,
            typical=(25.0, 30.0),
            help="From the vertical.",
        ),
        Number("k_w", "", "height of the waist over h_d", 0.5, typical=(0.45, 0.55)),
        Number("r", "mm", "radius of the fillets", 10.0, sign="nonnegative", typical=(10.0, 20.0)),
        strips.H_BASE.but(default=40.0, help="For the mass only."),
        glossary.F_Y,
    ),
    *grouped(
        "Slab",
        strips.H_C,
        Number("b_eff", "mm", "effective slab width", 2500.0, typical=(1160.0, 2500.0)),
        strips.C_U.but(default=40.0, typical=(40.0, 60.0)),
        Number(
            "z_c",
            "mm",
            "depth of the slab force",
            72.7,
            sign="nonnegative",
            help="Set by the girder: a third of the depth of its neutral axis, or h_c/2 in a push-out test.",
        ),
        glossary.F_CK.but(default=35.0, typical=(20.0, 60.0)),
        glossary.E_CM.but(default=34_000.0, derived=""),
    ),
    *grouped(
        "Bars",
        Word(
            "ties",
            "",
            "transverse ties",
            "provided",
            choices=("provided", "matched"),
            main=True,
            help="`provided` checks A_st and A_sb; `matched` sizes them to develop the other resistances.",
        ),
        Number(
            "A_sv",
            "mm2",
            "one leg of the stirrup",
            78.5,
            main=True,
            typical=(28.3, 113.0),
            help="The stirrup round the node in front of each tooth has two.",
        ),
        Number("l_s", "mm", "length of that leg", 170.0),
        Number("l_bd", "mm", "anchorage of a tie", 400.0, sign="nonnegative", help="For the mass only."),
        glossary.F_SK.but(default=550.0),
        strips.E_S,
    ),
    *grouped(
        "Bars",
        Number("A_st", "mm2", "upper tie per recess", 402.0, main=True, typical=(100.0, 800.0)),
        Number("A_sb", "mm2", "lower tie per recess", 113.0, typical=(28.0, 226.0)),
        sign="nonnegative",
        when={"ties": ("provided",)},
    ),
    *grouped("Loads", strips.V_ED.but(default=1341.7, typical=(500.0, 2500.0))),
    *grouped(
        "Loads",
        Number("k_front", "", "uplift on the loaded side of the head", 1.0),
        Number("k_back", "", "uplift on the rear of the head", 1.0),
        sign="nonnegative",
        help="The force of the tooth whose uplift hangs there, over that of this one: 1 in uniform shear.",
    ),
    *grouped(
        "Truss in the slab",
        Number(
            "theta_h", "deg", "plan angle of the struts to the strip", 45.0, maximum=90, typical=(26.6, 48.0)
        ),
    ),
    *grouped(
        "Truss in the slab",
        Number("omega_c", "deg", "slope of the strut that returns the uplift", 25.29),
        Number("omega_h", "deg", "plan angle of the struts under the head", 50.75),
        Number("omega_v", "deg", "slope of the struts under the head", 55.66),
        maximum=90,
        help="It follows from the layout of the bars, and is no design variable.",
    ),
    *grouped(
        "Verification",
        glossary.LEVEL,
        Word(
            "load_model",
            "",
            "direction of the load on a tooth",
            "inclined",
            choices=("inclined", "horizontal"),
            help="The source's models 1 and 6. `horizontal` has no uplift, and is for comparison only.",
        ),
        Word(
            "face",
            "",
            "loaded face",
            "exact",
            choices=("exact", "simplified"),
            help="`simplified` leaves out the fillets.",
        ),
        Word("interaction", "", "shear with bending in the tooth", "mises", choices=("mises", "ec3")),
    ),
    *grouped("Partial factors", glossary.GAMMA_V, glossary.GAMMA_C, glossary.GAMMA_S),
)

CHECKS = (
    Check("tooth", "yielding of the tooth", "Petraschek 2008, (3.134) and (7.40)"),
    Check("bearing", "concrete in front of the tooth", "Petraschek 2008, (7.44) to (7.49)"),
    Check("confinement", "stirrup round the node", "Petraschek 2008, (7.52) to (7.55)"),
    Check("tie_top", "upper transverse tie", "Petraschek 2008, (3.13)"),
    Check("tie_bottom", "lower transverse tie", "Petraschek 2008, (3.21)"),
)

OUTPUTS = (
    *strips.RESISTANCE,
    Output("mode", "", "weakest mechanism", choices=tuple(check.name for check in CHECKS)),
    *(Output(f"P_{check.name}", "kN", f"resistance: {check.meaning}") for check in CHECKS),
    strips.P_ED,
    Output("P_tooth_end", "kN", "tooth resistance without uplift"),
    Output("P_tooth_inner", "kN", "tooth resistance with uplift"),
    strips.PITCH,
    Output("L_D", "mm", "recess length at the waist"),
    Output("b_o", "mm", "flat top of a tooth"),
    Output("b_gap", "mm", "opening between two heads"),
    strips.COVER,
    Output("L_S1", "mm", "section at the floor"),
    Output("L_S2", "mm", "section at the bottom of the foot flank"),
    Output("L_S3", "mm", "section at the top of the foot flank"),
    Output("L_S4", "mm", "section at the waist"),
    Output("x_DP", "mm", "height of the pressure point"),
    Output("z_DP", "mm", "pressure point from the tooth's axis"),
    Output("a_v", "mm", "pressure point below the slab force"),
    Output("theta_v", "deg", "vertical slope of the struts"),
    Output("l_c", "mm", "length of the node"),
    Output("A_c1", "mm2", "bearing face"),
    Output("A_strut", "mm2", "section of a strut"),
    Output("A_side", "mm2", "side face of the node"),
    Output("A_node", "mm2", "section of the node"),
    Output("D_c", "kN", "force in one strut"),
    Output("V_s", "kN", "uplift on each side"),
    Output("Z_top", "kN", "force in the upper tie"),
    Output("Z_bottom", "kN", "force in the lower tie"),
    Output("N_s", "kN", "confining force in one leg"),
    Output("p_face", "MPa", "pressure on the loaded face"),
    Output("p_head", "MPa", "pressure under the head"),
    Output("sigma_c1", "MPa", "bearing stress"),
    Output("sigma_strut", "MPa", "stress in a strut"),
    Output("sigma_sv", "MPa", "stress in the stirrup"),
    Output("f_cc", "MPa", "bearing strength, unfactored"),
    Output("A_st_req", "mm2", "upper tie needed for P_Ed"),
    Output("A_sb_req", "mm2", "lower tie needed for P_Ed"),
    Output("A_st_used", "mm2", "upper tie behind P_R and the mass"),
    Output("A_sb_used", "mm2", "lower tie behind P_R and the mass"),
    Output("A_tooth", "mm2", "side area of one tooth"),
    Output("m_blank", "kg/m", "steel in the uncut strip", quantity=True),
    *strips.MASSES,
)

LIMITS = (
    Limit("geometry", "positive sizes, and fillets that leave room for both flanks", no_result=True),
    Limit("tooth_length", "75 <= L_Z <= 120 mm"),
    Limit("foot", "35 <= alpha_u <= 48 deg"),
    Limit("head", "25 <= alpha_o <= 30 deg"),
    Limit("recess", "30 <= b_u <= 73 mm, and at least 68 mm between the heads"),
    Limit("tooth_size", "90 <= h_d <= 110 mm, 0.45 <= k_w <= 0.55 and r >= 10 mm"),
    Limit("plate", "10 <= t_w <= 25 mm"),
    Limit("embedment", "40 mm of concrete below the recess and 80 mm above the tooth"),
    Limit("stirrup", "h_d <= l_s < h_c: a stirrup that spans the node and fits into the slab"),
    Limit("strut_angle", "26.6 <= theta_h <= 48 deg"),
    Limit("lever", "a slab force at or above the pressure point"),
    Limit("concrete", "20 <= f_ck <= 60 MPa"),
    Limit("steel", "235 <= f_y <= 460 MPa"),
    Limit("load_model", "the inclined load model: the horizontal one has no uplift and no lower tie"),
    Limit("truss", "a slab so wide that the struts rise at 45 deg or less"),
    strips.MATERIALS,
)

ADVISORIES = (
    Advisory("untested", "The design departs from both the five tests and the source's example."),
    Advisory("strut_angle", "The struts are steeper than the source's own rule allows."),
)
