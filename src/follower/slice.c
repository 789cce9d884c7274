#include "follower/slice.h"

#include "base/components.h"

void workspace_enter(Workspace *workspace, const Ints *columns) {
    for (int k = 0; k < columns->count; k++)
        workspace->position[columns->at[k]] = k;
}

void workspace_leave(Workspace *workspace, const Ints *columns) {
    FOR_EACH (column, *columns)
        workspace->position[*column] = -1;
}

bool workspace_coefficients(const Workspace *workspace, const Expression *expression, const double *values,
                            Terms *coefficients) {
    const int *position = workspace->position;
    coefficients->count = 0;
    FOR_EACH (term, expression->terms)
        if (position[term->index] >= 0)
            terms_add(coefficients, position[term->index], term->value);
    int constant_count = coefficients->count;
    FOR_EACH (product, expression->products) {
        if (position[product->first] >= 0)
            terms_add(coefficients, position[product->first], product->value * values[product->second]);
        else if (position[product->second] >= 0)
            terms_add(coefficients, position[product->second], product->value * values[product->first]);
    }
    bool varies = coefficients->count > constant_count;
    terms_merge(coefficients);
    return varies;
}

void slice_add_objective(Slice *slice, const Expression *objective, double factor) {
    terms_add_scaled(&slice->objective.terms, &objective->terms, factor);
    FOR_EACH (product, objective->products)
        PUSH(slice->objective.products, (Product){product->first, product->second, factor * product->value});
}

void slice_release(Slice *slice) {
    RELEASE(slice->columns);
    RELEASE(slice->rows);
    RELEASE(slice->cones);
    expression_release(&slice->objective);
}

void slices_release(Slices *slices) {
    FOR_EACH (slice, *slices)
        slice_release(slice);
    RELEASE(*slices);
}

/* Columns go by their positions in the whole slice. */
typedef struct {
    const Model *model;
    const Slice *whole;
    const int *position;
    int *parent;
    int *row_anchor, *cone_anchor; /* one column of each, or -1 */
    int *size;                     /* by column: 1 and the rows anchored there; for a root, later, its piece's total */
    bool *alone;                   /* by column, likewise: curved or integer, so not for a batch */
} Pieces;

static int join_columns(Pieces *pieces, const Ints *columns) {
    int anchor = -1;
    FOR_EACH (column, *columns) {
        int position = pieces->position[*column];
        if (position >= 0 && anchor >= 0)
            components_join(pieces->parent, anchor, position);
        else if (position >= 0)
            anchor = position;
    }
    return anchor;
}

static void connect_pieces(Pieces *pieces) {
    const Slice *whole = pieces->whole;
    Ints columns = {0};
    for (int i = 0; i < whole->rows.count; i++) {
        columns.count = 0;
        expression_columns(&pieces->model->rows.at[whole->rows.at[i]].body, &columns);
        if ((pieces->row_anchor[i] = join_columns(pieces, &columns)) >= 0)
            pieces->size[pieces->row_anchor[i]]++;
    }
    RELEASE(columns);
    for (int c = 0; c < whole->cones.count; c++)
        if ((pieces->cone_anchor[c] = join_columns(pieces, &pieces->model->cones.at[whole->cones.at[c]].members)) >= 0)
            pieces->alone[pieces->cone_anchor[c]] = true;
    FOR_EACH (product, whole->objective.products) {
        int first = pieces->position[product->first], second = pieces->position[product->second];
        if (first >= 0 && second >= 0) {
            components_join(pieces->parent, first, second);
            pieces->alone[first] = true;
        }
    }
    for (int k = 0; k < whole->columns.count; k++) {
        int root = components_find(pieces->parent, k);
        pieces->size[root] += root == k ? 1 : 1 + pieces->size[k];
        pieces->alone[root] |= pieces->alone[k] || pieces->model->columns.at[whole->columns.at[k]].integer;
    }
}

/* Opens the slices, fills in their columns and returns the slice of each column. */
static int *deal_columns(const Pieces *pieces, int batch_size, Slices *slices) {
    int *slice_of = NEW(int, pieces->whole->columns.count);
    int batch = -1, filled = 0;
    for (int k = 0; k < pieces->whole->columns.count; k++) {
        int root = components_find(pieces->parent, k);
        if (root != k) {
            slice_of[k] = slice_of[root];
        } else if (!pieces->alone[k] && batch >= 0 && filled + pieces->size[k] <= batch_size) {
            slice_of[k] = batch;
            filled += pieces->size[k];
        } else {
            slice_of[k] = slices->count;
            PUSH(*slices, (Slice){0});
            if (!pieces->alone[k]) {
                batch = slice_of[k];
                filled = pieces->size[k];
            }
        }
        PUSH(slices->at[slice_of[k]].columns, pieces->whole->columns.at[k]);
    }
    return slice_of;
}

static void deal_the_rest(const Pieces *pieces, const int *slice_of, Slice *slices) {
    const Slice *whole = pieces->whole;
    const int *position = pieces->position;
    for (int i = 0; i < whole->rows.count; i++)
        if (pieces->row_anchor[i] >= 0)
            PUSH(slices[slice_of[pieces->row_anchor[i]]].rows, whole->rows.at[i]);
    for (int c = 0; c < whole->cones.count; c++)
        if (pieces->cone_anchor[c] >= 0)
            PUSH(slices[slice_of[pieces->cone_anchor[c]]].cones, whole->cones.at[c]);
    FOR_EACH (term, whole->objective.terms)
        if (position[term->index] >= 0)
            PUSH(slices[slice_of[position[term->index]]].objective.terms, *term);
    FOR_EACH (product, whole->objective.products) {
        int anchor = position[product->first] >= 0 ? position[product->first] : position[product->second];
        if (anchor >= 0)
            PUSH(slices[slice_of[anchor]].objective.products, *product);
    }
}

Slices slice_split(const Model *model, const Slice *whole, int batch_size, Workspace *workspace) {
    Slices slices = {0};
    if (!whole->columns.count)
        return slices;
    Pieces pieces = {.model = model,
                     .whole = whole,
                     .position = workspace->position,
                     .parent = components_create(whole->columns.count),
                     .row_anchor = NEW(int, whole->rows.count),
                     .cone_anchor = NEW(int, whole->cones.count),
                     .size = NEW(int, whole->columns.count),
                     .alone = NEW(bool, whole->columns.count)};
    workspace_enter(workspace, &whole->columns);
    connect_pieces(&pieces);
    int *slice_of = deal_columns(&pieces, batch_size, &slices);
    deal_the_rest(&pieces, slice_of, slices.at);
    workspace_leave(workspace, &whole->columns);
    release(slice_of);
    release(pieces.parent);
    release(pieces.row_anchor);
    release(pieces.cone_anchor);
    release(pieces.size);
    release(pieces.alone);
    return slices;
}
