"""What several outputs of a plan say about a pattern is worked out once."""

import weakref
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from cuttingstock.values.layout import Layout

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def once_per_layout(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keep each result for as long as the layout among the arguments lives.

    A layout belongs to one plan, from which the other arguments must follow. It is known by its
    identity, since hashing all its fractions would cost more than is saved. A result must not be
    changed, nor refer to its layout, which would then live for ever.
    """
    results: dict[int, Result] = {}

    @wraps(function)
    def remembering(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        layout = next(each for each in arguments if isinstance(each, Layout))
        if id(layout) not in results:
            results[id(layout)] = function(*arguments, **keywords)
            weakref.finalize(layout, results.pop, id(layout), None)
        return results[id(layout)]

    return remembering
