"""Why the shop did not do something. After any of these it is as it was."""

from cuttingstock.errors import ShopError


class Conflict(ShopError):
    """The shop has changed meanwhile, or what is asked would make its rack untrue."""


class Missing(ShopError):
    """There is no such job, plan, bar or row."""


class DiskFull(ShopError):
    """There is no room to store the change."""
