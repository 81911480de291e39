// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn a screen's Unicode into ROM codes and CGRAM glyphs.
 *
 * A glyph keeps its slot for as long as it can, since to move one is to reload
 * it and to rewrite all its cells.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "render.h"

/**
 * struct hdvt_choice - the glyphs that one controller will draw
 * @glyphs: those chosen so far
 * @count: the length of @glyphs
 */
struct hdvt_choice {
	const u8 *glyphs[HDVT_BLOCKS];
	unsigned int count;
};

/* The index of @glyph among @count, or -1. */
static int hdvt_find_glyph(const u8 *const *glyphs, int count, const u8 *glyph)
{
	while (--count >= 0 && glyphs[count] != glyph)
		;
	return count;
}

static struct hdvt_look hdvt_look_of(const struct hdvt_screen *screen, u32 ch)
{
	struct hdvt_look look = { .likeness = HDVT_LIKENESS_EXACT };

	if (!hdvt_is_raw(ch))
		return hdvt_rom_look(screen->rom, ch);

	/* A slot that the user has not defined may hold a letter of ours. */
	look.code = ch - HDVT_RAW(0);
	if (look.code < HDVT_CGRAM_CODES && !hdvt_is_user_code(screen, look.code))
		look.code = ' ';
	return look;
}

/* Give each visible place of a controller its ROM code, and note what would be better. */
static void hdvt_render_codes(const struct hdvt_screen *screen, unsigned int chip,
			      struct hdvt_look *looks, struct hdvt_image *image)
{
	const struct hdvt_geometry geometry = screen->geometry;
	unsigned int rows = geometry.height / geometry.chips;
	unsigned int row, column;

	memset(looks, 0, HDVT_PLACES * sizeof(*looks));
	for (row = chip * rows; row < (chip + 1) * rows; row++) {
		for (column = 0; column < geometry.width; column++) {
			unsigned int index = hdvt_cell_index(&geometry, row, column);
			unsigned int place = index % HDVT_PLACES;

			if (screen->shift)
				index = hdvt_cell_step(index, screen->shift, screen->two_lines);
			looks[place] = hdvt_look_of(screen, screen->cells[index]);
			image->codes[place] = looks[place].code;
		}
	}
}

/* Those with the worst ROM code come first, and among them those that have a slot. */
static void hdvt_choose_glyphs(const struct hdvt_slots *slots, const struct hdvt_look *looks,
			       unsigned int room, struct hdvt_choice *choice)
{
	unsigned int rank, place, first = 0;

	/* Most frames need none. */
	while (first < HDVT_PLACES && !looks[first].glyph)
		first++;

	for (rank = 0; rank < 2 * HDVT_LIKENESS_EXACT; rank++) {
		for (place = first; place < HDVT_PLACES && choice->count < room; place++) {
			const u8 *glyph = looks[place].glyph;
			bool is_new;

			if (!glyph || hdvt_find_glyph(choice->glyphs, choice->count, glyph) >= 0)
				continue;

			is_new = hdvt_find_glyph(slots->glyphs, HDVT_BLOCKS, glyph) < 0;
			if (2 * looks[place].likeness + is_new == rank)
				choice->glyphs[choice->count++] = glyph;
		}
	}
}

/*
 * An empty slot costs nothing. One that is not on the glass can at least be
 * loaded without blanking a cell first.
 */
static unsigned int hdvt_pick_slot(const struct hdvt_slots *slots, u8 free)
{
	unsigned int code, best = 0, least_cost = U16_MAX;

	for (code = 0; code < HDVT_BLOCKS; code++) {
		unsigned int cost = !!slots->glyphs[code] + !!(slots->shown & BIT(code));

		if ((free & BIT(code)) && cost < least_cost) {
			least_cost = cost;
			best = code;
		}
	}
	return best;
}

/* Returns the mask of the codes that the chosen glyphs have. */
static u8 hdvt_assign_slots(struct hdvt_slots *slots, const struct hdvt_screen *screen,
			    const struct hdvt_look *looks)
{
	unsigned int code, i, room = 0, stride = hdvt_glyph_code(screen, 1);
	struct hdvt_choice choice = { };
	u8 free = 0, taken = 0;

	for (code = 0; code < HDVT_BLOCKS; code++) {
		if (code % stride || hdvt_is_user_code(screen, code)) {
			slots->glyphs[code] = NULL;
		} else {
			free |= BIT(code);
			room++;
		}
	}
	hdvt_choose_glyphs(slots, looks, room, &choice);

	for (code = 0; code < HDVT_BLOCKS; code++) {
		if (hdvt_find_glyph(choice.glyphs, choice.count, slots->glyphs[code]) >= 0)
			taken |= BIT(code);
	}
	for (i = 0; i < choice.count; i++) {
		if (hdvt_find_glyph(slots->glyphs, HDVT_BLOCKS, choice.glyphs[i]) >= 0)
			continue;
		code = hdvt_pick_slot(slots, free & ~taken);
		slots->glyphs[code] = choice.glyphs[i];
		taken |= BIT(code);
	}
	return taken;
}

static void hdvt_render_glyphs(struct hdvt_slots *slots, const struct hdvt_screen *screen,
			       const struct hdvt_look *looks, struct hdvt_image *image)
{
	unsigned int code, row, place;

	slots->shown = hdvt_assign_slots(slots, screen, looks);
	image->user_blocks = 0;

	for (code = 0; code < HDVT_BLOCKS; code += hdvt_glyph_code(screen, 1)) {
		unsigned int start = code * HDVT_BLOCK_BYTES;
		u16 *rows = &image->cgram[start];

		if (hdvt_is_user_code(screen, code)) {
			image->user_blocks |= hdvt_code_blocks(code, hdvt_screen_is_tall(screen));
			for (row = 0; row < hdvt_glyph_rows(screen); row++)
				rows[row] = screen->glyphs[start + row];
		} else if (slots->shown & BIT(code)) {
			for (row = 0; row < hdvt_glyph_rows(screen); row++)
				rows[row] = row < HDVT_FONT_ROWS ? slots->glyphs[code][row] : 0;
		}
	}

	for (place = 0; place < HDVT_PLACES; place++) {
		int slot;

		if (!looks[place].glyph)
			continue;
		slot = hdvt_find_glyph(slots->glyphs, HDVT_BLOCKS, looks[place].glyph);
		if (slot >= 0 && (slots->shown & BIT(slot)))
			image->codes[place] = slot;
	}
}

static void hdvt_render_cursor(const struct hdvt_screen *screen, struct hdvt_frame *frame)
{
	const struct hdvt_cursor *cursor = &screen->cursor;
	unsigned int index = hdvt_cell_index(&screen->geometry, cursor->row, cursor->column);
	struct hdvt_image *image = &frame->images[index / HDVT_PLACES];

	if (!screen->underline && !screen->blink)
		return;

	index = hdvt_cell_step(index, HDVT_PLACES - screen->shift, screen->two_lines);
	image->set_address = hdvt_set_place(index % HDVT_PLACES, screen->two_lines);
	if (screen->underline)
		image->control |= HDVT_CONTROL_CURSOR;
	if (screen->blink)
		image->control |= HDVT_CONTROL_BLINK;
}

void hdvt_render(struct hdvt_renderer *renderer, const struct hdvt_screen *screen,
		 struct hdvt_frame *frame)
{
	struct hdvt_look looks[HDVT_PLACES];
	unsigned int chip;

	frame->light = screen->light;
	frame->function = screen->rom->font_table;
	if (screen->two_lines)
		frame->function |= HDVT_FUNCTION_TWO_LINES;
	if (hdvt_screen_is_tall(screen))
		frame->function |= HDVT_FUNCTION_TALL_FONT;

	for (chip = 0; chip < screen->geometry.chips; chip++) {
		struct hdvt_image *image = &frame->images[chip];

		hdvt_image_forget(image);
		image->control = screen->display ? HDVT_CONTROL_DISPLAY : 0;
		hdvt_render_codes(screen, chip, looks, image);
		hdvt_render_glyphs(&renderer->slots[chip], screen, looks, image);
	}
	hdvt_render_cursor(screen, frame);
}
