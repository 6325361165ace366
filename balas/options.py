"""A switch for each idea in the search. No setting changes the optimal cost."""

from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from balas.errors import ModelError

Branching = Literal["pseudocost", "fewest", "balas"]
Enlargement = Literal["off", "cheap", "full", "pairs"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the search may use. docs/balas.md explains each; docs/ablation.md measures them."""

    # Balas' algorithm.
    ceiling_set: bool = True
    idle_set: bool = True
    reach_test: bool = True
    equality_case: bool = True
    branching: Branching = "pseudocost"

    # Glover and Zionts' proposals.
    enlarged_set: Enlargement = "off"
    ratio_test: bool = False
    warm_start: bool = True
    two_stage: bool = False
    binary_expansion: bool = True

    # The work that their note points to.
    surrogate: bool = True
    renew_surrogate: bool = True
    presolve: bool = True

    # Later ideas.
    reduced_cost_fixing: bool = True
    propagation: bool = True
    tightening: bool = True
    cover_cuts: bool = True

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            allowed = get_args(field.type) or (True, False)
            if value not in allowed:
                choices = ", ".join(map(repr, allowed))
                raise ModelError(f"option {field.name} is {value!r}: choose from {choices}")

    @classmethod
    def published(cls, **additions: Any) -> "Options":
        """Return Balas' algorithm as he published it, plus the additions that are named."""
        own = {"ceiling_set", "idle_set", "reach_test", "equality_case"}
        switches: dict[str, Any] = {f.name: f.name in own for f in fields(cls) if f.type is bool}
        switches["branching"] = "balas"
        return cls(**switches | additions)
