/* Pieces of text, compared without the locale. */
#ifndef AELENS_TEXT_SPAN_H
#define AELENS_TEXT_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define BLANKS " \t"
#define DIGITS "0123456789"

typedef struct {
    const char *start;
    size_t length;
} text_span;

/* The same bytes. */
bool same_text(text_span a, text_span b);

/* Ignores the case of ASCII letters. */
bool same_word(text_span a, text_span b);
bool is_word(text_span text, const char *word);

/* Whether `text` is one of `words`, which single blanks separate. */
bool is_among(text_span text, const char *words);

/* Ignores case too. */
bool has_part(text_span text, const char *part);

bool starts_with(const char *text, const char *start);

static inline text_span span_of(const char *text) {
    return (text_span){text, strlen(text)};
}

/* Up to the first of `stops`. */
text_span cut_at(text_span text, const char *stops);

/* Without any of `padding` at either end. */
text_span trim(text_span text, const char *padding);

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline char lower_case(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c) {
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

#endif
