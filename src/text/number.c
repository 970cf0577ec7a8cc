#include "text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_DIGITS = 1100,    /* the exact decimal form of any double is shorter */
    MAX_EXPONENT = 99999, /* far beyond a double, even after MAX_DIGITS digits */
};

static double take_sign(const char **at, const char *end) {
    if (*at < end && (**at == '-' || **at == '+')) {
        return *(*at)++ == '-' ? -1 : 1;
    }
    return 1;
}

static bool parse_exponent(const char *at, const char *end, int *exponent) {
    *exponent = 0;
    if (at == end) {
        return true;
    }
    const char letter = lower_case(*at++);
    const bool negative = take_sign(&at, end) < 0;
    if ((letter != 'e' && letter != 'd') || at == end) {
        return false;
    }
    for (; at < end && is_digit(*at); at++) {
        *exponent = *exponent < MAX_EXPONENT ? 10 * *exponent + (*at - '0') : *exponent;
    }
    *exponent = negative ? -*exponent : *exponent;
    return at == end;
}

static void write_exponent(char *text, int exponent) {
    *text++ = 'e';
    *text++ = exponent < 0 ? '-' : '+';
    for (int place = 1000000; place > 0; place /= 10) {
        *text++ = (char)('0' + abs(exponent) / place % 10);
    }
    *text = '\0';
}

/* strtod rounds correctly but obeys the locale's decimal mark, so it gets "15e-1" for "1.5". */
parsed_number parse_number(text_span text) {
    if (text.length == 0) {
        return (parsed_number){.valid = false};
    }
    const char *at = text.start;
    const char *end = at + text.length;
    const double sign = take_sign(&at, end);
    const text_span unsigned_text = {at, (size_t)(end - at)};
    if (is_word(unsigned_text, "nan")) {
        return (parsed_number){.valid = true, .value = NAN};
    }
    if (is_word(unsigned_text, "inf") || is_word(unsigned_text, "infinity")) {
        return (parsed_number){.valid = true, .value = sign * INFINITY};
    }

    char digits[MAX_DIGITS + sizeof "e+1234567"];
    int count = 0;
    int decimals = 0;
    char mark = 0;
    for (; at < end && count < MAX_DIGITS; at++) {
        if (is_digit(*at)) {
            digits[count++] = *at;
            decimals += mark != 0;
        } else if (!mark && (*at == '.' || (*at == ',' && at + 1 < end && is_digit(at[1])))) {
            mark = *at;
        } else {
            break;
        }
    }
    int exponent = 0;
    if (count == 0 || !parse_exponent(at, end, &exponent)) {
        return (parsed_number){.valid = false};
    }
    write_exponent(digits + count, exponent - decimals);
    const double value = sign * strtod(digits, NULL);
    return (parsed_number){true, isinf(value), mark, value};
}

static const char *skip_signed(const char *text, const char *characters) {
    text += *text == '+' || *text == '-';
    return text + strspn(text, characters);
}

const char *decimal_scan(const char *text, double *value) {
    const char *end = skip_signed(text, "0123456789.");
    if (*end == 'e' || *end == 'E') {
        end = skip_signed(end + 1, "0123456789");
    }
    const parsed_number number = parse_number((text_span){text, (size_t)(end - text)});
    *value = number.value;
    return number.valid && !number.out_of_range ? end : NULL;
}

bool decimal_from_sexagesimal(const double parts[3], double *value) {
    *value = copysign(fabs(parts[0]) + parts[1] / 60 + parts[2] / 3600, parts[0]);
    return parts[0] == floor(parts[0]) && parts[1] == floor(parts[1]) && !signbit(parts[1]) &&
           parts[1] < 60 && !signbit(parts[2]) && parts[2] < 60;
}
