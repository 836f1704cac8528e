"""What `slab` takes, returns and is limited to."""

import math

import numpy as np

from optimizer.models import decks, glossary
from optimizer.models.design import Design
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.outputs import Advisory, Check, Limit, Output
from optimizer.models.quantities import factor_inputs, quantity_outputs
from optimizer.models.slabs import formwork
from optimizer.models.values import Choice, Flags

BOND_NEEDS = {"partial": ("tau_u_Rd",), "mk": ("m", "k"), "mk_sqrt": ("m", "k")}
"""What each method needs of a deck besides its sheet."""
_YES_NO = ("yes", "no")

STANDING = (
    "EN 1994-1-1:2004, partly from memory; published values check the section resistances but no complete "
    "design, neither the wet stage nor load-bearing in fire."
)


def _lacking(row: Choice) -> dict[str, Flags]:
    """A row is of use if it serves any one method."""
    has_line = row.column_is("mk_form", "mk") | row.column_is("mk_form", "mk_sqrt")
    has_line = has_line & ~np.isnan(row.column("m") + row.column("k"))
    return decks.lacking(decks.SHEET_NEEDS, row) | {"tau_u_Rd": np.isnan(row.column("tau_u_Rd")) & ~has_line}


_DECK, *_DECK_PROPERTIES = decks.deck_inputs(
    "default_slab", (name for name in decks.PROPERTIES if name not in ("b_w", "c_b")), needs=()
)

INPUTS = (
    *grouped(
        "Floor",
        glossary.SPAN.but(default=3.6),
        glossary.SLAB_DEPTH.but(typical=(110.0, 220.0)),
        Word(
            "method",
            "",
            "longitudinal shear method",
            "partial",
            choices=tuple(BOND_NEEDS),
            main=True,
            help="`partial` connection needs a ductile deck. `mk_sqrt` is the older form of the m-k line.",
        ),
        Word(
            "beam_flange",
            "",
            "slab is a beam's flange or a diaphragm",
            "yes",
            choices=_YES_NO,
            help="It sets the least depths.",
        ),
        Word(
            "runs_on",
            "",
            "concrete continues over the supports",
            "yes",
            choices=_YES_NO,
            help="It sets the least mesh.",
        ),
    ),
    *grouped("Loads", glossary.G_K, glossary.Q_K),
    *grouped(
        "Concrete",
        glossary.F_CK.but(default=25.0),
        glossary.E_CM,
        glossary.UNIT_WEIGHT,
        Number("alpha_c", "", "stress block over the design strength", 0.85, maximum=1),
        Number("n_factor", "", "modular ratio over the short-term one", 2.0, typical=(1.0, 3.0)),
    ),
    _DECK.but(lacking=_lacking),
    *_DECK_PROPERTIES,
    Number(
        "f_cm_test",
        "MPa",
        "mean concrete strength of the bond tests",
        derived="from the deck, or none",
        group=decks.GROUP,
        help="It only sets a limit on f_ck.",
    ),
    *formwork.INPUTS,
    *grouped(
        "Bars and mesh",
        Number(
            "A_s",
            "mm2/m",
            "bars in the ribs",
            derived="what fire needs",
            sized=True,
            sign="nonnegative",
            typical=(0.0, 800.0),
            help="They run over the whole span. Derived: one bar of 6 to 16 mm in each rib, or none.",
        ),
        Number("e_s", "mm", "height of the bars' axis", 30.0, typical=(20.0, 50.0)),
        Word(
            "bars_anchored",
            "",
            "bars anchored beyond the support",
            "no",
            choices=_YES_NO,
            help="Only then do they count in vertical shear.",
        ),
        glossary.F_SK,
        glossary.A_MESH.but(typical=(80.0, 640.0)),
    ),
    *grouped(
        "End studs",
        Number(
            "n_studs",
            "1/rib",
            "through-welded studs at each end",
            0.0,
            sign="nonnegative",
            typical=(0.0, 2.0),
            help="0.5 is every other rib. They add nothing to the m-k methods.",
        ),
        Number("d", "mm", "stud diameter", 19.0, typical=(16.0, 20.0)),
        Number("a_stud", "mm", "stud axis to sheet end", 50.0, sign="nonnegative", typical=(35.0, 100.0)),
        Number(
            "P_stud",
            "kN",
            "design resistance of a stud in its rib",
            40.0,
            sign="nonnegative",
            source="assumed; the model `stud` computes it",
        ),
    ),
    *grouped(
        "Fire",
        Number(
            "R_fire",
            "min",
            "required fire resistance",
            60.0,
            sign="nonnegative",
            main=True,
            typical=(0.0, 120.0),
        ),
        Word("fire_rule", "", "rule for insulation", "thickness", choices=("thickness", "time")),
        Word(
            "fire_load",
            "",
            "load-bearing beyond 30 minutes",
            "check",
            choices=("check", "external"),
            help="`external` if it is proved elsewhere, say by a maker's mesh method.",
        ),
        Number(
            "psi_fi",
            "",
            "share of the imposed load in fire",
            0.5,
            sign="nonnegative",
            maximum=1,
            typical=(0.3, 0.9),
            help="0.5 for offices, 0.9 for storage.",
        ),
    ),
    *grouped(
        "Verification",
        glossary.ANNEX,
        glossary.SHEET_IN_SHEAR,
        glossary.L_BS,
        glossary.ETA_AT.but(default=0.5),
        glossary.LIMIT_SLAB,
    ),
    *grouped(
        "Partial factors",
        glossary.GAMMA_G,
        glossary.GAMMA_Q,
        glossary.GAMMA_C,
        glossary.GAMMA_S,
        glossary.GAMMA_M0.but(default=None, derived="from annex", meaning="partial factor on the sheet"),
        glossary.partial_factor("gamma_Vs", "the m-k resistance", 1.25).but(
            help="Bode and Storck ask for 1.5 where an `mk_sqrt` line rests on brittle peak loads.",
        ),
    ),
    *factor_inputs("ec_section", "ec_deck", "ec_rebar", "ec_concrete"),
    *factor_inputs("price_deck", "price_rebar", "price_concrete", "price_stud"),
)

OUTPUTS = (
    *formwork.OUTPUTS,
    Output("g_slab", "kN/m2", "self-weight"),
    Output("q_Ed", "kN/m2", "design load"),
    Output("M_Ed", "kNm/m", "midspan moment"),
    Output("V_Ed", "kN/m", "support shear"),
    Output("d_p", "mm", "effective depth"),
    Output("N_cf", "kN/m", "interface force at full connection"),
    Output("x_pl", "mm", "depth of the stress block at full connection"),
    Output("M_pl_Rd", "kNm/m", "sagging resistance at full connection"),
    Output("M_Rd_at", "kNm/m", "sagging resistance at eta_at"),
    Output("V_l_Rd", "kN/m", "longitudinal shear resistance by m-k"),
    Output("P_pb_Rd", "kN", "bearing resistance of the sheet at a stud"),
    Output("N_anchor", "kN/m", "force held by the end studs"),
    Output("k_beam", "", "share of an end stud left for the beam"),
    Output("L_sf", "m", "shear length for full connection"),
    Output("x_crit", "m", "critical section from the support"),
    Output("eta_crit", "", "degree of connection at x_crit"),
    Output("M_Rd_crit", "kNm/m", "sagging resistance at x_crit"),
    Output("V_v_Rd", "kN/m", "vertical shear resistance"),
    Output("I_u", "mm4/m", "uncracked second moment of area, in steel"),
    Output("I_cr", "mm4/m", "cracked second moment of area, in steel"),
    Output("w_max", "mm", "deflection of the slab"),
    Output("A_mesh_min", "mm2/m", "least mesh"),
    Output("h_eff", "mm", "effective thickness in fire"),
    Output("t_i", "min", "insulation time"),
    Output("theta_s", "deg C", "bar temperature in fire"),
    Output("M_fi_Ed", "kNm/m", "moment in fire"),
    Output("M_fi_Rd", "kNm/m", "resistance in fire"),
    Output("A_s_req", "mm2/m", "rib bars that fire needs"),
    Output("A_s_used", "mm2/m", "rib bars, as given or derived"),
    *quantity_outputs("m_steel", "m_deck", "m_mesh", "m_rebar", "m_connector", "V_concrete", "co2", "cost"),
)

CHECKS = (
    *formwork.CHECKS,
    Check("bending", "bending at full connection", "EN 1994-1-1, 9.7.2"),
    Check("long_shear", "longitudinal shear", "EN 1994-1-1, 9.7.3 and 9.7.4"),
    Check("shear", "vertical shear", "EN 1994-1-1, 9.7.5"),
    Check("deflection", "deflection", "EN 1994-1-1, 9.8.2"),
    Check("depth", "least depths", "EN 1994-1-1, 9.2.1", detailing=True),
    Check("mesh", "least mesh", "EN 1994-1-1, 9.2.1 and 9.8.1(2)", detailing=True),
    Check("fire", "insulation in fire", "EN 1994-1-2, D.1 and D.4"),
    Check("fire_load", "load-bearing in fire", "EN 1994-1-2, 4.3.2 and D.2"),
)

LIMITS = (
    decks.DECK_DATA,
    Limit("geometry", "positive sizes, h > h_p, and a sheet that can exist", no_result=True),
    Limit("props", "0, 1, 2 or 3 rows of props", no_result=True),
    Limit("narrow_ribs", "a top flange of at most 0.6 of the rib pitch"),
    Limit("deck_height", "h_p <= 100 mm"),
    Limit("thickness", "t_p >= 0.66 mm"),
    Limit("concrete", "20 <= f_ck <= 60 MPa"),
    Limit("test_concrete", "f_ck >= 0.8 f_cm_test"),
    Limit("end_studs", "end studs of at most 20 mm"),
    Limit("shear_span", "a span of at least 12 slab depths"),
    Limit("slenderness", "a span of at most 40 effective depths"),
    Limit("bar_position", "rib bars at 20 mm <= e_s <= h_p"),
    Limit("fire_time", "R_fire <= 120 min, unless fire_load = external"),
)

ADVISORIES = (
    decks.DECK_SCALED,
    *formwork.ADVISORIES,
    Advisory(
        "fire_range", "The fire rules were fitted to other deck shapes or depths; use the maker's fire tests."
    ),
    Advisory(
        "fire_external",
        "Load-bearing in fire is not checked here. Without that separate proof the slab has 30 minutes.",
    ),
    Advisory("stud_shared", "The end studs are the beam's too. Multiply their resistance there by `k_beam`."),
    Advisory("mk_de", "As of 2010 no German sheet approval allowed the m-k method (Ackermann 2.3)."),
)


def describe_bars(design: Design, optimum: bool) -> list[str]:
    """Bars that the model chose must reach the drawing, so a summary opens with them."""
    A_s = design["derived"].get("A_s")
    if not A_s:
        return []
    used = design["inputs"] | design["derived"]
    diameter = math.sqrt(A_s * used["b_s"] / (250 * math.pi))
    return [
        f"For {used['R_fire']:g} minutes of fire the slab has one {diameter:.0f} mm bar in each rib "
        f"({A_s:.0f} mm2/m), {used['e_s']:g} mm above the soffit."
    ]
