import io
import json
import sys

import pytest

from cuttingstock import load
from tests.commands import read_json, save

DOUBTFUL = "Name,Length,Zzz\nSill,900,4\nCap,,2\nJamb,700,7\n"


class Keyboard(io.StringIO):
    def isatty(self):
        return True


def test_read_shows_each_columns_role_and_the_rows_left_out(cli):
    save("l.csv", "Name,Length,Qty\nSill,900,4\nTotal,,4\n")
    status, out, _ = cli("read l.csv")
    assert status == 0
    assert [line.split() for line in out.splitlines()[2:]] == [
        ["[name]", "[length]", "[quantity]"],
        ["1", "Name", "Length", "Qty"],
        ["2", "Sill", "900", "4"],
        ["3", "Total", "4", "left", "out:", "a", "total"],
        [],
        ["One", "material:", "4", "pieces", "of", "900", "mm"],
    ]


@pytest.mark.parametrize("name", ["no", "A #4, b", "it's: 1.10", 'two\nlines "\\', "角 ~", "007"])
def test_the_written_order_reads_back_the_same(cli, name):
    cell = '"' + name.replace('"', '""') + '"'
    save("l.csv", f"Name,Length,Material\n{cell},27 1/3,{cell}\nCap,-,\n")
    assert cli("read l.csv --stock 90@2.5 --kerf 0.1 -o o.yaml").status == 0
    written, listed = load("o.yaml"), load("l.csv", stock=["90@2.5"], kerf="0.1")
    assert (written, written.notes) == (listed, listed.notes)
    assert cli("read o.yaml -o o.yaml").status == 2


def test_open_questions_are_all_printed_with_a_command_that_answers_them(cli):
    save("l.csv", DOUBTFUL)
    status, out, _ = cli("read l.csv --json")
    assert (status, json.loads(out)["order"], len(json.loads(out)["questions"])) == (2, None, 2)
    status, out, err = cli("plan l.csv --stock 6000 --json")
    assert (status, out) == (2, "")
    status, out, _ = cli(err.splitlines()[-1].removeprefix("  cuttingstock "))
    assert [piece["quantity"] for piece in json.loads(out)["order"]["pieces"]] == [4, 7]


@pytest.mark.parametrize(("keys", "status"), [("7\n\n1\n", 0), ("\n\n", 2), ("", 2)])
def test_a_terminal_is_asked_and_enter_drops_no_piece(cli, monkeypatch, keys, status):
    save("l.csv", DOUBTFUL)
    monkeypatch.setattr(sys, "stdin", Keyboard(keys))
    monkeypatch.setattr("cuttingstock.cli.questions.on_terminal", lambda: True)
    result = cli("plan l.csv --stock 6000")
    assert result.status == status
    assert "--column quantity=C --skip 3" in result.err


def test_standard_input_and_a_file_are_one_order(cli, monkeypatch):
    save("l.csv", "length,qty\n700,1\n")
    for command in ("plan {} -o p.json", "verify {} p.json"):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"4 x 1200\n")))
        assert cli(command.format("- l.csv") + " --stock 6000 --times 2").status == 0
    assert [p["quantity"] for p in read_json("p.json")["order"]["pieces"]] == [8, 2]


def test_wildcards_that_no_shell_has_expanded_name_their_files(cli):
    for name, quantity in (("a.csv", 1), ("b.csv", 2), ("~$a.csv", 4), ("c.txt", 8)):
        save(f"job [rev B]/{name}", f"Length,Qty\n900,{quantity}\n")
    assert "3 pieces of 900 mm" in cli("read 'job [rev B]/*.csv'").out
    assert cli("read *.nc1") == (2, "", "error: *.nc1: no file matches\n")
