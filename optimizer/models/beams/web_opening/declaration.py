"""What `web_opening` takes, returns and is limited to."""

from optimizer.models import glossary
from optimizer.models.compose import Part
from optimizer.models.connectors import puzzle_dowel, strips
from optimizer.models.connectors.puzzle_dowel.declaration import CONE, MICRO_STANDING, REPORT
from optimizer.models.inputs import Input, Number, Word, grouped
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing
from optimizer.models.quantities import quantity_outputs

STRIP = Part(puzzle_dowel.MODEL, "strip")
STRIP_LIMITS = {
    "strip_plate": "t_w = 8 mm",
    "strip_slab": "30 <= h_c <= 50 mm",
    "strip_concrete": "90 <= f_ck <= 115 MPa",
    "strip_steel": "355 <= f_y <= 460 MPa",
    "strip_materials": "15000 <= E_cm <= 60000 MPa",
}
"""The limits of the micro strip that this model's inputs can break."""


def _of_strip(name: str, **changes: object) -> Input:
    return STRIP.model.input[name].but(when={}, main=False, **changes)


STANDING = (
    Standing(
        "Research model resting on beam tests with one steel section; the checks of the steel and of the "
        "whole beam are our additions and have no test of their own."
    ),
    Standing(MICRO_STANDING),
    Standing(
        "It presumes a transverse bar in every recess and stiffeners at the supports. Its cover is below "
        "that of EN 1992-1-1, so the source uses stainless bars."
    ),
    glossary.LEVEL_STANDING,
)

INPUTS = (
    *grouped(
        "Beam",
        glossary.SPAN.but(default=14.0, typical=(6.0, 20.0)),
        Number("h_w", "mm", "clear web depth", 300.0, main=True, typical=(270.0, 450.0)),
        _of_strip("t_w", meaning="web thickness", typical=None, help="Only 8 mm was tested."),
        Number("b_fb", "mm", "width of the flange", 50.0, main=True, typical=(40.0, 150.0)),
        Number("t_fb", "mm", "thickness of the flange", 10.0, main=True, typical=(8.0, 20.0)),
        _of_strip("f_y"),
        _of_strip("f_u"),
    ),
    *grouped(
        "Opening",
        Word("opening", "", "shape of the opening", "rectangle", choices=("rectangle", "circle")),
        Number(
            "a_o",
            "mm",
            "length of the opening",
            400.0,
            main=True,
            typical=(200.0, 440.0),
            when={"opening": ("rectangle",)},
        ),
        Number("h_o", "mm", "height or diameter of the opening", 220.0, main=True, typical=(200.0, 250.0)),
        Number(
            "e_o",
            "mm",
            "opening's centre below mid-web",
            0.0,
            sign="any",
            main=True,
            typical=(-15.0, 40.0),
            help="Negative if it lies above.",
        ),
        Number("x_o", "m", "left support to the opening's centre", 2.0, main=True, typical=(1.0, 7.0)),
    ),
    *grouped(
        "Slab",
        Number("b_c", "mm", "rib spacing", 700.0, typical=(500.0, 1200.0)),
        _of_strip("h_c", typical=(30.0, 50.0)),
        _of_strip("f_ck", typical=(90.0, 115.0)),
        _of_strip("E_cm"),
        Number("rho_l", "", "longitudinal bars over the opening", 0.02, sign="nonnegative", maximum=1),
        Number("n_factor", "", "long-term over short-term modular ratio", 2.0, typical=(1.0, 3.0)),
    ),
    *grouped(
        "Loads",
        glossary.G_K.but(default=0.3, main=False, typical=(0.0, 1.5)),
        glossary.Q_K.but(default=0.75, typical=(0.5, 5.0), help=""),
        Number("F_k", "kN", "imposed point load at midspan", 0.0, typical=(0.0, 20.0)),
        sign="any",
    ),
    Word("self_weight", "", "self-weight", "included", choices=("included", "excluded"), group="Loads"),
    *grouped(
        "Verification",
        glossary.LEVEL.but(help=f"{glossary.LEVEL.help} Only there are the loads factored."),
        Word(
            "centroid",
            "",
            "centroid of the top chord",
            "transformed",
            choices=("transformed", "gross"),
            help="`gross` leaves out the modular ratio, as the source's tables do. It is unsafe.",
        ),
        _of_strip("cone_scaling"),
        Number("n_T", "", "teeth that share the hanging force", 2.0),
        Number("limit_beam", "", "span over the allowed deflection", 250.0, typical=(200.0, 500.0)),
    ),
    *grouped(
        "Partial factors",
        glossary.GAMMA_G,
        glossary.GAMMA_Q,
        glossary.GAMMA_M0,
        glossary.partial_factor("gamma_M1", "buckling", 1.1),
        _of_strip("gamma_C"),
        _of_strip("gamma_V"),
    ),
)

OUTPUTS = (
    *quantity_outputs("m_steel", "V_concrete"),
    Output(
        "m_rib", "kg", "steel in one rib", quantity=True, help="Without bars and stiffeners, like m_steel."
    ),
    Output("H", "mm", "overall depth"),
    Output("A_o", "mm2", "area of the opening"),
    Output("V_g", "kN", "shear at the opening"),
    Output("M_g", "kNm", "moment at the opening"),
    Output("b_i", "mm", "slab width that acts over the opening"),
    Output("z_t", "mm", "depth of the top chord's centroid"),
    Output("z_0", "mm", "lever arm of the chords"),
    Output("I_c", "mm4", "inertia of the slab in the top chord"),
    Output("I_a", "mm4", "inertia of the steel in the top chord"),
    Output("I_b", "mm4", "inertia of the bottom tee"),
    Output("k_v", "", "top chord's share of V_g"),
    Output("k_vo", "", "slab's share of that"),
    Output("V_c", "kN", "shear in the slab"),
    Output("V_a", "kN", "shear in the top stub"),
    Output("V_b", "kN", "shear in the bottom tee"),
    Output("N", "kN", "chord force"),
    Output("M_sec_t", "kNm", "secondary moment in the top chord"),
    Output("M_sec_b", "kNm", "secondary moment in the bottom tee"),
    strips.P_ED.but(meaning="shear on a tooth at the opening"),
    Output("T_Ed", "kN", "tension on a tooth at the opening"),
    Output("V_R_pullout", "kN", "V_g at which the teeth pull out"),
    Output("V_R_slab", "kN", "shear resistance of the slab"),
    Output("M_R_vierendeel", "kNm", "resistance of the four hinges"),
    Output("M_R_el", "kNm", "elastic resistance of the full section"),
    Output("M_R_pl", "kNm", "its plastic resistance", help="For information: the strip is brittle."),
    Output("A_sf_req", "mm2/m", "transverse bars needed at the support"),
    Output("w_step", "mm", "step across the opening"),
    Output("w_max", "mm", "final deflection"),
)

CHECKS = (
    Check("pullout", "pull-out of the teeth at the opening", f"{REPORT}, 6.1.1"),
    Check("punching", "punching of the teeth at the opening", f"{REPORT}, 6.1.3, with our resistance"),
    Check("slab_shear", "shear in the slab over the opening", f"{REPORT}, 6.1.2"),
    Check("tooth", "steel tooth at the opening", f"{REPORT}, 2.3, with our term for tension"),
    Check("tee_shear", "shear in the steel chords", "ours, after EN 1993-1-1, 6.2.6 from memory"),
    Check("tee_axial", "force in the chords", "ours"),
    Check("vierendeel", "four hinges round the opening", "ours, after SCI P355 from memory"),
    Check("web_buckling", "buckling of the web beside the opening", "ours, after SCI P355 from memory"),
    Check("dowel", "strip at the support", "ours, with the elastic shear flow"),
    Check("bending", "elastic bending at midspan", "ours"),
    Check("shear", "web at the support", "ours, after EN 1993-1-5, 5.2 from memory"),
    Check("deflection", "deflection", "ours, by virtual work"),
    Check("detailing", "size and place of the opening", "ours, drawn round the tested beams", detailing=True),
)

LIMITS = (
    Limit("geometry", "positive sizes, h_c > 15 mm and 0 < x_o < L", no_result=True),
    *(Limit(name, text) for name, text in STRIP_LIMITS.items()),
    Limit(
        "detailing", "an opening within the web and the tested proportions, clear of support and point load"
    ),
    Limit("teeth", "n_T <= 2"),
    Limit("web", "200 <= h_w <= 450 mm"),
    Limit("opening", "h_o <= 0.85 h_w"),
    Limit("slab_width", "500 <= b_c <= 1200 mm"),
    Limit("span", "3 <= L <= 20 m"),
    Limit("flange", "40 mm <= b_fb <= b_c and t_fb >= 8 mm"),
    Limit("loads", "loads that act downwards"),
    Limit("creep", "n_factor >= 1"),
)

ADVISORIES = (
    CONE,
    Advisory(
        "centroid",
        "This reproduces the report's tables but is unsafe: low openings failed at 0.54 and 0.62 of the "
        "prediction.",
    ),
)
