import os
import subprocess
import sys
import venv
from pathlib import Path


def test_the_wheel_solves_in_a_clean_environment(tmp_path: Path, models: Path) -> None:
    """The environment has neither NumPy nor any other xprec."""
    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-index", "--wheel-dir", tmp_path, models.parent], check=True)
    venv.create(tmp_path / "env", symlinks=True)
    scripts = tmp_path / "env" / "bin"
    clean = {"PATH": os.defpath}
    install = [*pip, "--python", scripts / "python", "install", "--no-index", *tmp_path.glob("*.whl")]
    subprocess.run(install, check=True, cwd=tmp_path, env=clean)

    program = "import xprec; r = xprec.linprog([-1], [[3]], [1], exact=True); print(r.x, r.precise.fun)"
    printed = subprocess.check_output([scripts / "python", "-c", program], cwd=tmp_path, env=clean, text=True)
    assert printed == "[0.3333333333333333] -1/3\n"
    assert b"optimal" in subprocess.check_output([scripts / "xprec", "solve", models / "diet.mps"], env=clean)
