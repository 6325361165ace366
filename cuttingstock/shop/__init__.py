"""A shop's memory: its materials, rack, jobs and booked plans, in one SQLite file."""

from cuttingstock.errors import ShopError
from cuttingstock.shop.door import Shop
from cuttingstock.shop.drafts import Draft
from cuttingstock.shop.errors import Conflict, Missing
from cuttingstock.shop.jobs import Job

__all__ = ["Conflict", "Draft", "Job", "Missing", "Shop", "ShopError"]
