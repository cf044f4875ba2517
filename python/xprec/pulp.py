"""A solver for PuLP: `problem.solve(XPREC(digits=30))`."""

from dataclasses import replace
from fractions import Fraction

import pulp

from ._command import Flag, XprecError, executable, reported
from ._model import Column, Model, Sense
from ._numbers import bound_text, finite_text, fraction, nearest_float, negated
from ._solution import Solution

__all__ = ["XPREC"]

_SENSES: dict[int, Sense] = {pulp.LpConstraintLE: "L", pulp.LpConstraintGE: "G", pulp.LpConstraintEQ: "E"}
_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}
_NOT_SOLVED = (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)


class XPREC(pulp.LpSolver):
    """Solves a PuLP problem, and sets `varValue`, `dj`, `pi` and `slack` as floats.

    A problem with integer variables is refused, unless `mip=False` asks for its relaxation. `msg` prints the
    iterations. Other keywords, such as `digits` and `exact`, are as for `xprec.solve`.
    """

    name = "XPREC"

    def __init__(self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **flags: Flag) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **flags)
        self.solution: Solution | None = None
        """The last answer with every digit, by the problem's names."""

    def copy(self) -> "XPREC":
        """Return a solver with the same settings."""
        return XPREC(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def available(self) -> bool:
        """Report whether the command is there."""
        try:
            return bool(executable())
        except XprecError:
            return False

    def actualSolve(self, lp: pulp.LpProblem) -> int:
        """Solve `lp`, and return its status."""
        if self.mip and lp.isMIP():
            raise pulp.PulpSolverError("xprec solves linear programs only: pass mip=False to solve the relaxation")
        variables, constraints = lp.variables(), _constraints_of(lp)
        model = _model_of(lp, variables, constraints)
        try:
            solution = model.solve({"verbose": bool(self.msg), "time_limit": self.timeLimit, **self.optionsDict})
        except XprecError as error:
            raise pulp.PulpSolverError(str(error)) from error
        _assign(solution, model, variables, list(constraints.values()))
        self.solution = reported(_renamed(solution, [v.name for v in variables], list(constraints)))
        lp.assignStatus(*_STATUSES.get(solution.status, _NOT_SOLVED))
        return int(lp.status)


def _constraints_of(lp: pulp.LpProblem) -> dict[str, pulp.LpConstraint]:
    # In PuLP 3.3 the public dict warns of its end, and the list that replaces it lacks the made-up names.
    return dict(lp._constraints if hasattr(lp, "_constraints") else lp.constraints)


def _model_of(lp: pulp.LpProblem, variables: list[pulp.LpVariable], constraints: dict[str, pulp.LpConstraint]) -> Model:
    index = {variable.name: j for j, variable in enumerate(variables)}
    if len(index) < len(variables):
        raise pulp.PulpSolverError("two variables have the same name")
    columns = [
        Column("0", bound_text(v.lowBound, -1, f"{v.name}'s bounds"), bound_text(v.upBound, +1, f"{v.name}'s bounds"))
        for v in variables
    ]
    for variable, cost in lp.objective.items():
        columns[index[variable.name]].cost = finite_text(cost, "the objective")
    model = Model(columns, lp.sense == pulp.LpMaximize, finite_text(lp.objective.constant, "the objective"))
    for name, constraint in constraints.items():
        terms = [(index[variable.name], finite_text(value, name)) for variable, value in constraint.items()]
        model.add_row(terms, _SENSES[constraint.sense], negated(finite_text(constraint.constant, name)))
    return model


def _assign(
    solution: Solution, model: Model, variables: list[pulp.LpVariable], constraints: list[pulp.LpConstraint]
) -> None:
    """Set every value, with None where the solution has none, so that none is left from an earlier solve."""

    def rounded(value: Fraction | None) -> float | None:
        return None if value is None else nearest_float(value)

    for j, variable in enumerate(variables):
        variable.varValue = rounded(solution.primal.get(f"x{j}"))
        variable.dj = rounded(solution.reduced_cost.get(f"x{j}"))
    for i, (constraint, (_, side)) in enumerate(zip(constraints, model.rows, strict=True)):
        activity = solution.activity.get(f"r{i}")
        constraint.slack = None if activity is None else nearest_float(fraction(side) - activity)
        constraint.pi = rounded(solution.dual.get(f"r{i}"))


def _renamed(solution: Solution, columns: list[str], rows: list[str]) -> Solution:
    def named(names: list[str], vector: dict[str, Fraction]) -> dict[str, Fraction]:
        return dict(zip(names, vector.values(), strict=False))  # a vector is whole or empty

    return replace(
        solution,
        primal=named(columns, solution.primal),
        reduced_cost=named(columns, solution.reduced_cost),
        primal_ray=named(columns, solution.primal_ray),
        dual=named(rows, solution.dual),
        activity=named(rows, solution.activity),
        dual_ray=named(rows, solution.dual_ray),
    )
