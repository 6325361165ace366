"""`stamp.py check|write FOLDER`: what an environment was built from, for environment.cmd."""

import os
import sys
from pathlib import Path

action, folder = sys.argv[1:]
root = Path(__file__).resolve().parents[1]
# An environment holds absolute paths, so a moved checkout needs a new one.
wanted = ascii((str(root), os.environ.get("PYTHON"), (root / "pyproject.toml").read_bytes()))
stamp = Path(folder, "built-from")
if action == "write":
    stamp.write_text(wanted)
sys.exit(not stamp.exists() or stamp.read_text() != wanted)
