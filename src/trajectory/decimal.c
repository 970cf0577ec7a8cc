#include "trajectory/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_DIGITS = 64, MAX_EXPONENT = 9999 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *scan_exponent(const char *text, int *exponent) {
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const char *cursor = text + 1 + (text[1] == '+' || text[1] == '-');
    if (!is_digit(*cursor)) {
        return text;
    }
    int size = 0;
    for (; is_digit(*cursor); cursor++) {
        size = size < MAX_EXPONENT ? 10 * size + (*cursor - '0') : size;
    }
    *exponent += text[1] == '-' ? -size : size;
    return cursor;
}

/* strtod takes its decimal point from the locale, so it is given the number without one. */
const char *decimal_scan(const char *text, double *value) {
    char digits[MAX_DIGITS + 16];
    size_t count = 0;
    int exponent = 0;
    bool past_point = false;
    const char *cursor = text + (*text == '+' || *text == '-');
    for (; is_digit(*cursor) || (*cursor == '.' && !past_point); cursor++) {
        if (*cursor == '.') {
            past_point = true;
        } else if (count == MAX_DIGITS) {
            return NULL;
        } else {
            digits[count++] = *cursor;
            exponent -= past_point;
        }
    }
    if (count == 0) {
        return NULL;
    }
    cursor = scan_exponent(cursor, &exponent);
    (void)snprintf(digits + count, sizeof digits - count, "e%d", exponent);
    *value = (*text == '-' ? -1 : 1) * strtod(digits, NULL);
    return isfinite(*value) ? cursor : NULL;
}

bool decimal_from_sexagesimal(const double parts[3], double *value) {
    *value = copysign(fabs(parts[0]) + parts[1] / 60 + parts[2] / 3600, parts[0]);
    return parts[0] == floor(parts[0]) && parts[1] == floor(parts[1]) && !signbit(parts[1]) &&
           parts[1] < 60 && !signbit(parts[2]) && parts[2] < 60;
}
