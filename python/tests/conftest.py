"""The tests run the command that $XPREC_EXECUTABLE names, or else the one on the PATH."""

import os
from pathlib import Path

import pytest

import xprec


@pytest.fixture(autouse=True)
def _command_on_path(monkeypatch: pytest.MonkeyPatch, tmp_path_factory: pytest.TempPathFactory) -> None:
    folder = tmp_path_factory.getbasetemp() / "bin"
    if not folder.exists():
        folder.mkdir()
        (folder / "xprec").symlink_to(Path(xprec.executable()).absolute())
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)


@pytest.fixture
def models() -> Path:
    return Path(__file__).parents[2] / "testdata"
