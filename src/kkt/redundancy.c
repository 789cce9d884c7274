/* A bound that has been dropped still holds, and may serve to drop others, as long as no argument runs in a circle. So
 * each dropped constraint remembers the side of a row that implies it, and that side depends on the bounds that give
 * the rest of the row its extreme value. */
#include "kkt/presolve.h"

#include <math.h>

/* A constraint is one end of a variable's range. */
typedef struct {
    int variable;
    bool upper;
} End;

typedef struct {
    int pair; /* or -1 */
    bool dropped;
    bool relied_on; /* by some dropped constraint */
    End reason;     /* of a dropped bound: the side of a row */
    int visit;
} Constraint;

typedef struct {
    Kkt *kkt;
    double *lower, *upper; /* by column */
    Constraint *ends[2];   /* by variable: the lower and the upper */
    ARRAY(End) stack;
    int visit, dropped;
    long budget;
} Redundancy;

static Constraint *constraint_at(const Redundancy *redundancy, End end) {
    return &redundancy->ends[end.upper][end.variable];
}

static const Terms *row_terms(const Redundancy *redundancy, int variable) {
    return &redundancy->kkt->mpec.rows.at[~variable].body.terms;
}

/* Stacks what a dropped constraint directly rests on. */
static void push_supports(Redundancy *redundancy, End end) {
    End side = end.variable < 0 ? end : constraint_at(redundancy, end)->reason;
    bool greatest = end.variable < 0 ? side.upper : !side.upper;
    if (end.variable >= 0)
        PUSH(redundancy->stack, side);
    FOR_EACH (term, *row_terms(redundancy, side.variable))
        if (term->index != end.variable)
            PUSH(redundancy->stack, (End){term->index, (term->value > 0) == greatest});
    redundancy->budget -= row_terms(redundancy, side.variable)->count;
}

static bool rests_on_itself(Redundancy *redundancy, End target) {
    redundancy->visit++;
    redundancy->stack.count = 0;
    push_supports(redundancy, target);
    while (redundancy->stack.count) {
        End end = redundancy->stack.at[--redundancy->stack.count];
        Constraint *constraint = constraint_at(redundancy, end);
        if (constraint == constraint_at(redundancy, target) || redundancy->budget < 0)
            return true;
        if (constraint->dropped && constraint->visit != redundancy->visit) {
            constraint->visit = redundancy->visit;
            push_supports(redundancy, end);
        }
    }
    return false;
}

static void try_to_drop(Redundancy *redundancy, End end, End reason) {
    Constraint *constraint = constraint_at(redundancy, end);
    if (constraint->pair < 0 || constraint->dropped || redundancy->budget < 0)
        return;
    constraint->reason = reason;
    if (constraint->relied_on && rests_on_itself(redundancy, end))
        return;
    redundancy->stack.count = 0;
    push_supports(redundancy, end);
    FOR_EACH (support, redundancy->stack)
        constraint_at(redundancy, *support)->relied_on = true;
    constraint->dropped = true;
    redundancy->dropped++;
    mpec_impose(&redundancy->kkt->mpec, redundancy->kkt->mpec.pairs.at[constraint->pair].side[MULTIPLIER_SIDE]);
}

static void drop_implied_bounds(Redundancy *redundancy, int variable, SumRange activity) {
    Interval sides = mpec_bounds(&redundancy->kkt->mpec, variable);
    FOR_EACH (term, *row_terms(redundancy, variable)) {
        Interval rest = sum_range_without(activity, *term, redundancy->lower, redundancy->upper);
        for (int upper_side = 0; upper_side < 2; upper_side++) {
            double implied = (upper_side ? sides.upper - rest.lower : sides.lower - rest.upper) / term->value;
            End bound = {term->index, upper_side == (term->value > 0)};
            if (bound.upper ? implied <= redundancy->upper[term->index] : implied >= redundancy->lower[term->index])
                try_to_drop(redundancy, bound, (End){variable, upper_side});
        }
    }
}

static void look_at_row(Redundancy *redundancy, int row, bool for_bounds) {
    const MpecRow *own = &redundancy->kkt->mpec.rows.at[row];
    if (!expression_is_linear(&own->body))
        return;
    SumRange activity = terms_sum_range(&own->body.terms, redundancy->lower, redundancy->upper);
    if (for_bounds) {
        drop_implied_bounds(redundancy, ~row, activity);
        return;
    }
    if (!activity.below && activity.finite.lower >= own->lower)
        try_to_drop(redundancy, (End){~row, false}, (End){0});
    if (!activity.above && activity.finite.upper <= own->upper)
        try_to_drop(redundancy, (End){~row, true}, (End){0});
}

int drop_redundant_multipliers(Kkt *kkt) {
    const Mpec *mpec = &kkt->mpec;
    Redundancy redundancy = {.kkt = kkt,
                             .lower = NEW(double, mpec->columns.count),
                             .upper = NEW(double, mpec->columns.count),
                             .ends = {BY_VARIABLE(Constraint, mpec), BY_VARIABLE(Constraint, mpec)},
                             .budget = 1000000};
    for (int v = -mpec->rows.count; v < mpec->columns.count; v++) {
        redundancy.ends[0][v].pair = redundancy.ends[1][v].pair = -1;
        if (v >= 0) {
            redundancy.lower[v] = mpec->columns.at[v].lower;
            redundancy.upper[v] = mpec->columns.at[v].upper;
        } else {
            redundancy.budget += 20L * row_terms(&redundancy, v)->count;
        }
    }
    for (int p = 0; p < mpec->pairs.count; p++) {
        const Pair *pair = &mpec->pairs.at[p];
        if (pair->block >= 0 && !kkt->block[pair->block].priced)
            redundancy.ends[!pair->side[SLACK_SIDE].at_most][pair->side[SLACK_SIDE].variable].pair = p;
    }
    for (int for_bounds = 0; for_bounds < 2; for_bounds++)
        for (int i = 0; i < kkt->model->rows.count; i++)
            if (kkt->blocks.of_row[i] >= 0)
                look_at_row(&redundancy, i, for_bounds);
    RELEASE_BY_VARIABLE(redundancy.ends[0], mpec);
    RELEASE_BY_VARIABLE(redundancy.ends[1], mpec);
    RELEASE(redundancy.stack);
    release(redundancy.lower);
    release(redundancy.upper);
    return redundancy.dropped;
}
