import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.tables import parse_number
from optimizer.tables.units import power_between


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("7,5", 7.5),
        (" 7.5 ", 7.5),
        (",5", 0.5),
        ("\N{MINUS SIGN}0,125", -0.125),
        ("1.250", 1.25),
        ("1,2500", 1.25),
        ("1,5E+03", 1500),
        ("1.250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("1.250.000", 1_250_000),
        ("1\N{NO-BREAK SPACE}250", 1250),
        ("1'250.5", 1250.5),
        ("30 %", 0.3),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,250", "ambiguous.*Write 1,25 or 1250"),
        ("3,125", "Write 3,1250 or 3125"),
        ("1e999", "too large"),
        ("4 m", "pure number"),
        *((text, "date") for text in ("04. Mai", "Jan 50", "1-May", "01.05.2024", "2024-05-01", "4:30")),
        *((text, "not a number") for text in ("", "-", "nan", "inf", "1_000", "4 5", "1,2,3", "1/2", "3-")),
    ],
)
def test_what_is_not_plainly_one_number_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(text)


def test_any_float_comes_back_exactly():
    rng = np.random.default_rng(0)
    for value in (rng.normal(size=300) * 10.0 ** rng.integers(-12, 12, 300)).tolist():
        assert parse_number(repr(value)) == parse_number(repr(value).replace(".", ",")) == value


def test_a_unit_moves_the_decimal_point_exactly():
    assert 1.001 * 1000 != 1001
    assert parse_number("1.001 m", "mm") == 1001


@pytest.mark.parametrize(
    ("given", "wanted", "power"),
    [
        ("kN/m²", "kN/m2", 0),
        ("KN/qm", "kN/m2", 0),
        ("kN·m⁻²", "kN/m2", 0),
        ("kPa", "kN/m2", 0),
        ("N/mm^2", "MPa", 0),
        ("MN/m2", "MPa", 0),
        ("-", "", 0),
        ("°", "deg", 0),
        ("€/m³", "EUR/m3", 0),
        ("kg CO₂e/kg", "kgCO2e/kg", 0),
        ("kN/cm2", "MPa", 1),
        ("GPa", "MPa", 3),
        ("cm2/m", "mm2/m", 2),
        ("cm4/m", "mm4/m", 4),
        ("kNcm/m", "kNm/m", -2),
        ("EUR/t", "EUR/kg", -3),
        ("kN", "kNm/m", None),
        ("mm2", "mm2/m", None),
        ("kg/m2", "kN/m2", None),
        ("in", "mm", None),
        ("-", "mm", None),
    ],
)
def test_power_of_ten_between_units(given, wanted, power):
    assert power_between(given, wanted) == power
