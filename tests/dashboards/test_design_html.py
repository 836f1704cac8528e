import pytest

from dashboards import design_html, theme
from optimizer.models.design import design_at
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Model
from optimizer.models.outputs import Advisory, Check, Limit, Output
from optimizer.models.registry import get_model, model_names
from tests.dashboards.pages import MARKUP, tree, words

TIE = Model(
    name="tie",
    function=lambda p: {
        "m": p.A,
        "u_pull": p.N / p.A,
        "u_idle": 0.0,
        "warn_old": True,
        "limits": {"size": p.A < 50},
    },
    inputs=[
        Number("N", "kN", "force", 5.0),
        Number("A", "mm2", MARKUP, 10.0, group=MARKUP),
        Word("w", "", "word", MARKUP, choices=(MARKUP,)),
    ],
    outputs=[Output("m", MARKUP, "mass", quantity=True)],
    checks=[Check("pull", f"tension {MARKUP}", MARKUP), Check("idle", "nothing")],
    limits=[Limit("size", f"A < 50 {MARKUP}")],
    advisories=[Advisory("old", MARKUP)],
    standing=MARKUP,
)


def shown(part, model=TIE, **values):
    return part(model, design_at(model(**values)))


@pytest.mark.parametrize(
    ("values", "headline", "says"),
    [
        ({}, "Passes", "utilisation of 0.500. It carries 1 warning."),
        ({"N": 10.001}, "Fails", "at 1.001"),
        ({"A": 60}, "Fails", "outside the model's range"),
        ({"A": -1}, "No result", "does not pass"),
    ],
)
def test_the_verdict(values, headline, says):
    verdict = tree(shown(design_html.verdict, **values))[0]
    assert words(verdict.find("strong")) == headline
    assert says in words(verdict)
    assert ("vb-good" in verdict.get("class")) == (headline == "Passes")


def test_a_pass_without_partial_factors_is_not_green():
    verdict = shown(design_html.verdict, get_model("stud"), level="mean")
    assert words(verdict).startswith("Passes, but not at design level")
    assert "vb-good" not in verdict


def test_a_bar_is_in_proportion_and_has_the_colour_of_its_check():
    checks = shown(design_html.checks, N=10)
    assert f"width:80.0%;background:{theme.check_colours(TIE)['pull']}" in checks
    assert "left: 80%" in design_html.CSS
    assert "Do not apply: nothing." in words(checks)
    assert "fails" not in words(checks)
    assert "width:100.0%" in shown(design_html.checks, N=1e9)
    assert "fails" in words(shown(design_html.checks, N=1e9))


@pytest.mark.parametrize("values", [{}, {"A": 60, "N": 100}])
def test_a_users_words_stay_text(values):
    parts = ("verdict", "lead", "limits", "checks", "warnings", "quantities", "factors", "standing", "inputs")
    page = tree("".join(shown(getattr(design_html, it), **values) for it in parts))
    assert page.find(".//img") is None
    assert words(page).count(MARKUP) >= 7


def test_an_input_is_not_rounded():
    assert "5.123456789" in words(shown(design_html.inputs, N=5.123456789))


def test_a_factor_that_the_user_gave_does_not_keep_our_source():
    rows = tree(shown(design_html.factors, get_model("slab"), ec_deck=1.0)).iter("tr")
    texts = {row.find(".//code").text: words(row) for row in rows}
    assert "IStructE" in texts["ec_rebar"]
    assert "IStructE" not in texts["ec_deck"]


@pytest.mark.parametrize("name", model_names())
def test_every_loaded_check_has_its_clause(name):
    model = get_model(name)
    design = design_at(model())
    text = words(design_html.checks(model, design))
    assert all(it.clause in text for it in model.checks if design["outputs"][f"u_{it.name}"])
    assert words(design_html.standing(model, design))
