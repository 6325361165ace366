"""No state of the disk cache stops a kernel, and a damaged cache heals."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from balas import cache
from cuttingstock.engine.compiled import cache_identity, cache_is_whole, record_cache

DECORATORS = {
    "balas": "from balas.kernels.compiled import entry as compiled",
    "engine": "from cuttingstock.engine.compiled import kernel as compiled",
}
KERNEL = "\n@compiled\ndef triple(x):\n    return 3 * x\n"


def with_changed_byte(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGES = {
    "emptied": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "one byte changed": with_changed_byte,
}


@pytest.fixture(params=DECORATORS)
def compiles(request, tmp_path, monkeypatch):
    """Run a new copy of a small kernel, as a new process would; say whether it was compiled."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_used", set())
    source = tmp_path / "tiny.py"
    source.write_text(DECORATORS[request.param] + KERNEL)

    def compiles():
        triple = runpy.run_path(str(source), run_name=__name__)["triple"]
        assert triple(14) == 42
        return bool(triple.stats.cache_misses)

    return compiles


def cache_file():
    (path,) = Path("cache").rglob("*.nbc")
    return path


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_is_noticed_and_compiled_once_more(compiles, damage):
    assert compiles()
    record_cache(stamp := Path("stamp"))
    assert cache_is_whole(stamp)
    path = cache_file()
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    assert not cache_is_whole(stamp)
    assert [compiles(), compiles()] == [True, False]
    assert cache_is_whole(stamp)


def test_a_file_that_can_be_neither_read_nor_replaced_costs_only_time(compiles):
    compiles()
    path = cache_file()
    path.unlink()
    path.mkdir()
    assert compiles()
    record_cache(stamp := Path("stamp"))
    assert not cache_is_whole(stamp)


def test_a_run_with_another_numba_leaves_this_one_s_kernels_and_stamp_good(compiles, monkeypatch):
    compiles()
    ours = cache_identity([])
    with monkeypatch.context() as upgraded:
        upgraded.setattr(numba, "__version__", "9.9")
        assert compiles() and cache_identity([]) != ours
    assert not compiles() and cache_identity([]) == ours


def test_a_processor_with_other_features_has_another_stamp():
    code = "from cuttingstock.engine.compiled import cache_identity; print(cache_identity([]))"
    settings = os.environ | {"NUMBA_CPU_FEATURES": ""}
    other = subprocess.check_output([sys.executable, "-c", code], env=settings, text=True)
    assert other.strip() != cache_identity([])


def test_a_source_that_changes_but_keeps_its_time_has_another_stamp(tmp_path):
    identities = set()
    for text in ("x = 1", "x = 2"):
        (source := tmp_path / "kernel.py").write_text(text)
        os.utime(source, (1, 1))
        identities.add(cache_identity([source]))
    assert len(identities) == 2


def test_a_file_s_name_is_no_longer_than_that_of_its_module_s_bytecode(compiles):
    """So wherever Windows lets the package be installed, it lets the kernels be kept."""
    compiles()
    assert len(cache_file().name) <= len("tiny.cpython-312.pyc")


def test_without_any_writable_folder_each_run_compiles(compiles, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("os.makedirs", refuse)  # file modes would not stop root
    assert [compiles(), compiles()] == [True, True]


def test_a_deleted_cache_is_noticed(compiles):
    compiles()
    record_cache(stamp := Path("stamp"))
    shutil.rmtree("cache")
    assert not cache_is_whole(stamp)


def test_an_emptied_or_unwritable_stamp_vouches_for_nothing(tmp_path):
    (tmp_path / "emptied").touch()
    record_cache(tmp_path / "absent" / "stamp")
    assert not cache_is_whole(tmp_path / "emptied")
    assert not cache_is_whole(tmp_path / "absent" / "stamp")
