"""How a catalogue row and the user's values make one deck."""

import numpy as np
import pytest

from optimizer.models import decks
from optimizer.models.design import design_at
from optimizer.models.model import Inputs
from optimizer.models.slabs.slab import MODEL as SLAB

OUTLINE = {"id": "outline", "h_p": 60.0, "t_p": 1.0, "b_s": 200.0, "b_0": 100.0}
FULL = OUTLINE | {
    **{"id": "full", "b_b": 80.0, "b_w": 70.0, "A_p": 1000.0, "A_pe": 900.0, "e": 30.0, "e_p": 35.0},
    **{"I_p": 6e5, "M_pa": 8.0, "M_sag": 6.0, "M_hog": 5.0, "f_yp": 350.0, "g_p": 0.1, "c_b": 30.0},
    **{"tau_u_Rd": 200.0, "mu": 0.5, "m": 100.0, "k": 0.05, "mk_form": "mk"},
}
MOMENTS = ("M_pa", "M_sag", "M_hog")
BOND = ("tau_u_Rd", "m", "k")


def read(row, mk_sqrt=False, **values):
    choice = decks.deck_inputs("hody", (), needs=())[0].with_rows([row]).encode(row["id"])
    if "profile" in values:
        values["profile"] = decks.PROFILE.encode(values["profile"])
    return decks.read_deck(Inputs({"deck": choice, **values}), mk_sqrt=mk_sqrt)


def ratios(deck):
    """Each property that differs from the full row, over the row's value."""
    every = {name: getattr(deck, name) / FULL[name] for name in decks.PROPERTIES}
    return {name: ratio for name, ratio in every.items() if ratio != 1}


def test_a_full_row_is_taken_as_it_is():
    assert ratios(read(FULL)) == {}
    assert read(FULL).m_deck == pytest.approx(10)


@pytest.mark.parametrize("form", ["mk", "mk_sqrt", "unknown", None])
@pytest.mark.parametrize("in_use", ["mk", "mk_sqrt"])
def test_an_mk_line_counts_only_in_its_own_form(form, in_use):
    deck = read(FULL | {"mk_form": form}, mk_sqrt=in_use == "mk_sqrt")
    np.testing.assert_equal((deck.m, deck.k), (100, 0.05) if form == in_use else (np.nan, np.nan))


def test_a_thinner_sheet_scales_section_and_bond():
    scaled = ("t_p", "A_p", "A_pe", "I_p", "g_p", *MOMENTS, *BOND)
    assert ratios(read(FULL, t_p=0.8)) == pytest.approx(dict.fromkeys(scaled, 0.8))


def test_a_thicker_sheet_gains_no_bond():
    scaled = ("t_p", "A_p", "A_pe", "I_p", "g_p", *MOMENTS)
    assert ratios(read(FULL, t_p=1.25)) == pytest.approx(dict.fromkeys(scaled, 1.25))


def test_the_moments_follow_the_yield_strength_if_the_row_has_one():
    assert ratios(read(FULL, f_yp=280.0)) == pytest.approx(dict.fromkeys(("f_yp", *MOMENTS), 0.8))
    assert ratios(read(FULL | {"f_yp": None}, f_yp=280.0)) == pytest.approx({"f_yp": 0.8})
    assert read(FULL, f_yp=280.0, t_p=0.5).M_pa == pytest.approx(3.2)


@pytest.mark.parametrize("name", decks.PROPERTIES)
def test_a_value_given_is_never_scaled(name):
    assert getattr(read(FULL, **{"t_p": 0.8, "f_yp": 280.0, name: 7.0}), name) == 7


def test_an_area_given_alone_sets_both_areas():
    assert read(FULL, A_p=1200.0).A_pe == 1200
    assert read(FULL, A_p=1200.0, A_pe=1100.0).A_pe == 1100
    assert read(FULL, A_pe=800.0).A_p == 1000


def test_what_is_unknown_is_filled_by_rule():
    deck = read(OUTLINE, A_p=1000.0, e=30.0, M_pa=8.0)
    filled = {"b_b": 100, "b_w": 100, "A_pe": 1000, "e_p": 30, "M_sag": 8, "M_hog": 6, "g_p": 0.0785}
    assert {name: getattr(deck, name) for name in filled} == pytest.approx(filled)
    assert (deck.c_b, deck.c_b_known, deck.mu) == (24, False, 0)
    assert read(OUTLINE, M_sag=6.0).M_pa == 6


@pytest.mark.parametrize(
    ("b_b", "b_t", "b_rib", "reentrant"), [(80, 120, 100, False), (100, 100, 100, False), (120, 80, 80, True)]
)
def test_rib_widths(b_b, b_t, b_rib, reentrant):
    deck = read(OUTLINE, b_b=float(b_b))
    assert (deck.b_t, deck.b_r, deck.b_rib, deck.reentrant) == (b_t, 200 - b_t, b_rib, reentrant)
    assert deck.b_min == deck.b_w == min(b_b, b_t)


def test_the_profile_follows_the_widths_unless_it_is_given():
    assert read(FULL, b_0=70.0).reentrant
    assert not read(FULL, b_0=70.0, profile="trapezoidal").reentrant
    assert read(FULL, profile="reentrant").reentrant


def test_a_gap_stays_a_gap():
    lacking = [complaint for complaint, holds in read(OUTLINE).has(decks.SHEET_NEEDS).items() if not holds]
    assert lacking == [f"deck {{deck}} lacks {name}" for name in ("g_p", "A_p", "e", "I_p", "M_pa", "f_yp")]
    assert all(read(OUTLINE).has(decks.SHEET_NEEDS, where_needed=False).values())


@pytest.mark.parametrize(
    ("values", "scaled"),
    [
        ({}, False),
        ({"t_p": 1.0}, False),
        ({"f_yp": 280.0}, False),
        ({"t_p": 0.9}, True),
        ({"t_p": 1.1, "A_p": 1100.0, "I_p": 7e5}, True),
        ({"t_p": 1.1, "A_p": 1100.0, "I_p": 7e5, "M_pa": 9.0}, False),
    ],
)
def test_scaled_properties_raise_the_warning(values, scaled):
    assert read(FULL, **values).scaled == scaled


def test_the_shipped_rows_serve_the_methods_that_the_manual_counts():
    names = decks.CATALOGUE.names
    serving = [np.sum(SLAB(deck=names, method=method).has_result) for method in ("partial", "mk", "mk_sqrt")]
    assert (len(names), serving) == (50, [28, 5, 0])
    assert SLAB(deck="lewis")["out_of_range"].text() == "thickness"
    assert all(row["source"] for row in decks.CATALOGUE.rows)


@pytest.mark.parametrize(
    "change", [{"g_p": -5.0}, {"A_pe": 1100.0}, {"e": 60.0}, {"b_b": 200.0}, {"b_s": 120.0}]
)
def test_a_row_that_cannot_exist_gives_no_result(change):
    assert SLAB.with_tables({"decks": [FULL | change]})(deck="full")["out_of_range"].text() == "geometry"


def test_only_a_shipped_row_carries_the_caveat():
    model = SLAB.with_tables({"decks": [FULL]})
    assert decks.CATALOGUE.caveat in design_at(model())["standing"]
    assert decks.CATALOGUE.caveat not in design_at(model(deck="full"))["standing"]
