"""The AMPL protocol, as the real Pyomo speaks it."""

import json
import random
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.opt import SolverResults


def solve(model: pyo.ConcreteModel, **options: object) -> SolverResults:
    return pyo.SolverFactory("asl:xprec").solve(model, options=options)


def outcome(results: SolverResults) -> tuple[str, str, int]:
    return str(results.solver.status), str(results.solver.termination_condition), results.solver.id


def generic_model(seed: int, size: int = 8) -> pyo.ConcreteModel:
    """A feasible and bounded model with every kind of row, whose solution and duals are unique."""
    rng = random.Random(seed)
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(size), bounds=lambda _, j: (-rng.uniform(1, 3), rng.uniform(1, 3)))
    model.rows = pyo.ConstraintList()
    for i in range(size):
        body = sum(rng.gauss() * x for x in model.x.values()) + 0.1
        model.rows.add([body <= 1, body >= -1, (-0.5, body, 2), body == 0.2][i % 4])
    model.shared = pyo.Expression(expr=sum(rng.gauss() * x for x in model.x.values()) + 3)
    model.goal = pyo.Objective(expr=model.shared / 2, sense=[pyo.minimize, pyo.maximize][seed % 2])
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def values(model: pyo.ConcreteModel) -> list[float]:
    columns, rows = model.x.values(), model.rows.values()
    return [model.goal(), *(x.value for x in columns), *(model.rc[x] for x in columns), *(model.dual[r] for r in rows)]


def line(domain: pyo.Set = pyo.Reals) -> pyo.ConcreteModel:
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(domain=domain), pyo.Var(bounds=(0, None))
    model.limit = pyo.Constraint(expr=3 * model.x + model.y <= 1)
    model.goal = pyo.Objective(expr=model.x, sense=pyo.maximize)
    return model


def test_available() -> None:
    assert pyo.SolverFactory("asl:xprec").available()


@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_highs(seed: int) -> None:
    ours, theirs = generic_model(seed), generic_model(seed)
    assert outcome(solve(ours)) == ("ok", "optimal", 0)
    pyo.SolverFactory("appsi_highs").solve(theirs)
    assert values(ours) == pytest.approx(values(theirs), abs=1e-7)


def test_infeasible() -> None:
    model = line()
    model.other = pyo.Constraint(expr=model.x - model.y >= 1)
    assert outcome(solve(model)) == ("warning", "infeasible", 200)


def test_unbounded() -> None:
    model = line()
    model.goal.sense = pyo.minimize
    assert outcome(solve(model)) == ("warning", "unbounded", 300)


@pytest.mark.parametrize(("limit", "code"), [({"time_limit": 1e-9}, 401), ({"max-iterations": 1}, 400)])
def test_limits(limit: dict[str, float], code: int) -> None:
    assert outcome(solve(generic_model(0, 40), **limit)) == ("warning", "maxIterations", code)


def test_integers_are_no_plain_success() -> None:
    results = solve(line(pyo.Integers))
    assert outcome(results) == ("warning", "optimal", 101)
    assert "integer variables relaxed" in results.solver.message


def test_rounding_in_the_data_is_repaired() -> None:
    model = line()
    model.sums = pyo.ConstraintList(rule=[model.x + model.y == 0.1 + 0.2, 2 * model.x + 2 * model.y == 0.6])
    results = solve(model)
    assert outcome(results) == ("warning", "optimal", 100)
    assert "repair=0" in results.solver.message
    assert outcome(solve(model, repair=0)) == ("warning", "infeasible", 200)


def test_the_full_answer_is_kept(tmp_path: Path) -> None:
    model, path = line(), tmp_path / "full answer.json"
    solver = pyo.SolverFactory("asl:xprec")
    solver.solve(model, options={"exact": True, "solution": str(path)}, symbolic_solver_labels=True)
    assert (model.x.value, json.loads(path.read_text())["primal"]["x"]) == (1 / 3, "1/3")


def test_nonlinear_is_refused_by_name(caplog: pytest.LogCaptureFixture) -> None:
    model = line()
    model.curve = pyo.Constraint(expr=pyo.exp(model.y) <= 2)
    with pytest.raises(ApplicationError):
        pyo.SolverFactory("asl:xprec").solve(model, symbolic_solver_labels=True)
    assert 'constraint "curve": exp of the variable "y" is nonlinear' in caplog.text
