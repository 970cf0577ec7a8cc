/* printf takes many times longer over a row than the engine does far from the caustics, so numbers
 * of ordinary size are converted here, exactly, in 128-bit integers. */
#include "digits.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { DIGITS = 17 };

#ifdef __SIZEOF_INT128__
/* value 10^power, to the nearest integer with ties to even. 5^32 times 53 bits fits in 128. */
static uint64_t scale(double value, int power) {
    int exponent = 0;
    __uint128_t product = (uint64_t)(frexp(value, &exponent) * 0x1p53);
    for (int i = 0; i < power; i++) {
        product *= 5;
    }
    const int shift = 53 - exponent - power;
    if (shift <= 0) {
        return (uint64_t)(product << -shift);
    }
    const __uint128_t odd = product >> shift & 1;
    return (uint64_t)((product + ((__uint128_t)1 << (shift - 1)) - 1 + odd) >> shift);
}

/* The leading digits of a positive value, and the power of ten of the first. */
static bool find_digits(double value, char digits[DIGITS], int *exponent) {
    if (!(value >= 1e-15 && value < 1e15)) {
        return false;
    }
    *exponent = (int)floor(ilogb(value) * 0.30102999566398120); /* log10(2); at most 1 too small */
    uint64_t whole = scale(value, DIGITS - 1 - *exponent);
    if (whole >= 100000000000000000) {
        whole = scale(value, DIGITS - 1 - ++*exponent);
    }
    for (int i = DIGITS - 1; i >= 0; i--, whole /= 10) {
        digits[i] = (char)('0' + whole % 10);
    }
    return true;
}
#else
static bool find_digits(double value, char digits[DIGITS], int *exponent) {
    (void)value, (void)digits, (void)exponent;
    return false;
}
#endif

/* `point` is the number of digits before the decimal point. Trailing zeros are left out. */
static char *write_decimal(char *text, const char digits[DIGITS], int point) {
    int end = DIGITS;
    while (end > point && end > 1 && digits[end - 1] == '0') {
        end--;
    }
    for (int i = point > 0 ? 0 : point - 1; i < end; i++) {
        if (i == point) {
            *text++ = '.';
        }
        *text++ = (char)(i < 0 ? '0' : digits[i]);
    }
    return text;
}

void format_number(double value, char text[NUMBER_SIZE]) {
    char digits[DIGITS];
    int exponent = 0;
    if (!find_digits(fabs(value), digits, &exponent)) {
        snprintf(text, NUMBER_SIZE, "%.17g", isnan(value) ? NAN : value);
        return;
    }
    if (value < 0) {
        *text++ = '-';
    }
    const bool scientific = exponent < -4;
    text = write_decimal(text, digits, scientific ? 1 : exponent + 1);
    if (scientific) {
        *text++ = 'e';
        *text++ = '-';
        *text++ = (char)('0' - exponent / 10);
        *text++ = (char)('0' - exponent % 10);
    }
    *text = '\0';
}

void print_number(FILE *out, const char *before, double value) {
    char text[NUMBER_SIZE];
    format_number(value, text);
    fputs(before, out);
    fputs(text, out);
}

void print_short_number(FILE *out, const char *before, double value) {
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%.15g", value);
    if (strtod(text, NULL) != value) {
        format_number(value, text);
    }
    fputs(before, out);
    fputs(text, out);
}
