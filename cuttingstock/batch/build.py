"""Which cuttingstock this is, for comparing the machines of a cluster."""

import hashlib
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

PACKAGES = ("balas", "cuttingstock")


@cache
def this_build() -> str:
    """Return the version and a digest of the source, since many commits share one version."""
    root = Path(__file__).parents[2]
    # As text and in sorted order, so that neither line ends nor the file system count.
    sources = [path.read_text("utf-8") for name in PACKAGES for path in (root / name).rglob("*.py")]
    digest = hashlib.sha256("".join(sorted(sources)).encode()).hexdigest()[:8]
    try:
        return f"{version('cuttingstock')} (source {digest})"
    except PackageNotFoundError:  # run from a checkout that is not installed
        return f"(source {digest})"
