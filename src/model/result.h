/* What a solve found, in the terms and senses of the model as stated. */
#ifndef MODEL_RESULT_H
#define MODEL_RESULT_H

#include "model/model.h"
#include <string.h>

/* A bilevel feasible point, verified against the follower. */
typedef struct {
    double *values; /* by column */
    double *duals;  /* by row: the follower's shadow prices; NAN on leader rows and in blocks with integer columns */
    double objective, follower_objective;
    double follower_gap; /* how far a fresh follower solve improved on the point */
} Point;

static inline Point point_create(const Model *model) {
    return (Point){.values = NEW(double, model->columns.count), .duals = NEW(double, model->rows.count)};
}

/* What the follower could do to the leader without loss to itself. */
typedef struct {
    double objective; /* the leader's; NAN if it is not known */
    bool breaks_rows; /* some tie violates a row of the leader's */
} WorstTie;

/* A named figure. The name is a string literal. */
typedef struct {
    const char *name;
    double value;
} Statistic;
typedef ARRAY(Statistic) Statistics;

/* Adds to the figure of that name, or appends it. */
static inline void statistics_add(Statistics *statistics, Statistic more) {
    FOR_EACH (statistic, *statistics)
        if (!strcmp(statistic->name, more.name)) {
            statistic->value += more.value;
            return;
        }
    PUSH(*statistics, more);
}

typedef struct {
    blb_status status;
    bool has_point;
    Point point;
    bool knows_ties;
    WorstTie worst_tie;
    double bound; /* infinite when there is none */
    long nodes;
    double seconds;
    char *explanation;     /* why the model is infeasible or the point unproven; or NULL */
    Statistics phases;     /* where the seconds went */
    Statistics statistics; /* counts, such as lp_iterations */
} Result;

#endif
