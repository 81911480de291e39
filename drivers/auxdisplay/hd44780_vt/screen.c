// SPDX-License-Identifier: GPL-2.0-only
/* The edits and cursor movements that escapes and attributes are made of. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "screen.h"

#define HDVT_TAB_WIDTH	8

static void hdvt_end_cluster(struct hdvt_screen *screen)
{
	screen->cluster = (struct hdvt_cluster) { };
}

static u32 hdvt_screen_get(const struct hdvt_screen *screen, unsigned int row, unsigned int column)
{
	return screen->cells[hdvt_cell_index(&screen->geometry, row, column)];
}

static void hdvt_blank_cells(struct hdvt_screen *screen)
{
	unsigned int i;

	for (i = 0; i < HDVT_MAX_CELLS; i++)
		screen->cells[i] = ' ';
	screen->marquee_rows = 0;
	screen->banner = false;
	hdvt_end_cluster(screen);
}

void hdvt_screen_init(struct hdvt_screen *screen, const struct hdvt_geometry *geometry,
		      const struct hdvt_rom *rom, enum hdvt_mode mode)
{
	memset(screen, 0, sizeof(*screen));
	screen->geometry = *geometry;
	screen->rom = rom;
	screen->mode = mode;
	screen->light = true;
	hdvt_screen_reset(screen);
}

/* Back to the state at start-up, but for the mode, ROM, glyphs and light. */
void hdvt_screen_reset(struct hdvt_screen *screen)
{
	unsigned int column;

	screen->cursor = (struct hdvt_cursor) { };
	screen->saved = screen->cursor;
	screen->top = 0;
	screen->bottom = screen->geometry.height - 1;
	for (column = 0; column < HDVT_MAX_COLUMNS; column++)
		screen->tab_stops[column] = !(column % HDVT_TAB_WIDTH);

	screen->entry_mode = HDVT_ENTRY_MODE_INCREMENT;
	screen->raw = false;
	screen->autowrap = true;
	screen->insert = false;
	screen->newline_mode = true;

	screen->display = true;
	screen->underline = false;
	screen->blink = false;
	screen->two_lines = screen->geometry.two_lines;
	screen->tall_font = screen->geometry.tall_font;
	hdvt_screen_erase_all(screen);
}

/* Show as much of an ASCII text as fits, and leave the cursor at home. */
void hdvt_screen_show_banner(struct hdvt_screen *screen, const char *text)
{
	unsigned int i, width = screen->geometry.width;

	for (i = 0; text[i] && i < width * screen->geometry.height; i++)
		hdvt_screen_set(screen, i / width, i % width, (u8)text[i]);
	screen->banner = true;
}

void hdvt_screen_drop_banner(struct hdvt_screen *screen)
{
	if (screen->banner)
		hdvt_blank_cells(screen);
}

/* As far towards @column as the row goes. A held newline stays held. */
void hdvt_screen_move_in_row(struct hdvt_screen *screen, unsigned int column)
{
	screen->cursor.column = min(column, screen->geometry.width - 1);
	screen->cursor.pending_wrap = false;
	hdvt_end_cluster(screen);
}

/* As far towards a position as the screen goes. A held newline is dropped. */
void hdvt_screen_move(struct hdvt_screen *screen, unsigned int row, unsigned int column)
{
	screen->cursor.row = min(row, screen->geometry.height - 1);
	screen->cursor.held_newline = false;
	hdvt_screen_move_in_row(screen, column);
}

/* Move relatively, and stop at the edges of the screen and of the scrolling region. */
void hdvt_screen_step(struct hdvt_screen *screen, int rows, int columns)
{
	const struct hdvt_cursor *cursor = &screen->cursor;
	int first = cursor->row >= screen->top ? screen->top : 0;
	int last = cursor->row <= screen->bottom ? screen->bottom : screen->geometry.height - 1;

	hdvt_screen_settle(screen);
	hdvt_screen_move(screen, clamp((int)cursor->row + rows, first, last),
			 max((int)cursor->column + columns, 0));
}

/* Move one row down (1) or up (-1), by scrolling at the edge of the region. */
void hdvt_screen_index(struct hdvt_screen *screen, int direction)
{
	hdvt_screen_settle(screen);
	if (screen->cursor.row == (direction > 0 ? screen->bottom : screen->top))
		hdvt_screen_scroll(screen, screen->top, direction);
	hdvt_screen_step(screen, direction, 0);
}

/* Do the scroll that a held newline owes. */
void hdvt_screen_settle(struct hdvt_screen *screen)
{
	if (!screen->cursor.held_newline)
		return;

	screen->cursor.held_newline = false;
	screen->saved.held_newline = false;
	hdvt_screen_scroll(screen, screen->top, 1);
}

/* A held newline is saved too, so that updating a status row does not cost a log its line. */
void hdvt_screen_save_cursor(struct hdvt_screen *screen)
{
	screen->saved = screen->cursor;
}

void hdvt_screen_restore_cursor(struct hdvt_screen *screen)
{
	struct hdvt_cursor *cursor = &screen->cursor;

	*cursor = screen->saved;
	if (cursor->origin_mode)
		cursor->row = clamp(cursor->row, screen->top, screen->bottom);
	if (cursor->row != screen->bottom || !screen->newline_mode)
		cursor->held_newline = false;
	hdvt_end_cluster(screen);
}

void hdvt_screen_set(struct hdvt_screen *screen, unsigned int row, unsigned int column, u32 ch)
{
	unsigned int index = hdvt_cell_index(&screen->geometry, row, column);

	screen->cells[index] = ch;
	screen->marquee_rows &= ~BIT(row);
	if (index == screen->cluster_index)
		hdvt_end_cluster(screen);
}

/* Move all text one place, as the controller's entry modes with a shift do. */
static void hdvt_rotate(struct hdvt_screen *screen, bool left)
{
	unsigned int ring = screen->two_lines ? HDVT_LINE_PLACES : HDVT_PLACES;
	u32 *cells;

	for (cells = screen->cells; cells < screen->cells + HDVT_MAX_CELLS; cells += ring) {
		u32 carried = cells[left ? 0 : ring - 1];

		memmove(cells + !left, cells + left, (ring - 1) * sizeof(*cells));
		cells[left ? ring - 1 : 0] = carried;
	}
	screen->cluster_index = hdvt_cell_step(screen->cluster_index, left ? ring - 1 : 1,
					       screen->two_lines);
	screen->marquee_rows = 0;
}

/* Write at the cursor, then move as the entry mode says. */
static void hdvt_put(struct hdvt_screen *screen, u32 ch)
{
	struct hdvt_cursor *cursor = &screen->cursor;

	hdvt_screen_settle(screen);
	if (screen->insert)
		hdvt_screen_slide(screen, 1);
	hdvt_screen_set(screen, cursor->row, cursor->column, ch);
	screen->cluster_index = hdvt_cell_index(&screen->geometry, cursor->row, cursor->column);

	switch (screen->entry_mode) {
	case HDVT_ENTRY_MODE_INCREMENT:
		cursor->pending_wrap = cursor->column == screen->geometry.width - 1;
		cursor->column += !cursor->pending_wrap;
		break;
	case HDVT_ENTRY_MODE_DECREMENT:
		cursor->pending_wrap = !cursor->column;
		cursor->column -= !cursor->pending_wrap;
		break;
	case HDVT_ENTRY_MODE_SHIFT_LEFT:
	case HDVT_ENTRY_MODE_SHIFT_RIGHT:
		cursor->pending_wrap = false;
		hdvt_rotate(screen, screen->entry_mode == HDVT_ENTRY_MODE_SHIFT_LEFT);
		break;
	}
}

/* The row is full. Returns whether there is a cell for the next character. */
static bool hdvt_wrap(struct hdvt_screen *screen)
{
	bool leftwards = screen->entry_mode == HDVT_ENTRY_MODE_DECREMENT;

	if (screen->mode == HDVT_MODE_CHARLCD)
		return false;

	if (screen->autowrap) {
		hdvt_screen_index(screen, 1);
		hdvt_screen_move_in_row(screen, leftwards ? screen->geometry.width - 1 : 0);
	}
	return true;
}

/* Add a character to the text: to the last cell, to this row or to the next. */
void hdvt_screen_print(struct hdvt_screen *screen, u32 ch)
{
	struct hdvt_cluster cluster = screen->cluster;

	if (hdvt_cluster_add(&cluster, ch)) {
		if (screen->cursor.pending_wrap && !hdvt_wrap(screen))
			return;
		hdvt_put(screen, ch);
	} else if (cluster.ch) {
		screen->cells[screen->cluster_index] = cluster.ch;
	}
	screen->cluster = cluster;
}

/* Blank the columns of @row from @from up to @to, which may be past its end. */
void hdvt_screen_erase(struct hdvt_screen *screen, unsigned int row, unsigned int from,
		       unsigned int to)
{
	for (; from < min(to, screen->geometry.width); from++)
		hdvt_screen_set(screen, row, from, ' ');
}

/* Move the text from the cursor on to the right, or to the left if @columns is negative. */
void hdvt_screen_slide(struct hdvt_screen *screen, int columns)
{
	int first = screen->cursor.column, last = screen->geometry.width - 1;
	unsigned int row = screen->cursor.row;
	int i;

	for (i = 0; i <= last - first; i++) {
		int to = columns > 0 ? last - i : first + i;
		int from = to - columns;
		u32 ch = from >= first && from <= last ? hdvt_screen_get(screen, row, from) : ' ';

		hdvt_screen_set(screen, row, to, ch);
	}
}

/* Move the text from row @top to the end of the region up, or down if @rows is negative. */
void hdvt_screen_scroll(struct hdvt_screen *screen, unsigned int top, int rows)
{
	int first = top, last = screen->bottom;
	unsigned int column;
	int i;

	for (i = 0; i <= last - first; i++) {
		int to = rows > 0 ? first + i : last - i;
		int from = to + rows;

		if (from < first || from > last) {
			hdvt_screen_erase(screen, to, 0, screen->geometry.width);
			continue;
		}
		for (column = 0; column < screen->geometry.width; column++)
			hdvt_screen_set(screen, to, column, hdvt_screen_get(screen, from, column));
	}
}

/* A full clear, but for the cursor, which stays. */
void hdvt_screen_erase_all(struct hdvt_screen *screen)
{
	hdvt_blank_cells(screen);
	screen->shift = 0;
	screen->cursor.pending_wrap = false;
	screen->cursor.held_newline = false;
	screen->saved.held_newline = false;
}

void hdvt_screen_clear(struct hdvt_screen *screen)
{
	hdvt_screen_erase_all(screen);
	hdvt_screen_move(screen, 0, 0);
}

/* Define the glyph of @code by its first @count rows. With none, free it. */
void hdvt_screen_set_glyph(struct hdvt_screen *screen, unsigned int code, const u8 *rows,
			   unsigned int count)
{
	u8 blocks = hdvt_code_blocks(code, hdvt_screen_is_tall(screen));
	u8 *glyph = &screen->glyphs[code * HDVT_BLOCK_BYTES];

	memset(glyph, 0, hdvt_glyph_code(screen, 1) * HDVT_BLOCK_BYTES);
	memcpy(glyph, rows, count);
	if (count)
		screen->user_blocks |= blocks;
	else
		screen->user_blocks &= ~blocks;
}

bool hdvt_screen_is_blank(const struct hdvt_screen *screen)
{
	unsigned int i;

	for (i = 0; i < HDVT_MAX_CELLS; i++) {
		if (screen->cells[i] != ' ' && screen->cells[i] != HDVT_RAW(' '))
			return false;
	}
	return true;
}

/* Returns the length of @text, which is at most HDVT_ROW_TEXT_MAX. */
unsigned int hdvt_screen_row_text(const struct hdvt_screen *screen, unsigned int row, char *text)
{
	unsigned int column, length = 0;

	for (column = 0; column < screen->geometry.width; column++) {
		u32 ch = hdvt_screen_get(screen, row, column);

		if (hdvt_is_raw(ch))
			ch = hdvt_rom_char(screen->rom, ch - HDVT_RAW(0)) ?: ch;
		length += hdvt_utf8_encode(ch, text + length);
	}
	return length;
}

/* Returns the length of @text, which is at most HDVT_SCREEN_TEXT_MAX. */
unsigned int hdvt_screen_text(const struct hdvt_screen *screen, char *text)
{
	unsigned int row, length = 0;

	for (row = 0; row < screen->geometry.height; row++) {
		length += hdvt_screen_row_text(screen, row, text + length);
		text[length++] = '\n';
	}
	return length;
}
