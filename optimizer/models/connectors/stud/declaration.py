"""What `stud` takes, returns and is limited to."""

from optimizer.models import decks, glossary
from optimizer.models.connectors import headed
from optimizer.models.inputs import Number, Word, grouped
from optimizer.models.outputs import Advisory, Check, Limit, Output, rule_standing

_UNCHECKED = "no printed value checks it."
METHODS = {
    "en1994": "Design rule of EN 1994-1-1:2004; tests in trapezoidal ribs often fall short of it.",
    "en1994_draft": "Draft rule of 2023, known from one program and not from its text; the published "
    "standard may differ.",
    "din18800": f"Historic design rule of DIN V 18800-5; {_UNCHECKED}",
    "as2327": f"Historic design rule of AS 2327.1-2003; its capacity factor is from memory, and {_UNCHECKED}",
    "env1994": "The upper limits of ENV 1994-1-1, for comparison only: superseded and unsafe.",
    "hanswille": f"Research proposal of Hanswille 1993, for comparison only; {_UNCHECKED}",
    "roik": "The rib factor 0.7 with no upper limit but 1, for comparison only: unsafe.",
    "grant": "The rib factor of Grant et al. 1977, for comparison only: unsafe.",
    "lungershausen": "Research model of Roik and Lungershausen, for comparison only; the best fit to the "
    "tests that Kuhlmann and Raichle collected.",
    "johnson_yuan": "Research model of Johnson and Yuan 1998, for comparison only; its geometry is "
    f"reconstructed and {_UNCHECKED}",
    "lawson": "Research model of Lawson, for comparison only; its factor r is from memory.",
    "rambo": "Rambo-Roddenberry's fit to one test series, for comparison only; it has no design value.",
}
"""Each rule, and how far it can be trusted."""
FACTOR_METHODS = ("en1994", "din18800", "env1994", "hanswille", "roik", "grant")
"""Rules that multiply the solid slab's resistance by the code's factor for the rib's shape."""
CODE_METHODS = (*FACTOR_METHODS, "en1994_draft")
"""Rules with the code's formulas and limits, which the draft keeps."""

STANDING = (
    *(rule_standing(text, {"method": (method,)}) for method, text in METHODS.items()),
    glossary.LEVEL_STANDING,
)

_WITH_DECK = {"ribs": ("transverse", "parallel")}
_ACROSS = {"ribs": ("transverse",)}

INPUTS = (
    *grouped(
        "Rule",
        Word("method", "", "resistance rule", "en1994", choices=tuple(METHODS), main=True),
        glossary.LEVEL.but(help="At `mean`, enter measured f_u and f_cm. Only `design` verifies anything."),
        Number(
            "v_Ed", "kN/m", "longitudinal shear", 200.0, sign="nonnegative", main=True, typical=(50.0, 600.0)
        ),
    ),
    *grouped(
        "Studs",
        headed.DIAMETER.but(main=True),
        headed.HEIGHT.but(main=True),
        headed.PER_ROW.but(main=True),
        headed.STRENGTH,
        headed.ROW_SPACING.but(
            default=300.0, main=True, help="Along the beam. For transverse ribs, enter whole pitches."
        ),
        Number("e_T", "mm", "spacing of studs across the beam", 80.0, typical=(50.0, 150.0)),
        headed.FIXING.but(when=_WITH_DECK),
        Word(
            "position",
            "",
            "place of the studs in the rib",
            "central",
            choices=("central", "strong", "weak", "staggered"),
            when=_ACROSS,
            help="`strong` has more concrete on the side that the stud bears on, `weak` less. `staggered` "
            "puts one of a pair on each side, and alternates single studs rib by rib.",
        ),
        Number(
            "e_wall",
            "mm",
            "off-centre stud to the nearer rib wall",
            40.0,
            when={**_ACROSS, "position": ("strong", "weak", "staggered")},
            help="From its axis, at mid-height of the rib.",
        ),
        Number(
            "h_anchor",
            "mm",
            "clear height of the head above the bottom bars",
            30.0,
            sign="nonnegative",
        ),
    ),
    *grouped(
        "Slab",
        headed.RIBS.but(main=True),
        glossary.SLAB_DEPTH.but(main=False, typical=(110.0, 250.0)),
        glossary.F_CK,
        Number("f_cm", "MPa", "mean cylinder strength", derived="f_ck + 8", help="It also sets E_cm."),
        glossary.E_CM.but(derived="from f_cm"),
        Word(
            "rib_bars",
            "",
            "bars round the studs inside the rib",
            "no",
            choices=("no", "yes"),
            when={"ribs": ("parallel",)},
            help="It affects only a warning.",
        ),
        Number("f_sd", "MPa", "design strength of haunch stirrups", 435.0, when={"method": ("din18800",)}),
    ),
    *grouped(
        decks.GROUP,
        *decks.deck_inputs("default_stud", ("h_p", "t_p", "b_0", "b_b", "profile"), needs=decks.STUD_NEEDS),
        Number(
            "h_top",
            "mm",
            "height of a stiffener on top of the sheet",
            0.0,
            sign="nonnegative",
            typical=(0.0, 15.0),
            help="A continuous one; embossments do not count. No shipped deck lists it, though several have "
            "one, and it weakens studs much.",
        ),
        Word("stiffener", "", "h_top counted in the rib height", "include", choices=("include", "ignore")),
        when=_WITH_DECK,
    ),
    *grouped(
        decks.GROUP,
        Number("b_slot", "mm", "opening of the steel rib at its base", 120.0, sign="nonnegative"),
        Number("void", "", "share of voids within the deck height", 0.5, sign="nonnegative", maximum=1),
        when={**_WITH_DECK, "method": ("as2327",)},
    ),
    *grouped(
        "Partial factors",
        glossary.GAMMA_V.but(help="The source of `lungershausen` uses 1.2."),
        headed.GAMMA_VC,
        when={"level": ("design",)},
    ),
)

OUTPUTS = (
    Output("P_R", "kN", "resistance of one stud"),
    Output("P_steel", "kN", "resistance of the shank in a solid slab"),
    Output("P_concrete", "kN", "resistance of the concrete in a solid slab"),
    Output("P_solid", "kN", "resistance in a solid slab"),
    Output("k_deck", "", "P_R over P_solid"),
    Output("v_R", "kN/m", "resistance per metre of beam"),
    Output("m_steel", "kg/m", "stud steel per metre of beam", quantity=True, help="Without the heads."),
    Output("A_bh", "mm2", "haunch stirrups needed per stud", help="Only `din18800` asks for them."),
)

_REPORT = "Kuhlmann and Raichle 2006"
CHECKS = (
    Check("long_shear", "longitudinal shear", "EN 1994-1-1, 6.6.3.1 and 6.6.4, or the rule chosen"),
    Check("scope", "range of the rule", "the limits of validity, as one ratio", detailing=True),
    Check("embedment", "stud height above the deck", "EN 1994-1-1, 6.6.5.8(1)", detailing=True),
    Check("rib_width", "least rib width", "EN 1994-1-1, 6.6.5.8(2)", detailing=True),
    Check("haunch", "side cover and slope of a haunch", f"{_REPORT}, 2.2.3 and 2.3.2", detailing=True),
    Check("anchor", "head above the bottom bars", f"{_REPORT}, 2.2.1, 2.2.3 and 2.4", detailing=True),
    Check("spacing", "stud spacing", "EN 1994-1-1, 6.6.5.5 and 6.6.5.7", detailing=True),
    Check("cover", "stud within the slab", "our own; add cover if the exposure needs it", detailing=True),
    Check("ductility", "height of a ductile stud", "EN 1994-1-1, 6.6.1.2(1)", detailing=True),
)

LIMITS = (
    decks.DECK_DATA,
    Limit("geometry", "positive sizes of stud, slab and rib", no_result=True),
    Limit("rule", "a method that has a rule for these ribs, this level and this position"),
    Limit("stud_height", "h_sc >= 3 d"),
    Limit("diameter", "16 <= d <= 25 mm; 15.9 to 19 for as2327, 9.5 to 19.1 for rambo"),
    Limit("concrete", "20 <= f_ck <= 60 MPa"),
    Limit("through_welding", "d <= 20 mm for studs welded through the sheet"),
    Limit("studs_per_rib", "at most two studs in a transverse rib"),
    Limit("position", "off-centre studs that alternate (`staggered`), not all on the weak side"),
    Limit("rib_shape", "a transverse rib at most 85 mm high, and at least as wide as high"),
    Limit("holes", "19 <= d <= 22 mm for studs in holes; d <= 20 for env1994"),
    Limit("hanswille", "t_p <= 1.2 mm for hanswille, welded through"),
    Limit("as2327", "ribs at least 150 mm wide, b_slot <= 20 mm and void <= 0.2 for as2327"),
    Limit("lungershausen", "ribs at most 140 mm high under 50 mm of concrete for lungershausen"),
    Limit(
        "johnson_yuan",
        "d <= 20, f_u >= 400, f_ck <= 35, 0.7 <= t_p <= 1.5, ribs 0.8 to 3.2 times as wide as high, and "
        "pairs 2.8 d to 5 d apart (3 d if staggered) for johnson_yuan",
    ),
    Limit("rambo", "trapezoidal ribs 51 to 76 mm high for rambo"),
    Limit("fixing", "studs welded through the sheet for johnson_yuan, rambo and lawson"),
    Limit("materials", "E_cm <= 50000 and f_cm <= 120 MPa"),
)

ADVISORIES = (
    Advisory(
        "open_rib",
        "In transverse trapezoidal ribs, 12 of 23 push tests within the code's range missed its "
        "characteristic resistance. Compare with the stud rules `en1994_draft` and `lungershausen`.",
    ),
    Advisory(
        "weak",
        "Of 21 push tests with studs on the weak side, 12 missed the characteristic resistance and 6 even "
        "the design value. Alternating the sides may not average this out.",
    ),
    Advisory(
        "brittle",
        "Pairs, and studs on the strong side, may slip less than 6 mm: about half of Mottram and Johnson's "
        "pairs reached only 5 mm. That matters for a partial connection.",
    ),
    Advisory(
        "parallel",
        "Three tests in parallel ribs that met the code failed abruptly, with the characteristic resistance "
        "19 to 48 % above their load (top stiffener ignored). Reinforce the rib.",
    ),
    Advisory(
        "stiffener",
        "With a 15 mm top stiffener ignored, 6 of 14 tests missed the characteristic resistance; with it "
        "counted, one did.",
    ),
    Advisory(
        "uplift",
        "The head is less than 30 mm above the bottom bars. The codes leave open whether that rule holds "
        "with a deck; the worst tests in parallel ribs had 10 mm.",
    ),
)
