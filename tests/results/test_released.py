"""Results that a release wrote must open in every later one. Add to `released/`; never rewrite what is there.

Each archive holds one small result, with the summary and the checksums that its release read from it.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import optimizer
from optimizer.results.result import FORMAT_VERSION

RELEASED = Path(__file__).parent / "released"
KINDS = ["grid", "samples", "optimum", "front", "table", "sobol", "local", "scatter"]


def fingerprints(dataset):
    return {
        name: [
            list(it.dims),
            float(np.nansum(np.abs(it.values.astype(float)).clip(max=1e9)))
            if it.dtype.kind in "biuf"
            else it.values.ravel().tolist(),
        ]
        for name, it in dataset.variables.items()
    }


@pytest.mark.parametrize(
    "archive", sorted(RELEASED.glob("*/*.zip")), ids=lambda it: f"{it.parent.name}-{it.stem}"
)
def test_a_released_result_opens_whole(archive, verbund):
    shutil.unpack_archive(archive, ".")
    expected = json.loads(Path("expected.json").read_text("utf-8"))
    shown = verbund("show", "result.zarr", "--json").json
    assert {key: shown[key] for key in expected["summary"]} == expected["summary"]
    found = fingerprints(optimizer.open_result("result.zarr").dataset)
    for name, (dims, content) in expected["variables"].items():
        assert found[name] == [dims, pytest.approx(content) if isinstance(content, float) else content]
    assert shown["title"] in verbund("show", "result.zarr").out
    assert verbund("export", "result.zarr", "rows.csv").code == 0
    assert verbund("report", "result.zarr", "page.html").code == 0


def test_the_current_format_has_a_result_of_each_kind():
    assert set(KINDS) <= {it.stem for it in (RELEASED / f"format-{FORMAT_VERSION}").glob("*.zip")}
