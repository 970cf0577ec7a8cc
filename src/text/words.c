#include "text/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "text/number.h"

word_reader *words_open(const char *text, size_t length) {
    word_reader *lines = calloc(1, sizeof *lines);
    if (lines) {
        lines->unread = (text_span){text, length};
        lines->decoder.source = read_memory;
        lines->decoder.context = &lines->unread;
    }
    return lines;
}

static void split_words(word_reader *lines, const char *line) {
    static const char separators[] = " \t,;\"=";
    unsigned used = 0;
    unsigned cell = 0;
    lines->word_count = 0;
    while (*line) {
        if (strchr(separators, *line)) {
            cell += *line == ',' || *line == ';';
            line++;
            continue;
        }
        if (lines->word_count > 0) {
            lines->text[used++] = ' ';
        }
        lines->cells[lines->word_count] = cell;
        lines->starts[lines->word_count++] = used;
        for (const char *end = line + strcspn(line, separators); line < end; line++) {
            lines->text[used++] = lower_case(*line);
        }
    }
    lines->text[used] = '\0';
}

bool words_next_line(word_reader *lines) {
    do {
        const line_result result = line_reader_next(&lines->decoder);
        lines->number = lines->decoder.number;
        if (result != LINE_READ) {
            lines->broken = result != LINE_END;
            return false;
        }
        split_words(lines, lines->decoder.text);
    } while (lines->word_count == 0);
    return true;
}

bool line_starts_with(const word_reader *lines, const char *prefix) {
    return starts_with(lines->text, prefix);
}

bool line_has(const word_reader *lines, const char *part) {
    return strstr(lines->text, part) != NULL;
}

const char *word_text(const word_reader *lines, size_t word) {
    return word < lines->word_count ? lines->text + lines->starts[word] : "";
}

bool word_is(const word_reader *lines, size_t word, const char *whole) {
    const char *text = word_text(lines, word);
    return strcspn(text, " ") == strlen(whole) && strncmp(text, whole, strlen(whole)) == 0;
}

bool word_has(const word_reader *lines, size_t word, const char *part) {
    for (const char *text = word_text(lines, word); *text && *text != ' '; text++) {
        if (strncmp(text, part, strlen(part)) == 0) {
            return true;
        }
    }
    return false;
}

size_t first_word_of_cell(const word_reader *lines, size_t cell) {
    size_t word = 0;
    while (word < lines->word_count && lines->cells[word] != cell) {
        word++;
    }
    return word;
}

bool word_number(const word_reader *lines, size_t word, double *value) {
    const char *text = word_text(lines, word);
    const parsed_number number = parse_number((text_span){text, strcspn(text, " ")});
    *value = number.value;
    return number.valid && isfinite(number.value);
}
