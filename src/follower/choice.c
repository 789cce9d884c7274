#include "follower/choice.h"

#include <math.h>
#include <string.h>

enum { MOST_TURNS = 6 };

static double window_weight(const OrderedSet *set, int first, const Column *bounds, const double *values) {
    static const double forced = 1e30;
    double weight = 0;
    for (int k = first; k < first + set->order && k < set->members.count; k++) {
        int j = set->members.at[k].index;
        bool nonzero = bounds[j].lower > FEASIBILITY_TOLERANCE || bounds[j].upper < -FEASIBILITY_TOLERANCE;
        weight += nonzero ? forced : fabs(column_clamp(&bounds[j], values[j]));
    }
    return weight;
}

void choice_settle_sets(const Model *model, const Column *bounds, double *values, Ints *zeroed) {
    FOR_EACH (set, model->sets) {
        int best = 0;
        for (int first = 1; first < set->members.count; first++)
            if (window_weight(set, first, bounds, values) > window_weight(set, best, bounds, values))
                best = first;
        for (int k = 0; k < set->members.count; k++) {
            int j = set->members.at[k].index;
            if (k >= best && k < best + set->order)
                continue;
            values[j] = column_clamp(&bounds[j], 0);
            if (zeroed)
                PUSH(*zeroed, j);
        }
    }
}

/* A follower column is not moved by fixing it, since its rows would no longer be looked at: it gets a row. */
static bool restrict_to_sets(Face *face, const double *guide) {
    const Model *model = face->stated;
    if (!model->sets.count)
        return false;
    double *pattern = COPY(double, guide ? guide : face->values, model->columns.count);
    Ints zeroed = {0};
    choice_settle_sets(model, face->model.columns.at, pattern, &zeroed);
    FOR_EACH (j, zeroed)
        face_add_row(face, &(Terms){&(Term){*j, 1}, 1, 1}, 0, 0);
    RELEASE(zeroed);
    release(pattern);
    return true;
}

typedef struct {
    const Face *face;
    bool *held;
    int turn;
    bool any, two_sided;
} Holding;

static bool is_open(const Holding *holding, int column) {
    return face_is_free(holding->face, column) && !holding->held[column];
}

static void hold_formula(Holding *holding, const Formula *formula) {
    FOR_EACH (node, *formula)
        if (node->op == OP_COLUMN && is_open(holding, node->left))
            holding->any = holding->held[node->left] = true;
}

/* Even turns hold the leader's factor of a product, such as a price, and odd turns the follower's. */
static void hold_factors(Holding *holding, const Products *products) {
    const Column *columns = holding->face->model.columns.at;
    FOR_EACH (product, *products) {
        int first = product->first, second = product->second;
        if (!is_open(holding, first) || !is_open(holding, second))
            continue;
        bool first_leads = !columns[first].follower || columns[second].follower;
        holding->any = holding->held[first_leads == (holding->turn % 2 == 0) ? first : second] = true;
        holding->two_sided |= first != second;
    }
}

static bool objective_is_convex(const Holding *holding) {
    const Objective *leader = &holding->face->stated->leader;
    Products open = {0};
    FOR_EACH (product, leader->body.products)
        if (is_open(holding, product->first) && is_open(holding, product->second))
            PUSH(open, *product);
    bool convex = !open.count || form_is_convex(&open, leader->sense, NULL, NULL);
    RELEASE(open);
    return convex;
}

static void hold_nonconvex(Holding *holding, int turn) {
    const Model *model = holding->face->stated;
    holding->turn = turn;
    memset(holding->held, 0, (size_t)holding->face->model.columns.count * sizeof(bool));
    hold_formula(holding, &model->leader.body.formula);
    FOR_EACH (row, model->rows)
        hold_formula(holding, &row->body.formula);
    FOR_EACH (row, model->rows)
        hold_factors(holding, &row->body.products);
    if (!objective_is_convex(holding))
        hold_factors(holding, &model->leader.body.products);
}

/* Moves to a point of the face whose held columns are nearest to the guide, in the sum of the distances. */
static LpStatus approach_guide(const Ties *ties, const bool *held, const double *guide) {
    Face *face = ties->face;
    int column_count = face->model.columns.count, row_count = face->model.rows.count;
    Expression total = {0};
    for (int j = 0; j < face->stated->columns.count; j++) {
        if (!held[j])
            continue;
        double target = guide && isfinite(guide[j]) ? guide[j] : face->values[j];
        int distance = face_add_column(face, 0, INFINITY, fabs(face->values[j] - target));
        face_add_row(face, &(Terms){(Term[]){{j, 1}, {distance, 1}}, 2, 2}, target, INFINITY);
        face_add_row(face, &(Terms){(Term[]){{j, 1}, {distance, -1}}, 2, 2}, -INFINITY, target);
        terms_add(&total.terms, distance, 1);
    }
    LpStatus status = ties_minimise(ties, &total, 1, NULL);
    expression_release(&total);
    face_truncate(face, column_count, row_count);
    return status;
}

static LpStatus take_turns(const Ties *ties, Holding *holding) {
    const Objective *leader = &ties->face->stated->leader;
    LpStatus status = LP_FAILED;
    double best = INFINITY;
    for (int turn = 0; turn < (holding->two_sided ? MOST_TURNS : 1); turn++) {
        hold_nonconvex(holding, turn);
        status = ties_minimise(ties, &leader->body, leader->sense, holding->held);
        if (status == LP_INFEASIBLE && turn == 0)
            continue;
        double value = leader->sense * expression_value(&leader->body, ties->face->values);
        if (status != LP_OPTIMAL || value > best - FEASIBILITY_TOLERANCE * fabs(value))
            break;
        best = value;
    }
    return status == LP_INFEASIBLE && best < INFINITY ? LP_OPTIMAL : status;
}

LpStatus choice_make(const Ties *ties, const double *guide, bool *guided) {
    Face *face = ties->face;
    const Objective *leader = &face->stated->leader;
    FOR_EACH (row, face->stated->rows)
        if (row->indicator >= 0)
            face_fix(face, row->indicator, face->values[row->indicator]);
    *guided = restrict_to_sets(face, guide);
    Holding holding = {.face = face, .held = NEW(bool, face->model.columns.count)};
    hold_nonconvex(&holding, 0);
    *guided |= holding.any;
    LpStatus status = holding.any ? approach_guide(ties, holding.held, guide)
                                  : ties_minimise(ties, &leader->body, leader->sense, NULL);
    if (holding.any && status == LP_OPTIMAL)
        status = take_turns(ties, &holding);
    release(holding.held);
    return status;
}
