import pytest

from cuttingstock.shop import Shop
from tests.command_fixtures import *  # noqa: F403
from tests.shop.shops import assert_adds_up


@pytest.fixture
def shop(tmp_path):
    """An empty shop. Whatever a test does to it, its rack must equal its movements."""
    shop = Shop(tmp_path / "works.sqlite")
    yield shop
    assert_adds_up(shop.path)
