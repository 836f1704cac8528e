"""The form's text, read as a study."""

import tomllib

import pytest

from dashboards.draft import Draft, Entry
from dashboards.typed import read_number
from optimizer import InputError, load_study
from optimizer.models.registry import get_model
from optimizer.results.store import resolved_study
from optimizer.study.file import shipped_studies
from optimizer.study.resolve import resolve
from tests.dashboards.plank import GRID, PLANK


@pytest.mark.parametrize("name", shipped_studies())
def test_a_shipped_study_comes_out_of_the_form_as_it_went_in(name, tmp_path):
    study = load_study(name)
    reading = Draft.of(get_model(study.model), tomllib.loads(study.to_toml())).read(tmp_path)
    assert reading.mistakes == {}
    ours, theirs = (resolved_study(it) | {"fixed": it.held} for it in (reading.problem, resolve(study)))
    assert ours == theirs


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (Entry("fixed", {"value": "4 m"}), "'4 m' is not a number"),
        (Entry("fixed", {"value": "-1"}), "above 0"),
        (Entry("fixed", {"value": "nan"}), "nan"),
        (Entry("range", {"from": "5", "to": "2", "step": "1"}), "Swap them"),
        (Entry("range", {"from": "2", "to": "5"}), "give a step"),
        (Entry("range", {"from": "2", "to": "5", "step": "1e-9"}), "Take a wider step"),
        (Entry("list", {"values": " ; "}), "one value or more"),
        (Entry("normal", {"mean": "2", "cov": "0.1"}), "does not go with this kind of study"),
    ],
)
def test_each_mistake_stands_under_its_own_input(entry, words, tmp_path):
    draft = Draft.of(PLANK, GRID)
    draft.entries |= {"span": entry, "load": Entry("fixed", {"value": "x"})}
    draft.bounds["mass"] = {"min": "3", "max": "2"}
    reading = draft.read(tmp_path)
    assert reading.problem is None
    assert reading.mistakes.keys() == {"span", "load", "require mass"}
    assert words in reading.mistakes["span"]


def test_a_mistake_of_the_whole_study_is_told_in_the_forms_words(tmp_path):
    draft = Draft.of(PLANK, {"vary": {"span": [1, 2]}, "optimise": {"minimise": "depth"}})
    assert draft.read(tmp_path).mistakes == {
        "job": "the objective depth is an input that does not vary. Give it a range or a list below."
    }


def test_lists_take_decimal_commas_and_any_separator(tmp_path):
    draft = Draft.of(PLANK, GRID)
    draft.entries["span"] = Entry("list", {"values": "1,5; 2.5, 3 4"})
    assert draft.read(tmp_path).keys["vary"]["span"] == [1.5, 2.5, 3, 4]


def test_a_comma_that_may_separate_thousands_is_not_guessed():
    assert read_number("0,125") == 0.125
    with pytest.raises(InputError, match=r"could mean 1\.250 or 1250"):
        read_number("1,250")
