/* What the reductions share. They work in rounds on a copy under the stated indices. A round surveys the columns, lets
 * each reduction mark what goes, and then substitutes all that at once, so it is linear in the model. */
#ifndef PRESOLVE_REDUCER_H
#define PRESOLVE_REDUCER_H

#include "presolve/reduction.h"
#include <math.h>

/* Numbers that differ by this share of their size are equal: the rounding of a few products of decimals. */
#define SAME 1e-14

typedef struct {
    bool gone;
    bool pinned; /* a price, an indicator, or in a cone, set or formula: it stays, though its bounds may move */
    /* Of this round: */
    int step;        /* the postsolve step that defines it, or -1 */
    bool held;       /* a reduction relies on it as it is */
    bool multiplied; /* it is in a product */
    bool seen;       /* by the follower: in a row, or in a product of its objective */
    int rows, last_row;
    double last_entry;
    double cost[2];    /* by level, to be minimised */
    bool locked[2][2]; /* by level, then by whether upwards: a row may stop it from moving that way */
} ColumnUse;

typedef struct {
    bool gone;
    bool pinned; /* not linear, or under an indicator: it stays, with its sides */
    bool priced;
    bool held;   /* in this round */
    double size; /* of the largest number that has gone into its sides */
} RowUse;

typedef struct {
    Reduction *reduction;
    Model *model;
    ColumnUse *columns;
    RowUse *rows;
    long changes;
} Reducer;

static inline bool row_is_plain(const Reducer *reducer, int i) {
    RowUse use = reducer->rows[i];
    return !use.gone && !use.pinned && !use.priced && !use.held;
}

static inline Interval bounds_of(const Column *column) { return (Interval){column->lower, column->upper}; }

static inline Interval interval_times(Interval range, double factor) {
    return factor > 0 ? (Interval){factor * range.lower, factor * range.upper}
                      : (Interval){factor * range.upper, factor * range.lower};
}

static inline Interval interval_over(Interval range, double divisor) {
    return divisor > 0 ? (Interval){range.lower / divisor, range.upper / divisor}
                       : (Interval){range.upper / divisor, range.lower / divisor};
}

/* a + b, or zero if only rounding is left of it. */
static inline double clean_sum(double a, double b) { return isfinite(a) && fabs(a + b) <= SAME * fabs(a) ? 0 : a + b; }

/* Of the terms but for the column `skipped`, over the columns' bounds. `size` gets the scale of its rounding. */
Interval activity_range(const Model *model, const Terms *terms, int skipped, double *size);
/* False, and nothing changes, if no value would be left: the search finds and explains that. */
bool narrow_bounds(Column *column, Interval range);
bool narrow_interval(Interval *interval, Interval range);

void remove_row(Reducer *reducer, int i);
/* Takes over the step's terms, and holds their columns. */
void remove_column(Reducer *reducer, PostsolveStep step);

void reduce_rows(Reducer *reducer);          /* row_reductions.c */
void reduce_columns(Reducer *reducer);       /* column_reductions.c */
void merge_twin_rows(Reducer *reducer);      /* parallel_lines.c */
void merge_parallel_lines(Reducer *reducer); /* those, and columns */
void substitute_defined(Reducer *reducer);   /* substitution.c */
void compact_model(Reducer *reducer);

#endif
