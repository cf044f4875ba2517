"""Solve linear programs to as many digits as you ask for.

`linprog` takes SciPy's arguments, `solve` takes a file, and `xprec.pulp.XPREC` is a solver for PuLP.
Each runs the xprec command, which `executable` finds.
"""

from ._command import XprecError, XprecWarning, executable, solve
from ._linprog import LinprogResult, linprog
from ._solution import Solution

__all__ = ["LinprogResult", "Solution", "XprecError", "XprecWarning", "executable", "linprog", "solve"]
