import pytest

from optimizer.errors import InputError
from optimizer.models.catalogue import Column
from optimizer.tables import body, limits, read_table, read_text

COLUMNS = (
    Column("id", text=True),
    Column("L", "m"),
    Column("h", "mm"),
    Column("q_k", "kN/m2"),
    Column("dosage", "kg/m3"),
    Column("gamma_G"),
    Column("b_0", "mm"),
    Column("f_ck", "MPa"),
)
CLEAN = "id,L,h,q_k\nBüro,4.25,180,3.5\nLager,3,140,\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
ROWS = CLEAN.partition("\n")[2]
RECORDS = [{"id": "Büro", "L": 4.25, "h": 180, "q_k": 3.5}, {"id": "Lager", "L": 3, "h": 140}]


@pytest.fixture
def read(tmp_path):
    def read(content, columns=COLUMNS, **options):
        path = tmp_path / "t.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, columns, **options)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same(read, tmp_path, encoding, newline):
    assert read(GERMAN.replace("\n", newline).encode(encoding)).records() == RECORDS
    assert read_text(tmp_path / "t.csv") == GERMAN


SAME = {
    "tabs": GERMAN.replace(";", "\t"),
    "sep line": "sep=|\n" + GERMAN.replace(";", "|"),
    "quoted decimal commas": CLEAN.replace("4.25", '"4,25"').replace("3.5", '"3,5"'),
    "titles": "Decken, Haus 3\nL;9;m\n;;;\n" + GERMAN,
    "spaces": GERMAN.replace(";", " ;\xa0").replace("\n", "\n  \n"),
    "capitals": "ID,l,H,Q_K\n" + ROWS,
    "units": "id [-],L (m),h in mm,q_k [kN/m²]\n" + ROWS,
    "other units": "id,L [mm],h / m,q_k [N/m2]\nBüro,4250,0.18,3500\nLager,3000,0.14,\n",
    "row of units": "id,L,h,q_k\n,[m],cm,-\nBüro,4.25,18,3.5\nLager,3,14,\n",
    "units in cells": CLEAN.replace("180", "18 cm").replace("4.25", "4.25m"),
    "short row": CLEAN.replace("140,", "140"),
    "spare commas": "id,L,h,q_k\n" + ROWS.replace("\n", ",\n"),
    "sum and comment": CLEAN + "Summe,7.25,320,3.5\n# checked\n",
}


@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it_reads_like_the_clean_one(read, name):
    assert read(SAME[name]).records() == RECORDS


@pytest.mark.parametrize(
    ("content", "value"),
    [
        ("id,h\na,1.250", 1.25),
        ("id;h\na;1,250", 1.25),
        ("h;L\n1.250;4.5", 1.25),
        ("h\tL\n1,250\t4,5", 1.25),
        ("h;L\n1.250,0;4,5", 1250),
        ("h\n7,5", 7.5),
    ],
)
def test_the_file_settles_its_decimal_mark(read, content, value):
    assert read(content).columns["h"][0] == value


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("L;h\n4,5;1.250", r"cell B2 .*'1.250' is ambiguous, since cell A2 .* decimal comma"),
        ("L,h\n1.250,1.250.000", "cell A2 .*ambiguous"),
        ("L;h\n4;1.250", "cell B2 .*ambiguous"),
        ('L,h\n4,"1,250"', "cell B2 .*ambiguous"),
        ("Title\n\nL;h\n4;180\n04. Mai;180", r"cell A5 \(row 5, column L\): '04. Mai' is a date"),
        ("L,h\n4,n/a", "cell B2 .*not a number"),
        ("L,h\n4,1e999", "cell B2 .*too large"),
        ('L,h\n4,"1\n2"', "cell B2 .*not a number"),
        ("L,h [kN]\n4,180", "cell B1: h is in mm, and 'kN' cannot be converted"),
        ("L,h [mm]\nm,cm\n4,18", "cell B2: h has two units"),
        ("L,h,H\n4,180,200", "cell C1: 'H' is a second column for h"),
        ("L,h\n4,5,180", "row 2 has 3 cells"),
        ("L,h,q_k\n4.5,180,\n4,5,180,", "row 3 has 4 cells"),
        ('L,id\n4,"a\n5,b\n', "row 2 has a quotation mark"),
        ("4,180\n5,200", "no header row"),
        ("L,h\n", "no rows below the header"),
        ("\n", "the file is empty"),
        (b"\x89PNG\r\n\x00\x00\x00\rIHDR", "not a text file"),
        ("id\nü\n".encode() + "ü".encode("cp1252"), "line 3 .* another encoding"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls workbook"),
        (b"PK\x03\x04broken", "damaged"),
    ],
)
def test_a_refusal_names_file_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=rf"t\.csv: .*{message}"):
        read(content)


def test_a_decimal_comma_far_down_still_casts_doubt(read):
    with pytest.raises(InputError, match=r"cell A2 .*ambiguous"):
        read("h\n1.250\n" + "180\n" * body.ROWS_PER_BLOCK + "7,5\n")


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("dosge", "dosage"),
        ("Dossage [kg/m3]", "dosage"),
        ("qk", "q_k"),
        ("f_kc", "f_ck"),
        ("hh", "h"),
        ("b_o", "b_0"),
        ("\N{GREEK SMALL LETTER GAMMA}_G", "gamma_G"),
        ("span L", "L"),
        ("h_cm", r"h \[cm\]"),
    ],
)
def test_a_near_miss_is_an_error(read, header, meant):
    with pytest.raises(InputError, match=f"cell B1: unknown column .* Did you mean '{meant}'"):
        read(f"id,{header}\na,1")


def test_other_columns_are_ignored_and_named(read):
    others = ["ref_h", "b", "f_cm_cube", "info_qk", "dosage2", "H", "note"]
    sheet = read(f",id,dosage,{','.join(others)}\n0,a,40{',x' * len(others)}", known=["H"])
    assert sheet.records() == [{"id": "a", "dosage": 40}]
    assert sheet.ignored == [*others, "column A (no header)"]


def test_case_tells_two_columns_apart_where_it_must(read):
    columns = [Column(name) for name in ("G", "g", "M_pa", "m_pa")]
    assert read("g,G\n1,2", columns).records() == [{"g": 1, "G": 2}]
    with pytest.raises(InputError, match="'M_PA' may be M_pa or m_pa"):
        read("g,M_PA\n1,2", columns)


def test_text_stays_as_it_was_meant(read):
    sheet = read("id,h\n007,1\n'=A1,1\n'-x,1\n's,1\n" + '"=""01""",1\n')
    assert list(sheet.columns["id"]) == ["007", "=A1", "-x", "'s", "01"]
    assert sheet.place(1, "h").endswith("t.csv: cell B3 (row 3, column h)")


@pytest.mark.parametrize(
    "limit", ["TABLE_BYTES", "ROWS", "COLUMNS", "CELLS", "CELL_CHARACTERS", "LINE_CHARACTERS"]
)
def test_each_limit_refuses(read, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=r"more than 2 |larger than"):
        read(CLEAN)


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "floors.csv").touch()
    with pytest.raises(InputError, match=r"no such file\. Did you mean 'floors\.csv'"):
        read_text(tmp_path / "floor.csv")


def test_a_study_pasted_from_a_web_page_gets_plain_spaces(tmp_path):
    (tmp_path / "s.toml").write_text("L =\xa04", encoding="cp1252")
    assert read_text(tmp_path / "s.toml") == "L = 4"
