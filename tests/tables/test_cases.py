import csv
from pathlib import Path

import pytest

import optimizer
from optimizer.errors import InputError
from optimizer.models.registry import get_model, model_names
from optimizer.tables import read_files
from optimizer.tables.cases import read_cases

MODEL = get_model("fibre_slab")
PACKAGE = Path(optimizer.__file__).parent


@pytest.fixture
def file(tmp_path):
    def file(text):
        (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return path

    return file


def test_every_table_of_published_values_reads_as_cases():
    folders = (Path(__file__).parents[1] / "published", PACKAGE / "evidence")
    count = 0
    for path in (path for folder in folders for path in folder.rglob("*.csv")):
        rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
        if (name := rows[0].get("model")) in model_names():
            assert read_cases(get_model(name), path).ids == [row["id"] for row in rows]
            count += 1
    assert count > 5


def test_sections_are_found_however_they_are_written(file):
    cases = read_cases(get_model("beam"), file("section\nIPE330\nipe 330\nHE 200 A\n"))
    assert list(cases.inputs["section"].text()) == ["IPE 330", "IPE 330", "HEA 200"]


@pytest.mark.parametrize(
    ("header", "meant"), [("Span [m]", "L"), ("q", "q_k"), ("q_d", "q_k"), ("dek", "deck")]
)
def test_a_column_that_stands_for_an_absent_input_is_an_error(file, header, meant):
    with pytest.raises(InputError, match=f"Did you mean '{meant}'"):
        read_cases(MODEL, file(f"h,{header}\n180,4"))


def test_doubts_are_remarked_on(file):
    remarks = "\n".join(read_cases(MODEL, file("id,L,h,f_cm\na,4000,180,38\nb,4,0.18,38\nc,,,38")).remarks)
    assert "'f_cm' is not f_ck" in remarks
    assert "cell B2 (row 2, column L): L = 4000 is read in m" in remarks
    assert "cell C3 (row 3, column h): h = 0.18 is read in mm" in remarks
    assert "row 4 gives no input" in remarks


def test_a_copy_of_the_shipped_decks_reads_as_own_decks(file):
    header, *rows = (PACKAGE / "models" / "data" / "decks.csv").read_text(encoding="utf-8").splitlines()
    tables = read_files(MODEL, {"decks": file("\n".join([header, *(f"own_{row}" for row in rows)]))})
    shipped = MODEL.input["deck"].catalogue.rows
    assert tables["decks"] == [{**row, "id": f"own_{row['id']}"} for row in shipped]


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("decks", "id,h_p\nhody,58", "'hody' is taken by the shipped row"),
        ("decks", "id,h_p\n,58", "cell A2 .*every row needs its id"),
        ("decks", "id,mk_form\na,root", "cell B2 .*unknown mk_form"),
        ("fibre_table", "dosage,f_eq_I\n20,1", "lacks the column f_eq_II"),
        ("fibre_table", "dosage,f_eq_I,f_eq_II\n40,1,1\n20,1,1", "Dosages must rise"),
    ],
)
def test_a_fault_in_an_own_table_names_the_file(file, key, text, message):
    with pytest.raises(InputError, match=rf"t\.csv: .*{message}"):
        read_files(MODEL, {key: file(text)})
