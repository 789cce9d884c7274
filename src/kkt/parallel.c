/* Follower rows that are multiples of one another. They are found by sorting on a signature that ignores the scale. */
#include "kkt/presolve.h"

#include <math.h>
#include <stdlib.h>

/* One side of a row, as lead * (the row divided by its first coefficient) <= limit, with lead = 1 or -1. */
typedef struct {
    float signature;
    int pair;
    const Terms *terms;
    double lead, limit;
} Side;

static float signature_of(const Terms *terms) {
    double sum = 0;
    FOR_EACH (term, *terms)
        sum += term->value / terms->at[0].value * sqrt(2.0 + term->index);
    return (float)sum;
}

static int by_signature(const void *a, const void *b) {
    const Side *first = a, *second = b;
    if (first->signature != second->signature)
        return first->signature < second->signature ? -1 : 1;
    return first->pair - second->pair;
}

static bool are_parallel(const Terms *a, const Terms *b) {
    bool same = a->count == b->count;
    for (int k = 0; k < a->count && same; k++)
        same = a->at[k].index == b->at[k].index && a->at[k].value / a->at[0].value == b->at[k].value / b->at[0].value;
    return same;
}

static void drop(Mpec *mpec, const Side *side) { mpec_impose(mpec, mpec->pairs.at[side->pair].side[MULTIPLIER_SIDE]); }

/* Both sides are always tight, and one free multiplier stands for the difference of the two. */
static void make_equation(Mpec *mpec, const Side *kept, const Side *other) {
    const Pair *pair = &mpec->pairs.at[kept->pair];
    mpec_impose(mpec, pair->side[SLACK_SIDE]);
    mpec_impose(mpec, mpec->pairs.at[other->pair].side[SLACK_SIDE]);
    mpec->columns.at[pair->side[MULTIPLIER_SIDE].variable].lower = -INFINITY;
    drop(mpec, other);
}

static int merge_run(Mpec *mpec, const Side *first, const Side *end) {
    const Side *tightest[2] = {NULL, NULL};
    int dropped = 0;
    for (const Side *side = first; side < end; side++) {
        if (!are_parallel(first->terms, side->terms))
            continue;
        const Side **best = &tightest[side->lead > 0];
        bool tighter = !*best || side->limit < (*best)->limit;
        if (*best) {
            drop(mpec, tighter ? *best : side);
            dropped++;
        }
        *best = tighter ? side : *best;
    }
    if (!tightest[0] || !tightest[1] || tightest[0]->limit != -tightest[1]->limit)
        return dropped;
    make_equation(mpec, tightest[0], tightest[1]);
    return dropped + 2;
}

int merge_parallel_rows(Kkt *kkt) {
    Mpec *mpec = &kkt->mpec;
    ARRAY(Side) sides = {0};
    for (int p = 0; p < mpec->pairs.count; p++) {
        const Pair *pair = &mpec->pairs.at[p];
        Literal tight = pair->side[SLACK_SIDE];
        if (pair->block < 0 || kkt->block[pair->block].priced || tight.variable >= 0)
            continue;
        const Expression *body = &mpec->rows.at[~tight.variable].body;
        if (!expression_is_linear(body) || mpec_bounds(mpec, pair->side[MULTIPLIER_SIDE].variable).upper == 0)
            continue;
        double first = body->terms.at[0].value, lead = (first > 0) != tight.at_most ? 1 : -1;
        PUSH(sides, (Side){signature_of(&body->terms), p, &body->terms, lead, lead * tight.value / first});
    }
    if (sides.count)
        qsort(sides.at, (size_t)sides.count, sizeof(Side), by_signature);
    int settled = 0;
    for (int first = 0, end = 1; first < sides.count; first = end++) {
        while (end < sides.count && sides.at[end].signature == sides.at[first].signature)
            end++;
        settled += merge_run(mpec, &sides.at[first], &sides.at[end]);
    }
    RELEASE(sides);
    return settled;
}
