import errno
import os
import stat
import subprocess
import sys

import pytest

from cuttingstock.writers import OutputError, check_output, write, write_atomically
from tests.commands import needs_dev_full
from tests.systems import posix_only
from tests.writers import plans


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_bytes(b"old")
    return path


def run_python(code, **options):
    prelude = "from cuttingstock.writers import *\n"
    return subprocess.run([sys.executable, "-c", prelude + code], text=True, **options)


def fail_with(error):
    def fail(*_, **__):
        raise error

    return fail


def assert_untouched(old):
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_full_disk_leaves_the_old_file(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail_with(OSError(errno.ENOSPC, "No space left on device")))
    with pytest.raises(OutputError, match=r"cannot write .*plan\.csv: no space left on device"):
        write(plans.gate(), old)
    assert_untouched(old)


@posix_only
def test_a_write_that_the_system_cuts_short_leaves_the_old_file(old):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
    code = limit + "write_atomically('plan.csv', bytes(9000))"
    assert (
        "plan.csv: file too large" in run_python(code, cwd=old.parent, capture_output=True).stderr
    )
    assert_untouched(old)


def test_ctrl_c_leaves_the_old_file(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail_with(KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt):
        write_atomically(old, b"new")
    assert_untouched(old)


@posix_only
def test_a_read_only_folder_or_file_is_reported_before_the_solve(old):
    old.chmod(0o444)
    old.parent.chmod(0o555)
    code = """
import os
if os.geteuid() == 0:  # root may write anywhere
    os.setuid(65534)
for name in "plan.csv", "new.csv":
    try:
        check_output(name)
    except OutputError as error:
        print(error)
"""
    said = run_python(code, cwd=old.parent, capture_output=True).stdout
    old.parent.chmod(0o700)
    assert said.splitlines() == [
        "cannot write plan.csv: the file is read-only",
        "cannot write new.csv: permission denied",
    ]


@posix_only
def test_permissions_are_kept_and_a_new_file_gets_the_usual_ones(old):
    usual = old.stat().st_mode
    old.chmod(0o640)
    write_atomically(old, b"new")
    write_atomically(old.with_name("new.csv"), b"new")
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert old.with_name("new.csv").stat().st_mode == usual


@posix_only
def test_a_link_stays_a_link(old):
    link = old.with_name("link.csv")
    link.symlink_to(old.name)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert old.read_bytes() == b"new"


@posix_only
def test_a_pipe_is_written_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        check_output(pipe, "cuts")
        write_atomically(pipe, b"new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


@posix_only
def test_standard_output_that_goes_to_a_file_is_appended_to(old):
    with old.open("ab") as output:
        run_python("print(1); write_atomically('/dev/stdout', b'2'); print(3)", stdout=output)
    assert old.read_bytes() == b"old1\n23\n"


@needs_dev_full
def test_a_full_device_is_reported():
    with pytest.raises(OutputError, match="/dev/full: no space left"):
        write(plans.gate(), "/dev/full", kind="cuts")


def test_checking_changes_nothing(old):
    check_output(old)
    check_output(old.with_name("x" * 250 + ".PDF"))
    assert_untouched(old)


@pytest.mark.parametrize(
    ("name", "kind", "problem"),
    [
        ("plan.docx", None, "unknown extension .docx; use .csv, .json, .xlsx, .html, .pdf"),
        ("plan", None, "no extension"),
        ("labels.csv", "labels", "use .pdf"),
        ("missing/plan.csv", None, "its folder does not exist"),
        ("folder.csv", None, "it is a folder"),
        ("nul\0.csv", None, "null character"),
    ],
)
def test_a_bad_path_is_refused_alike_before_and_after_the_solve(tmp_path, name, kind, problem):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(OutputError, match=problem):
        check_output(tmp_path / name, kind)
    with pytest.raises(OutputError, match=problem):
        write(plans.gate(), tmp_path / name, kind=kind)


@pytest.mark.parametrize(("name", "kind"), [("cuts.csv", "cuts"), ("labels.pdf", "labels")])
def test_an_output_for_each_of_a_billion_pieces_is_refused(tmp_path, name, kind):
    plan, problem = plans.crowded(), f"{name}: one for each piece would be 1,000,000,000"
    with pytest.raises(OutputError, match=problem):
        check_output(tmp_path / name, kind, plan.order)
    with pytest.raises(OutputError, match=problem):
        write(plan, tmp_path / name, kind=kind)
    assert not list(tmp_path.iterdir())


def test_a_long_name_is_not_repeated_a_million_times(tmp_path):
    pieces = [{"name": "x" * 500, "length": 1, "quantity": 10**6}]
    plan = plans.build({"stock": [{"length": 1}], "pieces": pieces}, (0, 10**6, {0: 1}))
    with pytest.raises(OutputError, match="500,000,000 characters"):
        write(plan, tmp_path / "cuts.csv", kind="cuts")


def test_text_csv_and_json_load_no_heavy_library():
    code = """
import sys
from cuttingstock.order import Order
from cuttingstock.plan import Cut, Pattern, Plan
from cuttingstock.writers.terminal import print_plan
order = Order.from_dict({"stock": [{"length": 2}], "pieces": [{"length": 1}]})
plan = Plan(order, "optimal", (Pattern(0, 1, (Cut(0, 1),)),), 2)
print_plan(plan), render(plan, ".csv"), render(plan, ".json"), render(plan, ".csv", "leftovers")
print(*sys.modules)
"""
    loaded = set(run_python(code, capture_output=True, check=True).stdout.split())
    assert not loaded & {"pandas", "numpy", "jinja2", "reportlab", "xlsxwriter", "rich.console"}
