#include "heuristics/smooth.h"

#include "kkt/dual_cones.h"
#include <math.h>

static int add_activity(Smooth *smooth, int index) {
    Mpec *mpec = &smooth->mpec;
    MpecRow *row = &mpec->rows.at[index];
    int column = mpec_add_column(mpec, row->name, row->lower, row->upper);
    terms_add(&row->body.terms, column, -1);
    row->lower = row->upper = 0;
    PUSH(smooth->activities, (Activity){index, column});
    return column;
}

/* A literal inside a column's range, as the leader's pairs have them, becomes: a new column above its excess is 0. */
static Literal at_a_bound(Smooth *smooth, Literal literal) {
    Mpec *mpec = &smooth->mpec;
    MpecColumn column = mpec->columns.at[literal.variable];
    if (literal.value == (literal.at_most ? column.lower : column.upper))
        return literal;
    int excess = mpec_add_column(mpec, column.name, 0, INFINITY);
    double sign = literal.at_most ? 1 : -1;
    Terms terms = {0};
    terms_add(&terms, literal.variable, sign);
    terms_add(&terms, excess, -1);
    int row = mpec_add_row(mpec, column.name, terms, -INFINITY, sign * literal.value);
    PUSH(smooth->activities, (Activity){row, excess});
    return at_most(excess, 0);
}

static void move_pairs_to_columns(Smooth *smooth) {
    Mpec *mpec = &smooth->mpec;
    int *activity = NEW(int, mpec->rows.count); /* 0 for none, since column 0 is the model's */
    FOR_EACH (pair, mpec->pairs)
        for (int side = 0; side < 2; side++) {
            Literal *literal = &pair->side[side];
            int row = ~literal->variable;
            if (row >= 0)
                literal->variable = activity[row] = activity[row] ? activity[row] : add_activity(smooth, row);
            *literal = at_a_bound(smooth, *literal);
        }
    release(activity);
}

static void add_binary_pairs(Mpec *mpec) {
    for (int j = 0; j < mpec->columns.count; j++) {
        MpecColumn *column = &mpec->columns.at[j];
        if (!column->integer)
            continue;
        column->lower = ceil(column->lower - 1e-9);
        column->upper = floor(column->upper + 1e-9);
        if (column->upper - column->lower == 1)
            PUSH(mpec->pairs, (Pair){.side = {at_most(j, column->lower), at_least(j, column->upper)},
                                     .name = column->name,
                                     .origin = j,
                                     .block = -1});
    }
}

Smooth smooth_create(const Model *model) {
    Kkt *kkt = kkt_build(model);
    ConePairs cones = kkt_add_dual_cones(kkt);
    int row_count = kkt->mpec.rows.count;
    kkt_add_conic_duality_rows(kkt, &cones);
    ARRAY(MpecRow) gaps = {0};
    while (kkt->mpec.rows.count > row_count)
        PUSH(gaps, kkt->mpec.rows.at[--kkt->mpec.rows.count]);
    Smooth smooth = {.mpec = kkt->mpec, .model_columns = model->columns.count};
    add_binary_pairs(&smooth.mpec);
    move_pairs_to_columns(&smooth);
    smooth.first_gap = smooth.mpec.rows.count;
    FOR_EACH (gap, gaps)
        PUSH(smooth.mpec.rows, *gap);
    RELEASE(gaps);
    return smooth;
}

void smooth_extend(const Smooth *smooth, double *point) {
    const Mpec *mpec = &smooth->mpec;
    for (int j = smooth->model_columns; j < mpec->columns.count; j++)
        point[j] = 0;
    FOR_EACH (activity, smooth->activities) {
        const MpecRow *row = &mpec->rows.at[activity->row];
        const MpecColumn *column = &mpec->columns.at[activity->column];
        double value = expression_value(&row->body, point) - row->upper;
        point[activity->column] = fmax(column->lower, fmin(isnan(value) ? 0 : value, column->upper));
    }
}
