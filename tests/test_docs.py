"""The examples in the manual work as written.

Each page runs from top to bottom in a folder of its own, which starts with a copy of data/.
A block whose first line is `# NAME.EXT` is saved under that name. A command that is meant to
fail ends in `# exits N`.
"""

import glob
import re
import shlex
import shutil
import textwrap
from importlib import import_module
from pathlib import Path

import pytest

import cuttingstock

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"# ([\w/-]+\.\w+)\n")
COMMANDS = {
    "cuttingstock": ("cuttingstock", []),
    "scripts/run": ("cuttingstock", []),
    "scripts/batch": ("cuttingstock", ["batch"]),
    "balas": ("balas", []),
}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_command(line, capsys):
    program, *words = shlex.split(line, comments=True) or [""]
    if program not in COMMANDS:
        return
    package, arguments = COMMANDS[program]
    redirect = words[-1] if words[-2:-1] == [">"] else None
    for word in words[:-2] if redirect else words:
        arguments = [*arguments, *(sorted(glob.glob(word)) or [word])]  # noqa: PTH207
    capsys.readouterr()
    try:
        status = import_module(f"{package}.cli").main(arguments)
    except SystemExit as stop:
        status = stop.code
    out, err = capsys.readouterr()
    expected = re.search(r"# exits (\d)$", line)
    assert (status or 0) == (int(expected[1]) if expected else 0), f"{line}\n{err}"
    if redirect:
        Path(redirect).write_text(out, encoding="utf-8")


def save_block(text):
    named = FILE_NAME.match(text)
    path = Path(named[1] if named else "unnamed.yaml")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text[named.end() :] if named else text, encoding="utf-8")
    return path


def is_order(text):
    return all(re.search(f"^{key}:", text, re.MULTILINE) for key in ("pieces", "stock"))


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    variables = {}
    for _, language, indented in BLOCK.findall(page.read_text(encoding="utf-8")):
        text = textwrap.dedent(indented)
        if language == "python":
            exec(compile(text, page.name, "exec"), variables)
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                run_command(line, capsys)
        elif language == "yaml" and is_order(text):
            assert cuttingstock.load(save_block(text)).pieces
        elif FILE_NAME.match(text):
            save_block(text)


@each_page
def test_the_links_lead_to_files(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
