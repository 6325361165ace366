"""Data flows one way: readers, order, engine, plan, writers."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("cuttingstock", "balas")

# Each layer's modules and packages inside cuttingstock, and the other layers that it may import.
LAYERS = {
    "basics": ("ctrl_c errors events fields lengths limits numerals same_file", ""),
    "order": ("order", "basics"),
    "readers": ("readers", "basics order"),
    "engine": ("engine", "balas"),
    "plan": ("plan plan_fields layout", "basics order"),
    "verify": ("verify", "basics order plan"),
    "solve": (
        "solve scaling naming obstacles partial planning tidying",
        "basics order engine plan verify",
    ),
    "writers": ("writers", "basics order plan"),
    "batch": ("batch", "basics order readers plan solve writers"),
    "cli": ("cli __main__", "basics order readers plan verify solve writers batch"),
    "api": ("__init__", "basics order readers plan verify solve writers"),
    "balas": ("", ""),
}
LAYER_OF = {part: layer for layer, (parts, _) in LAYERS.items() for part in parts.split()}
JUPYTER_DRAWING = ("cuttingstock.plan", "writers")  # Plan._repr_html_ has to be a method

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes())
    for package in PACKAGES
    for path in sorted((ROOT / package).rglob("*.py"))
}


def imports(module):
    """Yield the full name of everything that a module imports, inside its functions too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = module.split(".")[: -node.level] + ([node.module] if node.module else [])
            yield from (".".join([*base, alias.name]) for alias in node.names)


def layer(name):
    package, part, *_ = [*name.split("."), "__init__"]
    return "balas" if package == "balas" else LAYER_OF.get(part, "api")


def importers(package):
    return {
        module for module in TREES if any(name.split(".")[0] == package for name in imports(module))
    }


def test_every_module_has_a_layer():
    parts = {module.split(".")[1] for module in TREES if module.startswith("cuttingstock.")}
    assert parts == set(LAYER_OF)


@pytest.mark.parametrize("ours", LAYERS)
def test_a_layer_imports_only_the_layers_before_it(ours):
    allowed = {ours, *LAYERS[ours][1].split()}
    modules = [module for module in TREES if layer(module) == ours]
    wrong = [
        f"{module} imports {name}"
        for module in modules
        for name in imports(module)
        if name.split(".")[0] in PACKAGES
        and layer(name) not in allowed
        and (module, layer(name)) != JUPYTER_DRAWING
    ]
    assert modules and not wrong


def test_one_engine_module_alone_imports_balas():
    (module,) = (module for module in importers("balas") if layer(module) != "balas")
    assert layer(module) == "engine"


def test_only_the_cluster_needs_dask():
    assert importers("distributed") | importers("dask") == {"cuttingstock.batch.cluster"}


def test_no_mip_solver_runs_inside_the_product():
    """Neither scipy's milp, nor linprog or HiGHS with integer variables."""
    forbidden = {
        "milp",
        "changeColIntegrality",
        "changeColsIntegrality",
        "addIntegral",
        "addBinary",
    }
    uses = []
    for module, tree in TREES.items():
        for node in ast.walk(tree):
            names = {getattr(node, field, None) for field in ("id", "attr", "name")}
            if isinstance(node, ast.Call) and "linprog" in ast.unparse(node.func):
                uses += [module for keyword in node.keywords if keyword.arg == "integrality"]
            uses += [f"{module}: {name}" for name in names & forbidden]
    assert not uses
