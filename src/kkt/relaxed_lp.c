#include "kkt/relaxed_lp.h"

Lp *linear_relaxation(const Model *model, const Context *context) {
    Lp *lp = lp_create(context);
    FOR_EACH (column, model->columns)
        lp_add_column(lp, column->lower, column->upper, 0);
    FOR_EACH (row, model->rows)
        if (expression_is_linear(&row->body) && row->indicator < 0)
            lp_add_row(lp, &row->body.terms, row->lower, row->upper);
        else
            lp_add_row(lp, &(Terms){0}, -INFINITY, INFINITY);
    lp_scale(lp);
    return lp;
}
