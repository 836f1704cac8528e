"""The parts in turn, each given what the ones before it found."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optimizer.models.beams.beam.annex import national_parameters
from optimizer.models.beams.sections import top_flange_width
from optimizer.models.compose import Run, agreed_input, output_of
from optimizer.models.connectors import headed
from optimizer.models.connectors.stud.declaration import CODE_METHODS
from optimizer.models.decks import Deck, read_deck
from optimizer.models.floor.declaration import FROM_BEAM, FROM_FIBRES
from optimizer.models.floor.inputs import INPUTS, handed_to, methods_of
from optimizer.models.floor.parts import BEAM, FIBRE, MESH, SLABS, STUD
from optimizer.models.inputs import Number
from optimizer.models.model import Inputs
from optimizer.models.quantities import KG_PER_BAR_AREA, totals
from optimizer.models.values import Choice, Flags, Values, above, at_most, given, only_if, or_else, where

TO_MESH, TO_FIBRE, TO_BEAM, TO_STUD = map(handed_to, (MESH, FIBRE, BEAM, STUD))
DERIVED = [item.name for item in INPUTS if isinstance(item, Number) and item.default is None]
STEELWORK_ONLY = {
    f"{factor}_{material}": np.float64(0)
    for factor in ("ec", "price")
    for material in ("deck", "rebar", "concrete")
}
"""With these factors the beam's totals are those of its section and studs, so nothing counts twice."""
EDGE_DISTANCE = 20.0
"""mm, from a stud to the edge of the flange."""


def floor(p: Inputs) -> dict[str, Any]:
    deck = read_deck(p)
    e_sc = headed.spacing_in_ribs(e_L=p.e_L, b_s=deck.b_s)
    b_flange = top_flange_width(p)
    stud, P = _stud(p, deck, e_sc=e_sc)
    slabs = _slabs(p, P=P, b_flange=b_flange)
    A_0 = where(MESH.used(p), agreed_input(slabs, "A_mesh"), 0.0)  # a fibre slab's strips are too short
    beam = _beam(p, slabs, P=P, A_sf=A_0 + or_else(p.A_sf_add, 0.0))
    A_add = or_else(p.A_sf_add, np.maximum(beam.evaluation.raw["A_sf_req"] - A_0, 0))

    out: dict[str, Any] = {name: agreed_input((*slabs, beam, stud), name) for name in DERIVED}
    out |= {"profile": deck.used()["profile"], "slab_method": _slab_method(p)}
    out |= {"A_sf_add": A_add, "A_sf": A_0 + A_add}
    out |= {name: output_of(slabs, name) for name in ("g_slab", "h_pond", *FROM_FIBRES)}
    out["A_s_used"] = output_of(slabs, "A_s_used", 0.0)
    out |= {name: beam.evaluation.raw[name] for name in FROM_BEAM}
    out |= _quantities(p, slabs, beam, A_add=A_add)
    out |= SLABS.results(slabs) | BEAM.results(beam.evaluation) | STUD.results(stud.evaluation)
    out["u_beam_transverse"] = where(given(p.A_sf_add), out["u_beam_transverse"], 0.0)
    out["warn_continuity"] = FIBRE.used(p)
    abreast = above(p.n_r, 1) & ~p.position.is_("staggered")
    out["warn_pair_width"] = where(
        abreast, np.logical_not(_fits_on_flange(p, apart=p.e_T, b_flange=b_flange)), np.False_
    )
    out["limits"] = {
        "slab_method": _method_fits(p),
        **SLABS.conditions(slabs),
        **BEAM.conditions(beam.evaluation),
        **STUD.conditions(stud.evaluation),
        "end_studs": _end_studs(p, deck, e_sc=e_sc, b_flange=b_flange),
    }
    return out


def _stud(p: Inputs, deck: Deck, *, e_sc: Values) -> tuple[Run, Values]:
    """The stud under the beam's national parameters, and its design resistance [kN]."""
    national = national_parameters(p)
    stud = STUD.evaluate(p, TO_STUD, e_L=e_sc, gamma_V=national["gamma_V"], gamma_Vc=national["gamma_Vc"])
    uk = p.annex.is_("uk") & p.stud_method.is_(*CODE_METHODS)  # the others have their own rule for pairs
    P = headed.pair_factor(uk=uk, n_r=p.n_r, reentrant=deck.reentrant) * stud.raw["P_R"]
    return Run(STUD, stud), P


def _slabs(p: Inputs, *, P: Values, b_flange: Values) -> list[Run]:
    """Each kind of slab that some design may have."""
    return [
        Run(part, part.evaluate(p, shared, **values), part.used(p))
        for part, shared, values in (
            (MESH, TO_MESH, {"P_stud": P}),
            (FIBRE, TO_FIBRE, {"b_support": b_flange}),
        )
        if part.may_be_used(p)
    ]


def _beam(p: Inputs, slabs: Sequence[Run], *, P: Values, A_sf: Values) -> Run:
    """The beam under exactly the slab's weight, with what the sheet's anchorage leaves of each stud."""
    P_stud = or_else(output_of(slabs, "k_beam", 1.0) * P, 0.0)  # given none, it would use its own rule
    weight = {"h_pond": output_of(slabs, "h_pond"), "g_p": agreed_input(slabs, "g_p")}
    return Run(BEAM, BEAM.evaluate(p, TO_BEAM, P_stud=P_stud, A_sf=A_sf, **weight, **STEELWORK_ONLY))


def _quantities(p: Inputs, slabs: Sequence[Run], beam: Run, *, A_add: Values) -> dict[str, Values]:
    """Sections and studs are the beam's, all else the slab's. Loose bars cover b_eff and are anchored."""
    steelwork = beam.evaluation.raw
    covered = np.minimum((steelwork["b_eff"] + 2 * p.l_bd) / (1000 * p.s), 1)
    masses = {name: steelwork[name] for name in ("m_section", "m_connector")}
    masses |= {name: output_of(slabs, name, 0.0) for name in ("m_deck", "m_mesh", "m_rebar", "m_fibre")}
    masses["m_rebar"] = masses["m_rebar"] + KG_PER_BAR_AREA * A_add * covered
    amounts = masses | {"m_steel": sum(masses.values()), "V_concrete": output_of(slabs, "V_concrete")}
    return amounts | totals(p, amounts, co2_steelwork=steelwork["co2"], cost_steelwork=steelwork["cost"])


def _slab_method(p: Inputs) -> Choice:
    usual = Choice.first({part.model.input["method"].default: part.used(p) for part in SLABS.parts})
    method: Choice = p.slab_method.or_else(usual)
    return method


def _method_fits(p: Inputs) -> dict[str, Flags]:
    return {
        f"a {{slab_type}} slab has no method {{slab_method}}; use {' or '.join(methods_of(part))}": where(
            part.used(p), ~p.slab_method.given | p.slab_method.is_(*methods_of(part)), np.True_
        )
        for part in SLABS.parts
    }


def _fits_on_flange(p: Inputs, *, apart: Values, b_flange: Values) -> Flags:
    return at_most(apart + p.d + 2 * EDGE_DISTANCE, b_flange)


def _end_studs(p: Inputs, deck: Deck, *, e_sc: Values, b_flange: Values) -> dict[str, Flags]:
    """The studs that anchor the sheet are the beam's own, and two sheets end on each beam."""
    needs = {
        "end studs must be welded through the sheet": p.fixing.is_("through"),
        "the beam has too few studs for n_studs at the ends of two sheets": at_most(
            2 * p.n_studs, p.n_r * deck.b_s / e_sc
        ),
        "the top flange is too narrow for end studs a_stud from each sheet's end": _fits_on_flange(
            p, apart=2 * p.a_stud, b_flange=b_flange
        ),
    }
    anchored = where(MESH.used(p), above(p.n_studs, 0), np.False_)
    return dict(zip(needs, only_if(anchored, *needs.values()), strict=True))
