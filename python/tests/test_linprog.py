from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import xprec


@pytest.mark.parametrize("seed", range(24))
def test_agrees_with_scipy(seed: int) -> None:
    """The data are generic, so the solution and the duals are unique."""
    random = np.random.default_rng(seed)
    form = [np.array, np.ndarray.tolist, scipy.sparse.csc_matrix, scipy.sparse.dok_array][seed % 4]
    problem = {
        "c": random.normal(size=6),
        "A_ub": form(random.normal(size=(4, 6))),
        "b_ub": random.normal(size=4),
        "A_eq": form(random.normal(size=(2, 6))),
        "b_eq": random.normal(size=2),
        "bounds": [[(0, None), (None, -0.5), (-1, 2), (-np.inf, np.inf)][k] for k in random.integers(4, size=6)],
    }
    got, want = xprec.linprog(**problem), scipy.optimize.linprog(**problem, options={"presolve": False})
    assert (got.status, got.success) == (want.status, want.success)
    for name in ("x", "fun", "slack", "con"):
        assert got[name] == pytest.approx(want[name], abs=1e-6)
    for name in ("ineqlin", "eqlin", "lower", "upper"):
        assert got[name].residual == pytest.approx(want[name].residual, abs=1e-6)
        assert got[name]["marginals"] == pytest.approx(want[name].marginals, abs=1e-6)


def test_every_kind_of_number_is_exact() -> None:
    c = [0.1, "1/3", Decimal("1e-40"), Fraction(2, 7), np.float64(0.2), np.int64(3), True]
    result = xprec.linprog(c, bounds=(1, None), exact=True)
    assert result.precise.fun == Fraction(43, 10) + Fraction(1, 3) + Fraction(1, 10**40) + Fraction(2, 7)


def test_numbers_of_any_size() -> None:
    huge = Fraction(10**5000 + 1, 3)
    result = xprec.linprog([-1, -1], [{0: 1}], [huge], bounds=[(0, None), (0, 1e30)], exact=True)
    assert result.precise.x == [huge, 10**30]
    assert result.fun == -np.inf


def test_digits_and_their_proof() -> None:
    result = xprec.linprog([-3, -5], [[3, "2.1"]], [17], bounds=[(0, 4), (0, 6)], digits=50)
    optimum, (lower, upper) = Fraction(-172, 5), result.objective_bounds
    assert abs(result.precise.x[0] - Fraction(22, 15)) < 1e-49
    assert result.proved
    assert lower <= optimum <= upper
    assert upper - lower < 1e-48


def test_infeasibility_that_float64_cannot_see() -> None:
    result = xprec.linprog([1], [[-1]], ["-1.00000000000000000000000000001"], bounds=(0, 1), exact=True)
    assert (result.status, result.x, result.precise) == (2, None, None)
    assert result.solution.dual_ray["r0"] < 0


def test_repair_only_on_request() -> None:
    problem = {"c": [1], "A_eq": [[1], [1]], "b_eq": [0.1 + 0.2, 0.3]}
    assert xprec.linprog(**problem).status == 2
    assert xprec.linprog(**problem, repair=1e-14).message == "optimal after a repair"


@pytest.mark.parametrize("bounds", [(-2, -1), [(-2, -1)], np.array([[-2, -1], [-2, None]], dtype=float)])
def test_shapes(bounds: object) -> None:
    result = xprec.linprog([[1], [1]], np.ones((1, 2)), 5, np.empty((0, 2)), [], bounds, "highs", exact=True)
    assert list(result.x) == [-2, -2]


def test_duplicates_are_summed_in_a_copy() -> None:
    matrix = scipy.sparse.csr_array(([1.0, 3.0], [0, 0], [0, 2]), shape=(1, 1))
    assert xprec.linprog([-1], matrix, [1], exact=True).fun == -0.25
    assert matrix.nnz == 2


def test_options() -> None:
    matrix = np.random.default_rng(0).random((20, 20))
    with pytest.warns(xprec.XprecWarning, match="ignored: tol"):
        result = xprec.linprog(-np.ones(20), matrix, np.ones(20), options={"maxiter": 1, "presolve": False, "tol": 1})
    assert (result.status, result.success, result.nit, len(result.x)) == (1, False, 1, 20)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": []}, "empty"),
        ({"c": [1, np.nan]}, "c must hold finite"),
        ({"c": [1, "1\nENDATA"]}, "c must hold finite"),
        ({"c": [1, "1/0"]}, "c must hold finite"),
        ({"c": np.eye(2)}, "c must be a vector"),
        ({"A_ub": [1, 2], "b_ub": [1]}, "two dimensions"),
        ({"A_ub": [[1, None]], "b_ub": [1]}, "A_ub must hold finite"),
        ({"A_ub": [{-1: 1}], "b_ub": [1]}, "from 0 to 1"),
        ({"A_eq": scipy.sparse.eye(3), "b_eq": [1, 1, 1]}, "2 columns"),
        ({"A_eq": [[1, 2]]}, "b_eq has 0"),
        ({"bounds": [(0, 1)] * 3}, "one pair or 2"),
        ({"bounds": [(0, 1), 2]}, "must be pairs"),
        ({"bounds": 1}, "must be pairs"),
        ({"bounds": (np.inf, None)}, "lower bounds"),
        ({"integrality": [0, 1]}, "linear programs only"),
    ],
)
def test_bad_arguments(arguments: dict[str, object], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        xprec.linprog(**{"c": [1, 1], **arguments})
