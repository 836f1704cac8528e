"""`verbund calibrate`, as a user runs it."""

import csv
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from optimizer.cli.main import main
from optimizer.evidence.calibration.table import EXAMPLES
from optimizer.models.slabs.slab import MODEL as SLAB
from optimizer.tables import read_files

SVG = "{http://www.w3.org/2000/svg}"
LIKE = ("--like", "cofraplus_60_075")


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Runs the command in an empty folder, and returns its output: a document with --json, or the error."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["verbund", "calibrate", *arguments])
        with pytest.raises(SystemExit) as end:
            main()
        out, err = capsys.readouterr()
        assert (end.value.code or 0) == code, err
        return err if code == 2 else json.loads(out) if "--json" in arguments else out

    return run


def edited(changes=(), *, drop=(), keep=slice(None)):
    """The example with some cells changed, by row and column, and some columns or rows gone."""
    with EXAMPLES["bode-storck"].open(encoding="utf-8") as file:
        rows = [{name.split()[0]: cell for name, cell in row.items()} for row in csv.DictReader(file)]
    for (row, name), cell in dict(changes).items():
        rows[row][name] = cell
    names = [name for name in dict.fromkeys(name for row in rows for name in row) if name not in drop]
    with Path("tests.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, names, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows[keep])
    return "tests.csv"


def own_slab(file):
    return SLAB.with_tables(read_files(SLAB, {"decks": Path(file)}))


@pytest.mark.parametrize(
    ("arguments", "line", "m", "k", "gamma_M"),
    [
        (["rules=report"], "regression", 100.6, 0.00638, 1.5),
        (["rules=report"], "minimum", 111.6, 0.00392, 1.5),
        (["rules=report", "--residual"], "regression", 59.5, 0.00506, 1.25),
        ([], "regression", 59.9, 0.0390, 1.25),
    ],
)
def test_the_example_by_each_rule(run, arguments, line, m, k, gamma_M):
    found = run("bode-storck", *arguments, "--json")
    assert (found[line]["m"], found[line]["k"], found["gamma_M"]) == pytest.approx(
        (m, k, gamma_M), rel=1.5e-3
    )


def test_the_example_comes_close_to_the_printed_bond_and_anchorage(run):
    found = run("bode-storck", "rules=report", "--json")
    assert found["bond"]["lognormal"]["tau_u_mean"] == pytest.approx(45.28, rel=0.01)
    P_anchor = [it["P_anchor"] for it in found["tests"] if it["anchored"]]
    assert P_anchor == pytest.approx([34.6, 26.0], abs=0.012 * 322 / 3)  # eta meets the charts within 0.012
    assert len(found["without"]) == 8


def test_the_pooled_example_mends_the_misprints(run):
    line = run("bode-storck-pooled", "rules=report", "--json")["regression"]
    assert (line["m"], line["delta_k"]) == pytest.approx((111.33, 0.7592), rel=5e-3)


def test_the_summary_says_what_is_missing_and_how_far_to_trust_it(run):
    text = " ".join(run("bode-storck").split())
    for part in (
        "three tests, but 16L has 2",
        "FAILS six_tests",
        "only for ductile decks",
        "from memory",
        "██",
    ):
        assert part in text


def test_the_template_is_the_example(run):
    run("--template", "mine.csv")
    assert run("mine.csv", "--json")["tests"] == run("bode-storck", "--json")["tests"]


def test_no_other_decks_value_stands_in_for_a_missing_one(run):
    whole = run("bode-storck", "--json")
    found = run(edited(drop=("M_sheet", "h_p")), "--json")
    assert found["regression"] == whole["regression"]
    assert found["bond"]["lognormal"]["reason"] == "the table lacks h_p, M_sheet"
    assert {it[name] for it in found["tests"] for name in ("eta", "tau_u", "P_pl", "P_anchor")} == {None}
    assert run("tests.csv", "M_sheet=6,25", "h_p=59", "--json")["bond"] == whole["bond"]


def test_one_brittle_test_without_a_residual_load_withholds_the_bond_strength(run):
    found = run(edited({(2, "P_R"): ""}), "--json")
    assert found["bond"]["normal"]["tau_u_Rd"] is None
    assert "(16LA)" in found["bond"]["normal"]["reason"]
    assert found["tests"][-1]["P_anchor"] is None
    assert "residual" in run("tests.csv", "--residual", "--json")["tests"][2]["left_out"]


def test_a_test_out_of_range_is_left_out_and_named(run):
    found = run(edited({(0, "L_s"): 0.3, (1, "L_s"): 1100, (2, "use"): "no", (2, "P"): ""}), "--json")
    assert [bool(it["left_out"]) for it in found["tests"][:4]] == [True, True, True, False]
    assert not found["programme"]["long_enough"]["passes"]
    assert "left out: needs a shear span of 3 h" in " ".join(run("tests.csv", "--plot", "a.svg").split())
    assert found["regression"] == run(edited(keep=slice(3, None)), "--json")["regression"]


def test_like_tests_are_grouped_if_the_table_names_no_group(run):
    found = run(edited(drop=("group",)), "rules=report", "--json")
    assert len(found["minimum"]["points"]) == 4


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({(4, "L_s"): 1.1, (5, "L_s"): 1.1}, "vary the shear span"), ({(4, "P"): 9, (5, "P"): 9}, "falls")],
)
def test_a_line_that_is_no_basis_for_design_is_withheld(run, changes, reason):
    line = run(edited(changes), "--json")["regression"]
    assert line["m"] is None
    assert reason in line["reason"]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({(0, "P"): 60}, "failed in bending"),
        ({(0, "P_R"): 16}, "exceeds the peak"),
        ({(0, "A_sheet"): 1200}, "one sheet"),
        ({(4, "P"): 80, (5, "P"): 80}, "negative intercept"),
        ({(0, "P"): 5}, "below the characteristic line"),
        ({(0, "e_p"): ""}, "lacks e_p"),
    ],
)
def test_warnings(run, changes, warning):
    assert warning in str(run(edited(changes), "--json")["warnings"])
    assert warning not in str(run("bode-storck", "--json")["warnings"])


@pytest.mark.parametrize("keep", [slice(1), slice(8, None)])
def test_too_few_tests_fail_and_write_no_deck(run, keep):
    assert "none: it needs four tests" in run(
        edited(keep=keep), "--write-deck", "a.csv", "--plot", "a.svg", code=3
    )
    assert not Path("a.csv").exists()


@pytest.mark.parametrize("rules", ["en1994", "report"])
def test_the_deck_row_gives_slab_the_design_line_of_the_tests(run, rules):
    found = run("bode-storck", f"rules={rules}", "--write-deck", "mine.csv", *LIKE, "--json")
    slab = own_slab("mine.csv")(deck="mine", method=found["mk_form"], L=3.0, h=160, f_ck=[36, 30])
    line, A_p = found["regression"], np.mean([910_000 / it["inputs"]["b"] for it in found["tests"][:8]])
    k = line["k"] * (6 if rules == "report" else 1)
    V_l_Rd = 124 * (line["m"] * A_p / 750_000 + k) / found["gamma_M"]
    assert np.ravel(slab["V_l_Rd"])[0] == pytest.approx(V_l_Rd, rel=1e-5)
    assert slab.value("tau_u_Rd") == pytest.approx(found["bond"]["lognormal"]["tau_u_Rd"], rel=1e-5)
    assert list(slab["out_of_range"].text()) == ["", "test_concrete"]
    assert found["deck"]["methods"] == [found["mk_form"], "partial"]


def test_a_deck_row_names_its_gaps_and_takes_typed_values(run):
    assert "it needs t_p, b_0, b_s, I_p, M_pa, f_yp" in run("bode-storck", "--write-deck", "a.csv")
    typed = ("t_p=0.71", "b_0=80", "b_s=200", "I_p=450000", "f_yp=320")
    deck = run("bode-storck", *typed, "--write-deck", "b.csv", "--id", "own", "--json")["deck"]
    assert deck["lacks"] == []
    assert own_slab("b.csv")(deck="own").value("M_pa") == pytest.approx(6.25 / 0.985 * 320 / 354, rel=1e-4)


def test_a_deck_row_borrows_no_bond_values(run):
    run(edited(drop=("P_R",)), "--write-deck", "mine.csv", "--like", "hody")
    slab = own_slab("mine.csv")(deck="mine")
    assert slab["out_of_range"].text() == "deck_data"
    assert slab.value("mu") == 0


def test_a_calibrated_decks_caveats_come_with_every_answer(run, verbund):
    run("bode-storck", "--write-deck", "mine.csv", *LIKE)
    own, other = (
        " ".join(verbund("check", "slab", "--decks", "mine.csv", f"deck={it}", "--json").json["standing"])
        for it in ("mine", "hody")
    )
    assert "only for ductile decks" in own
    assert "hold for spans of" in own
    assert "mine" not in other


def test_a_residual_load_counts_whatever_the_behaviour_is_called(run):
    brittle, ductile = (
        run("bode-storck", f"behaviour={it}", "--residual", "--json") for it in ("brittle", "ductile")
    )
    assert (ductile["regression"], ductile["bond"]) == (brittle["regression"], brittle["bond"])


def test_a_test_that_is_left_out_does_not_complete_the_programme(run):
    at_160 = {(row, "h"): "160" for row in range(8)}
    assert run(edited(at_160), "--residual", "--json")["programme"]["six_tests"]["passes"]
    without = at_160 | {(row, "P_R"): "" for row in range(3)}
    assert not run(edited(without), "--residual", "--json")["programme"]["six_tests"]["passes"]


def test_a_pair_marked_no_is_left_out(run):
    Path("pairs.csv").write_text("r_e,r_t,use\n110,100,\n220,200,yes\n330,300,\n900,100,no\n,100,no\n")
    assert run("pairs.csv", "--json")["model_factors"]["b"] == pytest.approx(1.1)


def test_no_file_is_replaced_unasked(run):
    Path("mine.csv").write_text("mine")
    assert "--overwrite" in run("bode-storck", "--plot", "a.svg", "--write-deck", "mine.csv", code=2)
    assert "--overwrite" in run("--template", "mine.csv", code=2)
    assert [(it.name, it.read_text()) for it in Path().iterdir()] == [("mine.csv", "mine")]
    run("bode-storck", "--write-deck", "mine.csv", "--overwrite")
    assert [it.read_text()[:3] for it in Path().iterdir()] == ["id,"]
    assert "this command reads" in run(edited(), "--write-deck", "./tests.csv", "--overwrite", code=2)


def test_the_plot_is_to_scale_and_keeps_text_as_text(run):
    found = run(edited({(0, "id"): "<b>&\x01"}), "--plot", "a.svg", "--json")
    drawing = ElementTree.parse("a.svg").getroot()
    places = {it[0].text.partition(": ")[0]: it.attrib for it in drawing.iter(f"{SVG}circle")}
    assert len(places) == 10
    for axis in "xy":
        values = [it[axis] for it in found["tests"]]
        drawn = [float(places[it["id"].replace("\x01", " ")][f"c{axis}"]) for it in found["tests"]]
        assert np.corrcoef(values, drawn)[0, 1] == pytest.approx(1 if axis == "x" else -1, abs=1e-5)
    run("tests.csv", "--plot", "a.html")
    page = Path("a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;&amp;" in page
    assert "from memory" in page
    assert "<b>" not in page


def test_any_resistance_model_can_be_calibrated(run):
    Path("pairs.csv").write_text("r_e,r_t\n110,100\n220,200\n330,300\n440,400\n")
    Q = np.sqrt(np.log(1.01))
    factors = run("pairs.csv", "--v-rt", "0.1", "--json")["model_factors"]
    assert factors["f_k"] == pytest.approx(1.1 * np.exp(-1.64 * Q - Q**2 / 2))
    assert "1.1000" in run("pairs.csv")
    assert "not slab tests" in run("pairs.csv", "--plot", "a.svg", code=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--template"),
        (["bode-stork"], "Did you mean 'bode-storck'?"),
        (["bode-storck", "rule=report"], "Did you mean 'rules'?"),
        (["bode-storck", "other.csv"], "not NAME=VALUE"),
        (["bode-storck", "g=-1"], "g must be"),
        (["bode-storck", "--v-rt", "5"], "0.05"),
        (["bode-storck", "b_s=200"], "--write-deck"),
        (["bode-storck", "--write-deck", "a.csv", "A_p=600"], "thinner sheet"),
        (["bode-storck", "--write-deck", "a.csv", "f_yp=235"], "below 0.8"),
        (["bode-storck", "--plot", "a.png"], ".svg or .html"),
        (["bode-storck", "--plot", "none/a.svg"], "no folder"),
        (["bode-storck", "--write-deck", "hody.csv"], "is taken"),
        (["bode-storck", "--write-deck", "a.csv", "--id", "=1+1"], "cannot name a deck"),
        (["bode-storck", "--write-deck", "a.csv", *LIKE, "b_s=50"], "no sheet can"),
        (
            ["bode-storck", "--write-deck", "a.csv", "--line", "minimum", "--bond", "minimum"],
            "nothing to put",
        ),
    ],
)
def test_a_wrong_request_is_explained(run, arguments, message):
    assert message in run(*arguments, code=2)
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"drop": ("g",)}, "lacks g (self-weight of the specimen)"),
        ({"changes": {(1, "h"): ""}}, "row 3, column h): every test needs its h"),
        ({"changes": {(1, "P_R"): -3}}, "row 3, column P_R): P_R must be"),
        ({"changes": {(1, "id"): "11A"}}, "occurs twice"),
        ({"changes": {(1, "rules"): "report"}}, "mix two kinds"),
        ({"changes": {(1, "behaviour"): "britle"}}, "Did you mean 'brittle'?"),
    ],
)
def test_a_wrong_table_is_explained(run, edit, message):
    assert message in run(edited(**edit), code=2)
