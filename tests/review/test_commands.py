import csv
import json

from tests.review.books import quinze, vidas


def test_duplicates_as_json_table_and_spreadsheet(embedded):
    embedded.load(vidas("000123"), vidas("=cmd", "650 #4 $aSeca"), quinze("q"))
    (group,) = json.loads(embedded.run("duplicates", "--json").stdout)["groups"]
    assert (group["ids"], group["keep"]) == (["000123", "=cmd"], "=cmd")
    assert group["confidence"] in ("certain", "likely")
    assert 0 < group["score"] <= 1
    assert "Same year: 2000" in group["reasons"]
    assert "* =cmd    Vidas secas" in embedded.run("duplicates").stdout

    embedded.run("duplicates", "--output", "lista.csv", "--lang", "pt-BR")
    data = (embedded.folder / "lista.csv").read_bytes()
    assert data.startswith("\ufeffgrupo;confiança;".encode())
    rows = list(csv.DictReader(data.decode("utf-8-sig").splitlines(), delimiter=";"))
    assert [(row["id"], row["manter"]) for row in rows] == [("'000123", ""), ("'=cmd", "sim")]
    assert rows[0]["pontuação"] == str(group["score"]).replace(".", ",")


def test_against_checks_a_file_without_loading_it(embedded):
    embedded.load(vidas("1"))
    path = embedded.file(quinze("7"), vidas("1", "520 ## $aRetirantes."), format="mrc")
    path.write_bytes(path.read_bytes() + b"00099nam damaged\x1d")
    ran = embedded.run("duplicates", "--against", path.name, "--format", "json")
    (group,) = json.loads(ran.stdout)["groups"]
    assert group["incoming"] == {"file": path.name, "number": 2, "id": "1"}
    assert (group["ids"], group["keep"]) == (["1", "1"], "1")
    assert f"Not checked: {path.name} #3" in ran.stderr
    assert embedded.ids() == ["1"]


def test_decide_list_export_and_undo(embedded):
    embedded.load(vidas("a"), vidas("b"))
    assert "--undo 1" in embedded.run("decide", "same", "a", "b", "--keep", "b").stdout
    assert embedded.ids() == ["b"]
    embedded.load(vidas("a", "500 ## $aNota."))
    assert "! a: changed since the decision" in embedded.run("decisions").stdout
    merges = embedded.run("decisions", "--merge-list").stdout
    assert merges.splitlines()[1] == ";b;;a;b;a;Vidas secas;yes"
    assert embedded.run("decisions", "--undo", 1).returncode == 0
    assert len(embedded.ids()) == 2
    assert embedded.run("decisions", "--undo", 1).stderr == "Error: There is no decision 1.\n"


def test_check_warns_and_succeeds(embedded):
    embedded.load(*(vidas(f"r{n}", "020 ## $a9788586738212") for n in range(7)))
    ran = embedded.run("check", "--json")
    (rule,) = json.loads(ran.stdout)["rules"]
    assert (ran.returncode, rule["rule"], rule["count"]) == (0, "bad_check_digit", 7)
    assert rule["ids"] == [f"r{n}" for n in range(7)]
    assert "r6: 020" in embedded.run("check", "--rule", "bad_check_digit").stdout
    assert "there is no rule 'isbn'" in embedded.run("check", "--rule", "isbn").stderr


def test_a_folder_with_no_store_says_so(embedded):
    ran = embedded.run("duplicates")
    assert ran.returncode == 1
    assert ran.stderr.startswith("Error: There is no store here")
