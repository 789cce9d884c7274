/* Decimal numbers as text, whatever the locale. */
#ifndef IO_NUMBER_H
#define IO_NUMBER_H

#include <stdbool.h>

/* Reads the unsigned decimal that starts the text. Returns where it ends: `text` itself if there is none. */
const char *number_scan(const char *text, double *value);

/* Reads a whole word: a sign, then a decimal (its exponent may be Fortran's D), "inf" or "infinity". */
bool number_parse(const char *word, double *value);

/* Reads a whole word of digits alone. A larger value than INT_MAX becomes INT_MAX. */
bool index_parse(const char *word, int *index);

typedef struct {
    char text[40];
} NumberText;

/* The fewest digits, from 15 up, that read back exactly. */
NumberText number_text(double value);

#endif
