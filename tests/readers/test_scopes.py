"""A flag for one of several lists finds its file, however the path is spelt."""

from pathlib import Path

import pytest

from cuttingstock import OrderError, load

LIST = "Length,Qty,Spare\n900,2,7\n"


@pytest.fixture
def quantities(desk, monkeypatch):
    monkeypatch.chdir(desk.folder)
    desk.save("jobs/list.csv", LIST)
    desk.save("old/list.csv", LIST)

    def quantities(given, scope):
        columns = {"quantity": "B", f"{scope}:quantity": "C"}
        order = load(given, "old/list.csv", stock=["6000"], columns=columns)
        return [piece.quantity for piece in order.pieces]

    return quantities


@pytest.mark.parametrize("given", ["jobs/list.csv", "./jobs/list.csv", "{}/jobs/list.csv"])
@pytest.mark.parametrize("scope", ["./jobs/list.csv", "old/../jobs//list.csv", "{}/jobs/list.csv"])
def test_any_spelling_of_a_path_names_that_list_alone(quantities, given, scope):
    assert quantities(given.format(Path.cwd()), scope.format(Path.cwd())) == [7, 2]


def test_a_bare_name_is_for_every_list_of_that_name_but_a_path_is_not(quantities):
    assert quantities("jobs/list.csv", "list.csv") == [7, 7]
    with pytest.raises(OrderError, match="is no list of this order"):
        quantities("jobs/list.csv", "./list.csv")
