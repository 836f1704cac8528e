from optimizer.models.registry import get_model, model_names


def test_every_model_appears_with_or_without_tests(verbund):
    ran = verbund("validate")
    assert ran.code == 0
    assert all(f"In brief: {name}," in ran.out for name in model_names())
    assert "No published test here checks this model" in ran.words.partition("In brief: slab,")[2][:100]
    assert [it["model"] for it in verbund("validate", "--json").json["models"]] == model_names()


def test_the_stud_rules_stand_side_by_side(verbund):
    ran = verbund("validate", "stud")
    table = ran.out.partition("Transverse ribs up to 85 mm high")[2].splitlines()[3:15]
    assert [line.split()[0] for line in table] == list(get_model("stud").input["method"].choices)
    assert table[0].split()[1:7] == ["50", "0.86", "0.12", "0.61", "13", "1"]
    assert "█|" in table[0]
    assert "UNCONSERVATIVE" in table[0]
    assert "Kuhlmann & Raichle 2006" in ran.words


def test_a_model_that_was_fitted_to_its_tests_says_so(verbund):
    assert "k_eff = 0.7 was fitted to these tests" in verbund("validate", "fibre_slab").words


def test_a_misspelt_model_gets_a_suggestion(verbund):
    ran = verbund("validate", "studs")
    assert (ran.code, ran.out) == (2, "")
    assert "Did you mean 'stud'" in ran.err
