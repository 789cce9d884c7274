#include "io/portable.h"

#include "io/formats.h"
#include <math.h>

/* Readers disagree on the sign of a constant in MPS, and GLPK takes none in LP. */
static void move_constant(Model *model) {
    if (model->leader.constant == 0 && model->columns.count)
        return;
    terms_add(&model->leader.body.terms, model->columns.count, model->leader.constant);
    PUSH(model->columns, (Column){.name = text_copy("objective_constant"), .lower = 1, .upper = 1, .price_of = -1});
    model->leader.constant = 0;
}

static bool needs_split(const Row *row, bool lp) {
    if (isinf(row->lower) || isinf(row->upper) || row->lower == row->upper)
        return false;
    return lp || !mps_holds_sides(row) || row->indicator >= 0 || row->body.products.count;
}

static void restate_rows(Model *model, bool lp) {
    int stated = model->rows.count, kept = 0;
    for (int i = 0; i < stated; i++)
        if (needs_split(&model->rows.at[i], lp)) {
            Row *row = &model->rows.at[i], upper = *row;
            upper.name = text_format("%s_upper", row->name);
            upper.lower = -INFINITY;
            row->name = text_format("%s_lower", row->name);
            row->upper = INFINITY;
            PUSH(model->rows, upper);
        }
    FOR_EACH (row, model->rows)
        if (isfinite(row->lower) || isfinite(row->upper))
            model->rows.at[kept++] = *row;
    model->rows.count = kept;
}

/* |rest|^2 - x1^2 <= 0, or |rest|^2 - 2 x1 x2 <= 0, with the heads not negative. */
static void add_cone_row(Model *model, const Cone *cone) {
    int heads = cone->kind == BLB_CONE_RQUAD ? 2 : 1;
    const int *members = cone->members.at;
    Row row = {.name = text_copy(cone->name ? cone->name : "cone"), .lower = -INFINITY, .indicator = -1};
    PUSH(row.body.products, (Product){members[0], members[heads - 1], -heads});
    for (int k = 0; k < cone->members.count; k++) {
        if (k < heads)
            model->columns.at[members[k]].lower = fmax(model->columns.at[members[k]].lower, 0);
        else
            PUSH(row.body.products, (Product){members[k], members[k], 1});
    }
    products_merge(&row.body.products);
    PUSH(model->rows, row);
}

void make_portable(Model *model, bool lp) {
    move_constant(model);
    restate_rows(model, lp);
    FOR_EACH (cone, model->cones)
        add_cone_row(model, cone);
    model->cones.count = 0;
    if (lp && !model->rows.count) /* GLPK needs one */
        PUSH(model->rows, (Row){.name = text_copy("empty"), .upper = INFINITY, .indicator = -1});
}
