/* Rewriting the model: without the columns that a round removed, and at last under new indices. */
#include "presolve/reducer.h"

#include "base/release_all.h"

typedef struct {
    const Reducer *reducer;
    double *sums, *sizes; /* by column; zero between uses */
    Ints listed;
    double constant, constant_size;
} Rewriter;

static void add_term(Rewriter *rewriter, int column, double value) {
    if (value == 0)
        return;
    if (rewriter->sizes[column] == 0)
        PUSH(rewriter->listed, column);
    rewriter->sums[column] += value;
    rewriter->sizes[column] += fabs(value);
}

static void add_constant(Rewriter *rewriter, double value) {
    rewriter->constant += value;
    rewriter->constant_size += fabs(value);
}

/* What stands for a column now: terms + sides.lower. A slack or a merged column stands for nothing. */
static PostsolveStep image_of(const Reducer *reducer, Term *own) {
    int step = reducer->columns[own->index].step;
    if (step < 0)
        return (PostsolveStep){.terms = {own, 1, 1}};
    return reducer->reduction->steps.at[step].kind == STEP_DEFINED ? reducer->reduction->steps.at[step]
                                                                   : (PostsolveStep){0};
}

static void add_image(Rewriter *rewriter, const PostsolveStep *image, double factor) {
    FOR_EACH (term, image->terms)
        add_term(rewriter, term->index, factor * term->value);
}

static bool mentions_removed(const Reducer *reducer, const Expression *body) {
    FOR_EACH (term, body->terms)
        if (reducer->columns[term->index].gone)
            return true;
    FOR_EACH (product, body->products)
        if (reducer->columns[product->first].gone || reducer->columns[product->second].gone)
            return true;
    return false;
}

/* The image of a column in a product has at most one term. Leaves the constant in the rewriter. */
static void rewrite(Rewriter *rewriter, Expression *body) {
    rewriter->constant = rewriter->constant_size = rewriter->listed.count = 0;
    if (!mentions_removed(rewriter->reducer, body))
        return;
    FOR_EACH (term, body->terms) {
        Term own = {term->index, 1};
        PostsolveStep image = image_of(rewriter->reducer, &own);
        add_image(rewriter, &image, term->value);
        add_constant(rewriter, term->value * image.sides.lower);
    }
    FOR_EACH (product, body->products) {
        Term own[] = {{product->first, 1}, {product->second, 1}};
        PostsolveStep a = image_of(rewriter->reducer, &own[0]), b = image_of(rewriter->reducer, &own[1]);
        add_image(rewriter, &a, product->value * b.sides.lower);
        add_image(rewriter, &b, product->value * a.sides.lower);
        add_constant(rewriter, product->value * a.sides.lower * b.sides.lower);
        if (a.terms.count && b.terms.count)
            *product =
                (Product){a.terms.at->index, b.terms.at->index, product->value * a.terms.at->value * b.terms.at->value};
        else
            product->value = 0;
    }
    products_merge(&body->products);
    ints_sort(&rewriter->listed);
    body->terms.count = 0;
    FOR_EACH (j, rewriter->listed) {
        if (fabs(rewriter->sums[*j]) > SAME * rewriter->sizes[*j])
            terms_add(&body->terms, *j, rewriter->sums[*j]);
        rewriter->sums[*j] = rewriter->sizes[*j] = 0;
    }
}

/* Rounding that is left in place of a zero would pass for the model's scale. */
static double side_less_constant(const Rewriter *rewriter, double side, RowUse *use) {
    if (rewriter->constant_size == 0 || isinf(side))
        return side;
    use->size = fmax(use->size, fmax(rewriter->constant_size, fabs(side)));
    double left = side - rewriter->constant;
    return fabs(left) <= 10 * SAME * use->size ? 0 : left;
}

void substitute_defined(Reducer *reducer) {
    Model *model = reducer->model;
    Rewriter rewriter = {reducer, NEW(double, model->columns.count), .sizes = NEW(double, model->columns.count)};
    FOR_EACH (row, model->rows) {
        rewrite(&rewriter, &row->body);
        row->lower = side_less_constant(&rewriter, row->lower, &reducer->rows[row - model->rows.at]);
        row->upper = side_less_constant(&rewriter, row->upper, &reducer->rows[row - model->rows.at]);
    }
    for (int level = 0; level < 2; level++) {
        Objective *objective = level ? &model->follower : &model->leader;
        rewrite(&rewriter, &objective->body);
        objective->constant += rewriter.constant;
    }
    RELEASE_ALL(rewriter.sums, rewriter.sizes, rewriter.listed.at);
}

static Expression take_renumbered(Expression *source, const int *place) {
    Expression body = *source;
    *source = (Expression){0};
    expression_renumber(&body, place);
    return body;
}

/* What is constant to the follower would only hide that its costs are the leader's, or their opposite. */
static void drop_constant_terms(Model *model) {
    FOR_EACH (term, model->follower.body.terms)
        term->value *= model->columns.at[term->index].follower;
    FOR_EACH (product, model->follower.body.products)
        product->value *= model->columns.at[product->first].follower || model->columns.at[product->second].follower;
    terms_merge(&model->follower.body.terms);
    products_merge(&model->follower.body.products);
}

void compact_model(Reducer *reducer) {
    Model *old = reducer->model, *model = model_create();
    Reduction *reduction = reducer->reduction;
    int *place = NEW(int, old->columns.count), *row_place = NEW(int, old->rows.count);
    for (int j = 0; j < old->columns.count; j++)
        if (!reducer->columns[j].gone) {
            place[j] = model->columns.count;
            PUSH(model->columns, old->columns.at[j]);
            PUSH(reduction->columns, j);
        }
    for (int i = 0; i < old->rows.count; i++)
        if (!reducer->rows[i].gone) {
            Row row = old->rows.at[i];
            row.body = take_renumbered(&old->rows.at[i].body, place);
            row.indicator = row.indicator < 0 ? -1 : place[row.indicator];
            row_place[i] = model->rows.count;
            PUSH(model->rows, row);
            PUSH(reduction->rows, i);
        }
    FOR_EACH (column, model->columns)
        column->price_of = column->price_of < 0 ? -1 : row_place[column->price_of];
    FOR_EACH (cone, old->cones) {
        FOR_EACH (member, cone->members)
            *member = place[*member];
        PUSH(model->cones, *cone);
    }
    FOR_EACH (set, old->sets) {
        FOR_EACH (member, set->members)
            member->index = place[member->index];
        PUSH(model->sets, *set);
    }
    model->leader = old->leader;
    model->follower = old->follower;
    model->leader.body = take_renumbered(&old->leader.body, place);
    model->follower.body = take_renumbered(&old->follower.body, place);
    drop_constant_terms(model);
    RELEASE_ALL(place, row_place);
    reduction->model = model;
}
