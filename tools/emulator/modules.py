# SPDX-License-Identifier: GPL-2.0-only
"""Build our modules for a kernel, outside the checkout, and find the kernel's own."""

import functools
import lzma
import re
from contextlib import nullcontext
from pathlib import Path

from .host import BUILD, ROOT, EmulatorError, kbuild, locked, step
from .kernel import Kernel

DRIVER = "hd44780_vt"
MODEL = "hd44780_sim"
KUNIT = "hd44780_vt_test"
IN_TREE_DRIVER = "hd44780"

# For each of ours: the folder to give as M=, and the folder of its sources.
OURS = {
    DRIVER: (".", "drivers/auxdisplay/hd44780_vt"),
    MODEL: ("tools/emulator/model", "tools/emulator/model"),
    KUNIT: ("kunit", "kunit"),
}

# What a plain `make` leaves among the sources.
PRODUCTS = (".*", "*.o", "*.ko", "*.mod", "*.mod.c", "Module.symvers", "modules.order",
            "charset-tables.h")


def _link_sources(stage: Path, folder: str) -> None:
    """Mirror a folder with links, since kbuild puts its objects beside the sources."""
    for link in (stage / folder).rglob("*"):
        if not link.exists():
            link.unlink()
    for source in [ROOT / "Kbuild", *(ROOT / folder).rglob("*")]:
        link = stage / source.relative_to(ROOT)
        if source.is_file() and not any(map(source.match, PRODUCTS)) and link.resolve() != source:
            link.parent.mkdir(parents=True, exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(source)


def _build(kernel: Kernel, name: str) -> bytes:
    if name == KUNIT:
        image(kernel, DRIVER)  # The suites include its sources and generated tables.
    top, sources = OURS[name]
    stage = BUILD / "modules" / kernel.name
    module = stage / sources / f"{name}.ko"
    with locked(stage):
        _link_sources(stage, sources)
        with nullcontext() if module.exists() else step(f"Building {name}.ko for {kernel.name}"):
            kbuild(kernel.build, f"M={stage / top}", "modules")
        return module.read_bytes()


@functools.cache
def image(kernel: Kernel, name: str) -> bytes:
    """The contents of a module's .ko file."""
    if name in OURS:
        return _build(kernel, name)
    for path in kernel.modules.rglob(name.replace("_", "[-_]") + ".ko*"):
        return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    raise EmulatorError(f"The kernel {kernel.name} has no module {name}")


@functools.cache
def load_order(kernel: Kernel, name: str) -> list[str]:
    """The module's name, after those of all that it depends on."""
    depends = re.search(rb"\0depends=([^\0]*)", image(kernel, name))
    needed = re.findall(r"\w+", depends[1].decode().replace("-", "_")) if depends else []
    return [module for other in needed for module in load_order(kernel, other)] + [name]
