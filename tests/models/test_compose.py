"""Two toy models as parts of a third."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer.models.compose import Alternatives, Part, Run, agreed_input, output_of, shared_input
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Inputs, Model
from optimizer.models.outputs import Advisory, Check, Limit, Output, Standing

GRADE = Word("grade", "", "grade", "low", choices=("low", "high"))
LOAD = Number("load", "kN", "load", 1.0)


def rope(p):
    R = p.grade.pick({"low": 1.0, "high": 2.0}) * p.size
    limits = {"size": p.size < 10, "grade": {"{grade} rope must be thin": p.grade.is_("low") | (p.size < 5)}}
    return {"R": R, "u_pull": p.load / R, "u_wear": 0.5, "warn_fray": p.size < 3, "limits": limits}


def chain(p):
    return {"u_pull": p.load / (10 * p.size), "u_rust": 0.25, "limits": {"size": p.size < 20}}


ROPE = Part(
    Model(
        name="rope",
        function=rope,
        inputs=(
            LOAD,
            GRADE,
            Number("size", "mm", "size", 2.0),
            Number("lay", "", "lay", 1, when={"grade": ("high",)}),
        ),
        outputs=(Output("R", "kN", "resistance"),),
        checks=(Check("pull", "pull", "A"), Check("wear", "wear", "A")),
        limits=(Limit("size", "size < 10"), Limit("grade", "a grade that is made")),
        advisories=(Advisory("fray", "It frays."),),
        standing=(Standing("Tested."), Standing("Untested.", {"grade": ("high",)})),
    ),
    "tie",
    when={"kind": ("rope",)},
    renamed={"grade": "rope_grade"},
)
CHAIN = Part(
    Model(
        name="chain",
        function=chain,
        inputs=(LOAD, Number("size", "mm", "size", 4.0)),
        checks=(Check("pull", "pull", "B"), Check("rust", "rust", "B")),
        limits=(Limit("size", "size < 20"),),
    ),
    "tie",
    when={"kind": ("chain",)},
)
TIES = Alternatives(ROPE, CHAIN)
WHOLE = (
    Word("kind", "", "kind", "rope", choices=("rope", "chain")),
    Word("rope_grade", "", "grade", choices=("high", "low")),
    *(shared_input(TIES.parts, name) for name in ("load", "size")),
)


def inputs(**values):
    return Inputs({item.name: item.encode(values.get(item.name)) for item in WHOLE})


def runs(**values):
    p = inputs(**values)
    shared = {"rope": ("load", "size", "grade"), "chain": ("load", "size")}
    return [Run(it, it.evaluate(p, shared[it.model.name]), it.used(p)) for it in TIES.parts]


def test_an_absent_input_takes_the_parts_default_and_words_are_recoded():
    p = inputs(size=[None, 3, 3], rope_grade=[None, "low", "high"])
    assert list(ROPE.evaluate(p, ("size", "grade"))["R"]) == [2, 3, 6]
    assert ROPE.evaluate(inputs(), ("size", "grade"))["R"] == 2


def test_a_nan_that_is_handed_on_does_not_become_a_default():
    assert not ROPE.evaluate(inputs(), (), size=np.float64(np.nan))["feasible"]


def test_a_fixed_word_is_given_and_settles_conditions():
    high, low = (replace(ROPE, fixed={"grade": grade}) for grade in ("high", "low"))
    assert high.evaluate(inputs(), ())["R"] == 4
    assert high.standings() == [Standing(f"rope: {text}", ROPE.when) for text in ("Tested.", "Untested.")]
    assert low.standings() == [Standing("rope: Tested.", ROPE.when)]


def test_a_renamed_input_is_renamed_everywhere():
    grade, lay = ROPE.inputs(("grade", "lay"))
    assert grade.name == "rope_grade"
    assert lay.when == ROPE.standings()[1].when == {"rope_grade": ("high",), "kind": ("rope",)}
    assert ROPE.conditions(runs()[0].evaluation)["tie_grade"][0][0] == "{rope_grade} rope must be thin"


def test_what_is_skipped_is_neither_declared_nor_returned():
    part = replace(ROPE, skip={"u_wear", "warn_fray", "size", "inputs"})
    evaluation = part.model()
    assert [it.name for it in (*part.checks, *part.advisories, *part.limits)] == ["tie_pull", "tie_grade"]
    assert [*part.results(evaluation), *part.conditions(evaluation)] == ["u_tie_pull", "tie_grade"]


def test_a_part_that_is_not_used_passes_and_warns_of_nothing():
    used, evaluation = np.array([True, False]), ROPE.model(size=[2, 12], load=4)
    results = ROPE.results(evaluation, used)
    assert (list(results["u_tie_pull"]), list(results["warn_tie_fray"])) == ([2, 0], [True, False])
    assert np.all(ROPE.conditions(evaluation, used)["tie_size"][0][1])


@pytest.mark.parametrize(("kind", "may_be"), [("rope", True), ("chain", False), (["chain", "chain"], True)])
def test_only_a_single_word_rules_a_part_out(kind, may_be):
    assert ROPE.may_be_used(inputs(kind=kind)) == may_be


def test_a_shared_input_keeps_a_default_only_if_the_parts_agree():
    load, size = WHOLE[2:]
    assert (load.default, load.when) == (1, {"kind": ("rope", "chain")})
    assert (size.default, size.default_text) == (None, "rope: 2; chain: 4")
    assert shared_input((ROPE, replace(CHAIN, when={})), "load").when == {}


def test_alternatives_declare_each_name_once():
    clauses = {it.name: it.clause for it in TIES.checks}
    assert clauses == {"tie_pull": "rope: A; chain: B", "tie_wear": "A", "tie_rust": "B"}
    assert TIES.limits[0].text == "rope: size < 10; chain: size < 20"


def test_each_design_gets_the_results_of_its_own_alternative():
    both = runs(kind=["rope", "chain"], size=12, load=6)
    results = {name: list(value) for name, value in TIES.results(both).items()}
    assert results["u_tie_pull"] == [0.5, 0.05]
    assert (results["u_tie_wear"], results["u_tie_rust"]) == ([0.5, 0], [0, 0.25])
    assert [(text, list(holds)) for text, holds in TIES.conditions(both)["tie_size"]] == [
        ("needs size < 10", [False, True]),
        ("needs size < 20", [True, True]),
    ]
    assert list(output_of(both, "R", 0.0)) == [12, 0]


def test_an_input_has_a_value_only_where_the_parts_in_use_agree():
    either = runs(kind=["rope", "chain"])
    assert list(agreed_input(either, "size")) == [2, 4]
    together = [replace(run, used=True) for run in runs(size=[None, 3])]
    np.testing.assert_array_equal(agreed_input(together, "size"), [np.nan, 3])
