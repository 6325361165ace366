import pytest

from cuttingstock.cli import progress
from cuttingstock.writers import render
from cuttingstock.writers.progress import reporting_to
from tests.writers import plans


@pytest.mark.parametrize(
    ("suffix", "kind"), [(".pdf", None), (".pdf", "labels"), (".html", None), (".xlsx", None)]
)
def test_a_slow_writer_says_how_far_it_has_come(suffix, kind):
    shares = []
    with reporting_to(shares.append):
        render(plans.many_patterns(20), suffix, kind)
    assert len(shares) >= 20 and shares == sorted(set(shares))
    assert 0 < shares[0] < 0.1 and 0.5 < shares[-1] <= 1
    heard = len(shares)
    render(plans.gate(), suffix, kind)
    assert len(shares) == heard


@pytest.mark.parametrize(
    ("terminal", "quiet_seconds", "has_bar"),
    [(True, 0, True), (True, 600, False), (False, 0, False)],
)
def test_only_a_slow_file_on_a_terminal_gets_a_bar(
    terminal, quiet_seconds, has_bar, monkeypatch, capsys
):
    monkeypatch.setenv("FORCE_COLOR", "1")  # which makes rich take any stream for a terminal
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "on_terminal", lambda: terminal)
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet_seconds)
    with progress.watch_writing("[b].pdf"):
        render(plans.gate(), ".pdf")
    shown = capsys.readouterr().err
    assert f"writing [b].pdf [{'#' * 30}] 100%" in shown if has_bar else not shown
