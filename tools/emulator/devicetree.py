# SPDX-License-Identifier: GPL-2.0-only
"""Compile and combine device trees."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from .host import run


def overlay(nodes: str) -> bytes:
    """An overlay that adds these nodes to the root."""
    source = f"/dts-v1/;\n/plugin/;\n&{{/}} {{\n{nodes}}};\n"
    return run("dtc", "-q", "-I", "dts", "-O", "dtb", stdin=source.encode())


def apply(tree: Path, overlays: Sequence[bytes]) -> None:
    """Change the tree's file, as a boot loader would."""
    with tempfile.NamedTemporaryFile(suffix=".dtbo") as file:
        for dtbo in overlays:
            Path(file.name).write_bytes(dtbo)
            run("fdtoverlay", "-i", tree, "-o", tree, file.name)
