"""The errors that callers may catch."""


class OrderError(ValueError):
    """Bad input. The message is one line: the place, the cause and what to change."""


class PlanError(ValueError):
    """A plan that cannot be cut as written, or that claims something untrue."""
