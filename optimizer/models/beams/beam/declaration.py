"""What `beam` returns and is limited to."""

from optimizer.models import decks
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing
from optimizer.models.quantities import QUANTITIES, quantity_outputs

STANDING = (
    Standing(
        "EN 1994-1-1:2004 from design guides and memory; published examples check the plastic design of "
        "rolled beams up to S355, but not welded sections, buckling resistances, long-term deflection, "
        "frequency or the German annex; the beam has no fire check, and its protection must be designed "
        "elsewhere."
    ),
    Standing(
        "Nothing of the strip itself is judged: v_R and delta_uk must come from its own model or tests.",
        {"connector": ("strip",)},
    ),
)

OUTPUTS = (
    Output("A_a", "mm2", "area of the steel section"),
    Output("I_y", "cm4", "its second moment of area"),
    Output("I_z", "cm4", "its second moment about the weak axis"),
    Output("I_t", "cm4", "its torsion constant"),
    Output("W_pl_y", "cm3", "its plastic modulus"),
    Output("I_w", "cm6", "its warping constant"),
    Output("f_yt", "MPa", "yield strength for the thickest plate"),
    Output("class_a", "", "class of the bare steel"),
    Output("b_eff", "mm", "effective width"),
    Output("H", "mm", "floor depth"),
    Output("M_Ed", "kNm", "design moment at midspan"),
    Output("V_Ed", "kN", "design shear at a support"),
    Output("M_Ed_c", "kNm", "design moment during casting"),
    Output("V_Ed_c", "kN", "design shear during casting"),
    Output("k_deck", "", "deck factor on a stud"),
    Output("P_Rd", "kN", "design resistance of a stud"),
    Output("e_sc", "mm", "real spacing of the stud rows"),
    Output("n_sc", "", "studs on the beam"),
    Output("v_Rd", "kN/m", "resistance of the connection"),
    Output("N_pl_a", "kN", "axial resistance of the steel"),
    Output("N_c_max", "kN", "axial resistance of the slab"),
    Output("N_c", "kN", "slab force at the critical section"),
    Output("eta", "", "degree of connection"),
    Output("eta_min", "", "least degree of connection"),
    Output(
        "partial_used", "", "method used for partial connection", choices=("plastic", "linear", "topping")
    ),
    Output("x_pl", "mm", "depth of the plastic axis with full connection"),
    Output("pna", "", "where that axis lies", choices=("slab", "flange", "web")),
    Output("beta", "", "reduction for S420 and S460"),
    Output("y_pl", "mm", "depth of steel in compression with the real connection"),
    Output("M_pl_a_Rd", "kNm", "plastic moment of the bare steel"),
    Output("M_pl_Rd", "kNm", "bending resistance with full connection"),
    Output("M_Rd", "kNm", "bending resistance with the real connection", help="Before any loss to shear."),
    Output("A_v", "mm2", "shear area"),
    Output("V_pl_Rd", "kN", "plastic shear resistance"),
    Output("V_Rd", "kN", "shear resistance"),
    Output("M_cr", "kNm", "elastic buckling moment", help="As for restraint = points."),
    Output("M_b_Rd", "kNm", "buckling resistance", help="As for restraint = points."),
    Output("v_L_Ed", "kN/m", "shear flow into the slab"),
    Output("tau_Ed", "MPa", "shear stress on one vertical plane"),
    Output("A_sf_req", "mm2/m", "transverse steel needed"),
    Output("I_0", "cm4", "composite stiffness, short term"),
    Output("I_L", "cm4", "composite stiffness, long term"),
    Output("w_1", "mm", "deflection from self-weight"),
    Output("w_2", "mm", "deflection from the added dead load"),
    Output("w_q", "mm", "deflection from the imposed load"),
    Output("w_cs", "mm", "deflection from shrinkage"),
    Output("w_c", "mm", "camber"),
    Output("w_max", "mm", "final net deflection"),
    Output("sigma_a", "MPa", "steel stress in service"),
    Output("sigma_c", "MPa", "concrete stress in service"),
    Output("f_1", "Hz", "first natural frequency"),
    Output("f_floor", "Hz", "frequency together with the other layer of beams"),
    Output("m_a", "kg/m", "mass of the section"),
    QUANTITIES["m_steel"].but(help="Beam, connectors and secondaries; neither deck nor bars."),
    *quantity_outputs("m_section", "m_connector", "m_deck", "m_rebar", "V_concrete", "co2", "cost"),
)

CHECKS = (
    Check("bending_c", "bare steel in bending during casting", "EN 1993-1-1, 6.2.5 and 6.2.8"),
    Check("shear_c", "bare steel in shear during casting", "EN 1993-1-1, 6.2.6"),
    Check("ltb", "lateral buckling during casting", "EN 1993-1-1, 6.3.2.3"),
    Check("deflection_c", "sag under wet concrete", "our rule: L/200"),
    Check("class_a", "bare steel of class 3 or better", "EN 1993-1-1, Table 5.2"),
    Check("class", "composite section of class 2 or better", "EN 1994-1-1, 5.5"),
    Check("bending", "bending along the span, with shear", "EN 1994-1-1, 6.2.1 and 6.2.2.4"),
    Check("shear", "vertical shear", "EN 1994-1-1, 6.2.2"),
    Check("pna", "depth of the plastic axis in S420 and S460", "EN 1994-1-1, 6.2.1.2(2)"),
    Check("connection", "least degree of connection", "EN 1994-1-1, 6.6.1.2, with a waiver of ours"),
    Check("flow", "elastic shear flow on a brittle connection", "EN 1994-1-1, 6.6.2.2"),
    Check("elastic", "elastic stresses with a brittle connection", "EN 1994-1-1, 6.2.1.4"),
    Check("strut", "concrete in longitudinal shear", "EN 1994-1-1, 6.6.6; EN 1992-1-1, 6.2.4"),
    Check("transverse", "transverse reinforcement", "EN 1994-1-1, 6.6.6.2 and 6.6.6.3"),
    Check("deflection", "net final deflection", "EN 1994-1-1, 7.3.1"),
    Check("deflection_q", "deflection under the imposed load", "EN 1994-1-1, 7.3.1"),
    Check("stress", "stresses in service", "our rule: f_y and 0.6 f_ck"),
    Check("frequency", "natural frequency", "EN 1994-1-1, 7.3.2; the limits are ours"),
    Check("detailing", "sizes and spacings", "EN 1994-1-1, 6.6.5 and 9.2", detailing=True),
)

LIMITS = (
    decks.DECK_DATA,
    Limit("geometry", "positive sizes, h > h_p, and a deck and a section that can exist", no_result=True),
    Limit("secondaries", "a whole number of secondary beams, 0 to 5", no_result=True),
    Limit("span", "3 <= L <= 25 m"),
    Limit("slab_span", "a slab that spans at most 35 times its depth"),
    Limit("rib_direction", "ribs that span onto the beams which carry the deck"),
    Limit("concrete", "20 <= f_ck <= 60 MPa, in normal concrete of 20 kN/m3 or more"),
    Limit("steel", "235 <= f_y <= 460 MPa"),
    Limit("plates", "no plate thicker than 80 mm"),
    Limit("welded", "a web of at least 5 mm and flanges of at least 8 mm in a welded section"),
    Limit("diameter", "16 <= d <= 25 mm"),
    Limit("holes", "19 <= d <= 22 mm in transverse ribs, unless welded through"),
    Limit("studs_per_rib", "one or two studs in a transverse rib"),
    Limit("strut_angle", "1 <= cot_theta <= 2"),
    Limit("camber", "0 <= k_camber <= 0.8"),
    Limit("materials", "E_a <= 220000, E_cm <= 60000 and f_sk <= 700 MPa"),
)

ADVISORIES = (
    Advisory(
        "open_rib",
        "Tests in such ribs often fall short of the 2004 rule, and the draft of its successor gives less. "
        "Run `stud` with `en1994_draft` and enter the result as `P_stud`.",
    ),
    Advisory(
        "low_connection",
        "The connection is below the code's minimum degree. By our own rule it passes, since the bare steel "
        "carries the ultimate load.",
    ),
    Advisory(
        "slender_web",
        "The web needs stiffeners at the supports (EN 1993-1-5, 5.1(2)), which are neither checked "
        "nor weighed.",
    ),
    Advisory(
        "strip_slip",
        "The strip is taken as ductile. Confirm its slip capacity by tests or an approval, and provide the "
        "stirrups that go with it.",
    ),
)
