import pytest
import xarray as xr

import optimizer


def test_each_list_is_a_dimension_and_words_are_words():
    result = optimizer.check("fibre_slab", L=4.0, dosage=[40, 50, 60], deck=["shr51", "hody"])
    assert dict(result.sizes) == {"dosage": 3, "deck": 2}
    assert result.feasible.sel(deck="shr51").values.tolist() == [False, False, True]
    assert result.governing.sel(dosage=60, deck="shr51") == "hogging"
    assert result.m_steel.units == "kg/m2"
    assert "no fire check" in result.attrs["standing"]


def test_data_arrays_pair_values_up():
    L, h = (xr.DataArray(values, dims="case") for values in ([3.0, 4.0], [140, 180]))
    result = optimizer.check("fibre_slab", L=L, h=h)
    assert result.u_max.dims == ("case",)
    assert result.u_max[1] == pytest.approx(0.959, abs=5e-4)


def test_a_fibre_table_is_given_as_rows():
    table = [(20, 1.0, 0.8), (40, 1.8, 1.6)]
    result = optimizer.check("fibre_slab", fibre_law="table", fibre_table=table, dosage=[30, 50])
    assert result.f_II[0] == pytest.approx(1.2)
    assert result.out_of_range[1] == "fibre_table"


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"dosge": 40}, "Did you mean 'dosage'"),
        ({"deck": ["hodi"]}, "Did you mean 'hody'"),
        ({"L": "long"}, "must be a number in m"),
        ({"L": True}, "must be a number"),
        ({"m_steel": 3}, "is an output"),
        ({name: range(300) for name in ("L", "h", "q_k")}, "pair the values up"),
    ],
)
def test_a_wrong_request_says_what_is_right(inputs, message):
    with pytest.raises(optimizer.InputError, match=message):
        optimizer.check("fibre_slab", **inputs)
