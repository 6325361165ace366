"""The `balas` command on MPS files."""

import gzip
import json

import pytest

from balas.cli import main

# Maximise 5.5 oak + 4 ash + 10, with 4 oak + 3 ash ≤ 6, oak ≤ 1 and ash ≤ 2.
MODEL = """\
NAME shelves
OBJSENSE
    MAX
ROWS
 N profit
 L wood
COLUMNS
    M 'MARKER' 'INTORG'
    oak profit 5.5 wood 4
    ash profit 4 wood 3
    M 'MARKER' 'INTEND'
RHS
    R wood 6 profit -10
BOUNDS
 UP B oak 1
 UP B ash 2
ENDATA
"""


@pytest.fixture
def run(tmp_path, capfd):
    def run(text, *flags, name="model.mps"):
        content = text.encode("latin-1")
        (tmp_path / name).write_bytes(gzip.compress(content) if name.endswith("gz") else content)
        return main([str(tmp_path / name), *flags]), *capfd.readouterr()

    return run


@pytest.mark.parametrize("name", ["model.mps", "model.mps.gz"])
def test_json_gives_the_objective_in_the_models_own_sense(run, name):
    status, out, _ = run(MODEL, "--json", name=name)
    facts = json.loads(out)
    assert list(facts) == ["status", "objective", "nodes", "seconds", "x"]
    assert (status, facts["status"], facts["objective"]) == (0, "optimal", 18)
    assert facts["x"] == {"oak": 0, "ash": 2}


def test_text_lists_the_variables_that_are_not_zero_with_harmless_names(run):
    _, out, _ = run(MODEL.replace("ash", "a\x1bsh"))
    assert out.startswith("status     optimal\nobjective  18")
    assert out.endswith("1 of 2 variables are not 0\na\\x1bsh  2\n")


@pytest.mark.parametrize(
    ("text", "flags", "verdict"),
    [
        (MODEL.replace("wood 6", "wood -1"), [], "infeasible"),
        (MODEL, ["--time-limit", "0"], "unknown"),
        (MODEL, ["--node-limit", "0"], "unknown"),
    ],
)
def test_no_point_exits_with_1(run, text, flags, verdict):
    status, out, _ = run(text, "--json", *flags)
    facts = json.loads(out)
    assert (status, facts["status"], facts["objective"], facts["x"]) == (1, verdict, None, None)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    M 'MARKER' 'INTEND'", "    M 'MARKER' 'INTEND'\n    elm wood 1", "elm is continuous"),
        ("UP B ash 2", "PL B ash", "variable ash is unbounded"),
        ("wood 4", "wod 4", "wod"),
        ("wood 3", "wood 3\n    oak wood 1", "oak"),
        ("ENDATA", "QUADOBJ\n    oak oak -1\nENDATA", "quadratic"),
        ("ash", "\xe9", "UTF-8"),
        (MODEL, "hello", "not a valid MPS file"),
    ],
)
def test_a_bad_model_gets_one_line_that_names_the_file_and_the_cause(run, old, new, message):
    status, out, err = run(MODEL.replace(old, new))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "model.mps: " in err
    assert message in err


def test_a_missing_file_and_another_format_are_named(run, tmp_path, capfd):
    assert main([str(tmp_path / "absent.mps")]) == 2
    assert "absent.mps: cannot be read" in capfd.readouterr().err
    assert "must end in .mps" in run(MODEL, name="model.txt")[2]


@pytest.mark.parametrize(
    ("flags", "status", "says"),
    [(["--version"], 0, "balas "), (["m.mps", "--time-limit", "nan"], 2, "number of seconds")],
)
def test_flags_are_checked_before_any_file(flags, status, says, capsys):
    with pytest.raises(SystemExit) as stop:
        main(flags)
    assert stop.value.code == status
    assert says in "".join(capsys.readouterr())
