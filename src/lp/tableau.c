/* Rows and columns of the simplex tableau, and the certificates made from them. */
#include "lp/internal.h"
#include <string.h>

static bool factorised(Lp *lp) { return glp_bf_exists(lp->problem) || glp_factorize(lp->problem) == 0; }

/* With the rows' activities r = A x and rho the variable's row of the basis inverse, the variable is
 * rho' (A x - r) over the nonbasic ones. Few entries of rho are nonzero, so going by rows beats GLPK's own routine. */
bool lp_tableau_row(Lp *lp, int variable, Terms *row) {
    row->count = 0;
    if (lp_position(lp, variable) != LP_BASIC || !factorised(lp))
        return false;
    int rows = lp->rows.count, columns = lp->columns.count;
    reserve_vector(lp, columns);
    RESERVE(lp->dense, rows + columns + 2L);
    RESERVE(*row, rows + columns);
    double *rho = memset(lp->dense.at, 0, (size_t)(rows + columns + 2) * sizeof(double)), *sums = rho + rows + 1;
    rho[variable < 0 ? glp_get_row_bind(lp->problem, ~variable + 1) : glp_get_col_bind(lp->problem, variable + 1)] = 1;
    glp_btran(lp->problem, rho);
    for (int i = 1; i <= rows; i++) {
        if (rho[i] == 0)
            continue;
        if (glp_get_row_stat(lp->problem, i) != GLP_BS)
            row->at[row->count++] = (Term){~(i - 1), -rho[i]};
        int length = glp_get_mat_row(lp->problem, i, lp->indices.at, lp->values.at);
        for (int k = 1; k <= length; k++)
            sums[lp->indices.at[k]] += rho[i] * lp->values.at[k];
        lp->work += 30 + 5.0 * length;
    }
    for (int j = 1; j <= columns; j++)
        if (sums[j] != 0 && glp_get_col_stat(lp->problem, j) != GLP_BS)
            row->at[row->count++] = (Term){j - 1, sums[j]};
    lp->work += 20.0 * rows + 8.0 * columns;
    return true;
}

bool lp_farkas(Lp *lp, Terms *proof) {
    int ordinal = lp->crossed ? 0 : glp_get_unbnd_ray(lp->problem);
    if (!ordinal)
        return false;
    int variable = variable_of(lp, ordinal);
    if (!lp_tableau_row(lp, variable, proof))
        return false;
    terms_add(proof, variable, -1);
    if (lp_value(lp, variable) < lp_bounds(lp, variable).lower)
        terms_scale(proof, -1);
    return true;
}

bool lp_ray(Lp *lp, double *direction) {
    int ordinal = glp_get_unbnd_ray(lp->problem);
    if (!ordinal)
        return false;
    int entering = variable_of(lp, ordinal);
    if (lp_position(lp, entering) == LP_BASIC || !factorised(lp))
        return false;
    double step = lp_reduced_cost(lp, entering) < 0 ? 1 : -1;
    memset(direction, 0, (size_t)lp->columns.count * sizeof *direction);
    if (entering >= 0)
        direction[entering] = step;
    if (!lp->rows.count)
        return true;
    reserve_vector(lp, lp->rows.count);
    int length = glp_eval_tab_col(lp->problem, ordinal, lp->indices.at, lp->values.at);
    for (int k = 1; k <= length; k++) {
        int basic = variable_of(lp, lp->indices.at[k]);
        if (basic >= 0)
            direction[basic] = step * lp->values.at[k];
    }
    return true;
}

/* The least of value * variable within its bounds. */
static double least_of(const Lp *lp, int variable, double value) {
    Interval bounds = lp_bounds(lp, variable);
    return value * (value > 0 ? bounds.lower : bounds.upper);
}

/* Only the certificate's multipliers of the rows are taken from the factorisation. Those of the columns follow. */
bool lp_infeasibility_is_proven(Lp *lp) {
    Terms proof = {0};
    bool found = lp_farkas(lp, &proof);
    int columns = lp->columns.count;
    double *sums = NEW(double, 2 * columns), *sizes = sums + columns, least = 0, noise = 1e-13 * terms_largest(&proof);
    FOR_EACH (term, proof) {
        if (term->index >= 0 || (fabs(term->value) <= noise && isinf(least_of(lp, term->index, term->value))))
            continue;
        least += least_of(lp, term->index, term->value);
        int length = glp_get_mat_row(lp->problem, ~term->index + 1, lp->indices.at, lp->values.at);
        for (int k = 1; k <= length; k++) {
            sums[lp->indices.at[k] - 1] -= term->value * lp->values.at[k];
            sizes[lp->indices.at[k] - 1] += fabs(term->value * lp->values.at[k]);
        }
    }
    for (int j = 0; j < columns; j++)
        if (fabs(sums[j]) > 1e-13 * sizes[j] + noise || (sums[j] != 0 && isfinite(least_of(lp, j, sums[j]))))
            least += least_of(lp, j, sums[j]);
    release(sums);
    RELEASE(proof);
    return found && least > 0;
}
