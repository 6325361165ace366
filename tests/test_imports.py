"""Data flows one way: readers, order, engine, plan, writers."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

import cuttingstock

ROOT = Path(__file__).parents[1]
PACKAGES = ("cuttingstock", "balas")

# Each folder, and the others that it may import. The modules that define what a caller sees are
# the `model`, but for `solve`, which is the door to `planning`.
MAY_IMPORT = {
    "values": "model",
    "model": "values",
    "readers": "values model",
    "engine": "balas",
    "planning": "values model engine",
    "writers": "values model",
    "workers": "values model engine planning",
    "shop": "values model readers writers",
    "batch": "values model readers planning writers workers",
    "web": "values model readers planning writers workers shop",
    "cli": "values model readers planning writers workers shop batch web",
    "api": "values model readers planning writers cli",
    "balas": "",
}
LOOSE_MODULES = {
    **dict.fromkeys(("order", "plan", "plan_data", "verify", "errors", "events"), "model"),
    **{"solve": "planning", "__init__": "api", "__main__": "api"},
}
LAYER_OF = {folder: folder for folder in MAY_IMPORT.keys() - {"model", "api", "balas"}}
LAYER_OF |= LOOSE_MODULES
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


@pytest.mark.parametrize("ours", MAY_IMPORT)
def test_a_layer_imports_only_the_layers_before_it(ours):
    allowed = {ours, *MAY_IMPORT[ours].split()}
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


@pytest.mark.parametrize(
    ("module", "names"),
    {
        "cuttingstock.errors": "OrderError PlanError",
        "cuttingstock.events": "Compiling Round",
        "cuttingstock.order": "Order Piece Stock",
        "cuttingstock.plan": "Plan",
        "cuttingstock.readers.loading": "load",
        "cuttingstock.solve": "solve",
        "cuttingstock.verify": "verify",
        "cuttingstock.writers": "write",
        "cuttingstock.writers.files": "OutputError",
    }.items(),
)
def test_released_names_stay_where_they_were_defined(module, names):
    for name in names.split():
        assert getattr(import_module(module), name) is getattr(cuttingstock, name)


def test_the_balas_steps_alone_call_balas_and_one_module_shares_its_cache():
    outside = {module for module in importers("balas") if layer(module) != "balas"}
    assert outside == {
        "cuttingstock.engine.search.balas_step",
        "cuttingstock.engine.splices.balas_step",
        "cuttingstock.engine.compiled",
    }
    shared = [name for name in imports("cuttingstock.engine.compiled") if name.startswith("balas")]
    assert all(name.startswith("balas.cache.") for name in shared)


def test_only_the_cluster_needs_dask():
    assert importers("distributed") | importers("dask") == {"cuttingstock.batch.cluster"}


def test_only_serve_loads_the_server_s_libraries():
    users = importers("starlette") | importers("uvicorn")
    assert {layer(module) for module in users} == {"web"}
    outside = (module for module in TREES if layer(module) != "web")
    callers = {m for m in outside if any(n.startswith("cuttingstock.web") for n in imports(m))}
    assert callers == {"cuttingstock.cli.serve"}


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
