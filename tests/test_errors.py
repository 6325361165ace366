"""A suggested command can be pasted into the shell."""

import sys

import pytest

from cuttingstock.errors import command_line


@pytest.mark.parametrize(
    ("word", "on_windows"),
    [
        (r".\jobs\list.csv#2:quantity=B", r".\jobs\list.csv#2:quantity=B"),
        ("IPE200 S355=12m", '"IPE200 S355=12m"'),
        ("4,12-20", '"4,12-20"'),
        ("R&D", '"R&D"'),
        ("", '""'),
        ("B9=3' 4\"", '"B9=3\' 4"""'),
        ("my job\\", '"my job\\\\"'),
    ],
)
def test_windows_gets_double_quotes_and_only_where_they_are_needed(monkeypatch, word, on_windows):
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(["--flag", word]) == f"--flag {on_windows}"


def test_other_systems_get_single_quotes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert command_line(["--stock", "IPE200 S355=12m"]) == "--stock 'IPE200 S355=12m'"
