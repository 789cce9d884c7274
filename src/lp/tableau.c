/* Rows and columns of the simplex tableau, and the certificates made from them. */
#include "lp/internal.h"
#include <string.h>

static bool factorised(Lp *lp) { return glp_bf_exists(lp->problem) || glp_factorize(lp->problem) == 0; }

bool lp_tableau_row(Lp *lp, int variable, Terms *row) {
    row->count = 0;
    if (lp_position(lp, variable) != LP_BASIC || !factorised(lp))
        return false;
    reserve_vector(lp, lp->columns.count);
    int length = glp_eval_tab_row(lp->problem, ordinal_of(lp, variable), lp->indices.at, lp->values.at);
    lp->work += 20.0 * lp->rows.count + 6.0 * glp_get_num_nz(lp->problem);
    for (int k = 1; k <= length; k++)
        terms_add(row, variable_of(lp, lp->indices.at[k]), lp->values.at[k]);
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
