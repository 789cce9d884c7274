#include "io/number.h"

#include "io/words.h"
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No digit past the 768th can change how a double rounds, except by being nonzero. */
enum { DIGITS_KEPT = 800, EXACT_DIGITS = 15, EXACT_POWER = 22, EXPONENT_CAP = 100000000 };

typedef struct {
    char digits[DIGITS_KEPT + 32]; /* without leading zeros; the rest is room for an exponent */
    int count;
    long exponent; /* the value is digits * 10^exponent */
} Decimal;

static const char *scan_digits(const char *at, Decimal *decimal, bool fraction) {
    for (; is_digit(*at); at++) {
        decimal->exponent -= fraction;
        if (decimal->count < DIGITS_KEPT) {
            if (decimal->count || *at != '0')
                decimal->digits[decimal->count++] = *at;
        } else {
            decimal->exponent++;
            if (*at != '0')
                decimal->digits[DIGITS_KEPT - 1] = '1';
        }
    }
    return at;
}

static const char *scan_exponent(const char *letter, Decimal *decimal) {
    const char *at = letter + 1 + (letter[1] == '+' || letter[1] == '-');
    if (!is_digit(*at))
        return letter;
    long exponent = 0;
    for (; is_digit(*at); at++)
        if (exponent < EXPONENT_CAP)
            exponent = 10 * exponent + (*at - '0');
    decimal->exponent += letter[1] == '-' ? -exponent : exponent;
    return at;
}

static double decimal_value(Decimal *decimal) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (decimal->count <= EXACT_DIGITS && labs(decimal->exponent) <= EXACT_POWER) {
        /* Both operands are exact, so the one operation rounds correctly. */
        int64_t whole = 0;
        for (int k = 0; k < decimal->count; k++)
            whole = 10 * whole + (decimal->digits[k] - '0');
        double power = powers[labs(decimal->exponent)];
        return decimal->exponent < 0 ? (double)whole / power : (double)whole * power;
    }
    /* Without a decimal point, strtod reads the same in every locale. */
    snprintf(decimal->digits + decimal->count, sizeof decimal->digits - DIGITS_KEPT, "e%ld", decimal->exponent);
    return decimal->count ? strtod(decimal->digits, NULL) : 0;
}

static const char *scan(const char *text, bool fortran, double *value) {
    if (!is_digit(text[text[0] == '.']))
        return text;
    Decimal decimal;
    decimal.count = 0;
    decimal.exponent = 0;
    const char *at = scan_digits(text, &decimal, false);
    if (*at == '.')
        at = scan_digits(at + 1, &decimal, true);
    if (to_upper(*at) == 'E' || (fortran && to_upper(*at) == 'D'))
        at = scan_exponent(at, &decimal);
    *value = decimal_value(&decimal);
    return at;
}

/* In an expression, 2d1 is twice the column d1. */
const char *number_scan(const char *text, double *value) { return scan(text, false, value); }

bool number_parse(const char *word, double *value) {
    const char *start = word + (*word == '+' || *word == '-');
    double magnitude = INFINITY;
    const char *end = scan(start, true, &magnitude);
    if (end == start ? !is_keyword(start, "INF") && !is_keyword(start, "INFINITY") : *end != '\0')
        return false;
    *value = *word == '-' ? 0 - magnitude : magnitude;
    return true;
}

bool index_parse(const char *word, int *index) {
    const char *at = word;
    for (*index = 0; is_digit(*at); at++)
        *index = *index < INT_MAX / 10 ? 10 * *index + (*at - '0') : INT_MAX;
    return at > word && !*at;
}

/* Replaces the locale's decimal point, which may be several bytes. */
static void restore_point(char *text) {
    char *point = text + strspn(text, "-0123456789");
    if (!*point || *point == 'e')
        return;
    const char *fraction = point + strcspn(point, "0123456789");
    *point = '.';
    memmove(point + 1, fraction, strlen(fraction) + 1);
}

NumberText number_text(double value) {
    NumberText number;
    if (!isfinite(value)) {
        snprintf(number.text, sizeof number.text, "%s", isnan(value) ? "nan" : value > 0 ? "inf" : "-inf");
    } else if (fabs(value) < 1e15 && value == trunc(value)) {
        snprintf(number.text, sizeof number.text, "%lld", (long long)value);
    } else {
        double read_back = NAN;
        for (int digits = EXACT_DIGITS; digits <= 17 && read_back != value; digits++) {
            snprintf(number.text, sizeof number.text, "%.*g", digits, value);
            restore_point(number.text);
            number_parse(number.text, &read_back);
        }
    }
    return number;
}
