"""The branches of `fibre_slab` that no printed value reaches, by hand or by a second method."""

import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.models.decks import read_deck
from optimizer.models.design import design_at
from optimizer.models.model import Inputs
from optimizer.models.slabs.fibre import MODEL
from optimizer.models.slabs.fibre.member import Spans
from optimizer.models.slabs.fibre.residual import class_needed
from optimizer.models.slabs.fibre.section import Section

TABLE = {"fibre_law": "table", "fibre_table": [(20, 0.9, 0.6), (40, 1.7, 1.4), (60, 2.5, 1.8)]}


@pytest.mark.parametrize(
    ("inputs", "f_I", "f_II"),
    [
        pytest.param({"dosage": 30}, 1.09, 0.88, id="estimate in proportion"),
        pytest.param({"dosage": 90, "f_ck": 50}, 2.0, 1.76, id="no credit beyond the tested mix"),
        pytest.param({"f_ck": 20}, 2.18 * 28 / 37.3, 1.76 * 28 / 37.3, id="weak concrete"),
        pytest.param({"level": "mean"}, 2.18, 1.76, id="no cap at mean"),
        pytest.param({"fibre_law": "class", "dosage": 1}, 1.8, 1.4, id="class"),
        pytest.param({"fibre_law": "performance", "kappa_G": 1.5}, 1.62, 1.1655, id="performance"),
        pytest.param(TABLE | {"dosage": 50}, 2.0, 1.6, id="table"),
    ],
)
def test_fibre_laws(inputs, f_I, f_II):
    result = MODEL(**inputs)
    assert (result["f_I"], result["f_II"]) == pytest.approx((f_I, f_II))


def test_classes_round_down_when_reached_and_up_when_needed():
    assert MODEL(fibre_law="class", f_eq_II=[1.39, 1.4, 1.59])["class_II"] == pytest.approx([1.2, 1.4, 1.4])
    assert [class_needed(f) for f in (1.4 + 1e-9, 1.401, 2.0)] == [1.4, 1.6, 2.0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(40, 1, 1), (40, 2, 2)], "Dosages must rise"),
        ([(20, 1, 1), (40, 2, 0.9)], "f_eq_II goes from 1 to 0.9 in data row 2"),
        ([(20, -1, 1)], "0 or more"),
        ([(20, 1)], "must be rows of"),
    ],
)
def test_an_unsound_fibre_table_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        MODEL(fibre_table=rows)


@pytest.mark.parametrize("deck_name", ["shr51", "hody", "cofraplus_80_088"])
@pytest.mark.parametrize("n_s", [0.0, 300.0, 1200.0], ids=["no mesh", "mesh", "axis above the ribs"])
def test_hogging_against_a_section_cut_into_slices(deck_name, n_s):
    deck = read_deck(Inputs(MODEL.encode({"deck": deck_name})))
    section, f_c, f_t, f_y = Section(deck, h=200.0), 11.0, 0.9, 300.0
    y = (np.arange(40_000) + 0.5) * 200 / 40_000
    in_ribs = y < deck.h_p
    concrete = np.where(in_ribs, deck.b_b + (deck.b_t - deck.b_b) * y / deck.h_p, deck.b_s) / deck.b_s * 0.005
    web = np.where(in_ribs, section.a_w / deck.h_p * 0.005, 0)

    def forces(x):
        """Heights and tensions for an axis at x. The top flange turns over within a sliver."""
        slices = np.where(y > x, f_t * concrete + f_y * web, -f_c * concrete - f_y * web)
        top = f_y * section.a_t * np.clip((deck.h_p - x) / 1e-3, -1, 1)
        return np.append(y, [0, deck.h_p, 170]), np.append(slices, [-f_y * section.a_bc, top, n_s])

    low, high = 0.0, 200.0
    for _ in range(30):
        x = (low + high) / 2
        low, high = (x, high) if forces(x)[1].sum() > 0 else (low, x)
    heights, tensions = forces(x)
    found = section.hogging(f_c=f_c, f_t=f_t, f_y=f_y, n_s=n_s, c_mesh=30.0)
    assert found == pytest.approx((tensions @ (heights - x) / 1000, x), rel=1e-3)


def random_floors(count, **inputs):
    rng = np.random.default_rng(0)
    ranges = {"L": (2, 5), "h": (130, 250), "q_k": (1, 8), "f_ck": (20, 50)}
    floors = {name: rng.uniform(*ends, (count, 1)) for name, ends in ranges.items()}
    return MODEL(deck=rng.choice(["shr51", "hody"], (count, 1)), **floors, **inputs)


def test_closed_forms_against_a_search_along_the_span():
    r = random_floors(200, mu=0, n_spans=3)
    L, x = r.inputs["L"], r.inputs["L"] * np.linspace(1e-4, 1 - 1e-4, 8001)
    resistance = np.minimum(r["M_Rd_0"] + (r["M_pl_Rd"] - r["M_Rd_0"]) * x / r["L_sf"], r["M_pl_Rd"])
    free = x * (L - x) / 2
    np.testing.assert_allclose(
        r["q_T"][:, 0], np.min((resistance + r["M_Rd_hog"] * x / L) / free, axis=1), rtol=1e-4
    )
    np.testing.assert_allclose(
        r["q_T_inner"][:, 0], np.min((resistance + r["M_Rd_hog"]) / free, axis=1), rtol=1e-4
    )
    R_A = np.sqrt(2 * r["q_Ed"] * r["M_Ed_sag"])
    worst = np.max((R_A * x - r["q_Ed"] * x**2 / 2) / resistance, axis=1)
    np.testing.assert_allclose(r["u_sagging"][:, 0], worst, rtol=1e-4)


@pytest.mark.parametrize("n_spans", [2, 3, 4])
def test_support_coefficients_against_the_three_moment_equation(n_spans):
    matrix = 4 * np.eye(n_spans - 1) + np.eye(n_spans - 1, k=1) + np.eye(n_spans - 1, k=-1)
    loads = (np.arange(2**n_spans)[:, None] >> np.arange(n_spans)) & 1
    moments = np.linalg.solve(matrix, (loads[:, 1:] + loads[:, :-1]).T / 4)
    first, second = moments[0], moments[1] if n_spans > 2 else 0
    reaction = (loads[:, 0] + loads[:, 1]) / 2 + 2 * first - second
    spans = Spans.of(L=1.0, n_spans=n_spans, b_support=0.0)
    expected = (first[-1], first.max(), reaction[-1], reaction.max())
    assert (spans.m_g, spans.m_q, spans.r_g, spans.r_q) == pytest.approx(expected, abs=3e-4)


def test_more_fibres_never_turn_a_pass_into_a_failure():
    feasible = random_floors(3000, dosage=np.linspace(20, 60, 21))["feasible"]
    assert feasible.any()
    assert np.all(feasible[:, 1:] >= feasible[:, :-1])


def test_the_crack_check_jumps_at_the_lowest_class_studied():
    r = MODEL(fibre_law="class", f_eq_II=[1.399, 1.4, 1.5, 1.4], q_k=[3.5, 3.5, 3.5, 8.5])
    heavier = 4 * np.sqrt((4.443 + 4.05) / (4.443 + 2.55))
    assert r["h_crack"] == pytest.approx(
        [np.inf, 169.7, (169.7 + 152.3) / 2, 109.5 * heavier - 268.3], abs=0.05
    )
    assert r["u_crack"][:2] == pytest.approx([17.72 / (0.7 * 16.51), 169.7 / 180], rel=0.005)


def test_plastic_spans_over_3_m_need_a_reentrant_deck_and_top_bars():
    r = MODEL(method="plastic", deck=["shr51", "shr51", "hody"], A_mesh=[187, 188, 188])
    assert r["u_rotation"] == pytest.approx([4 / 3, 4 / 6, 4 / 3])
    assert (r["u_hogging"], r["u_sagging"]) == (0, 0)


def test_sheet_in_shear_and_the_mesh_mass():
    # Ackermann's first example: 87 kN/m with the whole sheet, 67 anchored; 0.035 k^1.5 sqrt(30) b d without.
    V_v_Rd = MODEL(sheet_in_shear=["full", "anchored", "none"])["V_v_Rd"]
    assert V_v_Rd == pytest.approx([87.3, 67.4, 67.4], abs=0.1)
    assert MODEL(A_mesh=188, n_spans=4)["m_mesh"] == pytest.approx(7.85e-3 * 188 * 3 / 4)


@pytest.mark.parametrize(
    ("inputs", "limit"),
    [
        ({"deck": "default_beam"}, "deck_data"),
        ({"h": 51}, "geometry"),
        ({"tau_u_Rd": 0}, "geometry"),
        ({"n_props": 0}, "props"),
        ({"n_spans": 2.5}, "spans"),
        (TABLE | {"dosage": 61}, "fibre_table"),
        ({"fibre_law": "table"}, "fibre_table"),
        ({"h": 251}, "depth"),
        ({"h": 125, "deck": "comflor_80_090"}, "topping"),
        ({"L": 5.01}, "span"),
        ({"f_ck": 55}, "concrete"),
        ({"deck": "lewis"}, "thickness"),
        ({"h_p": 39}, "deck_height"),
        ({"e": 2}, "flanges"),
        ({"b_support": 401}, "support"),
        ({"method": "plastic", "sheet": "jointed"}, "plastic_joint"),
        ({"dosage": 101}, "dosage"),
        ({"k_eff": 1.1}, "k_eff"),
        ({"b_w": 151}, "rib_width"),
        ({"q_k": -1}, "inputs"),
    ],
)
def test_limits(inputs, limit):
    outputs = design_at(MODEL(**inputs))["outputs"]
    assert (outputs["out_of_range"], outputs["feasible"]) == (limit, False)


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [
        ({"t_p": 1.21}, "deck_scaled"),
        ({"deck": "comflor_51_120"}, "deck_untested"),
        ({"dosage": 59}, "estimate"),
        ({"f_ck": 29}, "estimate"),
        ({"fibre_law": "performance"}, "performance"),
        ({"k_eff": 0.71}, "k_eff"),
        ({"n_spans": 3}, "spans"),
        ({"q_k": 3.6}, "crack_load"),
        ({"L_c_max": 3}, "sheet_table"),
    ],
)
def test_advisories(inputs, warning):
    assert design_at(MODEL())["warnings"] == {}
    assert list(design_at(MODEL(**inputs))["warnings"]) == [f"warn_{warning}"]


def test_given_strengths_warn_of_a_dosage_too_low_for_them():
    # The tested mix gives f_II = 1.4 MPa at 60 x 1.4 / 1.76 = 47.7 kg/m3.
    assert MODEL(fibre_law="class", dosage=[0, 47.7, 47.8])["warn_dosage"].tolist() == [True, True, False]
    assert not MODEL(fibre_law="class", f_eq_II=2.0, dosage=60)["warn_dosage"]
    assert not MODEL(**TABLE, dosage=40)["warn_dosage"]
