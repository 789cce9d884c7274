/* Which integer followers are solved, and how. */
#include "handlers/integer_followers/integer.h"

#include "handlers/integer_followers/structure.h"
#include "handlers/integer_followers/unimodular.h"
#include "kkt/relaxed_lp.h"

enum { NAMED_COLUMNS = 5 };

static const char ADVICE[] = "or drop the follower's integrality with --relax-follower";

static bool has_integer(const Model *model, const Block *block) {
    FOR_EACH (j, block->columns)
        if (model->columns.at[*j].integer)
            return true;
    return false;
}

static char *list_names(const Model *model, const Ints *columns) {
    char *list = text_copy(model->columns.at[columns->at[0]].name);
    for (int k = 1; k < columns->count && k < NAMED_COLUMNS; k++)
        list = text_format("%s, %s", list, model->columns.at[columns->at[k]].name);
    return columns->count > NAMED_COLUMNS ? text_format("%s and %d more", list, columns->count - NAMED_COLUMNS) : list;
}

static bool multiplies_followers(const Model *model, const Product *product) {
    return model->columns.at[product->first].follower && model->columns.at[product->second].follower;
}

static void require_linear(const Model *model, const Block *block) {
    bool curved = block->cones.count;
    FOR_EACH (k, block->products)
        curved |= multiplies_followers(model, &model->follower.body.products.at[*k]);
    FOR_EACH (i, block->rows)
        FOR_EACH (product, model->rows.at[*i].body.products)
            curved |= multiplies_followers(model, product);
    if (curved)
        fail(BLB_ERROR_UNSUPPORTED,
             "the follower's block of %s has integer columns and also a cone or a quadratic term; make it linear, %s",
             list_names(model, &block->columns), ADVICE);
}

/* By column: the leader's best among the follower's ties might not be at a vertex, because of this column. */
static bool *find_entangled(const Model *model) {
    Ints columns = {0};

    FOR_EACH (product, model->leader.body.products)
        if (multiplies_followers(model, product))
            expression_columns(&(Expression){.products = {product, 1, 1}}, &columns);
    FOR_EACH (row, model->rows)
        if (!row->follower)
            expression_columns(&row->body, &columns);
    return model_mark_with_nonlinear(model, &columns);
}

/* Whether the leader's best tie is at a vertex, and every vertex is integral. */
static bool may_relax(const Model *model, const Block *block, const bool *entangled) {
    FOR_EACH (j, block->columns)
        if (entangled[*j])
            return false;
    return block_is_unimodular(model, block);
}

/* With binary linking columns in the rows alone, cuts on the block's value are stronger than its KKT conditions. */
static bool prefers_cuts(const Model *model, const Block *block) {
    bool binary = !block->products.count && block->linking.count;
    FOR_EACH (j, block->linking)
        binary &= column_is_binary(&model->columns.at[*j]);
    return binary;
}

static void relax_block(const Model *model, const Block *block, Model **relaxed) {
    *relaxed = *relaxed ? *relaxed : model_copy(model);
    FOR_EACH (j, block->columns)
        (*relaxed)->columns.at[*j].integer = false;
}

const Model *with_unimodular_blocks_relaxed(const Model *model, const Blocks *blocks, const Context *context) {
    bool *entangled = find_entangled(model);
    Model *relaxed = NULL;
    FOR_EACH (block, *blocks)
        if (context->options.unimodular_blocks && has_integer(model, block) && may_relax(model, block, entangled))
            relax_block(model, block, &relaxed);
    release(entangled);
    return relaxed ? relaxed : model;
}

static bool is_unbounded(Lp *lp, int column, double direction) {
    lp_set_cost(lp, column, -direction);
    bool unbounded = lp_solve(lp) == LP_UNBOUNDED;
    lp_set_cost(lp, column, 0);
    return unbounded;
}

static bool objective_is_bounded(const Model *model, Lp *lp) {
    FOR_EACH (term, model->leader.body.terms)
        lp_set_cost(lp, term->index, model->leader.sense * term->value);
    return expression_is_linear(&model->leader.body) && lp_solve(lp) != LP_UNBOUNDED;
}

/* The handler cannot follow a ray of the relaxation along which the follower's problem changes. */
static void require_bounds(const Model *model, const Context *context, const bool *linking) {
    Ints unbounded = {0};
    Lp *lp = NULL;
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        if (!linking[j] || isfinite(column->upper - column->lower))
            continue;
        lp = lp ? lp : linear_relaxation(model, context);
        if ((isinf(column->lower) && is_unbounded(lp, j, -1)) || (isinf(column->upper) && is_unbounded(lp, j, 1)))
            PUSH(unbounded, j);
    }
    bool endless = unbounded.count && !objective_is_bounded(model, lp);
    if (lp)
        lp_destroy(lp);
    if (endless)
        fail(BLB_ERROR_UNSUPPORTED,
             "an integer follower sees the unbounded leader column%s %s, and the rows do not bound the leader's "
             "objective, so the search need not end; bound the linking columns, %s",
             unbounded.count > 1 ? "s" : "", list_names(model, &unbounded), ADVICE);
    RELEASE(unbounded);
}

/* Whether the product is linear in the linking columns along a response, whose continuous columns may slide. */
static bool stays_linear(const Model *model, const Product *product, bool slides) {
    const Column *first = &model->columns.at[product->first], *second = &model->columns.at[product->second];
    return first->follower != second->follower && !(slides && column_is_continuous(first->follower ? first : second));
}

/* With a continuous linking column, the tree branches on where a response stays feasible and what it costs there. */
static void require_affine_responses(const Model *model, const Block *block) {
    Ints continuous = {0};
    FOR_EACH (j, block->linking)
        if (column_is_continuous(&model->columns.at[*j]))
            PUSH(continuous, *j);
    bool affine = true, slides = block_slides(model, block);
    FOR_EACH (k, block->products)
        affine &= stays_linear(model, &model->follower.body.products.at[*k], slides);
    FOR_EACH (i, block->rows) {
        affine &= !model->rows.at[*i].body.formula.count;
        FOR_EACH (product, model->rows.at[*i].body.products)
            affine &= stays_linear(model, product, slides);
    }
    if (continuous.count && !affine)
        fail(BLB_ERROR_UNSUPPORTED,
             "an integer follower sees the continuous leader column%s %s, and at fixed integers its rows or its "
             "objective are not linear in the columns of both levels; make the linking columns integer, %s",
             continuous.count > 1 ? "s" : "", list_names(model, &continuous), ADVICE);
    RELEASE(continuous);
}

const Model *integer_admit(const Model *model, const Context *context) {
    bool integer = false;
    FOR_EACH (column, model->columns)
        integer |= column->integer && column->follower;
    if (!integer)
        return model;
    Blocks blocks = blocks_find(model);
    bool *entangled = find_entangled(model), *linking = NEW(bool, model->columns.count);
    Model *relaxed = NULL;
    FOR_EACH (block, blocks) {
        if (!has_integer(model, block))
            continue;
        require_linear(model, block);
        if (context->options.unimodular_blocks && !prefers_cuts(model, block) && may_relax(model, block, entangled)) {
            relax_block(model, block, &relaxed);
        } else {
            require_affine_responses(model, block);
            FOR_EACH (j, block->linking)
                linking[*j] = true;
        }
    }
    require_bounds(model, context, linking);
    release(entangled);
    release(linking);
    blocks_release(&blocks);
    return relaxed ? relaxed : model;
}
