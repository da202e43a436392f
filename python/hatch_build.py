"""Puts the rnglab binary in the wheel.

Go builds it from the repository around this folder. scripts/release.sh has built it
already, and gives its folder as RELEASE_FOLDER, with RELEASE_VERSION and RELEASE_TARGET.
"""

import os
import platform
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

REPOSITORY = Path(__file__).resolve().parent.parent

# The binary is static, so any C library will do. Go 1.26 needs macOS 12.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def git(*args: str) -> str:
    """Returns nothing where there is no git or no history."""
    if not shutil.which("git") or not (REPOSITORY / ".git").exists():
        return ""
    env = os.environ | {"TZ": "UTC"}
    return subprocess.run(["git", *args], cwd=REPOSITORY, env=env, capture_output=True, text=True).stdout.strip()


def this_target() -> str:
    machine = platform.machine().lower()
    return f"{platform.system().lower()}/{ {'x86_64': 'amd64', 'aarch64': 'arm64'}.get(machine, machine) }"


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = (
            os.environ.get("RELEASE_VERSION")
            or git("describe", "--tags", "--exact-match", "--match=v[0-9]*").removeprefix("v")
            or git("log", "-1", "--date=format-local:%Y%m%d", "--format=0.0.0+%cd.%h")
            or "0.0.0"
        )


class Binary(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            raise RuntimeError("rnglab has no sdist, since its Go source lies outside python/: build the wheel alone")
        target = os.environ.get("RELEASE_TARGET") or this_target()
        name = "rnglab.exe" if target.startswith("windows/") else "rnglab"
        if release := os.environ.get("RELEASE_FOLDER"):
            binary = Path(release, name)
            build_data["extra_metadata"][str(Path(release, "NOTICES.txt"))] = "NOTICES.txt"
        else:
            self.scratch = tempfile.TemporaryDirectory()  # removed at exit
            binary = Path(self.scratch.name, name)
            self.compile(binary, target)
        build_data["shared_scripts"][str(binary)] = name
        if target in PLATFORM_TAGS:
            build_data["tag"] = f"py3-none-{PLATFORM_TAGS[target]}"
        else:
            build_data["infer_tag"] = True

    def compile(self, binary: Path, target: str) -> None:
        if not (REPOSITORY / "cmd" / "rnglab").is_dir():
            raise RuntimeError("python/ must be built within rnglab's repository, whose Go source it compiles")
        if not shutil.which("go"):
            raise RuntimeError("building rnglab needs Go 1.26 or later on the PATH; a release's wheel needs none")
        env = os.environ | {"CGO_ENABLED": "0"}
        if target in PLATFORM_TAGS:
            env["GOOS"], env["GOARCH"] = target.split("/")
        flags = f"-s -w -X github.com/rnglab/rnglab/internal/version.release=v{self.metadata.version}"
        command = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags", flags, "-o", str(binary), "./cmd/rnglab"]
        subprocess.run(command, cwd=REPOSITORY, env=env, check=True)
