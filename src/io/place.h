/* A place in an input file, and the checks that report there as "file:line: cause". */
#ifndef IO_PLACE_H
#define IO_PLACE_H

#include "base/log.h"
#include "model/model.h"

enum { NAME_LIMIT = 1024, DIMENSION_LIMIT = 50000000, WARNING_LIMIT = 20 };

typedef struct {
    const char *path;
    long line; /* 0 for the file as a whole */
    const Log *log;
    int warnings;
} Place;

PRINTF_LIKE(2) _Noreturn void fail_at(const Place *place, const char *format, ...);
PRINTF_LIKE(2) void warn_at(Place *place, const char *format, ...);

double expect_number(const Place *place, const char *word); /* it may be infinite */
double expect_finite(const Place *place, const char *word);
int expect_column(const Place *place, const Model *model, const char *name);
int expect_row(const Place *place, const Model *model, const char *name);
blb_sense expect_sense(const Place *place, const char *word);
void expect_short_name(const Place *place, const char *name);

/* Bounds and right-hand sides of magnitude 1e20 or more are infinite. */
double as_bound(double value);
/* Fails on a lower bound of +infinity or an upper bound of -infinity. */
void expect_usable_bounds(const Place *place, const char *name, double lower, double upper);

/* These add to the leader: a column in [0, infinity), or a free row. A row's NULL name is made up. */
int declare_column(const Place *place, Model *model, const char *name);
int declare_row(const Place *place, Model *model, const char *name);

/* Sorts a set's members by weight. Fails on a repeated member, and on equal weights where the order matters. */
void finish_set(const Place *place, const Model *model, OrderedSet *set);
void expect_binary(const Place *place, const Column *column);

/* Merges the model. Fails if a sum of coefficients overflowed. */
void finish_model(const Place *place, Model *model);

#endif
