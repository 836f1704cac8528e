"""`floor` against its parts called by hand, and against a second implementation of the whole."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer.models.design import design_at
from optimizer.models.floor import MODEL, verify
from optimizer.models.floor.parts import BEAM, FIBRE, MESH, PARTS, STUD
from optimizer.models.inputs import Number

slab, fibre_slab, beam, stud = (part.model for part in (MESH, FIBRE, BEAM, STUD))
MASSES = ("m_section", "m_connector", "m_deck", "m_mesh", "m_rebar", "m_fibre")


def design(**inputs):
    return design_at(MODEL(**inputs))


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [  # From a second implementation, to five digits.
        ({}, {"m_section": 16.382, "m_connector": 0.3881, "m_deck": 10.919, "m_mesh": 5.2595}),
        ({}, {"m_rebar": 1.9062, "m_steel": 34.855, "H": 460, "V_concrete": 0.094836, "co2": 88.048}),
        ({}, {"cost": 66.082, "P_Rd": 58.162, "A_sf_req": 156.07, "u_max": 0.96}),
        ({"slab_type": "fibre"}, {"m_steel": 34.605, "co2": 96.061, "cost": 68.677}),
        ({"n_r": 2}, {"P_Rd": 41.127}),
        ({"n_r": 2, "annex": "uk"}, {"P_Rd": 28.789}),
    ],
)
def test_reference_floors(inputs, expected):
    result = MODEL(**inputs)
    assert result["feasible"]
    assert {name: result[name] for name in expected} == pytest.approx(expected, rel=1e-4)


def test_the_default_floor_names_its_parts_checks_and_warnings():
    found = design()
    assert found["outputs"]["governing"] == "beam_connection"
    assert found["outputs"]["u_beam_connection"] == pytest.approx(0.946, abs=5e-4)
    assert list(found["warnings"]) == ["warn_stud_open_rib"]


def test_everyday_floors_need_no_props():
    result = MODEL(
        L=[[9], [12]],
        section=[["IPE 330"], ["IPE 450"]],
        h=[130, 140, 150],
        deck=["comflor_60_090", "comflor_60_100", "comflor_60_100"],
        n_r=[[1, 1, 1], [1, 1, 2]],
        n_props=0,
        A_mesh=193,
    )
    assert np.all(result["feasible"])
    np.testing.assert_allclose(result["m_steel"], [[31.01, 32.18, 32.18], [40.49, 41.65, 42.13]], atol=0.0051)


def assert_checks_equal(result, prefix, part, but=()):
    for name in part.model.check.keys() - set(but):
        np.testing.assert_allclose(result[f"u_{prefix}_{name}"], part[f"u_{name}"], err_msg=name)


def test_a_mesh_floor_is_its_parts_called_by_hand():
    rng = np.random.default_rng(0)
    s, n_r, e_L = rng.uniform(2, 4, 60), rng.integers(1, 3, 60), rng.uniform(100, 500, 60)
    common = {"deck": "cofraplus_60_075", "h": rng.uniform(120, 180, 60), "f_ck": 25, "t_p": 0.8}
    loads = {"q_k": 4, "annex": "de"}
    own = {"n_props": 0, "n_studs": 0.5, "A_mesh": 142}
    result = MODEL(s=s, n_r=n_r, e_L=e_L, A_sf_add=50, stud_method="en1994_draft", **common, **loads, **own)

    e_sc = 207 * np.ceil(e_L / 207)
    studs = stud(method="en1994_draft", n_r=n_r, e_L=e_sc, gamma_Vc=1.5, **common)
    between = slab(L=s, P_stud=studs["P_R"], **common, **loads, **own)
    handed = {"P_stud": between["k_beam"] * studs["P_R"], "h_pond": between["h_pond"], "A_sf": 192}
    below = beam(s=s, n_r=n_r, e_L=e_L, **handed, **common, **loads)

    assert np.any(between["h_pond"] > 0)
    assert_checks_equal(result, "stud", studs, but=["long_shear"])
    assert_checks_equal(result, "slab", between)
    assert_checks_equal(result, "beam", below)
    np.testing.assert_allclose(below["V_concrete"], result["V_concrete"])
    np.testing.assert_allclose(result["m_connector"], below["m_connector"])
    np.testing.assert_allclose(result["m_steel"], sum(result[name] for name in MASSES))


def test_a_fibre_floor_is_its_parts_called_by_hand():
    common = {"deck": "hody", "h": 150, "psi_2": 0.6, "q_k": 3}
    result = MODEL(slab_type="fibre", slab_method="plastic", section="IPE 400", s=2.8, f_min_slab=9, **common)
    between = fibre_slab(L=2.8, method="plastic", n_spans=4, b_support=180, f_min=9, phi_t=2.5, **common)
    below = beam(section="IPE 400", s=2.8, h_pond=between["h_pond"], **common)
    assert_checks_equal(result, "slab", between)
    assert_checks_equal(result, "beam", below, but=["transverse"])
    assert result["u_slab_fire"] == result["A_s_used"] == 0
    assert result["warn_continuity"]
    assert result["warn_slab_spans"]


def test_the_beam_carries_the_sheet_that_the_slab_has():
    """A_p changes the sheet's weight, and `beam` has no such input."""
    result = MODEL(A_p=2000)
    assert result["m_deck"] == pytest.approx(15.7)
    assert result["w_max"] == pytest.approx(beam(deck="default_slab", g_p=0.157)["w_max"])


@pytest.mark.parametrize(("slab_type", "unused"), [("mesh", FIBRE), ("fibre", MESH)])
def test_the_other_slab_is_not_evaluated(slab_type, unused, monkeypatch):
    def refuse(p):
        raise AssertionError("evaluated")

    broken = replace(unused, model=replace(unused.model, function=refuse))
    monkeypatch.setattr(verify, "MESH" if unused is MESH else "FIBRE", broken)
    assert MODEL(slab_type=slab_type)["feasible"]
    with pytest.raises(AssertionError, match="evaluated"):
        MODEL(slab_type=["mesh", "fibre"])


def test_one_slabs_limits_do_not_bind_the_other():
    result = MODEL(slab_type=["mesh", "fibre"], n_props=[[0], [1]], s=2.4, R_fire=[[60], [180]])
    assert result["out_of_range"].text().tolist() == [["", "slab_props"], ["slab_fire_time", ""]]
    assert design(slab_type="fibre", f_ck=55)["limits"] == {"slab_concrete": "needs 20 <= f_ck <= 50 MPa"}


def test_a_method_of_the_other_slab_gives_no_result():
    result = MODEL(slab_type=[["mesh"], ["fibre"]], slab_method=["mk", "plastic", None])
    assert result["out_of_range"].text().tolist() == [["", "slab_method", ""], ["slab_method", "", ""]]
    assert "a mesh slab has no method plastic" in design(slab_method="plastic")["limits"]["slab_method"]


@pytest.mark.parametrize(
    ("inputs", "limit"),
    [
        ({"stud_method": "rambo"}, "stud_rule"),
        ({"stud_method": "rambo", "h_a": 20, "section": "welded"}, "stud_rule"),
        ({"h_a": 20, "section": "welded", "f_ck": 70}, "beam_geometry"),
        ({"deck": "default_beam", "stud_method": "rambo"}, "slab_deck_data"),
    ],
)
def test_no_result_if_a_part_gives_none(inputs, limit):
    result = MODEL(**inputs)
    assert result["out_of_range"].text() == limit
    assert np.isnan(result["m_steel"])


def test_a_complaint_names_the_floors_own_words():
    found = design(stud_method="johnson_yuan", n_r=2, position="weak")
    assert found["limits"]["stud_rule"] == "johnson_yuan has no rule for a pair on the weak side"


@pytest.mark.parametrize(("method", "cut"), [("en1994", 0.7), ("en1994_draft", 0.7), ("lungershausen", 1)])
def test_the_uk_cut_on_pairs_is_for_the_codes_rules(method, cut):
    usual, uk = MODEL(n_r=2, stud_method=method, annex=["recommended", "uk"])["P_Rd"]
    assert uk == pytest.approx(cut * usual)


def test_the_beam_pays_for_the_sheets_end_anchorage():
    result = MODEL(n_studs=0.5)
    assert result["P_Rd"] == pytest.approx(53.06, abs=0.005)
    assert result["u_beam_connection"] == pytest.approx(1.037, abs=5e-4)
    assert result["m_connector"] == MODEL()["m_connector"]


@pytest.mark.parametrize(
    ("inputs", "holds"),
    [
        ({}, True),
        ({"fixing": "holes"}, False),
        ({"n_studs": 1}, False),
        ({"n_studs": 1, "n_r": 2}, True),
        ({"e_L": 300}, False),
        ({"a_stud": 50.5}, True),
        ({"a_stud": 51}, False),
        ({"n_studs": 2, "slab_type": "fibre"}, True),
        ({"n_studs": 0, "fixing": "holes"}, True),
    ],
)
def test_end_studs_must_be_the_beams_own(inputs, holds):
    assert MODEL(**{"n_studs": 0.5} | inputs)["out_of_range"].text() == ("" if holds else "end_studs")


def test_a_pair_too_wide_for_its_flange_is_flagged():
    """The flange is 160 mm wide, which leaves 101 mm between the axes."""
    result = MODEL(n_r=[2, 2, 1, 2], e_T=[101, 102, 200, 200], position=["central"] * 3 + ["staggered"])
    assert list(result["warn_pair_width"]) == [False, True, False, False]


@pytest.mark.parametrize(("s", "covered"), [(3.0, 1.0), (4.0, (2250 + 800) / 4000)])
def test_loose_bars_make_up_what_the_mesh_lacks(s, covered):
    result = MODEL(A_mesh=100, A_s=0, s=s)
    assert result["A_sf"] == pytest.approx(result["A_sf_req"])
    assert result["m_rebar"] == pytest.approx(7.85e-3 * (result["A_sf_req"] - 100) * covered)
    assert result["u_beam_transverse"] == 0


def test_loose_bars_that_are_given_are_checked_and_a_fibre_slabs_mesh_does_not_count():
    result = MODEL(slab_type=["mesh", "fibre"], A_mesh=193, A_sf_add=100)
    assert result["A_sf"] == pytest.approx([293, 100])
    assert result["u_beam_transverse"] == pytest.approx(156.07 / result["A_sf"], rel=1e-4)


@pytest.mark.parametrize(("section", "ec", "price"), [("IPE 330", 1.64, 1.49), ("welded", 2.47, 1.8)])
def test_carbon_and_cost_count_everything_once(section, ec, price):
    it = design(section=section, slab_type="fibre", A_mesh=142, ec_rebar=1.5, ec_concrete=0.2)["outputs"]
    bars = it["m_mesh"] + it["m_rebar"]
    co2 = ec * (it["m_section"] + it["m_connector"]) + 2.83 * it["m_deck"] + 1.5 * bars + 2.16 * it["m_fibre"]
    cost = price * it["m_section"] + 2 * it["n_sc"] / 27 + 2 * it["m_deck"] + bars + 1.5 * it["m_fibre"]
    assert it["co2"] == pytest.approx(co2 + 480 * it["V_concrete"])
    assert it["cost"] == pytest.approx(cost + 100 * it["V_concrete"])


def test_derived_inputs_are_those_that_the_parts_used():
    mesh, fibre, german = (design(**it)["derived"] for it in ({}, {"slab_type": "fibre"}, {"annex": "de"}))
    names = ("A_mesh", "limit_slab", "slab_method", "h_p", "profile", "gamma_Vc")
    assert [mesh[name] for name in names] == [335, 250, "partial", 58, "trapezoidal", 1.25]
    assert [fibre[name] for name in names] == [0, 500, "elastic", 58, "trapezoidal", 1.25]
    assert (mesh["gamma_M0"], german["gamma_Vc"]) == (1.0, 1.5)
    assert "gamma_M0" not in german  # 1.1 on the sheet and 1.0 on the beam: no one value is true


def test_a_summary_opens_as_its_slabs_does():
    optimum = design_at(MODEL(slab_type="fibre"), optimum=True)
    assert optimum["lead"][:2] == design_at(fibre_slab(), optimum=True)["lead"]
    assert optimum["lead"][2] == "Each beam needs 157 mm2/m of loose transverse bars over it."
    assert "one 8 mm bar in each rib" in design()["lead"][0]


def test_the_standing_is_that_of_the_parts_in_use():
    standing = design(slab_type="fibre", stud_method="grant")["standing"]
    assert [line.partition(":")[0] for line in standing[1:-1]] == ["fibre_slab", "beam", "stud"]
    assert "unsafe" in standing[3]
    assert "maker's approval" in standing[-1]


def test_k_eff_keeps_its_published_value_for_fibre_floors():
    k_eff = MODEL.input["k_eff"]
    assert (k_eff.default, k_eff.published, k_eff.when) == (0.7, 1.0, {"slab_type": ("fibre",)})


def test_the_floor_refuses_every_value_that_a_part_would():
    probes = np.array([-1, 0, 0.5, 1, 1.1, 1.5, 2, 1e3])
    for part in PARTS:
        for name, item in part.model.input.items():
            own = MODEL.input.get(part.renamed.get(name, name))
            if own and isinstance(item, Number):
                assert own.unit == item.unit, name
                assert np.all(item.possible(probes)[own.possible(probes)]), name


def test_the_users_tables_reach_the_parts():
    decks = MODEL.input["deck"].catalogue
    model = MODEL.with_tables(
        {
            "decks": [decks.rows[decks.names.index("hody")] | {"id": "mine"}],
            "sections": [{"designation": "own", "h_a": 330, "b_f": 160, "t_w": 7.5, "t_f": 11.5, "r": 18}],
            "fibre_table": [
                {"dosage": 20, "f_eq_I": 1.0, "f_eq_II": 0.8},
                {"dosage": 80, "f_eq_I": 1.9, "f_eq_II": 1.7},
            ],
        }
    )
    assert model(deck="mine", section="own")["co2"] == pytest.approx(MODEL(deck="hody")["co2"])
    assert model(slab_type="fibre", fibre_law="table")["f_II"] == pytest.approx(1.4)
