from fractions import Fraction

import pulp
import pytest

from xprec.pulp import XPREC

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # of the way that every version of PuLP takes


def workshop(sense: int, category: str = pulp.LpContinuous) -> pulp.LpProblem:
    problem = pulp.LpProblem("workshop", sense)
    doors, windows = pulp.LpVariable("doors", 0, 4, category), pulp.LpVariable("windows", 0, 6)
    spare = pulp.LpVariable("spare")
    problem += -sense * (3 * doors + 5 * windows + 7)
    problem += 3 * doors + 2.1 * windows <= 17, "hours"
    problem += doors + windows >= 1, "least"
    problem += spare + doors == -1
    return problem


@pytest.mark.parametrize("sense", [pulp.LpMaximize, pulp.LpMinimize])
def test_values(sense: int) -> None:
    problem, solver = workshop(sense), XPREC(exact=True).copy()
    assert solver.available()
    assert problem.solve(solver) == pulp.LpStatusOptimal
    assert solver.solution.objective == -sense * Fraction(207, 5)
    assert solver.solution.primal == {"doors": Fraction(22, 15), "windows": 6, "spare": Fraction(-37, 15)}
    assert pulp.value(problem.objective) == pytest.approx(-sense * 41.4)
    assert problem.variablesDict()["windows"].dj == -sense * 2.9
    assert (problem.constraints["hours"].pi, problem.constraints["least"].slack) == (-sense, -97 / 15)


def test_other_statuses() -> None:
    problem = workshop(pulp.LpMaximize)
    problem.solve(XPREC())
    problem += problem.variablesDict()["spare"] >= 0
    assert problem.solve(XPREC()) == pulp.LpStatusInfeasible
    assert problem.variablesDict()["doors"].varValue is None

    problem = pulp.LpProblem("open")
    assert problem.solve(XPREC()) == pulp.LpStatusOptimal
    problem += pulp.LpVariable("x")
    assert problem.solve(XPREC()) == pulp.LpStatusUnbounded


def test_integers_are_relaxed_only_on_request() -> None:
    problem = workshop(pulp.LpMaximize, pulp.LpInteger)
    with pytest.raises(pulp.PulpSolverError, match="mip=False"):
        problem.solve(XPREC())
    assert problem.solve(XPREC(mip=False)) == pulp.LpStatusOptimal
