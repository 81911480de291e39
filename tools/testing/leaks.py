# SPDX-License-Identifier: GPL-2.0-only
"""A guest whose memory is searched for leaks when its work is done."""

import contextlib
from collections.abc import Iterator, Sequence

from emulator.machine import Machine
from emulator.modules import DRIVER
from emulator.panel import Panel

KMEMLEAK = "/sys/kernel/debug/kmemleak"
KMEMLEAK_MIN_AGE_S = 5


@contextlib.contextmanager
def leak_checked(panels: Sequence[Panel], cpus: int = 1) -> Iterator[Machine]:
    with Machine(cpus=cpus, panels=panels, kernel_arguments=["kmemleak=on"]) as guest:
        yield guest
        guest.unload(DRIVER)
        guest.sleep(KMEMLEAK_MIN_AGE_S + 1)
        # An object is reported only once two scans have found it unchanged.
        for _ in range(2):
            guest.write_file(KMEMLEAK, "scan")
        assert guest.read_file(KMEMLEAK).decode() == ""
