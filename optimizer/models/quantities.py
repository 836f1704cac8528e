"""Masses, embodied carbon (modules A1-A3) and material cost per square metre of floor."""

from collections.abc import Mapping

import numpy as np

from optimizer.models.inputs import Input, Number
from optimizer.models.model import Inputs
from optimizer.models.outputs import Output
from optimizer.models.values import Values, or_else

CARBON, PRICES = "Carbon factors", "Prices"
RHO_CONCRETE = 2400.0
"""kg/m3"""
KG_PER_BAR_AREA = 7.85e-3
"""Mass [kg/m2] of 1 mm2/m of steel."""

_ISTRUCTE = "IStructE 2025, UK values"
_ROOF = "Schnell, Kohlmeyer and Wolbring 2014, Table 19"


def _carbon(material: str, meaning: str, default: float | None, source: str) -> Number:
    return Number(
        f"ec_{material}",
        "kgCO2e/kg",
        f"carbon of {meaning}",
        default,
        derived="from f_ck" if default is None else "",
        sign="nonnegative",
        source=source,
        group=CARBON,
    )


def _price(material: str, unit: str, meaning: str, default: float | None, source: str = "assumed") -> Number:
    return Number(
        f"price_{material}",
        unit,
        f"price of {meaning}",
        default,
        derived="25 + 2.5 f_ck" if default is None else "",
        sign="nonnegative",
        source=source,
        group=PRICES,
    )


FACTORS = {
    item.name: item
    for item in (
        _carbon("section", "rolled sections", 1.64, _ISTRUCTE),
        _carbon("plate", "plate", 2.47, _ISTRUCTE),
        _carbon("deck", "galvanised sheet", 2.83, _ISTRUCTE),
        _carbon("rebar", "bars and mesh", 0.72, _ISTRUCTE),
        _carbon("fibre", "steel fibres (unconfirmed)", 2.16, "ICE v4, wire rod; drawing is left out"),
        _carbon("concrete", "concrete", None, f"{_ISTRUCTE}, 25 % slag"),
        _price("section", "EUR/kg", "rolled sections", 1.49, _ROOF),
        _price("plate", "EUR/kg", "plate", 1.80),
        _price("deck", "EUR/kg", "sheet", 2.00),
        _price("rebar", "EUR/kg", "bars and mesh", 1.00),
        _price("fibre", "EUR/kg", "steel fibres", 1.50),
        _price("concrete", "EUR/m3", "concrete", None),
        _price("stud", "EUR each", "a welded stud", 2.00),
        _price("cut", "EUR/m", "cutting teeth", 30.0, _ROOF),
    )
}
QUANTITIES = {
    item.name: item.but(quantity=True)
    for item in (
        Output("m_steel", "kg/m2", "steel"),
        Output("m_section", "kg/m2", "steel in sections"),
        Output("m_connector", "kg/m2", "steel in connectors"),
        Output("m_deck", "kg/m2", "steel in the sheet"),
        Output("m_mesh", "kg/m2", "steel in mesh"),
        Output("m_rebar", "kg/m2", "steel in loose bars"),
        Output("m_fibre", "kg/m2", "steel in fibres"),
        Output("V_concrete", "m3/m2", "concrete volume"),
        Output("co2", "kgCO2e/m2", "embodied carbon", factors=CARBON, help="Modules A1-A3."),
        Output("cost", "EUR/m2", "material cost", factors=PRICES, help="2014 prices: for ranking only."),
    )
}
_MATERIAL = {"m_deck": "deck", "m_mesh": "rebar", "m_rebar": "rebar", "m_fibre": "fibre"}


def factor_inputs(*names: str) -> list[Input]:
    return [FACTORS[name] for name in names]


def quantity_outputs(*names: str) -> list[Output]:
    return [QUANTITIES[name] for name in names]


def concrete_carbon(*, f_ck: Values) -> Values:
    """kgCO2e per kg of concrete. IStructE 2025 (UK, 25 % slag) up to C40; its last slope beyond."""
    grades, carbon = (20.0, 25.0, 32.0, 40.0), (0.088, 0.094, 0.113, 0.130)
    slope = (carbon[-1] - carbon[-2]) / (grades[-1] - grades[-2])
    result: Values = np.interp(f_ck, grades, carbon) + slope * np.maximum(f_ck - grades[-1], 0)
    return result


def totals(
    p: Inputs, amounts: Mapping[str, Values], *, co2_steelwork: Values = 0.0, cost_steelwork: Values = 0.0
) -> dict[str, Values]:
    """`co2` and `cost`, and the factors used for the concrete.

    `amounts` holds `V_concrete` and whichever masses of sheet, mesh, bars and fibres the model has.
    Sections and connectors are priced by the piece or by their kind, so they come as finished sums.
    """
    ec_concrete = or_else(p.ec_concrete, concrete_carbon(f_ck=p.f_ck))
    price_concrete = or_else(p.price_concrete, 25 + 2.5 * p.f_ck)
    co2 = co2_steelwork + RHO_CONCRETE * ec_concrete * amounts["V_concrete"]
    cost = cost_steelwork + price_concrete * amounts["V_concrete"]
    for mass, material in _MATERIAL.items():
        if mass in amounts:
            co2 = co2 + amounts[mass] * getattr(p, f"ec_{material}")
            cost = cost + amounts[mass] * getattr(p, f"price_{material}")
    return {"co2": co2, "cost": cost, "ec_concrete": ec_concrete, "price_concrete": price_concrete}
