#include "text/span.h"

bool same_text(text_span a, text_span b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.start, b.start, a.length) == 0);
}

bool same_word(text_span a, text_span b) {
    if (a.length != b.length) {
        return false;
    }
    for (size_t i = 0; i < a.length; i++) {
        if (lower_case(a.start[i]) != lower_case(b.start[i])) {
            return false;
        }
    }
    return true;
}

bool is_word(text_span text, const char *word) {
    return same_word(text, span_of(word));
}

bool is_among(text_span text, const char *words) {
    while (*words) {
        size_t length = 0;
        while (words[length] && words[length] != ' ') {
            length++;
        }
        if (length == text.length && same_word(text, (text_span){words, length})) {
            return true;
        }
        words += length + (words[length] == ' ');
    }
    return false;
}

bool has_part(text_span text, const char *part) {
    const size_t length = strlen(part);
    for (size_t at = 0; at + length <= text.length; at++) {
        if (is_word((text_span){text.start + at, length}, part)) {
            return true;
        }
    }
    return false;
}

bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

text_span cut_at(text_span text, const char *stops) {
    size_t length = 0;
    while (length < text.length && !strchr(stops, text.start[length])) {
        length++;
    }
    return (text_span){text.start, length};
}

text_span trim(text_span text, const char *padding) {
    while (text.length && strchr(padding, text.start[0])) {
        text.start++;
        text.length--;
    }
    while (text.length && strchr(padding, text.start[text.length - 1])) {
        text.length--;
    }
    return text;
}
