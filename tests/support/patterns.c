/* Each follower row and column is at its lower side, at its upper side or has no multiplier. A pattern counts if the
 * follower's dual is feasible with those signs, and its value is an LP with those sides tight. */
#include "support/linear_models.h"

#include "lp/lp.h"
#include "support/harness.h"

typedef struct {
    const Model *model;
    Lp *primal, *dual;
    Ints constraints; /* variables of the primal; the k-th has the dual's column k */
    Ints integers;
    double best, *values;
} Enumeration;

static void build_primal(Enumeration *all) {
    const Model *model = all->model;
    double *costs = terms_dense(&model->leader.body.terms, model->columns.count);
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        lp_add_column(all->primal, column->lower, column->upper, model->leader.sense * costs[j]);
        if (column->follower)
            PUSH(all->constraints, j);
        if (column->integer)
            PUSH(all->integers, j);
    }
    for (int i = 0; i < model->rows.count; i++) {
        lp_add_row(all->primal, &model->rows.at[i].body.terms, model->rows.at[i].lower, model->rows.at[i].upper);
        if (model->rows.at[i].follower)
            PUSH(all->constraints, ~i);
    }
}

static void build_dual(Enumeration *all) {
    const Model *model = all->model;
    Terms *gradients = NEW(Terms, model->columns.count);
    FOR_EACH (variable, all->constraints) {
        Interval sides = lp_bounds(all->primal, *variable);
        int multiplier =
            lp_add_column(all->dual, isfinite(sides.upper) ? -INFINITY : 0, isfinite(sides.lower) ? INFINITY : 0, 0);
        if (*variable >= 0)
            terms_add(&gradients[*variable], multiplier, 1);
        else
            FOR_EACH (term, model->rows.at[~*variable].body.terms)
                terms_add(&gradients[term->index], multiplier, term->value);
    }
    double *costs = terms_dense(&model->follower.body.terms, model->columns.count);
    for (int j = 0; j < model->columns.count; j++)
        if (model->columns.at[j].follower)
            lp_add_row(all->dual, &gradients[j], model->follower.sense * costs[j], model->follower.sense * costs[j]);
}

static void enumerate_integers(Enumeration *all, int k) {
    LpStatus status = lp_solve(all->primal);
    assert_true(status == LP_OPTIMAL || status == LP_INFEASIBLE);
    if (status == LP_INFEASIBLE || lp_objective(all->primal) >= all->best - 1e-9)
        return;
    if (k == all->integers.count) {
        all->best = lp_objective(all->primal);
        for (int j = 0; j < all->model->columns.count && all->values; j++)
            all->values[j] = lp_value(all->primal, j);
        return;
    }
    Interval range = lp_bounds(all->primal, all->integers.at[k]);
    for (int value = (int)range.lower; value <= (int)range.upper; value++) {
        lp_set_bounds(all->primal, all->integers.at[k], value, value);
        enumerate_integers(all, k + 1);
    }
    lp_set_bounds(all->primal, all->integers.at[k], range.lower, range.upper);
}

/* Deeper patterns only restrict both LPs, so a partial one that fails is left at once. */
static void enumerate(Enumeration *all, int k) {
    if (lp_solve(all->dual) != LP_OPTIMAL || lp_solve(all->primal) == LP_INFEASIBLE)
        return;
    if (k == all->constraints.count) {
        enumerate_integers(all, 0);
        return;
    }
    if (lp_objective(all->primal) >= all->best - 1e-9)
        return;
    int variable = all->constraints.at[k];
    Interval sides = lp_bounds(all->primal, variable), signs = lp_bounds(all->dual, k);
    Interval primals[] = {{sides.lower, sides.lower}, {sides.upper, sides.upper}, sides};
    Interval duals[] = {{0, INFINITY}, {-INFINITY, 0}, {0, 0}};
    for (int choice = 0; choice < 3; choice++) {
        if (choice < 2 && isinf(primals[choice].lower))
            continue;
        lp_set_bounds(all->primal, variable, primals[choice].lower, primals[choice].upper);
        lp_set_bounds(all->dual, k, duals[choice].lower, duals[choice].upper);
        enumerate(all, k + 1);
    }
    lp_set_bounds(all->primal, variable, sides.lower, sides.upper);
    lp_set_bounds(all->dual, k, signs.lower, signs.upper);
}

double enumerate_patterns(const Model *model, double *values) {
    Context context = context_default();
    Enumeration all = {.model = model, .primal = lp_create(&context), .dual = lp_create(&context), .best = INFINITY};
    all.values = values;
    build_primal(&all);
    build_dual(&all);
    enumerate(&all, 0);
    lp_destroy(all.primal);
    lp_destroy(all.dual);
    return all.best + model->leader.sense * model->leader.constant;
}
