"""The one error that bad input raises."""


class ModelError(ValueError):
    """The program or an argument cannot be used. The message is one line and names the cause."""
