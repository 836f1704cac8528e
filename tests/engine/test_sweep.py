"""A sweep stores what the model gives, in a form that plain xarray reads."""

import json

import numpy as np
import pytest
import xarray as xr

import optimizer
from optimizer.engine import layout
from optimizer.results.fields import words_of_codes
from tests.engine.toys import between

VARY = {
    "deck": ["hody", "shr51"],
    "L": between(2.7, 4.2, step=0.3),
    "h": [140, 180, 220],
    "dosage": [40, 55, 60],
}


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(layout, "DESIGNS_PER_CHUNK", 30)
    monkeypatch.setattr(layout, "DESIGNS_PER_CALL", 12)
    monkeypatch.setattr(layout, "SAMPLES_PER_CHUNK", 48)


def assert_same(stored, direct):
    for name, variable in stored.data_vars.items():
        if name in direct.data_vars:
            expected = direct[name]
            values = variable.broadcast_like(expected).transpose(*expected.dims).values
            if "flag_values" in variable.attrs:
                np.testing.assert_array_equal(words_of_codes(values, variable.attrs), expected)
            else:
                np.testing.assert_allclose(
                    values.astype(float), expected.astype(float), rtol=1e-6, err_msg=name
                )


@pytest.mark.filterwarnings("error")
def test_plain_xarray_reads_a_grid_that_equals_direct_calls(answer):
    result = answer("fibre_slab", fixed={"q_k": 3}, vary=VARY, sweep={"keep": ["M_Rd_hog"]})
    stored = xr.open_zarr(result.path)
    direct = optimizer.check("fibre_slab", q_k=3, **{name: stored[name].values.tolist() for name in VARY})
    assert_same(stored, direct)
    assert stored.L.values.tolist() == [2.7, 3.0, 3.3, 3.6, 3.9, 4.2]
    assert stored.sel(h=180, deck="shr51", L=3.3, dosage=60).feasible
    assert (stored.m_deck.dims, stored.u_fibre_class.dims) == (("deck",), ("dosage",))
    assert stored.M_Rd_hog.attrs == {"units": "kNm/m", "long_name": "hogging resistance"}
    assert (stored.attrs["format_version"], json.loads(stored.attrs["inputs"])["g_k"]) == (1, 1.5)
    summary = result.summary
    assert (summary["evaluated"], summary["feasible"]) == (108, int(direct.feasible.sum()))
    assert summary["governing"]["crack"] == int(((direct.governing == "crack") & ~direct.feasible).sum())
    assert summary["warnings"]["warn_estimate"] == int((direct.warn_estimate & direct.feasible).sum())


def test_designs_with_no_result_are_blank_in_every_output(answer):
    vary = {"h": [40, 180], "dosage": [30, 60], "deck": ["shr51", "comflor_46_090"]}
    result = answer("fibre_slab", vary=vary, sweep={})
    assert_same(result.dataset, optimizer.check("fibre_slab", **vary))
    assert result.summary["out_of_range"] == {"deck_data": 4, "geometry": 2}
    assert "comflor_46_090 lacks tau_u_Rd" in result.notices[0]


def test_feasible_includes_the_requirements(answer):
    require = {
        "m_steel": {"max": 22},
        "warn_estimate": False,
        "governing": ["ductility", "hogging", "sheet_prop"],
    }
    stored = answer("fibre_slab", vary=VARY, require=require, sweep={}).dataset
    direct = optimizer.check("fibre_slab", **{name: stored[name].values.tolist() for name in VARY})
    wanted = (direct.m_steel <= 22) & ~direct.warn_estimate & direct.governing.isin(require["governing"])
    assert 0 < (direct.feasible & wanted).sum() < direct.feasible.sum()
    np.testing.assert_array_equal(stored.feasible, direct.feasible & wanted)


def test_samples_lie_along_design_and_do_not_depend_on_chunks_or_line_order(answer, monkeypatch):
    vary = {"deck": ["shr51", "hody"], "h": between(120, 250)}
    stored = answer("fibre_slab", vary=vary, sweep={"samples": 128}).dataset.load()
    assert_same(
        stored,
        optimizer.check(
            "fibre_slab", **{it: xr.DataArray(stored[it].values.tolist(), dims="design") for it in vary}
        ),
    )
    assert np.histogram(stored.h, 8, (120, 250))[0].tolist() == [16] * 8
    monkeypatch.setattr(layout, "SAMPLES_PER_CHUNK", 1000)
    again = answer(
        "fibre_slab", "other.zarr", vary=dict(reversed(vary.items())), sweep={"samples": 128}
    ).dataset
    xr.testing.assert_equal(again, stored)


def test_too_many_designs_are_refused_before_anything_is_written(answer, tmp_path):
    with pytest.raises(optimizer.InputError, match=r"limit is 2,000,000,000.*samples"):
        answer("fibre_slab", vary={it: between(1, 2, count=2000) for it in ("L", "h", "q_k")}, sweep={})
    assert not list(tmp_path.iterdir())


def test_a_result_larger_than_the_free_disk_is_refused(answer, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda path: type("Usage", (), {"free": 1000}))
    with pytest.raises(optimizer.InputError, match=r"1 kB of disk space.*samples"):
        answer("fibre_slab", vary=VARY, sweep={})
