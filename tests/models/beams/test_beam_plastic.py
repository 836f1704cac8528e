"""The plastic moment against an independent solver, and across the switches of its neutral axis."""

import numpy as np
import pytest
from shapely import affinity, box, union_all
from structuralcodes.geometry import CompoundGeometry, SurfaceGeometry
from structuralcodes.geometry.profiles import HE, IPE
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import BeamSection

from optimizer.models.beams.beam import MODEL

PLATES = {"section": "welded", "h_a": 500, "t_w": 8, "b_ft": 150, "t_ft": 12, "b_fb": 200, "t_fb": 15}
BOTTOM_HEAVY = PLATES | {"b_fb": 400, "t_fb": 35}


def rigid_plastic(*, compression, tension):
    law = UserDefined([-0.1, -1e-7, 0, 1e-7, 0.1], [-compression, -compression, 0, tension, tension])
    return GenericMaterial(density=1, constitutive_law=law)


def outline(design, *, web_left=1.0):
    """The steel with its true fillets, its top at height 0."""
    if design["section"] != "welded":
        name = design["section"].replace(" ", "")
        polygon = (IPE if name.startswith("IPE") else HE)(name).polygon
        return affinity.translate(polygon, yoff=-polygon.bounds[3])
    levels = (0, design["t_ft"], design["h_a"] - design["t_fb"], design["h_a"])
    widths = (design["b_ft"], web_left * design["t_w"], design["b_fb"])
    return union_all([box(-b / 2, -levels[i + 1], b / 2, -levels[i]) for i, b in enumerate(widths)])


def solved_moment(steel, *, b_eff=0.0, depth=0.0):
    """kNm, in S355 under the top `depth` of a 130 mm slab of C30/37."""
    parts = [SurfaceGeometry(steel, rigid_plastic(compression=355, tension=355))]
    if depth:
        slab = box(-b_eff / 2, 130 - depth, b_eff / 2, 130)
        parts.append(SurfaceGeometry(slab, rigid_plastic(compression=0.85 * 30 / 1.5, tension=0)))
    solver = BeamSection(CompoundGeometry(parts)).section_calculator
    return abs(solver.calculate_bending_strength().m_y) / 1e6


@pytest.mark.parametrize(
    ("design", "s", "pna"),
    [
        ({"section": "IPE 330"}, 3.0, "slab"),
        ({"section": "IPE 500"}, 2.0, "flange"),
        ({"section": "HEB 400"}, 2.0, "flange"),
        ({"section": "IPE 600"}, 2.0, "web"),  # between the fillets
        ({"section": "IPE 600"}, 0.8, "web"),
        (PLATES, 2.0, "flange"),
        (PLATES, 0.8, "web"),
        (BOTTOM_HEAVY, 2.0, "web"),
    ],
)
def test_full_connection_agrees_with_structuralcodes(design, s, pna):
    result = MODEL(**design, L=12, s=s)
    assert result["pna"].text() == pna
    expected = solved_moment(outline(design), b_eff=1000 * s, depth=72)
    assert result["M_pl_Rd"] == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize("design", [{"section": "IPE 330"}, PLATES, BOTTOM_HEAVY])
def test_bare_steel_and_partial_connection_agree_with_structuralcodes(design):
    """A connection that transfers 900 kN leaves a stress block of that force."""
    result = MODEL(**design, connector="strip", v_R=200, delta_uk=6, partial="plastic")
    depth = 900e3 / (17 * 2250)
    assert result["M_pl_a_Rd"] == pytest.approx(solved_moment(outline(design)), rel=5e-4)
    assert result["M_Rd"] == pytest.approx(solved_moment(outline(design), b_eff=2250, depth=depth), rel=5e-4)


@pytest.mark.parametrize("plates", [PLATES, BOTTOM_HEAVY])
def test_shear_thins_the_web_under_a_point_load(plates):
    """With one central load, the greatest moment and nearly the greatest shear meet at midspan."""
    design = plates | {"t_w": 10, "L": 4, "s": 6, "n_sec": 1, "q_k": 100, "ribs": "solid"}
    result = MODEL(**design, connector="strip", v_R=300, delta_uk=6, partial="plastic")
    V = result["V_Ed"] - 1.35 * 9.81e-3 * result["m_a"] * 2
    rho = (2 * V / result["V_Rd"] - 1) ** 2
    assert 0.3 < rho < 0.9
    M_Rd = solved_moment(outline(design, web_left=1 - rho), b_eff=1000, depth=600e3 / (17 * 1000))
    assert result["u_bending"] == pytest.approx(result["M_Ed"] / M_Rd, rel=5e-4)


@pytest.mark.parametrize(
    ("unbalanced", "sides"),
    [(0, ["slab", "flange"]), (2 * 200 * 16, ["flange", "web"])],
)
def test_the_moment_is_continuous_where_the_axis_moves_on(unbalanced, sides):
    """IPE 500: the slab balances all of the steel, or all but twice its top flange."""
    area = MODEL(section="IPE 500")["A_a"] - unbalanced
    s = area * 355 / (17 * 72) / 1000
    result = MODEL(section="IPE 500", L=16, s=[s + 1e-7, s - 1e-7])
    assert list(result["pna"].text()) == sides
    assert result["M_pl_Rd"][0] == pytest.approx(result["M_pl_Rd"][1], rel=1e-7)


def test_the_moment_rises_smoothly_with_the_width_of_the_slab():
    result = MODEL(section="IPE 500", L=20, s=np.linspace(0.2, 5, 2000))
    steps = np.diff(result["M_pl_Rd"])
    assert set(result["pna"].text()) == {"slab", "flange", "web"}
    assert np.all(steps > 0)
    assert np.all(np.diff(steps) < 1e-9)


def test_the_three_methods_for_partial_connection():
    """IPE 270 with 952 kN in a 62 mm topping: by hand from its stress blocks and from (6.1)."""
    example = {"L": 7.5, "section": "IPE 270", "h": 120, "f_ck": 25, "P_stud": 52.86, "e_L": 207}
    result = MODEL(**example, partial=["plastic", "linear", "topping"])
    assert result["M_Rd"] == pytest.approx([314.9, 285.0, 302.4], abs=0.1)
    assert list(result["partial_used"].text()) == ["plastic", "linear", "topping"]


def test_high_strength_steel_loses_up_to_15_per_cent():

    result = MODEL(f_y=460, section=["IPE 240", "IPE 360"])
    depth = result["x_pl"] / result["H"]
    assert depth[0] < 0.15 < depth[1] < 0.4
    result_web = MODEL(f_y=460, section="IPE 600", s=0.8)
    assert result["beta"] == pytest.approx([1, 1 - 0.15 * (depth[1] - 0.15) / 0.25])
    assert result["u_pna"] == pytest.approx(depth / 0.4)
    assert (result_web["beta"], result_web["u_pna"] > 1) == (0.85, True)
    ordinary = MODEL(f_y=355, section="IPE 600", s=0.8)
    as_strong = MODEL(f_y=460, gamma_M0=460 / 355, section="IPE 600", s=0.8)
    assert (ordinary["beta"], ordinary["u_pna"]) == (1, 0)
    assert as_strong["M_pl_Rd"] == pytest.approx(0.85 * ordinary["M_pl_Rd"])


def test_a_weak_connection_never_leaves_less_than_the_bare_steel():
    weak = {"connector": "strip", "v_R": 1, "delta_uk": 6, "f_y": 460, "section": "IPE 600", "s": 0.8}
    result = MODEL(**weak, partial="plastic")
    assert result["M_Rd"] == pytest.approx(result["M_pl_a_Rd"])
