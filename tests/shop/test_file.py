"""A file that cannot be used is refused and left as it is."""

import sqlite3
from contextlib import closing

import pytest

from cuttingstock.shop import Shop, ShopError, file
from cuttingstock.shop.schema import MIGRATIONS
from tests.shop.shops import OAK_TO_BUY, booked, offcut, order


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as db:
        db.execute(statement)


def overwrite_a_page(path):
    content = path.read_bytes()
    path.write_bytes(content[:8192] + b"\xff" * 4096 + content[12288:])


def another_database(path):
    path.unlink()
    run_sql(path, "CREATE TABLE recipes (name)")


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda path: path.write_text("name,length\n" * 20), "not a shop file"),
        (lambda path: path.write_text("x"), "not a shop file"),
        (another_database, "not a shop file"),
        (lambda path: run_sql(path, "PRAGMA user_version = 99"), "later version"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (overwrite_a_page, "damaged"),
    ],
)
def test_a_file_that_is_no_sound_shop_is_left_as_it_is(cli, tmp_path, spoil, says):
    path = tmp_path / "works.sqlite"
    Shop(path).add_stock([OAK_TO_BUY])
    spoil(path)
    content = path.read_bytes()
    for command in ("rack --add 6000", "serve --port 0 --no-browser"):
        status, _, err = cli(f"{command} --shop works.sqlite")
        assert status == 2 and says in err and "works.sqlite" in err
    assert path.read_bytes() == content and list(tmp_path.iterdir()) == [path]


def test_a_full_disk_changes_nothing(shop, monkeypatch):
    shop.add_stock([OAK_TO_BUY])
    content, connect = shop.path.read_bytes(), file._connect

    def connect_with_no_room(path):
        db = connect(path)
        db.execute("PRAGMA max_page_count = 1")  # it is raised to the pages that there are
        return db

    with monkeypatch.context() as patch:
        patch.setattr(file, "_connect", connect_with_no_room)
        with pytest.raises(ShopError, match="the disk is full, so nothing was changed"):
            shop.add_stock([offcut(length) for length in range(100, 600)])
        with pytest.raises(ShopError, match="the disk is full"):
            booked(shop, order(*((length, 1) for length in range(600, 700))))
    assert shop.path.read_bytes() == content
    shop.add_stock([offcut(500)])


def test_a_backup_is_the_whole_shop(shop, tmp_path):
    shop.add_stock([OAK_TO_BUY])
    shop.tick(plan := booked(shop, order((600, 2))), 1)
    (tmp_path / "copy").write_bytes(shop.backup())
    copy = Shop(tmp_path / "copy")
    assert (copy.rack(), copy.jobs()) == (shop.rack(), shop.jobs())
    assert copy.plan(plan) == shop.plan(plan)


def test_an_earlier_file_is_migrated_whole_or_not_at_all(shop, monkeypatch):
    shop.add_stock([OAK_TO_BUY])
    content, step = shop.path.read_bytes(), "UPDATE lots SET name = 'Board'"
    monkeypatch.setattr(file, "MIGRATIONS", (*MIGRATIONS, (step, "not SQL")))
    with pytest.raises(sqlite3.OperationalError):
        Shop(shop.path)
    assert shop.path.read_bytes() == content
    monkeypatch.setattr(file, "MIGRATIONS", (*MIGRATIONS, (step,)))
    assert Shop(shop.path).rack()["stock"][0]["name"] == "Board"
