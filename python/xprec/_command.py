"""Finding and running the command."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import FrameType

from ._numbers import Number, spell
from ._solution import Solution

BUNDLED = Path(__file__).parent / "bin" / ("xprec.exe" if os.name == "nt" else "xprec")

Flag = Number | os.PathLike[str] | None
"""The value of a flag of `xprec solve`. None leaves the flag out."""

_ON_OR_OFF = ("presolve", "prove", "decompose")
_EXITS_WITH_SOLUTION = (0, 3, 130)  # a verdict, none, and interrupted
_WARNING = "warning: "


class XprecError(RuntimeError):
    """The command is missing, or refused the model or a flag."""


class XprecWarning(UserWarning):
    """Something to know about an answer, such as that integer variables were relaxed."""


def executable() -> str:
    """Return the command's path: $XPREC_EXECUTABLE, or the one in the package, or the one on the PATH."""
    wanted = os.environ.get("XPREC_EXECUTABLE") or (str(BUNDLED) if BUNDLED.exists() else "xprec")
    found = shutil.which(wanted)
    if found is None:
        raise XprecError(f"cannot find the command {wanted}: install xprec with pip, or set XPREC_EXECUTABLE")
    return found


def solve(path: str | os.PathLike[str], *, digits: int | None = None, exact: bool = False, **flags: Flag) -> Solution:
    """Solve the model in a file of any format that the command reads.

    `digits` is the number of right digits wanted of the objective, 8 by default, and `exact` asks for fractions.
    Other keywords are the flags of `xprec solve`, such as `time_limit=60` or `vertex=True`.
    """
    return reported(run(Path(path), {"digits": digits, "exact": exact, **flags}))


def reported(solution: Solution) -> Solution:
    """Issue the solution's warnings, at the line that called the caller."""
    for warning in solution.warnings:
        warnings.warn(warning, XprecWarning, stacklevel=3)
    return solution


def run(model: Path, flags: Mapping[str, Flag]) -> Solution:
    """Run `xprec solve`."""
    with tempfile.TemporaryDirectory(prefix="xprec-") as folder:
        answer = Path(folder, "solution.json")
        command = [executable(), "solve", f"--solution={answer}", *_arguments(flags), str(model.absolute())]
        code, log = _wait_for(command, echo=bool(flags.get("verbose")))
        if code not in _EXITS_WITH_SOLUTION or not answer.exists():
            raise XprecError(_cause(log) or f"xprec ended with exit code {code}")
        said = tuple(line.removeprefix(_WARNING).rstrip() for line in log if line.startswith(_WARNING))
        return Solution.from_json(answer.read_text(encoding="utf-8"), said)


def _arguments(flags: Mapping[str, Flag]) -> Iterator[str]:
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, bool) and name in _ON_OR_OFF:
            yield f"{flag}={'on' if value else 'off'}"
        elif value is True:
            yield flag
        elif isinstance(value, os.PathLike):
            yield f"{flag}={os.fspath(value)}"
        elif value is not None and value is not False:
            yield f"{flag}={spell(value)}"


def _wait_for(command: list[str], echo: bool) -> tuple[int, list[str]]:
    """Return the exit code and the lines of standard error. Any exception, Ctrl-C's too, ends the command."""
    log = []
    with ExitStack() as at_exit:
        with _ctrl_c_deferred():
            process = at_exit.enter_context(_start(command))
            at_exit.callback(process.wait)
            at_exit.callback(process.kill)
        for line in process.stderr or ():
            log.append(line)
            if echo:
                sys.stderr.write(line)
        return process.wait(), log


def _start(command: list[str]) -> subprocess.Popen[str]:
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    )


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """Hold Ctrl-C back until the block ends. Inside Popen it would leave a command that nobody can end."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    frames: list[FrameType | None] = []
    signal.signal(signal.SIGINT, lambda _, frame: frames.append(frame))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if frames:
            handler(signal.SIGINT, frames[0])


def _cause(log: list[str]) -> str:
    """Return the command's error message, without the progress before it or the hint at its help."""
    start = next((k for k, line in enumerate(log) if line.startswith("xprec: ")), 0)
    return "".join(line for line in log[start:] if not line.startswith("Run '")).removeprefix("xprec: ").strip()
