# SPDX-License-Identifier: GPL-2.0-only
"""Unpack Debian packages, arm64 ones too, from this machine's apt sources and without root."""

import atexit
import functools
import re
import shutil
import sys
import tempfile
from pathlib import Path

from .host import EmulatorError, run, step


@functools.cache
def _options() -> list[str]:
    """Fetch package lists of our own, so that the system need not know about arm64."""
    state = Path(tempfile.mkdtemp(prefix="hd44780_vt-apt-"))
    atexit.register(shutil.rmtree, state)
    (state / "lists/partial").mkdir(parents=True)
    (state / "status").touch()
    # The system's hooks expect root and the system's lists.
    (state / "apt.conf").write_text(f"""
        #clear APT::Update;
        Dir::State::Lists "{state}/lists";
        Dir::State::Status "{state}/status";
        Dir::Cache "{state}";
        Dir::Cache::pkgcache "pkgcache.bin";
        APT::Architectures {{ "arm64"; }};
        Acquire::Languages "none";
        Acquire::Retries "3";
    """)
    options = ["-qq", "-c", str(state / "apt.conf")]
    with step("Fetching Debian's package lists for arm64"):
        try:
            run("apt-get", *options, "update")
        except EmulatorError as error:
            # The source that failed may be one that we do not need.
            print(error, file=sys.stderr)
    return options


def search(pattern: str) -> list[str]:
    """The names of the arm64 packages that match a regular expression in full."""
    found = run("apt-cache", *_options(), "-o", "APT::Architecture=arm64",
                "search", "--names-only", f"^{pattern}$")
    names = (line.split()[0] for line in found.decode().splitlines())
    return [name for name in names if re.fullmatch(pattern, name)]


def dependencies(package: str) -> list[str]:
    """The names of the packages that one depends on directly."""
    listing = run("apt-cache", *_options(), "depends", package).decode()
    return re.findall(r"Depends: <?([^\s:>]+)", listing)


def unpack(folder: Path, *packages: str) -> None:
    options = _options()
    with step(f"Downloading {', '.join(packages)}"):
        run("apt-get", *options, "download", *packages, cwd=folder)
        for archive in list(folder.glob("*.deb")):
            run("dpkg-deb", "--extract", archive, folder)
            archive.unlink()
