"""The command's solution file, as Python values."""

import json
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Self

from ._numbers import fraction

_VECTORS = ("primal", "reduced_cost", "dual", "activity", "primal_ray", "dual_ray")


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The answer to a model, with the names of the JSON solution file.

    Each number is the Fraction of all the digits that the command printed, which are more than are right unless
    `exact` is true. A vector maps names to numbers, and is empty where the status has none.
    """

    status: str
    """One of optimal, infeasible, unbounded, stalled, iteration_limit, time_limit and interrupted."""
    objective: Fraction | None
    proved: bool
    """Whether the status is a theorem about the model as written."""
    objective_bounds: tuple[Fraction | None, Fraction | None]
    """The optimum is proved to lie between them. None is an end that is not proved."""
    exact: bool
    iterations: int
    warnings: tuple[str, ...]
    advice: str
    primal: dict[str, Fraction] = field(repr=False)
    reduced_cost: dict[str, Fraction] = field(repr=False)
    dual: dict[str, Fraction] = field(repr=False)
    activity: dict[str, Fraction] = field(repr=False)
    primal_ray: dict[str, Fraction] = field(repr=False)
    dual_ray: dict[str, Fraction] = field(repr=False)
    other: dict[str, object] = field(repr=False)
    """The file's other keys as they are there, such as errors, repair, conflict and ranges."""

    @classmethod
    def from_json(cls, text: str, warnings: tuple[str, ...] = ()) -> Self:
        """Read a solution file's text. `warnings` come before the file's own."""
        data = json.loads(text)
        lower, upper = data.pop("objective_bounds", None) or (None, None)
        vectors = {key: {name: fraction(x) for name, x in data.pop(key, {}).items()} for key in _VECTORS}
        return cls(
            status=data.pop("status"),
            objective=_optional(data.pop("objective", None)),
            proved=data.pop("proved"),
            objective_bounds=(_optional(lower), _optional(upper)),
            exact=data.pop("exact"),
            iterations=data.pop("iterations"),
            warnings=tuple(dict.fromkeys([*warnings, *data.pop("warnings")])),
            advice=data.pop("advice", ""),
            other=data,
            **vectors,
        )


def _optional(text: str | None) -> Fraction | None:
    return None if text is None else fraction(text)
