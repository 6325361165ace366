import json
import os
import re
import signal
import subprocess
import sys
import tomllib
from contextlib import suppress
from pathlib import Path

import pytest

from cuttingstock.events import Compiling
from tests.commands import (
    COMMAND,
    bound_by_permissions,
    impossible_order,
    needs_dev_full,
    read_json,
    save,
    slow_order,
    small_order,
)
from tests.systems import posix_only

RACK = "name,length (mm),quantity,cost,material,offcut\nOld,1000,3,0,,true\n"


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr("cuttingstock.cli.plan.solve", lambda *_, **__: pytest.fail("it solved"))


def racked_order():
    small_order("job.yaml", stock="rack.csv")
    return save("rack.csv", RACK)


def test_a_plan_is_printed_and_written_to_each_output(cli):
    small_order("job.yaml")
    status, out, err = cli("plan job.yaml -o a.csv -o a.json --cuts cuts.csv --labels labels.pdf")
    assert (status, err) == (0, "")
    assert "Rail" in out and "optimal" in out.lower()
    assert Path("a.csv").read_text().splitlines()[1] == "1,2,,,1000,Rail,330,3,6,10"
    assert read_json("a.json")["cost"] == 20
    assert len(Path("cuts.csv").read_text().splitlines()) == 1 + 6
    assert Path("labels.pdf").read_bytes().startswith(b"%PDF")


def test_json_is_alone_on_standard_output_and_the_trace_is_on_standard_error(cli):
    small_order("job.yaml")
    status, out, err = cli("plan job.yaml --json --trace")
    assert (status, json.loads(out)["cost"]) == (0, 20)
    line = r"round \d+ .* LP \S+ +bound \S+ +new columns \d+ +Balas nodes \d+ +incumbent \S+"
    assert err and all(re.fullmatch(line, traced) for traced in err.splitlines())


def test_flags_override_the_file(cli):
    small_order("job.yaml")
    # With this kerf a bar holds two pieces, not three.
    assert json.loads(cli("plan job.yaml --json --kerf 6").out)["bars"] == 3
    assert json.loads(cli("plan job.yaml --json --trim 6").out)["bars"] == 3
    assert json.loads(cli("plan job.yaml --json --stock 2m@7").out)["cost"] == 7


def test_solving_flags_reach_the_solver(cli, monkeypatch):
    seen = {}

    def solve(order, on_event, **options):
        seen.update(options)
        on_event(Compiling())
        raise KeyboardInterrupt

    monkeypatch.setattr("cuttingstock.cli.plan.solve", solve)
    small_order("job.yaml")
    status, out, err = cli("plan job.yaml --time-limit 2.5 --lp scipy --tidy none --partial")
    assert seen == {"time_limit": 2.5, "lp": "scipy", "tidy": "none", "partial": True}
    assert (status, out) == (1, "")
    assert err.startswith("Compiling") and err.endswith("Interrupted.\n")


def test_a_cut_list_is_planned_and_verified_with_the_same_flags(cli):
    save("list.csv", "Part;Cut;Off\nRail;0,5;4\n")
    flags = "--stock 1@3 --units m --decimal , --column length=Cut --column quantity=Off"
    assert cli(f"plan list.csv {flags} -o plan.json").status == 0
    assert cli(f"verify list.csv plan.json {flags}")[:2] == (
        0,
        "The plan is valid: bars 2, cost 6.\n",
    )


def test_an_empty_header_leaves_a_column_unread(cli):
    save("list.csv", "length,quantity\n600,4\n")
    assert json.loads(cli("plan list.csv --stock 1000 --column quantity= --json").out)["bars"] == 1


def test_an_impossible_order_exits_1_says_why_and_keeps_earlier_files(cli):
    impossible_order("job.yaml")
    save("old.csv", "old")
    status, out, err = cli("plan job.yaml -o old.csv -o plan.json --leftovers rack.csv")
    assert (status, out) == (1, "")
    assert "Mast" in err and "old.csv: not written" in err
    assert Path("old.csv").read_text() == "old" and not Path("rack.csv").exists()
    assert read_json("plan.json")["status"] == "infeasible"
    assert cli("verify job.yaml plan.json").status == 1


def test_a_partial_plan_exits_0_and_verify_mentions_what_is_left(cli):
    impossible_order("job.yaml")
    assert cli("plan job.yaml --partial -o plan.json").status == 0
    assert "uncut 1" in cli("verify job.yaml plan.json").out


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("", "COMMAND"),
        ("plan", "ORDER"),
        ("plan missing.yaml -o old.csv", "missing.yaml"),
        ("plan bad.yaml -o old.csv", "kerf"),
        ("plan job.yaml -o old.csv --time-limit nan", "seconds"),
        ("plan job.yaml -o old.csv --time-limit -1", "seconds"),
        ("plan job.yaml -o old.csv --lp cplex", "highs"),
        ("plan job.yaml -o old.csv --column length", "FIELD=HEADER"),
        ("plan job.yaml --column length=A --column length=B", "two headers"),
        ("plan job.yaml -o old.csv --kerf wide", "wide"),
        ("plan job.yaml -o old.csv -o plan.doc", ".pdf"),
        ("plan job.yaml -o old.csv -o nowhere/plan.csv", "folder"),
        ("plan job.yaml -o old.csv --cuts ./old.csv", "two outputs"),
        ("plan 'two\nlines.yaml'", "lines.yaml"),
        ("verify job.yaml missing.json", "missing.json"),
        ("verify job.yaml old.csv", "not JSON"),
        ("batch job.yaml", "--out"),
        ("batch job.yaml --out out --jobs 0", "1 or more"),
        ("batch job.yaml missing --out out", "missing"),
        ("batch job.yaml --out old.csv", "old.csv"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2_before_any_solve(cli, no_solving, line, says):
    small_order("job.yaml")
    small_order("bad.yaml", kerff=3)
    save("old.csv", "old")
    status, out, err = cli(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert says in err
    assert Path("old.csv").read_text() == "old"


@pytest.mark.parametrize(
    "flag", ["-o job.json", "-o rack.csv", "--cuts rack.csv", "-o soft.csv", "-o hard.csv"]
)
@posix_only
def test_an_output_that_is_an_input_is_refused(cli, no_solving, flag):
    save("rack.csv", RACK)
    small_order("job.json", stock="rack.csv")
    Path("soft.csv").symlink_to("rack.csv")
    Path("hard.csv").hardlink_to("rack.csv")
    status, _, err = cli(f"plan job.json {flag}")
    assert status == 2 and "is an input" in err


def test_leftovers_may_not_replace_the_cut_list(cli, no_solving):
    save("list.csv", "length,quantity\n330,3\n")
    small_order("job.yaml", pieces="list.csv")
    status, _, err = cli("plan job.yaml --leftovers list.csv")
    assert status == 2 and "is an input" in err


def test_leftovers_may_replace_the_rack_that_was_read(cli):
    rack = racked_order()
    assert cli("plan job.yaml --leftovers rack.csv").status == 0
    assert rack.read_text() == RACK.replace(",3,", ",1,")


@needs_dev_full
def test_a_full_disk_costs_one_output_and_leaves_the_rack_as_it_was(cli):
    rack = racked_order()
    Path("full.csv").symlink_to("/dev/full")
    status, out, err = cli("plan job.yaml --leftovers rack.csv -o full.csv -o plan.json")
    assert status == 2 and "full.csv: no space" in err
    assert "Rail" in out and read_json("plan.json")["bars"] == 2
    assert rack.read_text() == RACK


@needs_dev_full
def test_a_full_standard_output_is_an_error(start):
    with Path("/dev/full").open("w") as full:
        process = start("--version", stdout=full)
    assert (
        process.communicate()[1] == "error: cannot write standard output: no space left on device\n"
    )
    assert process.returncode == 2


@pytest.mark.parametrize(
    "line", ["plan job.yaml -o locked/plan.csv", "batch job.yaml --out locked"]
)
@posix_only
def test_a_read_only_folder_is_reported_before_the_solve(start, line):
    small_order("job.yaml")
    Path("locked").mkdir(0o555)
    process = start(f"{line} --trace", [*bound_by_permissions(), *COMMAND])
    assert re.fullmatch(
        r"error: cannot write locked\S*: permission denied\n", process.communicate()[1]
    )
    assert process.returncode == 2


def test_closed_pipes_lose_no_file(start):
    rack = racked_order()
    reader, writer = os.pipe()
    os.close(reader)
    process = start(
        "plan job.yaml --trace -o plan.json --leftovers rack.csv", stdout=writer, stderr=writer
    )
    os.close(writer)
    assert process.wait() == 0
    assert read_json("plan.json")["bars"] == 2 and rack.read_text() != RACK


@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_plan(start, cli):
    slow_order("slow.json")
    screen, terminal = os.openpty()
    process = start(
        "plan slow.json --time-limit 100 -o plan.json",
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    )
    os.close(terminal)
    shown = b""
    while not re.search(rb"cost \d+, bound \d+", shown):
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    with suppress(OSError):  # how Linux says that the other side has closed
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert process.wait() == 0
    assert b"best plan so far" in shown
    assert read_json("plan.json")["stats"]["interrupted"]
    assert cli("verify slow.json plan.json").status == 0


def test_ctrl_c_in_a_callback_of_the_compiler_ends_the_command_in_one_line(start):
    small_order("job.yaml")
    save(
        "script.py",
        "import ctypes, signal, sys\nfrom cuttingstock.cli import run\n"
        "callback = ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))\n"
        "sys.modules['cuttingstock.solve'].prepare = lambda *_, **__: callback()\nrun()",
    )
    process = start("script.py plan job.yaml -o plan.csv", [sys.executable])
    assert process.communicate() == ("", "Interrupted.\n")
    assert process.returncode == 1 and not Path("plan.csv").exists()


@pytest.mark.parametrize(("presses", "status"), [(1, 0), (2, 1)])
def test_writing_goes_on_unless_ctrl_c_is_pressed_twice(cli, monkeypatch, presses, status):
    def print_plan(plan):
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("cuttingstock.cli.plan.print_plan", print_plan)
    rack = racked_order()
    assert cli("plan job.yaml --leftovers rack.csv").status == status
    assert rack.read_text() == (RACK if status else RACK.replace(",3,", ",1,"))


def test_a_plan_that_does_not_cut_the_order_fails_verify(cli):
    small_order("job.yaml")
    small_order("more.yaml", bars=3)
    cli("plan job.yaml -o plan.json")
    status, out, err = cli("verify more.yaml plan.json")
    assert (status, out) == (1, "")
    assert "plan.json" in err and "Rail" in err


def test_a_fault_of_ours_is_one_line_too(cli, monkeypatch):
    monkeypatch.setattr("cuttingstock.cli.plan.solve", lambda *_, **__: 1 / 0)
    small_order("job.yaml")
    status, _, err = cli("plan job.yaml")
    assert (status, err.count("\n")) == (1, 1) and "ZeroDivisionError" in err


def test_the_version_is_the_project_s(cli):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert cli("--version") == (0, f"cuttingstock {project['version']}\n", "")


def test_help_and_input_errors_load_no_heavy_library(start):
    small_order("job.yaml")
    small_order("bad.yaml", kerff=3)
    save("bad.csv", "length,quantity\nlong,2\n")
    lines = [
        *("--help", "plan --help", "--version", "plan", "plan bad.yaml", "plan job.yaml -o a.doc"),
        *("plan bad.csv --stock 9", "verify job.yaml bad.csv", "batch bad.yaml --out out"),
    ]
    save(
        "script.py",
        "import sys\nfrom cuttingstock.cli import main\n"
        f"statuses = [main(line.split()) for line in {lines}]\n"
        "print(statuses, {'numba', 'numpy', 'pandas', 'scipy'} & set(sys.modules))",
    )
    out, _ = start("script.py", [sys.executable]).communicate()
    assert out.splitlines()[-1] == "[0, 0, 0, 2, 2, 2, 2, 2, 1] set()"
