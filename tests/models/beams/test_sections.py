"""The section catalogue: spellings, patterns, and a user's own rows."""

import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.models.beams.beam import MODEL
from optimizer.models.beams.sections import CATALOGUE, SECTION, spelling
from optimizer.models.design import design_at

IPE_330 = {"designation": "mine", "h_a": 330.0, "b_f": 160.0, "t_w": 7.5, "t_f": 11.5, "r": 18.0}


def with_row(**changes):
    return MODEL.with_tables({"sections": [IPE_330 | changes]})


@pytest.mark.parametrize(
    ("designation", "spellings"),
    [
        ("IPE 330", ["IPE330", "ipe 330", "IPE-330", " Ipe_330 "]),
        ("HEA 200", ["HE 200 A", "HE200A", "HEA200", "he-a 200", "HE 200A"]),
        ("HEM 1000", ["HE 1000 M", "hem1000"]),
        ("UB 457x191x67", ["457x191x67 UB", "457 x 191 UB 67", "UKB 457X191X67", "UB 457\u00d7191\u00d767"]),
        ("UC 203x203x46", ["203x203x46UKC", "uc 203 x 203 x 46"]),
        ("welded", ["Welded"]),
    ],
)
def test_a_section_is_found_however_it_is_written(designation, spellings):
    for text in spellings:
        assert SECTION.matching(text) == [designation], text


def test_no_two_sections_share_a_spelling():
    assert len({spelling(name) for name in CATALOGUE.names}) == len(CATALOGUE.names) == 228


@pytest.mark.parametrize("text", ["IPE 335", "HE 200", "HE 200 AA", "UB 457x191"])
def test_a_near_miss_is_refused(text):
    with pytest.raises(InputError, match="unknown section"):
        MODEL(section=text)


@pytest.mark.parametrize(
    ("pattern", "count", "first", "last"),
    [
        ("IPE *", 18, "IPE 80", "IPE 600"),
        ("ipe3?0", 3, "IPE 300", "IPE 360"),
        ("HEA *", 24, "HEA 100", "HEA 1000"),
        ("HE * B", 24, "HEB 100", "HEB 1000"),
        ("HE 2?0 M", 5, "HEM 200", "HEM 280"),
        ("HE 100 *", 3, "HEA 100", "HEM 100"),
        ("HE *", 72, "HEA 100", "HEM 1000"),
        ("UB *", 101, "UB 127x76x13", "UB 1016x305x584"),
        ("UKC *", 36, "UC 152x152x23", "UC 356x406x634"),
        ("457x152x* UB", 5, "UB 457x152x52", "UB 457x152x82"),
        ("*", 227, "IPE 80", "UC 356x406x634"),
    ],
)
def test_a_pattern_gives_rolled_sections_in_catalogue_order(pattern, count, first, last):
    found = SECTION.matching(pattern)
    assert (len(found), found[0], found[-1]) == (count, first, last)


def test_no_pattern_stands_for_the_welded_section():
    with pytest.raises(InputError, match="no section matches"):
        SECTION.matching("W*")
    assert with_row(designation="W12x26").input["section"].matching("W*") == ["W12x26"]


def test_each_british_section_weighs_what_its_name_says():
    names = SECTION.matching("U? *")
    named = np.array([float(name.rpartition("x")[2]) for name in names])
    assert MODEL(section=names)["m_a"] == pytest.approx(named, rel=0.005, abs=0.6)


def test_a_users_row_works_like_a_shipped_one():
    assert design_at(with_row()(section="mine"))["outputs"] == design_at(MODEL())["outputs"]


def test_a_users_row_may_not_take_a_shipped_name_in_another_spelling():
    with pytest.raises(InputError, match="HEA 200"):
        with_row(designation="HE200A")


def test_a_row_without_a_root_radius_counts_as_welded():
    plates = {"h_a": 330, "t_w": 7.5, "b_ft": 160, "t_ft": 11.5, "b_fb": 160, "t_fb": 11.5}
    as_row, as_plates = with_row(r=0.0)(section="mine"), MODEL(section="welded", **plates)
    assert design_at(as_row)["outputs"] == design_at(as_plates)["outputs"]


@pytest.mark.parametrize("size", ["h_a", "b_f", "t_w", "t_f", "r"])
@pytest.mark.parametrize("value", [None, -10.0, np.inf])
def test_a_row_with_an_absurd_size_never_passes(size, value):
    assert not with_row(**{size: value})(section="mine")["feasible"]


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"t_f": 170.0}, "leaves no web"),
        ({"r": 80.0}, "narrower than its web"),
        ({"t_w": 200.0}, "narrower than its web"),
        ({"t_w": 0.0}, "t_w > 0"),
    ],
)
def test_an_impossible_row_has_no_result_and_says_why(changes, complaint):
    design = design_at(with_row(**changes)(section="mine"))
    assert np.isnan(design["outputs"]["M_Rd"])
    assert "section mine" in design["limits"]["geometry"]
    assert complaint in design["limits"]["geometry"]


def test_properties_keep_only_the_axis_of_the_section():
    grid = MODEL(section=SECTION.matching("IPE *"), L=[[6], [9]], q_k=[[[2]], [[5]]])
    for name in ("A_a", "I_y", "I_t", "W_pl_y", "class_a", "V_Rd"):
        assert np.shape(grid.raw[name]) == (18,)
