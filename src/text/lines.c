#include "text/lines.h"

#include <errno.h>
#include <string.h>

#include "text/formats.h"
#include "text/span.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { UNIT_END = -1, UNIT_CUT = -2, DOS_END_OF_FILE = 0x1A };

/* Whether `count` bytes are waiting, after as few reads as possible. */
static bool have_bytes(line_reader *lines, size_t count) {
    while (lines->filled - lines->next < count && !lines->drained) {
        const size_t kept = lines->filled - lines->next;
        memmove(lines->bytes, lines->bytes + lines->next, kept);
        const size_t room = sizeof lines->bytes - kept;
        errno = 0;
        const ptrdiff_t got = lines->source(lines->context, (char *)lines->bytes + kept, room);
        lines->error = errno;
        lines->unreadable = got < 0 || (size_t)got > room;
        lines->drained = got == 0 || lines->unreadable;
        lines->next = 0;
        lines->filled = kept + (lines->drained ? 0 : (size_t)got);
    }
    return lines->filled - lines->next >= count;
}

/* Asks for a further byte only while a signature matches, so that a pipe's first row never waits.
 */
static const char *detect_binary_format(line_reader *lines) {
    for (const binary_format *format = BINARY_FORMATS; format->signature; format++) {
        size_t same = 0;
        while (format->signature[same] && have_bytes(lines, same + 1) &&
               lines->bytes[lines->next + same] == (unsigned char)format->signature[same]) {
            same++;
        }
        if (!format->signature[same]) {
            return format->advice;
        }
    }
    return NULL;
}

/* Without a byte-order mark, UTF-16 shows by the zero half of its first character. */
static encoding detect_encoding(line_reader *lines) {
    if (!have_bytes(lines, 2)) {
        return ENCODING_BYTES;
    }
    const unsigned char *start = lines->bytes + lines->next;
    if ((start[0] == 0xFF && start[1] == 0xFE) || start[1] == 0) {
        return ENCODING_UTF16_LE;
    }
    if ((start[0] == 0xFE && start[1] == 0xFF) || start[0] == 0) {
        return ENCODING_UTF16_BE;
    }
    return ENCODING_BYTES;
}

static int next_unit(line_reader *lines) {
    if (lines->next == lines->filled && !have_bytes(lines, 1)) {
        return UNIT_END;
    }
    if (lines->encoding == ENCODING_BYTES) {
        return lines->bytes[lines->next++];
    }
    if (!have_bytes(lines, 2)) {
        return UNIT_CUT;
    }
    const int first = lines->bytes[lines->next++];
    const int second = lines->bytes[lines->next++];
    return lines->encoding == ENCODING_UTF16_LE ? second << 8 | first : first << 8 | second;
}

/* Characters beyond 16 bits occur only in titles and comments, so '?' can stand for them. */
static size_t encode_utf8(int unit, char *text) {
    if (unit >= 0xD800 && unit <= 0xDFFF) {
        text[0] = '?';
        return 1;
    }
    if (unit < 0x800) {
        text[0] = (char)(0xC0 | unit >> 6);
        text[1] = (char)(0x80 | (unit & 0x3F));
        return 2;
    }
    text[0] = (char)(0xE0 | unit >> 12);
    text[1] = (char)(0x80 | (unit >> 6 & 0x3F));
    text[2] = (char)(0x80 | (unit & 0x3F));
    return 3;
}

/* The plain form of the character at `text` and its length in bytes, or 0 if it has none. */
static size_t plain_form(const char *text, char *plain) {
    static const struct {
        const char *utf8;
        char plain;
    } FORMS[] = {
        {BYTE_ORDER_MARK, ' '}, /* where files were joined */
        {"\xC2\xA0", ' '},      /* no-break space */
        {"\xE2\x80\xAF", ' '},  /* narrow no-break space */
        {"\xE2\x80\x89", ' '},  /* thin space */
        {"\xE2\x88\x92", '-'},  /* minus sign */
    };
    for (size_t i = 0; i < sizeof FORMS / sizeof FORMS[0]; i++) {
        const size_t length = strlen(FORMS[i].utf8);
        if (strncmp(text, FORMS[i].utf8, length) == 0) {
            *plain = FORMS[i].plain;
            return length;
        }
    }
    return 0;
}

/* Full-width digits and signs, U+FF01 to U+FF3F, lie in the order of ASCII's. */
static bool is_full_width(const char *text) {
    return text[0] == '\xEF' && text[1] == '\xBC' && (unsigned char)text[2] >= 0x81 &&
           (unsigned char)text[2] <= 0xBF;
}

static void make_plain(char *text) {
    char *out = text;
    /* As a blank, a leading mark would shift columns of fixed width. */
    for (const char *in = text + (starts_with(text, BYTE_ORDER_MARK) ? 3 : 0); *in;) {
        if (is_full_width(in)) {
            *out++ = (char)((unsigned char)in[2] - 0x81 + '!');
            in += 3;
            continue;
        }
        char plain = 0;
        const size_t length = (unsigned char)*in >= 0x80 ? plain_form(in, &plain) : 0;
        /* Between digits these blanks group thousands, and must not split the number. */
        if (length == 0 || (out > text && is_digit(out[-1]) && is_digit(in[length]))) {
            *out++ = *in++;
        } else {
            *out++ = plain;
            in += length;
        }
    }
    *out = '\0';
}

static bool is_blank_control(int unit) {
    return unit == '\f' || unit == '\v' || unit == DOS_END_OF_FILE;
}

static void finish_line(line_reader *lines, size_t length) {
    lines->text[length] = '\0';
    make_plain(lines->text);
    if (!lines->started && lines->text[strspn(lines->text, BLANKS)]) {
        lines->started = true;
        lines->other_format = detect_markup(lines->text);
    }
}

ptrdiff_t read_memory(void *context, char *buffer, size_t capacity) {
    text_span *unread = context;
    const size_t count = unread->length < capacity ? unread->length : capacity;
    memcpy(buffer, unread->start, count);
    unread->start += count;
    unread->length -= count;
    return (ptrdiff_t)count;
}

line_result line_reader_next(line_reader *lines) {
    if (lines->encoding == ENCODING_UNKNOWN) {
        lines->encoding = detect_encoding(lines);
        lines->other_format = detect_binary_format(lines);
        if (lines->other_format) {
            lines->number++;
            return LINE_NOT_TEXT;
        }
    }
    int unit = next_unit(lines);
    if (lines->after_return && unit == '\n') {
        unit = next_unit(lines);
    }
    if (unit == UNIT_END && !lines->unreadable) {
        return LINE_END;
    }
    lines->number++;
    size_t length = 0;
    for (; unit != UNIT_END && unit != '\n' && unit != '\r'; unit = next_unit(lines)) {
        if (unit >= 0x80 && lines->encoding != ENCODING_BYTES) {
            length += encode_utf8(unit, lines->text + length);
        } else if (unit >= ' ' || unit == '\t') {
            lines->text[length++] = (char)unit;
        } else if (is_blank_control(unit)) {
            lines->text[length++] = ' ';
        } else {
            return lines->unreadable ? LINE_UNREADABLE : LINE_NOT_TEXT;
        }
        if (length > AELENS_TABLE_MAX_LINE) {
            finish_line(lines, length - 1);
            return LINE_TOO_LONG;
        }
    }
    lines->after_return = unit == '\r';
    finish_line(lines, length);
    return lines->unreadable ? LINE_UNREADABLE : LINE_READ;
}
