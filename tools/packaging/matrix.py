# SPDX-License-Identifier: GPL-2.0-only
"""Build the module with W=1 against Debian's kernels, each with its own release's compiler."""

import argparse
import functools
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from archive import Archive, extract

from emulator.cache import cached
from emulator.host import BUILD, ROOT, EmulatorError, run, step


class Architecture(NamedTuple):
    kernel_name: str
    flavour: str  # of Debian's kernel
    triplet: str


SUITES = {"oldest": "bookworm", "stable": "trixie", "newest": "trixie-backports"}
ARCHITECTURES = {
    "arm64": Architecture("arm64", "arm64", "aarch64-linux-gnu"),
    "armhf": Architecture("arm", "armmp", "arm-linux-gnueabihf"),
    "amd64": Architecture("x86", "amd64", "x86_64-linux-gnu"),
}
BUILDS = [f"{kernel}/{architecture}" for kernel in SUITES for architecture in ARCHITECTURES]
# The emulator covers a kernel between these, and arm64.
QUICK_BUILDS = ["oldest/armhf", "newest/amd64"]


@functools.cache
def host_architecture() -> str:
    return run("dpkg", "--print-architecture").decode().strip()


@functools.cache
def host_archive() -> Archive:
    return Archive([host_architecture()])


def make_root(suite: str, architectures: Sequence[str]) -> Path:
    """A root with the suite's current headers, and compilers that run on this machine."""
    release = suite.removesuffix("-backports")
    archive = Archive(list(dict.fromkeys([host_architecture(), *architectures])),
                      host_archive().debian_sources(*sorted({release, suite})))
    tools = {"make", "kmod"}
    headers = set()
    for name in architectures:
        target = ARCHITECTURES[name]
        tools.add("gcc" if name == host_architecture()
                  else f"gcc-{target.triplet.replace('_', '-')}")
        package, = (f"{each}:{name}/{suite}" for each in
                    archive.dependencies(f"linux-headers-{target.flavour}:{name}/{suite}")
                    if each.startswith("linux-headers-"))
        headers.add(package)
        # The rest of what headers depend on is the kernel itself and a compiler for the target.
        for part in archive.dependencies(package):
            if part.startswith("linux-kbuild-") or part.endswith("-common"):
                tools.add(f"{part}/{suite}")
            elif re.match(r"linux-base-\d", part):
                headers.add(f"{part}:{name}/{suite}")

    def fill(folder: Path) -> None:
        with step(f"Downloading the headers and compilers of {suite}"):
            extract(archive.download_with_dependencies(folder / "tools", tools | {"pahole"})
                    + archive.download(folder / "headers", headers), folder / "root")
        shutil.rmtree(folder / "tools")
        shutil.rmtree(folder / "headers")

    key = hashlib.sha256(repr(sorted(tools | headers)).encode()).hexdigest()
    return cached(f"matrix-{suite}-{key[:12]}", fill) / "root"


def build(root: Path, architecture: str) -> bool:
    """Report on one build; return whether it was clean."""
    target = ARCHITECTURES[architecture]
    headers, = root.glob(f"usr/src/linux-headers-*-{target.flavour}")
    release = headers.name.removeprefix("linux-headers-")
    source = BUILD / "matrix" / release
    shutil.rmtree(source, ignore_errors=True)
    run("tools/packaging/copy-source", source, "Kbuild", "drivers", cwd=ROOT)

    (root / "source").mkdir(exist_ok=True)
    done = subprocess.run(
        ["bwrap", "--ro-bind", root, "/", "--dev", "/dev", "--tmpfs", "/tmp",
         "--bind", source, "/source", "--clearenv", "--setenv", "PATH", "/usr/sbin:/usr/bin",
         "make", "-s", f"-j{len(os.sched_getaffinity(0))}", "-C", f"/usr/src/{headers.name}",
         f"ARCH={target.kernel_name}", f"CROSS_COMPILE={target.triplet}-",
         "M=/source", "W=1", "modules"],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    clean = (done.returncode == 0 and not re.search("warning", done.stdout, re.IGNORECASE)
             and any(source.rglob("hd44780_vt.ko")))
    print(f"{release}: no warning" if clean else f"{done.stdout}{release}: FAILED", flush=True)
    return clean


def main() -> None:
    parser = argparse.ArgumentParser(prog="make matrix MATRIX=", description=__doc__)
    parser.add_argument("builds", nargs="+", choices=["all", "quick", *BUILDS])
    names = parser.parse_args().builds
    wanted = {*names, *(BUILDS if "all" in names else ()),
              *(QUICK_BUILDS if "quick" in names else ())}
    results = []
    try:
        for kernel, suite in SUITES.items():
            if architectures := [name for name in ARCHITECTURES if f"{kernel}/{name}" in wanted]:
                root = make_root(suite, architectures)
                results += [build(root, name) for name in architectures]
    except EmulatorError as error:
        sys.exit(str(error))
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
