/* Preparing the MPEC for the handler. */
#include "handlers/integer_followers/integer.h"

#include "bnb/milp/grid.h"
#include "follower/follower.h"
#include "follower/responses.h"
#include "handlers/integer_followers/integer_follower_handler.h"
#include "handlers/integer_followers/interdiction.h"

static const double WIDEST_MARGIN = 1e-2;

/* For a leader whose costs on the block are a multiple of the follower's: that multiple. */
static double cost_ratio(const IntegerBlock *block, const double *leader_costs) {
    for (int k = 0; k < block->columns.count; k++)
        if (block->cost[k] != 0)
            return leader_costs[block->columns.at[k]] / block->cost[k];
    return 0;
}

static void empty_row(Mpec *mpec, int row) {
    mpec->rows.at[row].body.terms.count = 0;
    mpec->rows.at[row].lower = -INFINITY;
    mpec->rows.at[row].upper = INFINITY;
}

/* A leader that only wants the block's value high needs no answer from it, just the bounds that the cuts give. A
 * packing block is always feasible, so it leaves the MPEC; any other stays as a relaxation. Its value row must be the
 * last. */
static void project_out(Mpec *mpec, const IntegerBlock *block, signed char *eager) {
    bool leaves = block->interdiction->packing && isfinite(mpec->columns.at[block->value].upper);
    for (int k = 0; k < block->columns.count; k++) {
        MpecColumn *column = &mpec->columns.at[block->columns.at[k]];
        column->integer = false;
        if (leaves)
            column->lower = column->upper = 0;
        FOR_EACH (own, block->interdiction->items[k].switches)
            eager[own->column] = own->state ? 1 : -1;
    }
    if (!leaves)
        return;
    FOR_EACH (row, block->rows)
        empty_row(mpec, row->row);
    empty_row(mpec, mpec->rows.count - 1);
}

/* A column that can move the way its cost prefers, whatever the others do, is at that bound in every optimum. */
static void fix_dominated_columns(Mpec *mpec, const IntegerBlock *block) {
    bool *locked = NEW(bool, block->columns.count);
    FOR_EACH (row, block->rows)
        FOR_EACH (term, row->own)
            locked[term->index] |= isfinite(term->value * block->cost[term->index] > 0 ? row->lower : row->upper);
    for (int k = 0; k < block->columns.count; k++) {
        const Column *column = block_column(block, k);
        Literal preferred = block->cost[k] > 0
                                ? at_most(block->columns.at[k], grid_ceiling(column->lower, column->integer))
                                : at_least(block->columns.at[k], grid_floor(column->upper, column->integer));
        if (!locked[k] && block->cost[k] != 0 && isfinite(preferred.value))
            mpec_impose(mpec, preferred);
    }
    release(locked);
}

static void move_costs_to_value(const IntegerBlock *block, double ratio, double *costs, Terms *objective) {
    FOR_EACH (j, block->columns) {
        terms_add(objective, *j, -costs[*j]);
        costs[*j] = 0;
    }
    terms_add(objective, block->value, ratio);
}

static void add_blocks(IntegerBlocks *made, Kkt *kkt, const Context *context) {
    const Model *model = kkt->model;
    Follower *follower = follower_create_prepared(model, context);
    const BlockTraits *traits = follower_responses(follower)->traits;
    double *costs = terms_dense(&kkt->mpec.objective.terms, kkt->mpec.columns.count);
    bool *integer = NEW(bool, kkt->mpec.columns.count);
    for (int j = 0; j < model->columns.count; j++)
        integer[j] = model->columns.at[j].integer;
    if (expression_is_linear(&kkt->mpec.objective) && kkt->mpec.objective_step == 0)
        kkt->mpec.objective_step = terms_grid(&kkt->mpec.objective.terms, integer);
    for (int b = 0; b < kkt->blocks.count; b++) {
        if (!kkt->block[b].integer)
            continue;
        IntegerBlock block = integer_block_create(kkt, b, integer);
        block.interdiction = context->options.interdiction_cuts ? interdiction_detect(&block) : NULL;
        if (block.linear && context->options.presolve)
            fix_dominated_columns(&kkt->mpec, &block);
        double ratio = block.linear && traits[b].indifferent ? cost_ratio(&block, costs) : 0;
        block.opposition = fmax(-ratio, 0);
        if (ratio < 0)
            move_costs_to_value(&block, ratio, costs, &kkt->mpec.objective.terms);
        if (ratio < 0 && block.interdiction) {
            project_out(&kkt->mpec, &block, made->eager);
            made->projected = true;
        }
        PUSH(made->blocks, block);
    }
    terms_merge(&kkt->mpec.objective.terms);
    release(integer);
    release(costs);
    follower_destroy(follower);
}

IntegerBlocks *integer_attach(Kkt *kkt, const Context *context, Handlers *handlers) {
    bool any = false;
    for (int b = 0; b < kkt->blocks.count; b++)
        any |= kkt->block[b].integer;
    if (!any)
        return NULL;
    IntegerBlocks *made = NEW(IntegerBlocks, 1);
    *made = (IntegerBlocks){
        .kkt = kkt, .eager = NEW(signed char, kkt->model->columns.count), .margin = -1, .beside_jump = NAN};
    made->responding = with_unimodular_blocks_relaxed(kkt->model, &kkt->blocks, context);
    add_blocks(made, kkt, context);
    const IntegerBlock *first = made->blocks.at;
    if (context->options.knapsack_bounds && first->interdiction &&
        !kkt->mpec.rows.at[kkt->mpec.rows.count - 1].body.terms.count)
        made->knapsack = knapsack_detect(kkt, first, context);
    FOR_EACH (block, made->blocks)
        if (block->continuous && made->margin < 0)
            made->margin = mpec_add_column(&kkt->mpec, "margin", 0, WIDEST_MARGIN);
    PUSH(*handlers, integer_handler(made));
    return made;
}

void integer_log_optimum(const IntegerBlocks *blocks, double value, const Context *context) {
    if (blocks && fabs(value - blocks->beside_jump) <= 1e-9 * fmax(1, fabs(value)))
        log_info(&context->log, "The best value is not attained: the follower's response jumps where it is reached. "
                                "The point stops just short of that jump.");
}
