#include "trajectory/lines.h"

#include <string.h>

#include "trajectory/decimal.h"

void lines_open(line_reader *lines, const char *text, size_t length) {
    const unsigned char *bytes = (const unsigned char *)text;
    *lines = (line_reader){.bytes = bytes, .length = length, .width = 1};
    if (length < 4) {
        return;
    }
    const bool little_mark = memcmp(bytes, "\xFF\xFE", 2) == 0;
    const bool big_mark = memcmp(bytes, "\xFE\xFF", 2) == 0;
    if (memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) {
        lines->position = 3;
    } else if (little_mark || big_mark || bytes[0] == 0 || bytes[1] == 0) {
        lines->width = 2;
        lines->low_byte = big_mark || bytes[0] == 0;
        lines->position = little_mark || big_mark ? 2 : 0;
    }
}

static bool at_end(const line_reader *lines) {
    return lines->length - lines->position < lines->width;
}

static char peek(const line_reader *lines) {
    const unsigned char *unit = lines->bytes + lines->position;
    const unsigned char code = unit[lines->low_byte];
    if (code == 0 || code > '~' || (lines->width == 2 && unit[1 - lines->low_byte] != 0)) {
        return '?';
    }
    return (char)(code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code);
}

/* The next character, with each kind of line ending as one newline. */
static char take(line_reader *lines) {
    const char c = peek(lines);
    lines->position += lines->width;
    if (c != '\r') {
        return c;
    }
    if (!at_end(lines) && peek(lines) == '\n') {
        lines->position += lines->width;
    }
    return '\n';
}

static void read_line(line_reader *lines) {
    size_t used = 0;
    bool in_word = false;
    lines->number++;
    lines->word_count = 0;
    lines->too_long = false;
    while (!at_end(lines)) {
        const char c = take(lines);
        if (c == '\n') {
            break;
        }
        const bool was_in_word = in_word;
        in_word = !strchr(" \t,;\"=", c);
        const bool starts_word = in_word && !was_in_word;
        lines->too_long = lines->too_long || used + 3 > LINE_CAPACITY ||
                          (starts_word && lines->word_count == LINE_MAX_WORDS);
        if (!in_word || lines->too_long) {
            continue;
        }
        if (starts_word) {
            lines->text[used] = ' ';
            used += used > 0;
            lines->starts[lines->word_count++] = used;
        }
        lines->text[used++] = c;
    }
    lines->text[used] = '\0';
}

bool lines_next(line_reader *lines) {
    while (!at_end(lines)) {
        read_line(lines);
        if (lines->word_count > 0) {
            return true;
        }
    }
    return false;
}

bool line_starts_with(const line_reader *lines, const char *prefix) {
    return strncmp(lines->text, prefix, strlen(prefix)) == 0;
}

bool line_has(const line_reader *lines, const char *part) {
    return strstr(lines->text, part) != NULL;
}

const char *word_text(const line_reader *lines, size_t word) {
    return word < lines->word_count ? lines->text + lines->starts[word] : "";
}

bool word_is(const line_reader *lines, size_t word, const char *whole) {
    const char *text = word_text(lines, word);
    return strcspn(text, " ") == strlen(whole) && strncmp(text, whole, strlen(whole)) == 0;
}

bool word_has(const line_reader *lines, size_t word, const char *part) {
    const char *text = word_text(lines, word);
    const char *found = strstr(text, part);
    return found && found < text + strcspn(text, " ");
}

bool word_number(const line_reader *lines, size_t word, double *value) {
    const char *end = decimal_scan(word_text(lines, word), value);
    return end && (*end == ' ' || *end == '\0');
}
