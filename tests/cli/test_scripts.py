"""The scripts of a checkout, with a stand-in for the environment that they would build."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.commands import save
from tests.systems import posix_only

pytestmark = posix_only

PROJECT = Path(__file__).parents[2]


@pytest.fixture
def checkout():
    root = Path("my shop").resolve()
    shutil.copytree(PROJECT / "scripts", root / "scripts")
    settings = save(root / "pyproject.toml", "")
    checksum = subprocess.check_output(["cksum"], input=settings.read_text(), text=True)
    save(root / ".venv/run/built-from", f"{root}\n{checksum}")
    for command in ("python", "cuttingstock"):
        save(root / ".venv/run/bin" / command, '#!/bin/sh\nprintf "[%s]" "$@"').chmod(0o755)
    return root


def output(*command, **variables):
    return subprocess.check_output(command, env={"PATH": os.defpath, **variables}, text=True)


@pytest.mark.parametrize(("script", "printed"), [("run", "[a b]"), ("batch", "[batch][a b]")])
def test_a_script_works_from_elsewhere_and_through_a_link(checkout, script, printed):
    Path("link").symlink_to(checkout / "scripts" / script)
    assert output(f"my shop/scripts/{script}", "a b") == printed
    assert output("./link", "a b") == printed


def test_the_checkout_is_found_whatever_cdpath_says(checkout):
    line = 'source "my shop/scripts/environment.sh"; printf %s "$root"'
    assert output("bash", "-c", line, CDPATH=".") == str(checkout)
