"""What `beam` takes."""

from optimizer.models import decks, glossary
from optimizer.models.beams import sections
from optimizer.models.beams.beam import annex, strips
from optimizer.models.connectors import headed
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.quantities import factor_inputs

_WITH_STUDS = {"connector": ("stud",)}
_WITH_DECK = {"ribs": ("transverse", "parallel", "auto")}
_UNPROPPED = {"propping": ("unpropped",)}

INPUTS = (
    *grouped(
        "Floor",
        glossary.SPAN.but(default=9.0, typical=(6.0, 15.0)),
        glossary.SPACING.but(help="For a primary beam also the span of the secondary ones."),
        Number(
            "n_sec",
            "",
            "secondary beams carried",
            0,
            sign="nonnegative",
            whole=True,
            typical=(0, 3),
            help="They frame in from both sides, evenly spaced. With 0 the load is uniform.",
        ),
        Number("m_sec", "kg/m", "mass of a secondary beam", 0.0, sign="nonnegative", typical=(0.0, 100.0)),
    ),
    *grouped(
        "Loads",
        glossary.G_K,
        glossary.Q_K,
        Word("combination", "", "load combination of EN 1990", "6.10", choices=("6.10", "6.10ab")),
        Number(
            "psi_0",
            "",
            "combination share of the imposed load",
            0.7,
            sign="nonnegative",
            maximum=1,
            when={"combination": ("6.10ab",)},
        ),
        glossary.PSI_2,
    ),
    *grouped(
        sections.GROUP,
        sections.SECTION,
        *sections.PLATES,
        glossary.F_Y.but(main=True, help="The grade, before the allowance for thick plates."),
        Number("E_a", "MPa", "modulus of the steel", glossary.E_STEEL),
    ),
    *grouped(
        "Slab",
        glossary.SLAB_DEPTH.but(typical=(120.0, 250.0)),
        headed.RIBS.but(
            default="auto",
            choices=(*headed.RIBS.choices, "auto"),
            help="To the beam. `solid` has no sheet; `auto` is transverse if n_sec = 0, else parallel.",
        ),
        Number(
            "h_pond",
            "mm",
            "concrete added by ponding",
            0.0,
            sign="nonnegative",
            help="Only its weight counts.",
        ),
        glossary.F_CK,
        glossary.E_CM,
        glossary.UNIT_WEIGHT,
        glossary.PHI_T,
        Number(
            "eps_cs",
            "",
            "free shrinkage strain",
            derived="0.000325; 0 if L/H <= 20",
            sign="nonnegative",
            help="A value given always counts.",
        ),
        Number(
            "A_sf",
            "mm2/m",
            "anchored transverse reinforcement",
            257.0,
            sign="nonnegative",
            typical=(193.0, 1000.0),
            help="In a solid slab or parallel ribs, count only the bars below the studs' heads.",
        ),
        glossary.F_SK,
    ),
    *grouped(
        decks.GROUP,
        *decks.deck_inputs(
            "default_beam", ("h_p", "t_p", "b_s", "b_0", "b_b", "g_p", "profile"), needs=decks.BEAM_NEEDS
        ),
        when=_WITH_DECK,
    ),
    *grouped(
        "Connection",
        Word(
            "connector",
            "",
            "shear connector",
            "stud",
            choices=("stud", *strips.TOOTHED, "strip"),
            help="`puzzle` and `crown` need a solid slab; `strip` is any connection given per metre.",
        ),
        *grouped(
            "Connection",
            headed.DIAMETER,
            headed.HEIGHT,
            headed.STRENGTH,
            headed.PER_ROW.but(main=True),
            headed.ROW_SPACING,
            headed.FIXING,
            Number(
                "P_stud",
                "kN",
                "design resistance of one stud, if known",
                derived="by EN 1994-1-1",
                sign="nonnegative",
                typical=(30.0, 80.0),
                help="Say `P_R` of the model `stud`. It is used as it is, with no factor for the deck.",
            ),
            when=_WITH_STUDS,
        ),
        Number(
            "delta_uk",
            "mm",
            "characteristic slip capacity",
            derived="6 for studs, 0 for a strip",
            sign="nonnegative",
            help="Below 6 mm the connection is not ductile.",
        ),
        Word(
            "partial",
            "",
            "method for partial connection",
            "auto",
            choices=("auto", "plastic", "linear", "topping"),
            help="`topping` puts the slab force at mid-depth of the topping; `auto` is the better of "
            "`plastic` and `linear`.",
        ),
    ),
    *strips.INPUTS,
    *grouped(
        "Casting",
        Word(
            "propping",
            "",
            "props under the beam",
            "unpropped",
            choices=("unpropped", "propped"),
            help="Props cost nothing here, so never let a search choose.",
        ),
        *grouped(
            "Casting",
            Word(
                "casting",
                "",
                "rule for fresh concrete",
                "en1991",
                choices=("en1991", "permanent"),
                help="`en1991` takes it as a variable action, with a working area; `permanent` as dead load.",
            ),
            Number("q_c", "kN/m2", "construction load", 0.75, sign="nonnegative"),
            Word(
                "restraint",
                "",
                "restraint of the top flange during casting",
                "auto",
                choices=("auto", "full", "points"),
                help="`points` are supports and secondaries; `auto` is full only under transverse ribs.",
            ),
            Number(
                "k_camber",
                "",
                "camber over the self-weight deflection",
                0.7,
                sign="any",
                typical=(0.0, 0.8),
                help="None is made below 7.5 m or 15 mm. It is free here, so never let a search choose.",
            ),
            when=_UNPROPPED,
        ),
    ),
    *grouped(
        "Service",
        Number(
            "limit_beam", "", "span over the beam's allowed net deflection", 250.0, typical=(200.0, 500.0)
        ),
        Number("limit_beam_q", "", "span over its allowed imposed deflection", 360.0, typical=(250.0, 500.0)),
        Word(
            "slip",
            "",
            "slip in deflections",
            "code",
            choices=("code", "always"),
            help="`code` counts it only where 7.3.1(4) asks.",
        ),
        glossary.F_MIN.but(typical=(3.0, 8.0)),
        Number(
            "f_support",
            "Hz",
            "frequency of the other layer of beams",
            derived="f_1",
            sign="nonnegative",
            help="The layer that carries this beam or rests on it. On walls, give 100.",
        ),
    ),
    *annex.INPUTS,
    *factor_inputs("ec_section", "ec_plate", "ec_deck", "ec_rebar", "ec_concrete"),
    *factor_inputs("price_section", "price_plate", "price_deck", "price_rebar", "price_concrete"),
    *(item.but(when=_WITH_STUDS) for item in factor_inputs("price_stud")),
    *(item.but(when={"connector": strips.TOOTHED}) for item in factor_inputs("price_cut")),
)
