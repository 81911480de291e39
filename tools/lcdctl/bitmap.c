// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bitmap.h"
#include "cli.h"
#include "encoding.h"

#define BLANKS		"\n "
#define SEPARATORS	BLANKS ",;"

/**
 * struct reader - a glyph being read
 * @source: the input's name, for messages
 * @start: all of the input, for line numbers
 * @bitmap: the result
 * @count: how many rows it has so far
 * @last_row: where the latest of them stands
 */
struct reader {
	const char *source;
	const char *start;
	struct bitmap bitmap;
	unsigned int count;
	const char *last_row;
};

static noreturn __printf(3, 4)
void refuse(const struct reader *reader, const char *where, const char *pattern, ...)
{
	unsigned int line = 1;
	char reason[256];
	va_list values;

	for (const char *at = reader->start; at < where; at++)
		line += *at == '\n';
	va_start(values, pattern);
	vsnprintf(reason, sizeof(reason), pattern, values);
	va_end(values);
	errx(EXIT_FAILURE, "%s: line %u: %s", reader->source, line, reason);
}

static void add_row(struct reader *reader, const char *where, u8 dots)
{
	if (reader->count == reader->bitmap.height)
		refuse(reader, where, "too many rows; a glyph has %u", reader->bitmap.height);
	reader->bitmap.rows[reader->count++] = dots;
	reader->last_row = where;
}

/* Returns the end of the line. */
static const char *read_picture_row(struct reader *reader, const char *row)
{
	unsigned int dots = 0, width = 0;
	const char *at;

	for (at = row; *at && *at != '\n'; at++) {
		int size = 1;

		if (*at == ' ')
			continue;
		while (utf8_is_continuation(at[size]))
			size++;
		if (*at != '#' && *at != '.')
			refuse(reader, at, "'%.*s' is neither '#' (dot on) nor '.' (dot off)",
			       size, at);
		dots = dots << 1 | (*at == '#');
		width++;
	}
	if (width != BITMAP_WIDTH)
		refuse(reader, row, "a row has %d dots, not %u", BITMAP_WIDTH, width);
	add_row(reader, row, dots);
	return at;
}

static void read_picture(struct reader *reader)
{
	const char *at = reader->start;

	while (*(at += strspn(at, BLANKS)))
		at = read_picture_row(reader, at);
}

/* Returns the length of the prefix that names the base. Arduino's own is B. */
static int read_base(const char *word, int *base)
{
	*base = 2;
	if (*word == 'B')
		return 1;
	if (!strncasecmp(word, "0b", 2))
		return 2;
	*base = strncasecmp(word, "0x", 2) ? 10 : 16;
	return *base == 16 ? 2 : 0;
}

static u8 read_number(const struct reader *reader, const char *word, int size)
{
	int base, prefix = read_base(word, &base);
	unsigned long value;
	char *end;

	value = strtoul(word + prefix, &end, base);
	/* strtoul() alone would take a sign, or a second prefix. */
	if (size == prefix || end != word + size ||
	    end != word + prefix + strspn(word + prefix, "0123456789abcdefABCDEF"))
		refuse(reader, word, "'%.*s' is not a number like B01010, 0b01010, 0x0a or 10",
		       size, word);
	/* Octal to a compiler, but more likely binary or hex to whoever wrote it. */
	if (*word == '0' && !prefix && size > 1)
		refuse(reader, word, "'%.*s' needs 0b or 0x in front to tell its base", size, word);
	if (value >> BITMAP_WIDTH)
		refuse(reader, word, "'%.*s' is wider than %d dots; the most is 0x1f, or 31",
		       size, word, BITMAP_WIDTH);
	return value;
}

/* Reads up to a closing brace or the end of the input, and returns that place. */
static const char *read_numbers(struct reader *reader, const char *at)
{
	while (*(at += strspn(at, SEPARATORS)) && *at != '}') {
		int size = strcspn(at, SEPARATORS "}");

		add_row(reader, at, read_number(reader, at, size));
		at += size;
	}
	return at;
}

/* The brace of the next "= {", which tells an array from a sketch's functions. */
static const char *find_initializer(const char *at)
{
	while ((at = strchr(at, '='))) {
		at += 1 + strspn(at + 1, BLANKS);
		if (*at == '{')
			break;
	}
	return at;
}

static void read_array(struct reader *reader, const char *brace)
{
	const char *end = read_numbers(reader, brace + 1);
	const char *another = strchr(end, '{');

	if (!*end)
		refuse(reader, brace, "this '{' is never closed");
	if (find_initializer(reader->start))
		another = find_initializer(end);
	if (another)
		refuse(reader, another, "a second array; give one glyph at a time");
}

static void read_list(struct reader *reader)
{
	const char *end = read_numbers(reader, reader->start);

	if (end[strspn(end, SEPARATORS "}")])
		refuse(reader, end, "this '}' closes nothing");
}

/* Overwrites C comments with spaces, which keeps the line numbers. */
static void blank_comments(const struct reader *reader, char *at)
{
	while ((at = strchr(at, '/'))) {
		const char *end;

		if (at[1] == '/') {
			end = strchrnul(at, '\n');
		} else if (at[1] == '*') {
			end = strstr(at + 2, "*/");
			if (!end)
				refuse(reader, at, "this comment is never closed");
			end += 2;
		} else {
			at++;
			continue;
		}
		for (; at < end; at++)
			*at = *at == '\n' ? '\n' : ' ';
	}
}

/* Web pages indent with these. */
static void blank_no_break_spaces(char *at)
{
	while ((at = strstr(at, "\u00a0")))
		memset(at, ' ', strlen("\u00a0"));
}

static bool is_picture(const char *input)
{
	char first = input[strspn(input, BLANKS)];

	return first == '#' || first == '.' || !strpbrk(input, "0123456789");
}

struct bitmap bitmap_parse(const struct text *text, const char *source, unsigned int height)
{
	char *input = encode_utf8(text->chars, text->length);
	struct reader reader = { .source = source, .start = input, .bitmap.height = height };
	const char *brace;

	blank_comments(&reader, input);
	blank_no_break_spaces(input);
	brace = find_initializer(input);
	if (!brace)
		brace = strchr(input, '{');

	if (brace)
		read_array(&reader, brace);
	else if (is_picture(input))
		read_picture(&reader);
	else
		read_list(&reader);

	if (!reader.count)
		errx(EXIT_FAILURE, "%s: neither a picture nor an array of rows", source);
	/* The bottom row is the cursor's, and many editors leave it out. */
	if (reader.count < height - 1)
		refuse(&reader, reader.last_row, "the glyph ends after %u of its %u rows",
		       reader.count, height);
	free(input);
	return reader.bitmap;
}
