"""`slab_tests`: one four-point bending test of a composite slab, reduced to its m-k point and its bond.

After H. Bode and I. Storck, report T 2584, Kaiserslautern, and EN 1994-1-1:2004, B.3. Quantities are for
the whole specimen, not per metre, and strengths are measured means.
"""

from typing import Any

import numpy as np

from optimizer.models import glossary
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.model import Inputs, Model
from optimizer.models.outputs import Advisory, Check, Limit, Output
from optimizer.models.slabs.slab.bending import Section
from optimizer.models.values import Values, at_least, at_most, or_else, utilisation, where

INPUTS = (
    *grouped(
        "Loads",
        Number(
            "P",
            "kN",
            "jack load",
            22.0,
            main=True,
            typical=(10.0, 60.0),
            help="Both line loads together: the peak, or the load held at large slip.",
        ),
        Number("G", "kN", "weight of the spreader beams", 2.1, sign="nonnegative", typical=(0.0, 4.0)),
        Number("g", "kN/m", "self-weight of the specimen", 3.19, sign="nonnegative", typical=(2.0, 4.5)),
    ),
    *grouped(
        "Specimen",
        glossary.SPAN.but(default=2.8, typical=(2.2, 4.5)),
        Number("L_0", "m", "overhang beyond each support", 0.1, sign="nonnegative", typical=(0.0, 0.2)),
        Number(
            "L_s",
            "m",
            "shear span",
            1.1,
            main=True,
            typical=(0.5, 1.4),
            help="From the support, not the slab's end, to the line load.",
        ),
        Number("b", "mm", "width", 982.0, typical=(600.0, 1200.0)),
        glossary.SLAB_DEPTH.but(default=161.0, typical=(110.0, 200.0)),
        Number(
            "f_cm",
            "MPa",
            "measured cylinder strength",
            43.61,
            main=True,
            typical=(20.0, 45.0),
            help="The report takes 0.85 of the cube strength.",
        ),
    ),
    *grouped(
        "Sheet",
        Number("h_p", "mm", "deck height", 59.0),
        Number("e", "mm", "height of the sheet's centroid", 36.0),
        Number("e_p", "mm", "height of the sheet's plastic axis", 36.0, sign="nonnegative", source="assumed"),
        Number("A_sheet", "mm2", "sheet area in the specimen", 910.0, typical=(700.0, 1800.0)),
        Number(
            "M_sheet",
            "kNm",
            "plastic moment of that sheet",
            6.25,
            sign="nonnegative",
            typical=(4.0, 10.0),
            source="fitted to the report's ten degrees of connection",
        ),
        Number("f_ypm", "MPa", "measured yield strength of the sheet", 354.0, typical=(300.0, 450.0)),
    ),
    *grouped(
        "Evaluation",
        Word(
            "rules",
            "",
            "rules of evaluation",
            "en1994",
            choices=("en1994", "report"),
            main=True,
            help="`report` repeats Bode and Storck.",
        ),
        Word(
            "behaviour",
            "",
            "kind of failure",
            "brittle",
            choices=("brittle", "ductile"),
            main=True,
            help="Ductile if the failure load is more than 10 % above the load at 0.1 mm of end slip.",
        ),
        Number(
            "mu",
            "",
            "support friction taken out of the bond",
            0.0,
            sign="nonnegative",
            typical=(0.0, 0.5),
            help="0.5 if the design is to count friction.",
        ),
        Number(
            "eta_test",
            "",
            "degree of connection, if known",
            derived="from M_test",
            sign="nonnegative",
            maximum=1,
        ),
    ),
    *grouped(
        "End anchorage",
        Number("n_anchors", "", "studs at one end", 0, sign="nonnegative", whole=True, typical=(0, 5)),
        Number(
            "tau_bond",
            "kPa",
            "mean bond strength of like tests without anchors",
            0.0,
            sign="nonnegative",
            typical=(0.0, 100.0),
        ),
    ),
)

OUTPUTS = (
    Output("V_t", "kN", "support shear for the m-k plot"),
    Output("x", "", "abscissa of the m-k plot", help="In MPa^-0.5 with rules = report."),
    Output("y", "MPa", "ordinate of the m-k plot", help="In MPa^0.5 with rules = report."),
    Output("M_test", "kNm", "moment under the load"),
    Output("M_pl", "kNm", "plastic moment at full connection"),
    Output("P_pl", "kN", "jack load that would reach M_pl"),
    Output("eta", "", "degree of connection reached"),
    Output("N_c", "kN", "force passed through the interface"),
    Output(
        "tau_u",
        "kPa",
        "bond strength on the plan area",
        help="None for a brittle test. With anchors it holds their share too.",
    ),
    Output("N_end", "kN", "share of the end anchorage"),
    Output("P_anchor", "kN", "share of one stud"),
    Output("gamma_M", "", "partial factor for parameters from such tests"),
)


def slab_test(p: Inputs) -> dict[str, Any]:
    report, brittle = p.rules.is_("report"), p.behaviour.is_("brittle")
    L_e = p.L_s + p.L_0
    V_u = (p.P + p.G) / 2 + p.g * (p.L / 2 + p.L_0)

    V_t = V_u * where(brittle & ~report, 0.8, 1.0)  # B.3.5(1)
    shear_length = 1000 * where(report, L_e, p.L_s)
    concrete = where(report, np.sqrt(p.f_cm), 1.0)
    u_shear_span = utilisation(effect=where(report, 4, 3) * p.h, resistance=shear_length)

    section = Section(
        h=p.h,
        h_p=p.h_p,
        e=p.e,
        e_p=p.e_p,
        sigma_c=0.85 * p.f_cm * p.b / 1000,
        N_pa=p.A_sheet * p.f_ypm / 1000,
        M_pa=p.M_sheet,
    )
    M_test = V_u * p.L_s - p.g * where(report, p.L_s, L_e) ** 2 / 2  # the report forgets the overhang
    M_pl = section.resistance(section.N_cf)
    eta = or_else(p.eta_test, degree_of_connection(section, M=M_test, M_pl=M_pl))
    N_c = eta * section.N_cf
    N_bond, plan_area = N_c - p.mu * V_u, p.b * L_e / 1000
    N_end = where(p.n_anchors > 0, N_bond - p.tau_bond * plan_area, 0.0)  # (4.5), (4.6)
    return {
        "V_t": V_t,
        "x": p.A_sheet / (p.b * shear_length * concrete),
        "y": 1000 * V_t / (p.b * (p.h - p.e) * concrete),
        "M_test": M_test,
        "M_pl": M_pl,
        "P_pl": 2 * (M_pl - p.g * p.L**2 / 8) / p.L_s - p.G,  # (4.2)
        "eta": eta,
        "eta_test": eta,
        "N_c": N_c,
        "tau_u": where(brittle, np.nan, N_bond / plan_area),  # (4.4)
        "N_end": N_end,
        "P_anchor": N_end / np.maximum(p.n_anchors, 1),  # (4.7)
        "gamma_M": where(brittle & report, 1.5, 1.25),
        "u_shear_span": u_shear_span,
        "warn_bending": at_least(M_test, M_pl),
        "warn_brittle": brittle,
        "limits": {
            "geometry": (
                *(size > 0 for size in (p.L_s, p.e, p.b, p.A_sheet, p.f_ypm, p.f_cm)),
                at_most(p.L_s, p.L / 2),
                p.e < p.h_p,
                p.h_p < p.h,
            ),
            "shear_span": at_most(u_shear_span, 1),
            "topping": at_least(section.N_cf, 0.2 * section.N_pa),
        },
    }


def degree_of_connection(section: Section, *, M: Values, M_pl: Values) -> Values:
    """The inverse of `section.resistance`, a parabola in N on each side of 0.2 N_pa, over N_cf."""
    sheet_reduced = section.resistance(0.2 * section.N_pa) < M
    A = (section.e_p - section.e) / section.N_pa - 1 / (2 * section.sigma_c)
    B = section.h - section.e_p - where(sheet_reduced, 1250 * section.M_pa / section.N_pa, 0.0)
    C = 1000 * (M - where(sheet_reduced, 1.25, 1.0) * section.M_pa)
    N = 2 * C / (B + np.sqrt(np.maximum(B**2 + 4 * A * C, 0)))
    eta: Values = np.where(at_most(M, section.M_pa), 0.0, np.where(at_least(M, M_pl), 1.0, N / section.N_cf))
    return eta


MODEL = Model(
    name="slab_tests",
    title="one composite slab test, reduced",
    function=slab_test,
    inputs=INPUTS,
    outputs=OUTPUTS,
    checks=(Check("shear_span", "least shear span", "EN 1994-1-1, B.3.2; report T 2584, 5.2"),),
    limits=(
        Limit("geometry", "positive sizes, L_s <= L/2 and e < h_p < h", no_result=True),
        Limit("shear_span", "a shear span of 3 h or more (with rules = report: 4 h to the slab's end)"),
        Limit("topping", "a topping that can hold a fifth of the sheet's yield force"),
    ),
    advisories=(
        Advisory("bending", "The slab failed in bending, so `tau_u` is only a lower bound."),
        Advisory(
            "brittle",
            "A brittle peak serves the m-k method only. "
            "For `tau_u`, enter the load held at large slip as a ductile test.",
        ),
    ),
    standing=(
        "The evaluation of report T 2584, checked against its printed values; the EN 1994-1-1 and EN 1990 "
        "variants are partly from memory, and no published example checks them."
    ),
    objective={"minimise": "L_s"},
)
