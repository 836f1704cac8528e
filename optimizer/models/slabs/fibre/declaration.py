"""What `fibre_slab` takes, returns and is limited to."""

from optimizer.models import decks, glossary
from optimizer.models.inputs import Number, Table, Word, grouped
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing
from optimizer.models.quantities import factor_inputs, quantity_outputs
from optimizer.models.slabs import formwork
from optimizer.models.slabs.fibre.residual import TABLE_FORMAT, fibre_table

K_EFF_OF_TESTS = 0.7
TESTED_DOSAGE, TESTED_F_II = 60.0, 1.76
DECK_NEEDS = (*decks.SHEET_NEEDS, "tau_u_Rd")
_MIX = "Ackermann 2010, Table 4-3: mean of five batches with HE+ 1.0/60"

STANDING = (
    Standing(
        "Research model for preliminary design, resting on 18 tests, which its author calls too few for a "
        "reliability calibration; it yields a residual strength class, a dosage is an estimate unless it "
        "comes from the supplier's tests, and it has no fire check, neither for insulation nor for "
        "load-bearing."
    ),
    glossary.LEVEL_STANDING,
)

INPUTS = (
    *grouped(
        "Floor",
        glossary.SPAN.but(typical=(2.0, 5.0)),
        Number("n_spans", "", "number of equal spans", 2, whole=True, main=True, typical=(2, 5)),
        glossary.SLAB_DEPTH.but(default=180.0, typical=(120.0, 250.0)),
        Number("b_support", "mm", "width of an inner support", 200.0, sign="nonnegative"),
        Word(
            "method",
            "",
            "design method",
            "elastic",
            choices=("elastic", "plastic"),
            main=True,
            help="`elastic` allows limited redistribution; `plastic` forms hinges.",
        ),
        Word("sheet", "", "sheet over an inner support", "continuous", choices=("continuous", "jointed")),
    ),
    *grouped("Loads", glossary.G_K, glossary.Q_K.but(default=3.5), glossary.PSI_2),
    *grouped(
        "Concrete",
        glossary.F_CK,
        glossary.E_CM,
        glossary.UNIT_WEIGHT,
        glossary.PHI_T.but(default=2.27, help="About 2.8 to 3.1 for C20/25."),
    ),
    *grouped(
        "Fibres",
        Number("dosage", "kg/m3", "fibre dosage", 60.0, sign="nonnegative", main=True, typical=(20.0, 60.0)),
        Word(
            "fibre_law",
            "",
            "source of the residual strengths",
            "estimate",
            choices=("estimate", "table", "class", "performance"),
            help="Use `table`, with the supplier's beam tests, for a real project.",
        ),
        Number(
            "k_eff",
            "",
            "share of the residual strength that acts in bending",
            K_EFF_OF_TESTS,
            sign="any",
            typical=(0.5, 1.0),
            published=1.0,
            source="fitted to the ten hogging tests on slabs of 120 mm and more",
            help="The source uses 1, which overestimates its own tests by about a fifth.",
        ),
        Number("l_f", "mm", "fibre length", 60.0, help="It affects only theta_Rd."),
    ),
    *grouped(
        "Fibres",
        Number("dosage_ref", "kg/m3", "dosage of the tested mix", TESTED_DOSAGE, source=_MIX),
        Number("f_cm_ref", "MPa", "mean cylinder strength of the tested mix", 37.3, source=_MIX),
        Number("f_ref_I", "MPa", "tested residual strength at small cracks", 2.18, source=_MIX),
        Number("f_ref_II", "MPa", "tested residual strength at wide cracks", TESTED_F_II, source=_MIX),
        when={"fibre_law": ("estimate",)},
    ),
    Table(
        "fibre_table",
        "",
        "the supplier's beam tests",
        format=TABLE_FORMAT,
        build=fibre_table,
        group="Fibres",
        when={"fibre_law": ("table",)},
        help="Rows of dosage, f_eq_I and f_eq_II. They hold for the concrete that was tested.",
    ),
    *grouped(
        "Fibres",
        Number("f_eq_I", "MPa", "DBV equivalent tensile strength, range I", 1.8),
        Number("f_eq_II", "MPa", "DBV equivalent tensile strength, range II", 1.4),
        when={"fibre_law": ("class",)},
        sign="nonnegative",
        typical=(1.0, 2.0),
        help="Not f_R1 or f_R3 of EN 14651, which are flexural and two to three times larger.",
    ),
    *grouped(
        "Fibres",
        Number("class_L1", "MPa", "DAfStb performance class L1", 2.7, sign="nonnegative"),
        Number("class_L2", "MPa", "DAfStb performance class L2", 2.1, sign="nonnegative"),
        Number("kappa_G", "", "member size factor", 1.0, maximum=1.7, help="1 + 0.5 A_ct, with A_ct in m2."),
        when={"fibre_law": ("performance",)},
    ),
    *decks.deck_inputs(
        "shr51",
        (*(name for name in decks.PROPERTIES if name not in ("e_p", "m", "k")), "profile"),
        needs=DECK_NEEDS,
    ),
    *(item.but(typical=(1, 3)) if item.name == "n_props" else item for item in formwork.INPUTS),
    *grouped(
        "Mesh",
        glossary.A_MESH.but(default=0.0, meaning="top mesh over the inner supports"),
        Number("c_mesh", "mm", "depth of the mesh's axis", 30.0),
        glossary.F_SK,
    ),
    *grouped(
        "Verification",
        glossary.LEVEL,
        glossary.SHEET_IN_SHEAR,
        glossary.L_BS,
        glossary.ETA_AT,
        glossary.LIMIT_SLAB.but(default=500.0),
        glossary.F_MIN.but(default=7.5),
    ),
    *grouped(
        "Partial factors",
        glossary.GAMMA_G,
        glossary.GAMMA_Q,
        glossary.GAMMA_C,
        glossary.partial_factor("gamma_ct", "cracked fibre concrete", 1.25),
        glossary.GAMMA_M0.but(default=1.1, meaning="partial factor on the sheet"),
        glossary.GAMMA_S,
    ),
    *factor_inputs("ec_deck", "ec_rebar", "ec_fibre", "ec_concrete"),
    *factor_inputs("price_deck", "price_rebar", "price_fibre", "price_concrete"),
)

OUTPUTS = (
    Output("f_I", "MPa", "residual tensile strength at small cracks"),
    Output("f_II", "MPa", "residual tensile strength at wide cracks"),
    Output("f_td", "MPa", "height of the fibres' stress block"),
    Output("class_I", "MPa", "class reached, range I"),
    Output("class_II", "MPa", "class reached, range II"),
    *formwork.OUTPUTS,
    Output("M_Rd_hog", "kNm/m", "hogging resistance"),
    Output("xi", "", "depth of its compression zone over h"),
    Output("M_Rd_0", "kNm/m", "sagging resistance with no bond"),
    Output("M_pl_Rd", "kNm/m", "sagging resistance with full bond"),
    Output("M_Rd_at", "kNm/m", "sagging resistance at eta_at"),
    Output("L_sf", "m", "shear length for full connection"),
    Output("V_Rd", "kN/m", "shear resistance of the fibres"),
    Output("V_v_Rd", "kN/m", "shear resistance without fibres"),
    Output("g_slab", "kN/m2", "self-weight"),
    Output("q_Ed", "kN/m2", "design load"),
    Output("M_Ed_hog", "kNm/m", "elastic support moment"),
    Output("delta_min", "", "least allowed redistribution ratio"),
    Output("M_Ed_sag", "kNm/m", "span moment after redistribution"),
    Output("V_Ed", "kN/m", "greatest shear"),
    Output("q_B", "kN/m2", "collapse load of the end span with full bond"),
    Output("q_T", "kN/m2", "collapse load of the end span with partial bond"),
    Output("x_T", "m", "position of its span hinge"),
    Output("q_T_inner", "kN/m2", "collapse load of an inner span"),
    Output("theta_Rd", "mrad", "hinge rotation at the limiting crack width"),
    Output("q_R_FA", "kN/m2", "characteristic load allowed after loss of the fibres"),
    Output("M_cr", "kNm/m", "cracking moment"),
    Output("M_Rk_hog", "kNm/m", "hogging resistance without gamma_ct"),
    Output("M_rare", "kNm/m", "support moment in service"),
    Output("sigma_ct", "MPa", "nominal top stress in service"),
    Output("h_crack", "mm", "depth needed for 0.4 mm cracks", help="Infinite below class 1.4."),
    Output("w_max", "mm", "final deflection"),
    Output("f_1", "Hz", "first natural frequency"),
    *quantity_outputs("m_steel", "m_fibre", "m_deck", "m_mesh", "V_concrete", "co2", "cost"),
)

CHECKS = (
    *formwork.CHECKS,
    Check("hogging", "bending over the support", "Ackermann 2010, (6.4)"),
    Check("sagging", "bending and bond in the span", "Ackermann 2010, (6.5)"),
    Check("collapse", "plastic mechanism", "Ackermann 2010, (6.14)"),
    Check("rotation", "rotation capacity", "Ackermann 2010, 6.2.3", detailing=True),
    Check("shear", "vertical shear", "Ackermann 2010, (5.7)"),
    Check("fibre_loss", "bending after loss of the fibres", "Ackermann 2010, (6.8) and (6.14)"),
    Check("fibre_loss_shear", "shear after loss of the fibres", "Ackermann 2010, (2.6) and (2.10)"),
    Check("fibre_class", "least fibre class F1.0", "Ackermann 2010, 6.1.1", detailing=True),
    Check("ductility", "cracking moment carried after cracking", "Ackermann 2010, (6.18)"),
    Check("stress", "top stress in service", "Ackermann 2010, Table 6-4"),
    Check("crack", "crack width", "Ackermann 2010, (6.19), extended by us"),
    Check("deflection", "deflection", "Ackermann 2010, (6.26)"),
    Check("frequency", "natural frequency", "Ackermann 2010, (6.28)"),
)

LIMITS = (
    decks.DECK_DATA,
    Limit("geometry", "positive sizes and bond, h > h_p, and a sheet that can exist", no_result=True),
    Limit("props", "1, 2 or 3 rows of props", no_result=True),
    Limit("spans", "a whole number of spans, 2 or more", no_result=True),
    Limit("fibre_table", "a dosage within the fibre table", no_result=True),
    Limit("depth", "120 <= h <= 250 mm"),
    Limit("topping", "at least 50 mm of concrete above the deck"),
    Limit("span", "2 <= L <= 5 m"),
    Limit("concrete", "20 <= f_ck <= 50 MPa"),
    Limit("thickness", "0.71 <= t_p <= 1.21 mm"),
    Limit("deck_height", "40 <= h_p <= 80 mm"),
    Limit("flanges", "a sheet whose area and centroid leave room for both flanges"),
    Limit("support", "a support no wider than a tenth of the span"),
    Limit("plastic_joint", "a continuous sheet for the plastic method"),
    Limit("dosage", "20 <= dosage <= 100 kg/m3 for the estimate"),
    Limit("k_eff", "0 <= k_eff <= 1"),
    Limit("rib_width", "a rib width b_w within the pitch b_s"),
)

ADVISORIES = (
    decks.DECK_SCALED,
    *formwork.ADVISORIES,
    Advisory(
        "deck_untested", "This deck was not tested with fibres; its flange width in hogging is assumed."
    ),
    Advisory(
        "estimate", "The residual strength is scaled down from one tested mix. Confirm it by beam tests."
    ),
    Advisory(
        "performance", "The source does not use performance classes; the conversion is ours, and severe."
    ),
    Advisory(
        "dosage",
        "The strengths were given, and the tested mix would not reach them with so few fibres. "
        "Take the dosage from the supplier's tests.",
    ),
    Advisory(
        "k_eff",
        "With k_eff = 1, as published, the deep slabs reached only 0.83 of the predicted hogging moment.",
    ),
    Advisory("spans", "The source covers two spans; more are our extension by elastic theory."),
    Advisory("crack_load", "The load exceeds that of the study behind the crack check."),
)
