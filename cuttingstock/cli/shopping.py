"""`plan --shop`: one order, planned from a shop's free stock and perhaps booked there."""

from argparse import Namespace
from pathlib import Path

from cuttingstock.cli.streams import UsageError, say
from cuttingstock.order import Order
from cuttingstock.plan import Plan


def check_flags(arguments: Namespace) -> None:
    if arguments.book and not arguments.shop:
        raise UsageError("--book needs a shop to book in; add --shop FILE")
    if arguments.shop and arguments.leftovers:
        raise UsageError(
            "--leftovers would list only part of the shop's rack, which keeps itself; "
            "write it with: cuttingstock rack --shop FILE -o RACK"
        )


class ShopSession:
    def __init__(self, path: Path, order: Order) -> None:
        from cuttingstock.shop import Shop  # a plain plan does not even load it

        self._shop = Shop(path)
        if not path.exists():
            say(f"{path}: there is no shop there yet, so it has no stock")
        self._draft = self._shop.draft(order)
        self._booked: str | None = None
        self.order = self._draft.order
        for notice in self._shop.notices(order):
            say(f"{path}: {notice}")

    def stamped(self, plan: Plan) -> Plan:
        return self._draft.stamped(plan)

    def book(self, plan: Plan) -> Plan:
        """Book before anything is written, since the sheets have the numbers of the offcuts."""
        self._booked = self._shop.book(self._draft, plan)
        booking, _, _, (job,) = self._shop.plan_progress(self._booked)
        say(f"Stored as job {job.id}, and booked as plan {booking.number} (id {booking.id}).")
        return self._shop.plan(self._booked)

    def withdraw(self) -> None:
        """The command has failed, and must find the same stock when it is run again."""
        if self._booked:
            self._shop.release(self._booked)
            say("The plan was released again, because an output failed. Its job is still open.")
