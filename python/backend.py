"""The build back end (PEP 517). It needs only Go, and makes a wheel that carries the command.

GOOS and GOARCH choose another platform, as for any Go build.
"""

import base64
import hashlib
import io
import os
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PROJECT = tomllib.loads((HERE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
RELEASE = f"{PROJECT['name']}-{PROJECT['version']}"

# The command is linked statically, so on Linux it runs with any C library. Go itself needs macOS 12.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
    "windows/386": "win32",
}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Build the command, write the wheel, and return its name."""
    system, machine, suffix = (_run("go", "env", name).strip() for name in ("GOOS", "GOARCH", "GOEXE"))
    platforms = _platform_tags(f"{system}/{machine}")
    command = f"xprec/bin/xprec{suffix}"
    files = {path.relative_to(HERE).as_posix(): path.read_bytes() for path in sorted(HERE.glob("xprec/*.py"))}
    files |= {"xprec/py.typed": b"", command: _build_command()} | _dist_info(platforms)
    record = f"{RELEASE}.dist-info/RECORD"
    files[record] = "".join([*(_record_line(name, data) for name, data in files.items()), f"{record},,\n"]).encode()

    wheel_name = f"{RELEASE}-py3-none-{platforms}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == command else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Write an archive of the files that git tracks, and return its name."""
    sdist_name = f"{RELEASE}.tar.gz"
    with tarfile.open(Path(sdist_directory, sdist_name), "w:gz") as sdist:
        for name in _run("git", "ls-files", "-z").split("\0")[:-1]:
            sdist.add(ROOT / name, f"{RELEASE}/{name}")
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(_metadata())
        sdist.addfile(entry, io.BytesIO(_metadata()))
    return sdist_name


def _run(program: str, *args: str) -> str:
    if shutil.which(program) is None:
        raise RuntimeError(f"building xprec needs the {program} command, which is not on the PATH")
    environment = os.environ | {"CGO_ENABLED": "0"}
    return subprocess.check_output([program, *args], cwd=ROOT, env=environment, encoding="utf-8")


def _platform_tags(target: str) -> str:
    if target in PLATFORM_TAGS:
        return PLATFORM_TAGS[target]
    if target != "/".join(_run("go", "env", "GOHOSTOS", "GOHOSTARCH").split()):
        raise RuntimeError(f"a wheel for {target} can be built only there")
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def _build_command() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "xprec")
        _run("go", "build", "-ldflags=-s -w", "-o", str(path), "./cmd/xprec")
        return path.read_bytes()


def _metadata() -> bytes:
    keys = {
        "Name": "name",
        "Version": "version",
        "Summary": "description",
        "Requires-Python": "requires-python",
        "License-Expression": "license",
    }
    lines = ["Metadata-Version: 2.4", *(f"{field}: {PROJECT[key]}" for field, key in keys.items())]
    return _text([*lines, "License-File: LICENSE"])


def _dist_info(platforms: str) -> dict[str, bytes]:
    tags = [f"Tag: py3-none-{platform}" for platform in platforms.split(".")]
    scripts = [f"{name} = {function}" for name, function in PROJECT["scripts"].items()]
    files = {
        "METADATA": _metadata(),
        "WHEEL": _text(["Wheel-Version: 1.0", "Generator: xprec", "Root-Is-Purelib: false", *tags]),
        "entry_points.txt": _text(["[console_scripts]", *scripts]),
        "licenses/LICENSE": (ROOT / "LICENSE").read_bytes(),
    }
    return {f"{RELEASE}.dist-info/{name}": data for name, data in files.items()}


def _text(lines: list[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"
