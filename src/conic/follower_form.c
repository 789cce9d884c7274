#include "conic/follower_form.h"

#include "conic/curvature.h"
#include <math.h>

enum { MOST_NAMED = 8 };
static const double LOOSE_BOUND = 1e4;

static bool is_curvature(const Model *model, const Product *product) {
    return model->columns.at[product->first].follower && model->columns.at[product->second].follower;
}

/* The products that are curvature, or the others. The caller releases them. */
static Products select_products(const Model *model, const Products *products, bool curvature) {
    Products selected = {0};
    FOR_EACH (product, *products)
        if (is_curvature(model, product) == curvature)
            PUSH(selected, *product);
    return selected;
}

static bool is_curved_row(const Model *model, const Row *row) {
    FOR_EACH (product, row->body.products)
        if (row->follower && is_curvature(model, product))
            return true;
    return false;
}

/* NULL if sign * products is convex in the follower's columns. Else the names of the columns that spoil it. */
static char *nonconvex_columns(const Model *model, const Products *products, double sign) {
    Products curvature = select_products(model, products, true);
    Ints culprits = {0};
    char *names = NULL;
    if (!form_is_convex(&curvature, sign, NULL, &culprits)) {
        for (int k = 0; k < culprits.count && k < MOST_NAMED; k++)
            names = text_format("%s%s'%s'", k ? names : "", k ? ", " : "", model->columns.at[culprits.at[k]].name);
        if (culprits.count > MOST_NAMED)
            names = text_format("%s and %d more", names, culprits.count - MOST_NAMED);
    }
    RELEASE(curvature);
    RELEASE(culprits);
    return names;
}

static void require_convex_row(const Model *model, const Row *row) {
    char *names = isfinite(row->upper) ? nonconvex_columns(model, &row->body.products, 1) : NULL;
    if (!names && isfinite(row->lower))
        names = nonconvex_columns(model, &row->body.products, -1);
    if (names)
        fail(BLB_ERROR_UNSUPPORTED,
             "the follower's row '%s' is not convex in %s; a quadratic follower row must be convex with only an upper "
             "side, or concave with only a lower side",
             row->name, names);
}

void follower_require_convex(const Model *model) {
    char *names = nonconvex_columns(model, &model->follower.body.products, model->follower.sense);
    if (names)
        fail(BLB_ERROR_UNSUPPORTED,
             "the follower's objective is not %s in %s; a follower must minimise a convex objective or maximise a "
             "concave one",
             model->follower.sense == BLB_MINIMISE ? "convex" : "concave", names);
    FOR_EACH (row, model->rows)
        if (is_curved_row(model, row))
            require_convex_row(model, row);
}

/* Takes the squares out of the row. With the leader's products among them, if that is convex too, the optimality
 * conditions stay linear. */
static Squares take_squares(const Model *model, Row *row, double sign) {
    Squares squares = {0};
    Products rest = {0};
    if (!form_is_convex(&row->body.products, sign, &squares, NULL)) {
        Products curvature = select_products(model, &row->body.products, true);
        if (isfinite(row->lower) || isfinite(row->upper))
            form_is_convex(&curvature, sign, &squares, NULL);
        rest = select_products(model, &row->body.products, false);
        RELEASE(curvature);
    }
    RELEASE(row->body.products);
    row->body.products = rest;
    return squares;
}

/* The largest magnitude of a column, or `otherwise` if its bounds are loose. */
static double magnitude(const Model *model, int index, double otherwise) {
    double largest = fmax(fabs(model->columns.at[index].lower), fabs(model->columns.at[index].upper));
    return largest <= LOOSE_BOUND ? largest : otherwise;
}

/* A guess at the sum of the squares where the row binds: what the rest of the row leaves, unless bounds allow less. */
static double usual_level(const Model *model, const Row *row, double side, const Squares *squares) {
    double left = isfinite(side) ? fabs(side) : 0, allowed = 0;
    FOR_EACH (term, row->body.terms)
        left += fabs(term->value) * magnitude(model, term->index, 1);
    FOR_EACH (square, *squares)
        FOR_EACH (term, *square)
            allowed += pow(term->value * magnitude(model, term->index, INFINITY), 2);
    return left > 0 && left < allowed ? left : allowed;
}

/* sum of squares = size^2 * |s|^2 <= size^2 * 2 * head * anchor, with a fixed anchor that is near the head at the side.
 */
static void row_to_cone(Model *model, int index) {
    Row *row = &model->rows.at[index];
    double sign = isfinite(row->upper) ? 1 : -1, side = sign > 0 ? row->upper : row->lower, size = 0;
    Squares squares = take_squares(model, row, sign);
    if (!squares.count)
        return;
    FOR_EACH (square, squares)
        size = fmax(size, terms_largest(square));
    size = ldexp(1, ilogb(size));
    double level = usual_level(model, row, side, &squares);
    double anchor = level > 0 && isfinite(level) ? ldexp(1, ilogb(sqrt(level) / size)) : 1;

    Cone cone = {.name = text_copy(row->name), .kind = BLB_CONE_RQUAD, .follower = true};
    PUSH(cone.members, model_add_column(model, NULL, -INFINITY, INFINITY, BLB_FOLLOWER));
    PUSH(cone.members, model_add_column(model, NULL, anchor, anchor, BLB_FOLLOWER));
    terms_add(&row->body.terms, cone.members.at[0], sign * 2 * anchor * size * size);
    FOR_EACH (square, squares) {
        int member = model_add_column(model, NULL, -INFINITY, INFINITY, BLB_FOLLOWER);
        int definition = model_add_row(model, NULL, 0, 0, BLB_FOLLOWER);
        terms_add_scaled(&model->rows.at[definition].body.terms, square, 1 / size);
        terms_add(&model->rows.at[definition].body.terms, member, -1);
        PUSH(cone.members, member);
    }
    PUSH(model->cones, cone);
    squares_release(&squares);
}

Model *follower_rows_to_cones(const Model *model) {
    Model *conic = NULL;
    for (int i = 0; i < model->rows.count; i++) {
        if (!is_curved_row(model, &model->rows.at[i]))
            continue;
        if (!conic)
            conic = model_copy(model);
        row_to_cone(conic, i);
    }
    return conic;
}

void follower_cones_extend(const Model *model, const Model *conic, double *values) {
    const Row *definition = conic->rows.at + model->rows.count;
    for (int c = model->cones.count; c < conic->cones.count; c++) {
        const Ints *members = &conic->cones.at[c].members;
        double sum = 0, anchor = values[members->at[1]] = conic->columns.at[members->at[1]].lower;
        for (int k = 2; k < members->count; k++) {
            values[members->at[k]] = 0;
            double value = values[members->at[k]] = terms_dot(&definition++->body.terms, values);
            sum += value * value;
        }
        values[members->at[0]] = sum / (2 * anchor);
    }
}
