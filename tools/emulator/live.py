# SPDX-License-Identifier: GPL-2.0-only
"""A guest's shell on the user's terminal, with the panel kept up to date above it."""

import os
import select
import struct
import sys
import termios
import time
import tty
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from . import frame
from .display import Display
from .glass import View
from .system import System

TICK_S = 0.04

# arm64's requests, whatever the host is
TIOCSWINSZ = 0x5414
TIOCSPTLCK = 0x40045431
ENDED = "/run/shell-ended"


class _Shell:
    """An interactive sh on the guest's first pseudo-terminal."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._master = system.open("/dev/ptmx", os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        self._master.ioctl(TIOCSPTLCK, struct.pack("<i", 0))
        self._unsent = b""
        # The second setsid forks. With "&" the shell would ignore Ctrl-C for good.
        system.check(f"""TERM=vt102 PS1='$ ' setsid setsid sh -c '
            exec <>/dev/pts/0 >&0 2>&0; sh -i; touch {ENDED}'""")

    @property
    def ended(self) -> bool:
        return self._system.exists(ENDED)

    def resize(self, lines: int, columns: int) -> None:
        self._master.ioctl(TIOCSWINSZ, struct.pack("<4H", lines, columns, 0, 0))

    def exchange(self, keys: bytes) -> bytes:
        """Type the keys, and return what the shell has printed."""
        self._unsent += keys
        if self._unsent:
            with suppress(BlockingIOError):
                self._unsent = self._unsent[self._master.write(self._unsent[:4096]):]
        try:
            return self._master.read()
        except OSError:  # There is nothing yet, or the shell has gone.
            return b""


class _Screen:
    """The panel at the top, and under it a scrolling region that is all the shell can reach."""

    def __init__(self, shell: _Shell) -> None:
        self._shell = shell
        self._size: os.terminal_size | None = None
        self._panel: list[str] = []

    def update(self, view: View, output: bytes) -> None:
        size = os.get_terminal_size()
        if not all(size):  # as on a serial line
            size = os.terminal_size((80, 24))
        panel = frame.draw(view, size, styled=True)
        resized = size != self._size
        if resized:
            self._shell.resize(max(size.lines - len(panel), 1), size.columns)
            # Scroll the old contents away, then set the region and origin mode.
            _send(f"\033[?6l\033[r\033[{size.lines}H" + "\n" * size.lines
                  + f"\033[{len(panel) + 1}r\033[?6h")
        _send(output)
        # Output may have cleared the screen.
        if resized or output or panel != self._panel:
            _send("\0337\033[?6l\033[m\033[H" + "\r\n".join(f"\033[2K{line}" for line in panel)
                  + "\0338")
        self._size, self._panel = size, panel


def _send(data: str | bytes) -> None:
    sys.stdout.buffer.write(data.encode() if isinstance(data, str) else data)
    sys.stdout.flush()


@contextmanager
def _raw_terminal() -> Iterator[None]:
    settings = termios.tcgetattr(sys.stdin)
    tty.setraw(sys.stdin)
    try:
        yield
    finally:
        _send("\033[?6l\033[r\033[m\033[999H\r\n")
        termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, settings)


def run_shell(display: Display, commands: Sequence[str], pause_s: float) -> None:
    """Type the commands, until the user types; return when the shell ends."""
    machine = display.machine
    shell = _Shell(machine)
    screen = _Screen(shell)
    untyped = list(commands)
    next_command = machine.now() + pause_s
    last_tick = time.monotonic()

    with _raw_terminal():
        screen.update(display.model.glass(), b"")
        while not shell.ended:
            keys = b""
            if select.select([sys.stdin], [], [], TICK_S)[0]:
                if not (keys := os.read(sys.stdin.fileno(), 4096)):
                    return
                # An escape may be the terminal's answer to the shell.
                if not keys.startswith(b"\033"):
                    untyped.clear()
            elif untyped and machine.now() >= next_command:
                keys = untyped.pop(0).encode() + b"\r"
                next_command += pause_s

            # The guest's clock follows ours, as far as the emulator can keep up.
            now = time.monotonic()
            machine.sleep(min(now - last_tick, 2 * TICK_S))
            last_tick = now
            screen.update(display.model.glass(), shell.exchange(keys))
