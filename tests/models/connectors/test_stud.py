"""Each branch of `stud`, by hand or against a second implementation of the same formulas."""

import numpy as np
import pytest

from optimizer.models.connectors.stud import MODEL
from optimizer.models.connectors.stud.declaration import METHODS
from optimizer.models.design import design_at

NAN = np.nan
SHANK = np.pi * 19**2 / 4 / 1000
"""kN per MPa of a 19 mm stud."""
CASES = (
    {"level": "mean"},
    {"level": "characteristic"},
    {},
    {"n_r": 2, "t_p": 1.2},
    {"position": "weak"},
    {"n_r": 2, "position": "staggered", "level": "mean"},
    {"ribs": "parallel", "b_0": 120, "f_ck": 25},
)
P_R_BY_CASE = {  # From a second implementation.
    "en1994": (101.94, 86.76, 69.41, 65.33, 69.41, 83.95, 59.44),
    "en1994_draft": (NAN, 70.41, 56.33, 35.86, 56.33, NAN, 59.44),
    "din18800": (101.94, 76.14, 60.91, 57.33, 60.91, 83.95, 51.24),
    "as2327": (119.93, 102.34, 86.99, 79.26, 86.99, 119.93, 84.38),
    "env1994": (119.93, 102.07, 81.66, 65.33, 81.66, 95.95, 59.44),
    "hanswille": (101.94, 86.76, 69.41, 61.24, 69.41, 83.95, 59.44),
    "roik": (119.93, 102.07, 81.66, 67.36, 81.66, 98.94, 59.44),
    "grant": (119.93, 102.07, 81.66, 81.66, 81.66, 119.93, 59.44),
    "lungershausen": (74.38, 58.42, 46.74, 28.78, 46.74, 45.80, NAN),
    "johnson_yuan": (108.97, 92.74, 74.19, 34.17, 61.70, 80.51, NAN),
    "lawson": (112.44, 95.69, 76.55, 54.13, 63.79, 72.88, NAN),
    "rambo": (61.24, NAN, NAN, NAN, NAN, 66.35, NAN),
}


def design(**inputs):
    return design_at(MODEL(**inputs))


def raised(**inputs):
    return {name.removeprefix("warn_") for name in design(**inputs)["warnings"]}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_in_seven_cases(method):
    found = [MODEL(method=method, **case)["P_R"] for case in CASES]
    assert found == pytest.approx(P_R_BY_CASE[method], abs=0.0051, nan_ok=True)


def test_the_default_design():
    found = design()["outputs"]
    expected = {"m_steel": 0.742, "u_long_shear": 0.864, "u_scope": 0.95, "u_embedment": 0.98}
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=0.0005)
    assert found["v_R"] == pytest.approx(231.4, abs=0.05)
    assert found["governing"] == "long_shear"
    assert raised() == {"open_rib"}


@pytest.mark.parametrize(
    ("inputs", "P_steel"),
    [
        ({"ribs": "solid"}, 0.8 * 500 * SHANK / 1.25),
        ({"ribs": "solid", "method": "din18800"}, 0.8 * 450 * SHANK / 1.25),
        ({}, 0.8 * 450 * SHANK / 1.25),
        ({"level": "mean"}, 0.94 * 600 * SHANK),
        ({"method": "as2327"}, 0.85 * 0.63 * 0.361 * 500),
        ({"method": "as2327", "n_r": 2}, 0.85 * 0.63 * 0.361 * 410),
        ({"method": "as2327", "n_r": 2, "b_slot": 0}, 0.85 * 0.63 * 0.361 * 500),
    ],
)
def test_the_cap_on_the_tensile_strength(inputs, P_steel):
    assert MODEL(f_u=600, **inputs)["P_steel"] == pytest.approx(P_steel)


@pytest.mark.parametrize(
    ("inputs", "factor"),
    [
        ({}, 0.29 * 0.9 / 1.5),
        ({"gamma_Vc": None, "gamma_V": 1.1}, 0.29 * 0.9 / 1.1),
        ({"level": "characteristic"}, 0.29 * 0.9),
        ({"level": "mean", "f_cm": 36}, 0.37 * 0.9 * 1.2),
        ({"method": "din18800"}, 0.25 * 0.9 / 1.25),
        ({"method": "as2327"}, 0.31 * 0.85),
        ({"method": "as2327", "level": "mean", "f_cm": 25}, 0.37 * 0.9),
    ],
)
def test_concrete_failure_of_a_short_stud(inputs, factor):
    """alpha = 0.9, and d^2 sqrt(f_ck E_cm) = 361 kN."""
    short = {"h_sc": 66.5, "f_ck": 25, "E_cm": 40_000, "gamma_Vc": 1.5}
    assert MODEL(**short | inputs)["P_concrete"] == pytest.approx(361 * factor)


@pytest.mark.parametrize(
    ("method", "caps"),
    [
        ("en1994", [0.85, 0.7, 1.0, 0.8, 0.75, 0.6, 0.75]),
        ("hanswille", [0.85, 0.7, 0.9, 0.75, 0.75, 0.6, 0.75]),
        ("env1994", [1.0, 0.8, 1.0, 0.8, 1.0, 1.0, 1.0]),
        ("roik", [1.0] * 7),
    ],
)
def test_a_tall_stud_reaches_k_max(method, caps):
    result = MODEL(
        method=method,
        h_sc=150,
        n_r=[1, 2, 1, 2, 1, 2, 1],
        t_p=[1.0, 1.0, 1.01, 1.01, 1.2, 1.2, 1.2],
        fixing=["through"] * 4 + ["holes", "holes", "butt"],
    )
    assert np.broadcast_to(result["k_deck"], 7) == pytest.approx(caps)


@pytest.mark.parametrize(
    ("inputs", "k_deck"),
    [
        ({"ribs": "solid"}, 1.0),
        ({"b_0": 90}, 0.7 * 1.5 * 2 / 3),
        ({"b_0": 90, "n_r": 3}, 0.7 / 2**0.5 * 1.5 * 2 / 3),
        ({"b_0": 100, "b_b": 110}, 0.7 * 1.5 * 2 / 3),  # a re-entrant rib counts with its least width
        ({"b_0": 90, "method": "grant"}, 0.85 * 1.5 * 2 / 3),
        ({"h_top": 15}, 0.7 * 2 / 3),
        ({"h_top": 15, "stiffener": "ignore"}, 0.85),
        ({"h_sc": 55}, 0.0),
        ({"ribs": "parallel", "h_sc": 55}, 0.0),
        ({"ribs": "parallel", "b_0": 60, "h_sc": 200}, 0.6 * 75 / 60),
        ({"ribs": "parallel", "h_sc": 125}, 1.0),
        ({"method": "johnson_yuan"}, (100 + 4.3 * 75) / (240 + 225)),
        ({"method": "johnson_yuan", "position": "strong", "h_sc": 150}, 1.0),
        ({"method": "johnson_yuan", "h_p": 80, "t_p": 3}, 0.02 * 675 / 80 + 0.7),
        ({"method": "johnson_yuan", "n_r": 2, "position": "strong"}, 0.018 * 530 / 60 + 0.27),
        ({"method": "lawson", "position": "staggered"}, 0.75 * (40 / 60 + 1) * 100 / 160),
        ({"method": "lawson", "b_0": 90, "position": "weak"}, 0.75 * 1.5 * 100 / 160),
        ({"method": "lawson", "h_p": 40}, 1.0),
    ],
)
def test_deck_factor_by_hand(inputs, k_deck):
    assert MODEL(**inputs)["k_deck"] == pytest.approx(k_deck)


def test_rambo_by_layout():
    positions = ["weak", "central", "strong", "staggered"]
    P_R = MODEL(method="rambo", level="mean", f_u=520, position=positions, n_r=[[1], [2]])["P_R"]
    np.testing.assert_allclose(P_R / (520 * SHANK), [[0.48, 0.48, 0.68, 0.48], [NAN, 0.41, 0.58, 0.52]])


def test_lungershausen_in_a_reentrant_rib_and_for_pairs():
    single = 1.1 * 450 * SHANK / 1.25 / (3 * (0.8 * (60 / 120) ** 2 + 0.6))
    result = MODEL(method="lungershausen", b_0=135, b_b=150, n_r=[1, 2, 2, 2], h_sc=[100, 98, 200, 15])
    assert result["P_R"] == pytest.approx(single * np.array([1, 0.6, 1, 0]))


@pytest.mark.parametrize(
    ("inputs", "lowered"),
    [
        ({"h_sc": 111.2}, True),
        ({"h_sc": 111.3}, False),
        ({"h_sc": 125, "b_0": 119}, True),
        ({"h_sc": 125, "b_0": 120}, False),
        ({"h_sc": 125, "position": "strong"}, True),
        ({"h_sc": 125, "position": "strong", "e_wall": 60}, False),
        ({"b_0": 150, "b_b": 170}, False),
        ({"ribs": "solid"}, False),
    ],
)
def test_where_the_draft_lowers_the_2004_value(inputs, lowered):
    of_2004, of_draft = MODEL(method=["en1994", "en1994_draft"], **inputs)["P_R"]
    assert of_draft <= of_2004
    assert (of_draft < of_2004) == lowered


def test_the_draft_in_a_narrow_rib_with_holes():
    """C_2 stops at 1.35, and k_u = 1."""
    concrete = 0.21 * 30 ** (2 / 3) * 2.4 * 100 * 70**2 / 6 / 60
    hinges = 2 * 450 * 19**3 / 6 / (0.82 * 60 - 9.5)
    result = MODEL(method="en1994_draft", b_0=70, fixing="holes")
    assert result["P_R"] == pytest.approx(1.35 * (concrete + hinges) / 1250)


@pytest.mark.parametrize(
    ("inputs", "complaint"),
    [
        ({"method": "lawson", "ribs": "solid"}, "lawson has a rule only for transverse ribs"),
        ({"method": "rambo"}, "rambo gives only mean values"),
        ({"method": "en1994_draft", "level": "mean"}, "en1994_draft gives no mean value"),
        (
            {"method": "johnson_yuan", "n_r": 2, "position": "weak"},
            "johnson_yuan has no rule for a pair on the weak side",
        ),
    ],
)
def test_a_method_without_a_rule_says_so_and_never_passes(inputs, complaint):
    found = design(**inputs, v_Ed=0)
    blank = {name for name, value in found["outputs"].items() if isinstance(value, float) and np.isnan(value)}
    assert blank == {"P_R", "k_deck", "v_R", "u_long_shear", "u_max"}
    assert found["limits"]["rule"] == complaint
    assert found["outputs"]["u_scope"] >= 2
    assert not found["outputs"]["feasible"]


CLOSED_RIB = {"method": "as2327", "b_slot": 20, "void": 0.2}
JOHNSON = {"method": "johnson_yuan"}
RAMBO = {"method": "rambo", "level": "mean"}


@pytest.mark.parametrize(
    ("limit", "inputs", "name", "inside", "outside"),
    [
        ("stud_height", {}, "h_sc", 57, 56),
        ("diameter", {}, "d", 16, 15.9),
        ("diameter", {"ribs": "solid"}, "d", 25, 25.1),
        ("diameter", CLOSED_RIB, "d", 15.9, 15.8),
        ("diameter", CLOSED_RIB, "d", 19, 19.1),
        ("diameter", RAMBO, "d", 9.5, 9.4),
        ("diameter", RAMBO, "d", 19.1, 19.2),
        ("concrete", {}, "f_ck", 20, 19),
        ("concrete", {}, "f_ck", 60, 61),
        ("through_welding", {}, "d", 20, 22),
        ("studs_per_rib", {}, "n_r", 2, 3),
        ("position", {}, "position", "staggered", "weak"),
        ("position", {"method": "en1994_draft"}, "position", "strong", "weak"),
        ("rib_shape", {}, "h_top", 25, 26),
        ("rib_shape", {"method": "lawson"}, "b_0", 60, 59),
        ("holes", {"fixing": "holes"}, "d", 19, 16),
        ("holes", {"fixing": "butt", "method": "en1994_draft"}, "d", 22, 25),
        ("holes", {"fixing": "holes", "method": "env1994"}, "d", 16, 22),
        ("hanswille", {"method": "hanswille"}, "t_p", 1.2, 1.25),
        ("as2327", CLOSED_RIB, "b_0", 150, 149),
        ("as2327", CLOSED_RIB, "b_slot", 20, 21),
        ("as2327", CLOSED_RIB, "void", 0.2, 0.21),
        ("lungershausen", {"method": "lungershausen", "h": 200}, "h_p", 140, 141),
        ("lungershausen", {"method": "lungershausen"}, "h", 110, 109),
        ("johnson_yuan", JOHNSON, "f_u", 400, 399),
        ("johnson_yuan", JOHNSON, "f_ck", 35, 36),
        ("johnson_yuan", JOHNSON, "t_p", 0.7, 0.69),
        ("johnson_yuan", JOHNSON, "t_p", 1.5, 1.51),
        ("johnson_yuan", JOHNSON, "b_0", 48, 47),
        ("johnson_yuan", JOHNSON, "b_0", 192, 193),
        ("johnson_yuan", JOHNSON | {"n_r": 2}, "e_T", 53.2, 53),
        ("johnson_yuan", JOHNSON | {"n_r": 2}, "e_T", 95, 96),
        ("johnson_yuan", JOHNSON | {"n_r": 2, "position": "staggered"}, "e_wall", 46.5, 47),
        ("rambo", RAMBO, "h_p", 51, 50),
        ("rambo", RAMBO, "h_p", 76, 77),
        ("rambo", RAMBO, "profile", "trapezoidal", "reentrant"),
        ("fixing", {"method": "lawson"}, "fixing", "through", "holes"),
    ],
)
def test_both_sides_of_each_limit(limit, inputs, name, inside, outside):
    result = MODEL(**inputs | {name: [inside, outside]})
    assert list(result["out_of_range"].text()) == ["", limit]
    assert list(result["u_scope"] > 1 + 1e-9) == [False, True]
    assert np.all(np.isfinite(result["P_R"]))


def test_a_solid_slab_ignores_the_deck():
    assert MODEL(ribs="solid", d=22, h_sc=110, n_r=3, b_0=10, b_b=100, position="weak")["feasible"]
    assert design(b_0=10, b_b=100)["outputs"]["out_of_range"] == "geometry"


HAUNCH = {"ribs": "parallel", "fixing": "butt"}
DIN_HAUNCH = {"ribs": "parallel", "method": "din18800"}


@pytest.mark.parametrize(
    ("inputs", "output", "value"),
    [
        ({"method": "as2327"}, "u_embedment", 1.0),
        (JOHNSON, "u_embedment", 0.95),
        ({"ribs": "solid"}, "u_embedment", 0),
        ({"b_0": 60, "b_b": 40}, "u_rib_width", 1.25),
        ({"ribs": "parallel"}, "u_haunch", 0),
        (HAUNCH, "u_haunch", 60 / 65.5),
        (HAUNCH | {"h_p": 40}, "u_haunch", 50 / 65.5),
        (HAUNCH | {"n_r": 2}, "u_haunch", 60 / 25.5),
        (HAUNCH | {"n_r": 3}, "u_haunch", 60),
        (HAUNCH | {"method": "as2327"}, "u_haunch", 0),
        (DIN_HAUNCH, "u_haunch", 60 / 65.5),
        (DIN_HAUNCH | {"h_p": 59}, "u_haunch", 0),
        (DIN_HAUNCH | {"profile": "reentrant"}, "u_haunch", 0),
        (DIN_HAUNCH, "A_bh", 0.3 * 0.25 * 361 * (30 * 22_000 * 3.8**0.3) ** 0.5 / 1.25 / 435),
        (DIN_HAUNCH | {"level": "mean"}, "A_bh", 0),
        (HAUNCH, "A_bh", 0),
        (HAUNCH, "u_anchor", 40 / 30),
        ({"ribs": "solid", "h_anchor": 20}, "u_anchor", 1.5),
        ({"ribs": "parallel", "method": "as2327"}, "u_anchor", 1),
        ({"h_anchor": 0}, "u_anchor", 0),
        ({"e_L": 76}, "u_spacing", 1.25),
        ({"e_L": 780}, "u_spacing", 1),
        ({"e_L": 1000, "h": 200}, "u_spacing", 1.25),
        ({"n_r": 2}, "u_spacing", 0.95),
        ({"n_r": 2, "ribs": "solid"}, "u_spacing", 47.5 / 80),
        ({"n_r": 2, "position": "staggered"}, "u_spacing", 300 / 780),
        ({"n_r": 2, "position": "staggered", "ribs": "parallel"}, "u_spacing", 0.95),
        ({"h": 125}, "u_cover", 0.8),
        ({"h_sc": 81}, "u_ductility", 1),
    ],
)
def test_detailing_by_hand(inputs, output, value):
    assert MODEL(**inputs)[output] == pytest.approx(value)


@pytest.mark.parametrize(
    ("inputs", "warnings"),
    [
        ({"profile": "reentrant"}, set()),
        ({"method": "en1994_draft"}, set()),
        ({"position": "staggered"}, {"open_rib", "weak"}),
        ({"position": "staggered", "n_r": 2}, {"open_rib", "brittle"}),
        ({"position": "strong"}, {"open_rib", "brittle"}),
        ({"ribs": "parallel", "n_r": 2, "position": "weak"}, {"parallel"}),
        ({"ribs": "parallel", "rib_bars": "yes", "h_anchor": 29}, {"uplift"}),
        ({"h_top": 10, "stiffener": "ignore"}, {"open_rib", "stiffener"}),
        ({"ribs": "solid", "h_top": 10, "stiffener": "ignore", "h_anchor": 10}, set()),
    ],
)
def test_warnings(inputs, warnings):
    assert raised(**inputs) == warnings


def test_an_answer_carries_the_standing_of_its_own_method_only():
    standing = design(method="grant", ribs="solid")["standing"]
    assert standing == [METHODS["grant"]]


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"rambo", "en1994_draft"}))
def test_a_taller_stud_or_a_lower_level_of_safety_is_never_weaker(method):
    rng = np.random.default_rng(0)
    result = MODEL(
        method=method,
        level=np.array(["design", "characteristic", "mean"], dtype=object)[:, None, None],
        h_sc=np.linspace(70, 200, 14)[:, None],
        h_p=rng.uniform(40, 85, 100),
        b_0=rng.uniform(80, 200, 100),
        n_r=rng.integers(1, 3, 100),
        f_ck=rng.uniform(20, 60, 100),
    )
    P_R = np.broadcast_to(result["P_R"], result.shape)
    assert np.all(np.diff(P_R, axis=0) >= 0)
    assert np.all(np.diff(P_R, axis=1) >= 0)


@pytest.mark.parametrize(
    ("method", "lightest"),
    [
        ("en1994", (19, 100, 2, "through", 1.484)),
        ("en1994_draft", (19, 125, 2, "through", 1.855)),
        ("din18800", (22, 125, 2, "holes", 2.487)),
        ("lungershausen", None),
    ],
)
def test_least_stud_steel(method, lightest):
    axes = {"d": [16, 19, 22], "h_sc": [100, 125], "n_r": [1, 2], "fixing": ["through", "holes"]}
    grid = np.meshgrid(*(np.array(axis, dtype=object) for axis in axes.values()), indexing="ij", sparse=True)
    result = MODEL(method=method, h=140, e_T=90, v_Ed=350, **dict(zip(axes, grid, strict=True)))
    mass = np.where(result["feasible"], result["m_steel"], np.inf)
    index = np.unravel_index(np.argmin(mass), mass.shape)
    found = (*(axis[at] for axis, at in zip(axes.values(), index, strict=True)), round(mass[index], 3))
    assert (found if np.any(result["feasible"]) else None) == lightest


def test_how_far_the_code_lies_above_lungershausen():
    h_p, b_0 = np.arange(40, 86, 5)[:, None], np.arange(100, 201, 10)
    code, hinges = (
        MODEL(method=method, h_p=h_p, b_0=b_0, h_sc=h_p + 45, h=h_p + 70)["P_R"]
        for method in ("en1994", "lungershausen")
    )
    ratio = code / hinges
    assert (ratio.min(), ratio.max()) == pytest.approx((1.23, 1.81), abs=0.005)
    assert (ratio[-1, 0], ratio[4, 0]) == (ratio.min(), ratio.max())


def test_the_cost_of_a_top_stiffener():
    result = MODEL(h_top=[0, 5, 10, 15], h_sc=[[100], [125]])
    np.testing.assert_allclose(result["P_R"], [[69.4, 69.4, 52.5, 38.1], [69.4] * 4], atol=0.05)
    assert list(result["u_embedment"][0] > 1) == [False, True, True, True]


@pytest.mark.parametrize("slip", [{"E_cm": 300_000}, {"f_cm": 280}])
def test_concrete_that_does_not_exist_is_out_of_range(slip):
    assert MODEL(**slip)["out_of_range"].text() == "materials"
