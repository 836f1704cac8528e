"""A model of your own: the welded cantilever of Ragsdell and Phillips (1976), a classic test of optimisers.

It is in inches and pounds, and in the form whose best known cost is 1.724852.
"""

import numpy as np

from optimizer import Check, Model, Number, Output, utilisation

LOAD, LENGTH, E, G = 6000.0, 14.0, 30e6, 12e6


def welded_beam(p):
    direct = LOAD / (np.sqrt(2) * p.h * p.l)
    radius = np.hypot(p.l, p.h + p.t) / 2
    polar = 2 * np.sqrt(2) * p.h * p.l * (p.l**2 / 12 + (p.h + p.t) ** 2 / 4)
    torsion = LOAD * (LENGTH + p.l / 2) * radius / polar
    shear = np.sqrt(direct**2 + direct * torsion * p.l / radius + torsion**2)
    buckling = 4.013 * E * p.t * p.b**3 / (6 * LENGTH**2) * (1 - p.t / (2 * LENGTH) * np.sqrt(E / (4 * G)))
    return {
        "cost": 1.10471 * p.h**2 * p.l + 0.04811 * p.t * p.b * (LENGTH + p.l),
        "u_weld": utilisation(effect=shear, resistance=13_600),
        "u_bending": utilisation(effect=6 * LOAD * LENGTH / (p.b * p.t**2), resistance=30_000),
        "u_buckling": utilisation(effect=LOAD, resistance=buckling),
        "u_deflection": utilisation(effect=4 * LOAD * LENGTH**3 / (E * p.t**3 * p.b), resistance=0.25),
        "u_weld_size": np.maximum(p.h / p.b, 0.125 / p.h),
    }


model = Model(
    name="welded_beam",
    function=welded_beam,
    inputs=[
        Number("h", "in", "weld thickness", 0.25),
        Number("l", "in", "weld length", 4.0),
        Number("t", "in", "bar depth", 9.0),
        Number("b", "in", "bar width", 0.25),
    ],
    outputs=[Output("cost", "USD", "cost of weld and bar")],
    checks=[
        Check("weld", "shear in the weld"),
        Check("bending", "bending stress"),
        Check("buckling", "lateral buckling"),
        Check("deflection", "tip deflection"),
        Check("weld_size", "weld between 1/8 in and the bar's width"),
    ],
    standing="A textbook problem for optimisers, not a design rule.",
)
