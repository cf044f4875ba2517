"""SciPy's linprog, on the xprec command."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar

from ._arrays import Bounds, Matrix, Vector, flatten, read_bounds, read_rows, read_vector
from ._command import Flag, XprecWarning, reported
from ._model import Column, Model, Sense
from ._numbers import fraction, nearest_float
from ._solution import Solution

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[np.float64] | list[float]"
"""An array, or a list where NumPy is not installed."""

_SCIPY_STATUS = {"optimal": 0, "iteration_limit": 1, "time_limit": 1, "interrupted": 1, "infeasible": 2, "unbounded": 3}
_NUMERICAL_TROUBLE = 4
_SCIPY_OPTIONS = {"maxiter": "max_iterations", "time_limit": "time_limit", "presolve": "presolve", "disp": "verbose"}

V_co = TypeVar("V_co", covariant=True)


@dataclass(frozen=True, eq=False)
class _Record(Mapping[str, object]):
    """Fields that can also be read by key, as SciPy's can."""

    def __getitem__(self, key: str) -> object:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return (f.name for f in fields(self))

    def __len__(self) -> int:
        return len(fields(self))


@dataclass(frozen=True, eq=False)
class Sensitivity(_Record, Generic[V_co]):
    """How far each constraint is from binding, and the objective's derivative by its side."""

    residual: V_co
    marginals: V_co


@dataclass(frozen=True, eq=False)
class Precise(_Record):
    """A result's fields of the same names, with every digit. The residual of an absent bound is None."""

    x: Sequence[Fraction]
    fun: Fraction
    slack: Sequence[Fraction]
    con: Sequence[Fraction]
    ineqlin: Sensitivity[Sequence[Fraction]]
    eqlin: Sensitivity[Sequence[Fraction]]
    lower: Sensitivity[Sequence[Fraction | None]]
    upper: Sensitivity[Sequence[Fraction | None]]


@dataclass(frozen=True, eq=False)
class LinprogResult(_Record):
    """SciPy's fields, then xprec's. The values are None if the problem is infeasible or unbounded."""

    x: "Floats | None"
    fun: float | None
    slack: "Floats | None"
    con: "Floats | None"
    ineqlin: "Sensitivity[Floats | None]"
    eqlin: "Sensitivity[Floats | None]"
    lower: "Sensitivity[Floats | None]"
    upper: "Sensitivity[Floats | None]"
    success: bool
    status: int
    """0 optimal, 1 at a limit, 2 infeasible, 3 unbounded, 4 stalled."""
    message: str
    nit: int

    proved: bool
    """Whether the status is a theorem about the problem as given."""
    objective_bounds: tuple[Fraction | None, Fraction | None] = field(repr=False)
    """The optimum is proved to lie between them. None is an end that is not proved."""
    precise: Precise | None = field(repr=False)
    solution: Solution = field(repr=False)
    """The command's whole answer, with any ray. Columns are x0, x1, and so on; rows r0, r1, with A_ub's first."""


def linprog(
    c: Vector,
    A_ub: Matrix | None = None,
    b_ub: Vector | None = None,
    A_eq: Matrix | None = None,
    b_eq: Vector | None = None,
    bounds: Bounds | None = (0, None),
    method: str | None = None,
    callback: None = None,
    options: Mapping[str, Flag] | None = None,
    x0: Vector | None = None,
    integrality: Vector | None = None,
    *,
    digits: int | None = None,
    exact: bool = False,
    **flags: Flag,
) -> LinprogResult:
    """Minimize c @ x subject to A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds, as scipy.optimize.linprog does.

    A number may also be a Fraction, a Decimal or a string such as "1/3", and a float counts as its shortest decimal.
    A matrix is dense, one of SciPy's sparse ones, or a list of {column: value} rows. `method` and `x0` are ignored.
    `digits`, `exact` and other keywords are as for `solve`.
    """
    if callback is not None:
        raise NotImplementedError("xprec.linprog takes no callback")
    if integrality is not None and any(flatten(integrality, "integrality")):
        raise ValueError("xprec solves linear programs only: leave integrality out to solve the relaxation")
    costs = read_vector(c, "c")
    if not costs:
        raise ValueError("c must not be empty")
    model = Model([Column(cost, *pair) for cost, pair in zip(costs, read_bounds(bounds, len(costs)), strict=True)])
    inequalities = _add_rows(model, A_ub, b_ub, "L", "ub")
    _add_rows(model, A_eq, b_eq, "E", "eq")
    solution = reported(model.solve({**_flags_of(options or {}), "digits": digits, "exact": exact, **flags}))
    return _result(solution, _precise(solution, model, inequalities))


def _add_rows(model: Model, matrix: Matrix | None, sides: Vector | None, sense: Sense, kind: str) -> int:
    rows, texts = read_rows(matrix, len(model.columns), f"A_{kind}"), read_vector(sides, f"b_{kind}")
    if len(rows) != len(texts):
        raise ValueError(f"A_{kind} has {len(rows)} rows, but b_{kind} has {len(texts)} entries")
    for row, side in zip(rows, texts, strict=True):
        model.add_row(row, sense, side)
    return len(rows)


def _flags_of(options: Mapping[str, Flag]) -> dict[str, Flag]:
    ignored = sorted(options.keys() - _SCIPY_OPTIONS.keys())
    if ignored:
        warnings.warn(f"these options are ignored: {', '.join(ignored)}", XprecWarning, stacklevel=3)
    return {flag: options[option] for option, flag in _SCIPY_OPTIONS.items() if option in options}


def _precise(solution: Solution, model: Model, inequalities: int) -> Precise | None:
    if solution.objective is None:
        return None
    x, costs, y = (list(vector.values()) for vector in (solution.primal, solution.reduced_cost, solution.dual))
    room = [fraction(side) - ax for (_, side), ax in zip(model.rows, solution.activity.values(), strict=True)]
    slack, con = room[:inequalities], room[inequalities:]
    placed = list(zip(model.columns, x, strict=True))
    return Precise(
        x=x,
        fun=solution.objective,
        slack=slack,
        con=con,
        ineqlin=Sensitivity(slack, y[:inequalities]),
        eqlin=Sensitivity(con, y[inequalities:]),
        lower=Sensitivity(
            [None if column.lower is None else value - fraction(column.lower) for column, value in placed],
            [max(cost, Fraction(0)) for cost in costs],
        ),
        upper=Sensitivity(
            [None if column.upper is None else fraction(column.upper) - value for column, value in placed],
            [min(cost, Fraction(0)) for cost in costs],
        ),
    )


def _result(solution: Solution, precise: Precise | None) -> LinprogResult:
    ineqlin, eqlin = _rounded(precise.ineqlin if precise else None), _rounded(precise.eqlin if precise else None)
    return LinprogResult(
        x=_floats(precise.x) if precise else None,
        fun=nearest_float(precise.fun) if precise else None,
        slack=ineqlin.residual,
        con=eqlin.residual,
        ineqlin=ineqlin,
        eqlin=eqlin,
        lower=_rounded(precise.lower if precise else None),
        upper=_rounded(precise.upper if precise else None),
        success=solution.status == "optimal",
        status=_SCIPY_STATUS.get(solution.status, _NUMERICAL_TROUBLE),
        message=_message(solution),
        nit=solution.iterations,
        proved=solution.proved,
        objective_bounds=solution.objective_bounds,
        precise=precise,
        solution=solution,
    )


def _message(solution: Solution) -> str:
    outcome = solution.status.replace("_", " ") + (" after a repair" if "repair" in solution.other else "")
    return "; ".join(filter(None, [outcome, solution.advice, *solution.warnings]))


def _rounded(precise: Sensitivity[Sequence[Fraction | None]] | None) -> "Sensitivity[Floats | None]":
    if precise is None:
        return Sensitivity(None, None)
    return Sensitivity(_floats(precise.residual), _floats(precise.marginals))


def _floats(values: Sequence[Fraction | None]) -> Floats:
    floats = [nearest_float(value) for value in values]
    try:
        import numpy as np
    except ImportError:
        return floats
    return np.array(floats, dtype=np.float64)
