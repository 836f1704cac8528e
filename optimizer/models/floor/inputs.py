"""What `floor` takes: a few inputs of its own, and those of its parts."""

from typing import Any

from optimizer.models import decks
from optimizer.models.beams import sections
from optimizer.models.beams.beam import annex
from optimizer.models.compose import Part, shared_input
from optimizer.models.floor.parts import BEAM, FIBRE, MESH, PARTS, STUD
from optimizer.models.inputs import Input, Number, Word, grouped
from optimizer.models.quantities import FACTORS

SLAB_TYPE = Word(
    "slab_type",
    "",
    "reinforcement of the slab",
    "mesh",
    choices=("mesh", "fibre"),
    help="`mesh` is the model `slab`; `fibre` is `fibre_slab`, which must be propped and has no fire check.",
)
MAIN = ("L", "s", "slab_type", "h", "g_k", "q_k", "deck", "n_props", "section", "n_r")


def methods_of(slab: Part) -> tuple[str, ...]:
    method = slab.model.input["method"]
    assert isinstance(method, Word)
    return method.choices


def _shared(names: str) -> list[Input]:
    """Inputs that go to every part that has them. One that both slabs have acts with either."""
    items = [shared_input(PARTS, name) for name in names.split()]
    return [it.but(when={}) if it.when == {SLAB_TYPE.name: SLAB_TYPE.choices} else it for it in items]


def _like(part: Part, name: str, **changes: Any) -> Input:
    """An input as one part declares it. Its default then holds for the others too."""
    return part.inputs([name])[0].but(**changes)


_INPUTS = (
    *grouped(
        "Floor",
        _like(BEAM, "L", meaning="beam span"),
        _like(BEAM, "s", help="It is also the slab's span."),
        SLAB_TYPE,
        _like(MESH, "h", when={}),
    ),
    *grouped("Loads", *BEAM.inputs(("g_k", "q_k")), *_shared("combination psi_0 psi_2")),
    *grouped(
        "Concrete",
        _like(BEAM, "f_ck"),
        _like(BEAM, "E_cm"),
        *_shared("unit_weight"),
        _like(BEAM, "phi_t"),
        *_shared("eps_cs alpha_c n_factor"),
    ),
    *grouped(
        decks.GROUP,
        _like(MESH, "deck", when={}),
        *_shared(" ".join(decks.PROPERTIES)),
        *_shared("profile f_cm_test h_top stiffener b_slot void"),
    ),
    *grouped("Formwork", *_shared("n_props b_prop q_work limit_sheet L_c_max")),
    *grouped(
        "Slab",
        Word(
            "slab_method",
            "",
            "design method of the slab",
            derived="mesh: partial; fibre: elastic",
            choices=(*methods_of(MESH), *methods_of(FIBRE)),
            help="`partial`, `mk` or `mk_sqrt` for mesh; `elastic` or `plastic` for fibre.",
        ),
        _like(FIBRE, "n_spans", default=4),
        *_shared("sheet sheet_in_shear l_bs limit_slab"),
        _like(FIBRE, "f_min", meaning="least natural frequency of a fibre slab"),
    ),
    *grouped(
        "Bars and mesh",
        *_shared("A_mesh c_mesh A_s e_s bars_anchored f_sk"),
        Number(
            "A_sf_add",
            "mm2/m",
            "loose transverse bars over each beam",
            derived="what the beam needs beyond the mesh",
            sized=True,
            sign="nonnegative",
            typical=(0.0, 500.0),
            help="Given, they are checked. Derived, they are sized, and `u_beam_transverse` is 0.",
        ),
        Number(
            "l_bd",
            "mm",
            "anchorage of the loose bars at each end",
            400.0,
            sign="nonnegative",
            source="assumed",
            help="It counts only towards their mass.",
        ),
    ),
    *grouped(
        "Fibres",
        *_shared("dosage fibre_law k_eff dosage_ref f_cm_ref f_ref_I f_ref_II fibre_table"),
        *_shared("f_eq_I f_eq_II class_L1 class_L2 kappa_G"),
    ),
    *grouped("Fire", *_shared("R_fire fire_rule fire_load psi_fi")),
    *grouped(sections.GROUP, *_shared("section h_a t_w b_ft t_ft b_fb t_fb f_y E_a")),
    *grouped(
        "Studs",
        _like(BEAM, "connector", choices=("stud",), help="The dowel strips need a solid slab: use `beam`."),
        _like(STUD, "method", meaning="resistance rule of the studs"),
        _like(BEAM, "d"),
        _like(BEAM, "e_L"),
        *_shared("h_sc n_r f_u fixing position e_wall e_T h_anchor delta_uk partial n_studs a_stud"),
    ),
    *grouped("Casting", *_shared("propping casting q_c restraint k_camber")),
    *grouped(
        "Service",
        *_shared("limit_beam limit_beam_q slip"),
        _like(BEAM, "f_min", meaning="least natural frequency of the beam"),
        *_shared("f_support"),
    ),
    *grouped(
        annex.INPUTS[0].group,
        *_shared("annex gamma_G gamma_Q xi"),
        *(it.but(meaning="partial factor on sheet and section") for it in _shared("gamma_M0")),
        *_shared("gamma_M1 gamma_C gamma_S gamma_ct gamma_Vs eta_w cot_theta"),
        *BEAM.inputs(("gamma_V", "gamma_Vc")),
    ),
    *_shared(" ".join(name for name in FACTORS if name != "price_cut")),
)
INPUTS = tuple(item.but(main=item.name in MAIN) for item in _INPUTS)


def handed_to(part: Part) -> tuple[str, ...]:
    """A part's names for those of its inputs that the floor has."""
    own = {item.name for item in INPUTS}
    return tuple(name for name in part.model.input if part.renamed.get(name, name) in own)
