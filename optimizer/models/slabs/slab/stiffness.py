"""Second moments of area of a ribbed composite slab, in steel units. EN 1994-1-1:2004, 9.8.2."""

import numpy as np

from optimizer.models.decks import Deck
from optimizer.models.values import Values


def second_moments(deck: Deck, *, h: Values, n: Values, A_s: Values, e_s: Values) -> tuple[Values, Values]:
    """I_u and I_cr [mm4/m] for the modular ratio `n`. Depths run down from the top.

    The concrete is taken as a web of the ribs' mean width over the whole depth, and wings beside it that
    end at the top of the deck.
    """
    h_c, d_p, d_s = h - deck.h_p, h - deck.e, h - e_s
    b_top = 1000 / n
    b_web = b_top * (deck.b_0 / deck.b_s)

    # Area and first and second moments about the top.
    A_steel = deck.A_p + A_s
    S_steel = deck.A_p * d_p + A_s * d_s
    I_steel = deck.I_p + deck.A_p * d_p**2 + A_s * d_s**2
    A_wings = (b_top - b_web) * h_c
    A, S, I = A_steel + A_wings, S_steel + A_wings * h_c / 2, I_steel + A_wings * h_c**2 / 3

    A_web = b_web * h
    I_u = I + A_web * h**2 / 3 - (S + A_web * h / 2) ** 2 / (A + A_web)
    x_topping, I_topping = _cracked(b=b_top, A=A_steel, S=S_steel, I=I_steel)
    _, I_ribs = _cracked(b=b_web, A=A, S=S, I=I)
    return I_u, np.where(x_topping > h_c, I_ribs, I_topping)


def _cracked(*, b: Values, A: Values, S: Values, I: Values) -> tuple[Values, Values]:
    """Neutral axis and second moment of a rectangle that takes no tension, with parts that always act."""
    x = (np.sqrt(A**2 + 2 * b * S) - A) / b
    return x, I + x * (x * (b * x / 3 + A) - 2 * S)
