import signal

import pytest


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard():
    """A shell starts background jobs with SIGINT ignored, and their children would inherit that."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture(scope="session", autouse=True)
def the_user_s_shop_is_out_of_reach(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CUTTINGSTOCK_SHOP", str(tmp_path_factory.mktemp("data") / "shop.sqlite"))
        yield
