import os
import signal
import subprocess
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import xprec


def test_file(models: Path) -> None:
    solution = xprec.solve(models / "diet.mps", exact=True, presolve=False, time_limit=60.0)
    assert (solution.status, solution.objective) == ("optimal", Fraction(46071221, 19184875))
    assert (solution.primal["OATS"], solution.other["column_basis"]["OATS"]) == (2, "upper")


def test_warnings_reach_the_caller(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("-é.lp").write_text("Maximize\n é\nSubject To\n 2 é <= 1\nGeneral\n é\nEnd\n", encoding="utf-8")
    with pytest.warns(xprec.XprecWarning, match="relaxation") as caught:
        assert xprec.solve("-é.lp", exact=True).primal == {"é": Fraction(1, 2)}
    assert caught[0].filename == __file__


def test_errors(models: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(xprec.XprecError, match=r"missing\.mps: no such file"):
        xprec.solve(models / "missing.mps")
    with pytest.raises(xprec.XprecError, match=r"^unknown flag: --no-such$"):
        xprec.solve(models / "diet.mps", no_such=1)
    monkeypatch.setenv("XPREC_EXECUTABLE", str(models / "missing"))
    with pytest.raises(xprec.XprecError, match="cannot find"):
        xprec.solve(models / "diet.mps")


def test_another_thread(models: Path) -> None:
    with ThreadPoolExecutor() as pool:
        assert pool.submit(xprec.solve, models / "diet.mps").result().proved


@pytest.fixture
def _usual_ctrl_c() -> Iterator[None]:
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.mark.usefixtures("_usual_ctrl_c")
def test_ctrl_c_while_the_command_starts(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    os.mkfifo(tmp_path / "model.mps")
    started, start = [], subprocess.Popen

    def start_and_interrupt(*args: object, **keywords: object) -> object:
        started.append(start(*args, **keywords))
        signal.raise_signal(signal.SIGINT)
        return started[0]

    monkeypatch.setattr(subprocess, "Popen", start_and_interrupt)
    with pytest.raises(KeyboardInterrupt):
        xprec.solve(tmp_path / "model.mps")
    code = started[0].poll()
    started[0].kill()
    assert code == -signal.SIGKILL


@pytest.mark.usefixtures("_usual_ctrl_c")
def test_ctrl_c_ends_the_command(tmp_path: Path) -> None:
    """Only Python gets the signal, as in a notebook, while the command waits for its model in a pipe."""
    pipe = tmp_path / "model.mps"
    os.mkfifo(pipe)
    ends = []

    def interrupt_once_read() -> None:
        ends.append(os.open(pipe, os.O_WRONLY))
        os.write(ends[0], b"* more than a pipe holds\n" * 10_000)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt_once_read, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        xprec.solve(pipe)
    with pytest.raises(BrokenPipeError):
        os.write(ends[0], b"*\n")
    os.close(ends[0])
