"""numpy 1.26 on Windows makes 32-bit integers by default, so the source names its dtypes."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("balas", "cuttingstock")

# numpy's functions that choose a dtype from their values, and where among the arguments it goes.
DTYPE_POSITION = {"arange": 3, "full": 2, "array": 1, "indices": 1}
# Names for the platform's default integer.
DEFAULT_INTEGERS = {"int", "np.int_", "np.uint", "np.long", "'int'"}
# Calls on values that already have a dtype, or that are floats.
HARMLESS = {
    "np.array([-value])",
    "np.array(highs.getSolution().row_dual)",
    "np.array(self.search.columns['best'])",
    "np.array(self.search.columns['relaxed'])",
}


def leaves_the_width_open(call):
    owner, _, name = ast.unparse(call.func).rpartition(".")
    named = [keyword.value for keyword in call.keywords if keyword.arg == "dtype"]
    given = named + (call.args if owner == "np" or name == "astype" else [])
    if DEFAULT_INTEGERS & set(map(ast.unparse, given)):
        return True
    if "np.inf" in ast.unparse(call):  # a float
        return False
    chooses = owner == "np" and name in DTYPE_POSITION
    return chooses and not named and len(call.args) <= DTYPE_POSITION[name]


def open_calls(source):
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    return [
        f"{call.lineno}: {ast.unparse(call)}"
        for call in calls
        if leaves_the_width_open(call) and ast.unparse(call) not in HARMLESS
    ]


@pytest.mark.parametrize("folder", FOLDERS)
def test_no_array_takes_the_default_integer(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    found = [
        f"{path.relative_to(ROOT)}:{call}"
        for path in paths
        for call in open_calls(path.read_bytes())
    ]
    assert paths and not found, "\n".join(found)


@pytest.mark.parametrize(
    ("bad", "good"),
    [
        ("1 << np.arange(62)", "1 << np.arange(62, dtype=np.int64)"),
        ("np.full(3, -1)", "np.full(3, -1, np.int64)"),
        ("np.array(sizes)", "np.array(sizes, np.int64)"),
        ("np.zeros(3, int)", "np.zeros(3)"),
        ("flags.astype(int)", "flags.astype(np.int64)"),
        ("flags.cumsum(dtype=np.int_)", "flags.cumsum(dtype=np.int64)"),
    ],
)
def test_the_check_tells_an_open_width_from_a_named_one(bad, good):
    assert open_calls(bad) and not open_calls(good)
