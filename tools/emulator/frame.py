# SPDX-License-Identifier: GPL-2.0-only
"""Lay out the glass for a terminal: as characters, and dot by dot where there is room."""

import os
from itertools import zip_longest

from . import picture
from .glass import View

# Select Graphic Rendition
LIT = "\033[38;5;16;48;5;148m"
UNLIT = "\033[38;5;16;48;5;65m"
UNDERLINE, NO_UNDERLINE = "\033[4m", "\033[24m"
REVERSE, NO_REVERSE = "\033[7m", "\033[27m"
PLAIN = "\033[m"

LINES_TO_SPARE = 10  # for the commands


def _with_cursor(view: View, rows: list[str]) -> list[str]:
    cells = [list(row) for row in rows]
    for positions, on, off in ((view.cursors, UNDERLINE, NO_UNDERLINE),
                               (view.blinks, REVERSE, NO_REVERSE)):
        for row, column in positions:
            cells[row - 1][column - 1] = on + cells[row - 1][column - 1] + off
    return ["".join(row) for row in cells]


def _boxed(rows: list[str], width: int, colour: str) -> list[str]:
    end = PLAIN if colour else ""
    return [f"┌{'─' * width}┐", *(f"│{colour}{row}{end}│" for row in rows), f"└{'─' * width}┘"]


def draw(view: View, room: os.terminal_size, styled: bool = False) -> list[str]:
    """The number of lines depends only on the sizes of the panel and of the room."""
    colour = (LIT if view.light else UNLIT) if styled else ""
    rows = picture.as_characters(view)
    width = len(rows[0])
    text = _boxed(_with_cursor(view, rows) if styled else rows, width, colour)
    text.append(f" light {'on' if view.light else 'off'}".ljust(len(text[0])))

    for dots in (picture.as_half_blocks(view), picture.as_braille(view)):
        box = _boxed(dots, len(dots[0]), colour)
        if len(text[0]) + len(box[0]) < room.columns and len(box) + LINES_TO_SPARE <= room.lines:
            return [f"{left or ' ' * len(text[0])} {right or ''}"
                    for left, right in zip_longest(text, box)]
    return text
