# SPDX-License-Identifier: GPL-2.0-only
"""The programs in fuzz/, which run the driver's text layers on the host."""

from pathlib import Path

from emulator.host import BUILD, ROOT, locked, run

SOURCES = ROOT / "tools/testing/fuzz"


def build(name: str) -> Path:
    out = BUILD / "fuzz"
    with locked(out):
        run("make", "-C", SOURCES, f"OUT={out}", out / name)
    return out / name
