/* Leader columns that can close a follower row for free. */
#include "kkt/presolve.h"

#include <math.h>

typedef struct {
    Kkt *kkt;
    double *lower, *upper;
    int *locks[2]; /* by column: what may object to a move down, and up */
    int *pair_of;  /* by variable: a pair of it; -1 for none, -2 for several */
} Closing;

static void lock_both(Closing *closing, int column) {
    closing->locks[0][column] += 2;
    closing->locks[1][column] += 2;
}

static void lock_curved(Closing *closing, const Expression *body) {
    Ints columns = {0};
    expression_columns(&(Expression){.products = body->products, .formula = body->formula}, &columns);
    FOR_EACH (column, columns)
        lock_both(closing, *column);
    RELEASE(columns);
}

static void count_locks(Closing *closing) {
    const Mpec *mpec = &closing->kkt->mpec;
    for (int i = 0; i < mpec->rows.count; i++) {
        const MpecRow *row = &mpec->rows.at[i];
        bool paired = closing->pair_of[~i] != -1;
        FOR_EACH (term, row->body.terms) {
            closing->locks[term->value < 0][term->index] += paired || isfinite(row->lower);
            closing->locks[term->value > 0][term->index] += paired || isfinite(row->upper);
        }
        lock_curved(closing, &row->body);
    }
    FOR_EACH (term, mpec->objective.terms)
        closing->locks[term->value > 0][term->index]++;
    lock_curved(closing, &mpec->objective);
    FOR_EACH (cone, mpec->cones)
        FOR_EACH (member, cone->members)
            lock_both(closing, *member);
    for (int j = 0; j < closing->kkt->model->columns.count; j++)
        if (closing->pair_of[j] != -1 || mpec->columns.at[j].integer || closing->kkt->model->columns.at[j].follower)
            lock_both(closing, j);
}

static bool can_close(const Closing *closing, const Expression *body, Literal tight) {
    SumRange activity = terms_sum_range(&body->terms, closing->lower, closing->upper);
    FOR_EACH (term, body->terms) {
        bool up = (term->value > 0) != tight.at_most;
        if (closing->locks[up][term->index] != 1)
            continue;
        Interval rest = sum_range_without(activity, *term, closing->lower, closing->upper);
        double farthest = (tight.value - (tight.at_most ? rest.upper : rest.lower)) / term->value;
        if (up ? farthest <= closing->upper[term->index] : farthest >= closing->lower[term->index])
            return true;
    }
    return false;
}

int close_free_rows(Kkt *kkt) {
    Mpec *mpec = &kkt->mpec;
    int columns = mpec->columns.count, closed = 0;
    Closing closing = {kkt,
                       NEW(double, columns),
                       NEW(double, columns),
                       {NEW(int, columns), NEW(int, columns)},
                       BY_VARIABLE(int, mpec)};
    for (int v = -mpec->rows.count; v < columns; v++)
        closing.pair_of[v] = -1;
    for (int j = 0; j < columns; j++) {
        closing.lower[j] = mpec->columns.at[j].lower;
        closing.upper[j] = mpec->columns.at[j].upper;
    }
    for (int p = 0; p < mpec->pairs.count; p++)
        for (int side = 0; side < 2; side++) {
            int *pair = &closing.pair_of[mpec->pairs.at[p].side[side].variable];
            *pair = *pair == -1 ? p : -2;
        }
    count_locks(&closing);
    for (int i = 0; i < kkt->model->rows.count; i++) {
        const Expression *body = &mpec->rows.at[i].body;
        if (closing.pair_of[~i] < 0 || kkt->blocks.of_row[i] < 0 || !expression_is_linear(body))
            continue;
        Literal tight = mpec->pairs.at[closing.pair_of[~i]].side[SLACK_SIDE];
        if (can_close(&closing, body, tight)) {
            mpec_impose(mpec, tight);
            closed++;
        }
    }
    return closed;
}
