"""What only Windows can show."""

import json
import subprocess
import sys
from pathlib import Path

from cuttingstock.errors import command_line
from tests.commands import save, small_order
from tests.systems import windows_only

pytestmark = windows_only


def test_an_output_that_is_held_open_is_refused_before_the_solve(cli):
    small_order("job.yaml")
    with save("plan.csv", "old").open():
        status, out, err = cli("plan job.yaml -o plan.csv --trace")
    assert (status, out) == (2, "")
    assert err.startswith("error: cannot write plan.csv: it is open in another program")
    assert Path("plan.csv").read_text() == "old"
    assert cli("plan job.yaml -o plan.csv").status == 0


def test_backslashes_and_any_case_name_a_list(cli):
    save("jobs/a.csv", "Length,Qty,Spare\n900,2,7\n")
    save("jobs/b.csv", "Length,Qty\n900,1\n")
    assert "8 pieces" in cli(r"read jobs\*.csv --column .\JOBS\a.csv:quantity=C").out


def test_cmd_hands_a_suggested_command_its_words_unchanged():
    words = ["IPE200 S355=12m@7/m", "B9=3' 4\"", "R&D <1>|2^", "my job\\", "4,12-20", ""]
    save("echo.py", "import json, sys; print(json.dumps(sys.argv[1:]))")
    line = command_line([sys.executable, "echo.py", *words])
    assert json.loads(subprocess.check_output(line, shell=True)) == words


def test_the_end_of_a_typed_list_is_ctrl_z(cli, monkeypatch):
    with save("typed.txt", "2 x 900\n").open() as typed:
        monkeypatch.setattr(typed, "isatty", lambda: True)
        monkeypatch.setattr(sys, "stdin", typed)
        assert "Ctrl-Z and Enter" in cli("read -").err
