#include "handlers/integer_followers/climbing.h"

#include "bnb/milp/milp.h"
#include <string.h>

enum { NODES = 1000 };

struct Climbing {
    Completion *completion;
    const IntegerBlock *block;
    Lp *follower;
    ConvexProblem leader; /* over the model's columns, with the follower's at zero */
    Milp *milp;
    double *from;  /* by column: where the next tangent is laid */
    double value;  /* there, if the last step has lowered it; else INFINITY */
    double record; /* the best point's value when a climb last began there */
};

/* What the row demands of the leader's columns, whatever the follower's are. */
static void add_leader_row(ConvexProblem *leader, const Model *model, const Row *row) {
    Terms own = {0};
    Interval sides = {row->lower, row->upper}, range = {0, 0};
    FOR_EACH (term, row->body.terms) {
        const Column *column = &model->columns.at[term->index];
        double least = term->value * (term->value > 0 ? column->lower : column->upper);
        double most = term->value * (term->value > 0 ? column->upper : column->lower);
        if (column->follower) {
            sides = (Interval){sides.lower - most, sides.upper - least};
        } else {
            range = (Interval){range.lower + least, range.upper + most};
            PUSH(own, *term);
        }
    }
    if (own.count && (range.lower < sides.lower || range.upper > sides.upper))
        convex_add_row(leader, &own, sides.lower, sides.upper);
    RELEASE(own);
}

static void create_leader(Climbing *climbing, const Context *context) {
    const Model *model = climbing->completion->model;
    Ints integers = {0};
    FOR_EACH (column, model->columns) {
        int j = convex_add_column(&climbing->leader, column->follower ? 0 : column->lower,
                                  column->follower ? 0 : column->upper, 0);
        if (column->integer)
            PUSH(integers, j);
    }
    FOR_EACH (row, model->rows)
        add_leader_row(&climbing->leader, model, row);
    climbing->milp = milp_create(&climbing->leader, &integers, context);
    RELEASE(integers);
}

Climbing *climbing_create(const IntegerBlock *block, Completion *completion, const Context *context) {
    Climbing *climbing = NEW(Climbing, 1);
    *climbing = (Climbing){.completion = completion,
                           .block = block,
                           .follower = lp_create(context),
                           .from = NEW(double, completion->model->columns.count),
                           .value = INFINITY,
                           .record = INFINITY};
    for (int k = 0; k < block->columns.count; k++)
        lp_add_column(climbing->follower, block_column(block, k)->lower, block_column(block, k)->upper, block->cost[k]);
    FOR_EACH (row, block->rows)
        lp_add_row(climbing->follower, &row->own, -INFINITY, INFINITY);
    lp_set_rigour(climbing->follower, LP_POINT_ONLY);
    create_leader(climbing, context);
    return climbing;
}

/* Sets the leader's costs. False if the follower's LP has no optimum there. */
static bool lay_tangent(Climbing *climbing) {
    const IntegerBlock *block = climbing->block;
    for (int i = 0; i < block->rows.count; i++) {
        const BlockRow *row = &block->rows.at[i];
        double used = terms_dot(&row->linking, climbing->from);
        if (row->own.count)
            lp_set_bounds(climbing->follower, ~i, row->lower - used, row->upper - used);
    }
    if (lp_solve(climbing->follower) != LP_OPTIMAL)
        return false;
    ConvexColumn *columns = climbing->leader.columns.at;
    FOR_EACH (j, block->linking)
        columns[*j].cost = 0;
    FOR_EACH (term, block->model->leader.body.terms)
        columns[term->index].cost = block->model->leader.sense * term->value;
    for (int i = 0; i < block->rows.count; i++)
        FOR_EACH (term, block->rows.at[i].linking)
            columns[term->index].cost += block->opposition * lp_reduced_cost(climbing->follower, ~i) * term->value;
    return true;
}

static double work_of(const Climbing *climbing) {
    return lp_work(climbing->follower) + milp_work(climbing->milp) + climbing->completion->work;
}

double climbing_step(Climbing *climbing, Search *search, double work_limit) {
    Completion *completion = climbing->completion;
    size_t bytes = (size_t)completion->model->columns.count * sizeof(double);
    double before = work_of(climbing);
    if (climbing->value == INFINITY) {
        bool fresh = search_depth(search) && completion->best_value < climbing->record;
        memcpy(climbing->from, fresh ? completion->best : search_values(search), bytes);
        climbing->record = fresh ? completion->best_value : climbing->record;
    }
    Goal goal = goal_optimum();
    goal.nodes = NODES;
    goal.work = work_limit;
    const double *found = lay_tangent(climbing) ? milp_pursue(climbing->milp, goal).values : NULL;
    double value = found ? completion_offer_below(completion, found, climbing->value, search) : INFINITY;
    climbing->value = isfinite(value) && value < climbing->value ? value : INFINITY;
    if (found)
        memcpy(climbing->from, found, bytes);
    return work_of(climbing) - before;
}
