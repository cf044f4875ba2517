"""A model built in Python, which reaches the command as an MPS file."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ._command import Flag, run
from ._numbers import negated
from ._solution import Solution

Sense = Literal["L", "G", "E"]


@dataclass
class Column:
    """A variable. Numbers are text, and None is no bound."""

    cost: str
    lower: str | None
    upper: str | None
    entries: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class Model:
    """A linear program whose columns are called x0, x1 and so on, and whose rows r0, r1 and so on."""

    columns: list[Column]
    maximize: bool = False
    offset: str = "0"
    rows: list[tuple[Sense, str]] = field(default_factory=list)

    def add_row(self, terms: Iterable[tuple[int, str]], sense: Sense, side: str) -> None:
        """Add a row, whose terms are distinct columns and their coefficients."""
        for j, value in terms:
            self.columns[j].entries.append((len(self.rows), value))
        self.rows.append((sense, side))

    def solve(self, flags: Mapping[str, Flag]) -> Solution:
        """Solve the model. The solution's vectors are in the model's order."""
        with tempfile.TemporaryDirectory(prefix="xprec-") as folder:
            path = Path(folder, "model.mps")
            with path.open("w", encoding="ascii") as file:
                file.writelines(self._lines())
            return run(path, {"infinity": "none", **flags})

    def _lines(self) -> Iterator[str]:
        yield f"NAME model\nOBJSENSE\n {'MAX' if self.maximize else 'MIN'}\nROWS\n N cost\n"
        yield from (f" {sense} r{i}\n" for i, (sense, _) in enumerate(self.rows))
        yield "COLUMNS\n"
        for j, column in enumerate(self.columns):
            yield f" x{j} cost {column.cost}\n"
            yield from (f" x{j} r{i} {value}\n" for i, value in column.entries)
        yield f"RHS\n side cost {negated(self.offset)}\n"
        yield from (f" side r{i} {side}\n" for i, (_, side) in enumerate(self.rows))
        yield "BOUNDS\n"
        for j, column in enumerate(self.columns):
            yield f" MI bound x{j}\n" if column.lower is None else f" LO bound x{j} {column.lower}\n"
            if column.upper is not None:
                yield f" UP bound x{j} {column.upper}\n"
        yield "ENDATA\n"
