"""Sensitivity and scatter as the terminal shows them."""

import re
from pathlib import Path

import pytest

from optimizer.results.sampling_wording import percent

MANUAL = Path(__file__).parents[2] / "docs" / "sensitivity.md"


def run(verbund, text):
    Path("study.toml").write_text(text)
    ran = verbund("run", "study.toml")
    assert ran.code == 0, ran.err
    return ran


@pytest.mark.parametrize(
    ("example", "said"),
    [
        (0, r"first order total L 0\.\d+ \( 0\.\d+ to 0\.\d+\) 0\.\d+ \( 0\.\d+ to 0\.\d+\) █+"),
        (1, r"h 180 mm 200 0\.\d+ ·*█+\|█+·* 1\.\d+ 160 .* 160 to 179\.\d mm FAILS \(hogging\)"),
        (2, r"% of the designs fail: .* not of collapse.* █+·* bending over the support"),
    ],
    ids=["sobol", "local", "scatter"],
)
def test_the_examples_of_the_manual_run_and_show_bars(verbund, example, said):
    ran = run(verbund, re.findall(r"```toml\n(.*?)```", MANUAL.read_text("utf-8"), re.S)[example])
    assert re.search(said, ran.words)
    assert verbund("show", "study.zarr").out == ran.out
    assert {"result", "evaluated", "feasible"} <= verbund("show", "study.zarr", "--json").json.keys()


@pytest.mark.parametrize(
    ("job", "said"),
    [
        ('[sensitivity]\nof = ["u_max", "feasible"]\nsamples = 16', "u_max is NaN in 48 of 48 designs"),
        ('[sensitivity]\nof = ["u_max", "feasible"]\nmethod = "local"', "no finite value"),
        ("[scatter]\nsamples = 16", "100.0 % of the designs fail"),
    ],
    ids=["sobol", "local", "scatter"],
)
def test_a_study_with_no_result_anywhere_is_explained_and_is_no_error(verbund, job, said):
    ran = run(verbund, f'model = "fibre_slab"\n[vary]\nh = [20, 30]\n{job}')
    assert said in ran.words
    assert "geometry" in ran.words
    assert verbund("show", "study.zarr", "--json").json["feasible"] <= 1  # the centre, if there is one


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0 %"), (1e-6, "0.0001 %"), (0.256, "25.6 %"), (0.99999, ">99.9 %"), (1, "100.0 %")],
)
def test_a_share_is_never_rounded_to_none_or_all(share, text):
    assert percent(share) == text
