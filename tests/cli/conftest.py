from tests.command_fixtures import *  # noqa: F403
