# SPDX-License-Identifier: GPL-2.0-only
"""One panel in a guest: the driver's files on one side, the model on the other."""

import errno
import os
from typing import TYPE_CHECKING

from . import devicetree
from .glass import Glass
from .model import Model
from .modules import DRIVER, IN_TREE_DRIVER
from .panel import Panel

if TYPE_CHECKING:
    from .machine import Machine

# A probe that had to wait for a supplier runs from a work queue, a little later.
PROBE_WAITS_S = (0.001, 0.004, 0.015, 0.08, 0.4)


class Display:
    def __init__(self, machine: "Machine", panel: Panel, name: str) -> None:
        self.machine = machine
        self.panel = panel
        self.name = name
        self.model = Model(machine, name)
        self.device = panel.device(name)
        self.last_glass: Glass | None = None  # set by unplug()

    def overlay(self) -> bytes:
        return devicetree.overlay(self.panel.device_tree(self.name))

    @property
    def bound(self) -> bool:
        return self._misc_name() is not None or self._in_tree()

    @property
    def path(self) -> str:
        """The device node. Raises FileNotFoundError while no driver is bound."""
        return f"/dev/{self._node_name()}"

    @property
    def sysfs(self) -> str:
        return f"/sys/class/misc/{self._node_name()}"

    def write(self, data: str | bytes) -> int:
        """Open the device, write once, and close it."""
        return self.machine.write_file(self.path, data)

    def get(self, attribute: str) -> str:
        return self.machine.read_file(f"{self.sysfs}/{attribute}").decode().removesuffix("\n")

    def set(self, attribute: str, value: str | bytes | int) -> None:
        text = value if isinstance(value, (str, bytes)) else f"{value:d}"
        self.machine.write_file(f"{self.sysfs}/{attribute}", text)

    def sync(self) -> None:
        """Wait for the glass. Only our driver has anything to wait for."""
        if name := self._misc_name():
            with self.machine.open(f"/dev/{name}", os.O_WRONLY) as file:
                file.fsync()

    def glass(self) -> Glass:
        self.sync()
        return self.model.glass()

    def bind(self, driver: str = DRIVER) -> None:
        """Raises OSError if the probe fails."""
        self.machine.write_file(f"{self._driver_folder(driver)}/bind", self.device.name)

    def unbind(self) -> None:
        self.machine.write_file(f"{self.device.path}/driver/unbind", self.device.name)

    def unplug(self) -> None:
        """Undo Machine.plug()."""
        glass = self.model.glass()
        self.model.unplug()
        self.last_glass = glass
        self.machine.displays.remove(self)

    def wait_for_probe(self) -> None:
        """Return once the device node is there, or it is clear that it will not come."""
        for seconds in PROBE_WAITS_S if self.panel.display_node else ():
            if self.bound and self.machine.exists(self.path):
                return
            self.machine.sleep(seconds)

    def _driver_folder(self, driver: str) -> str:
        return f"/sys/bus/{self.device.bus}/drivers/{driver}"

    def _in_tree(self) -> bool:
        return self.machine.exists(f"{self._driver_folder(IN_TREE_DRIVER)}/{self.device.name}")

    def _misc_name(self) -> str | None:
        """Looked up each time, since a rebind may change it."""
        try:
            return next(iter(self.machine.listdir(f"{self.device.path}/misc")), None)
        except FileNotFoundError:
            return None

    def _node_name(self) -> str:
        # The in-tree driver's misc device has no parent.
        if name := self._misc_name() or ("lcd" if self._in_tree() else None):
            return name
        raise FileNotFoundError(errno.ENOENT, "No driver is bound", self.device.path)
