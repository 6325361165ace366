"""Files beside numba's cache that say which groups it holds, so that nothing need be loaded."""

from functools import cache
from pathlib import Path

from numba.extending import is_jitted

from cuttingstock.engine.compiled import cache_identity, cache_is_whole, record_cache
from cuttingstock.engine.compiling.groups import GROUPS
from cuttingstock.engine.kernels.table import bundle_count
from cuttingstock.engine.search.balas_step import solver_folder

_ready: set[str] = set()  # seen in the cache, or compiled in this process


def missing_groups(mitres: bool, splices: bool = False) -> list[str]:
    """With NUMBA_DISABLE_JIT the kernels run as Python, and there is nothing to compile."""
    if not is_jitted(bundle_count):
        return []
    needs = {None: True, "mitres": mitres, "splices": splices}
    wanted = (name for name, group in GROUPS.items() if needs[group.only_for])
    return [name for name in wanted if not _is_ready(name)]


def compile_group(name: str) -> None:
    """Compile in this process, and list the cache's files in the group's stamp."""
    GROUPS[name].run()
    _ready.add(name)
    if stamp := stamp_of(name):
        record_cache(stamp)


def stamp_of(name: str) -> Path | None:
    """Return None if there is no folder for a cache."""
    folder = bundle_count.stats.cache_path  # type: ignore[attr-defined]
    return None if folder is None else Path(folder) / f"compiled-{name}-{_identity()}"


def _is_ready(name: str) -> bool:
    if name not in _ready and (stamp := stamp_of(name)) and cache_is_whole(stamp):
        _ready.add(name)
    return name in _ready


@cache
def _identity() -> str:
    folders = Path(__file__).parents[1], solver_folder()
    return cache_identity(path for folder in folders for path in sorted(folder.rglob("*.py")))
