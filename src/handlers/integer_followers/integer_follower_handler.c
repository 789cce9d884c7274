#include "handlers/integer_followers/integer_follower_handler.h"

#include "follower/responses.h"
#include "handlers/integer_followers/best_reply.h"
#include "handlers/integer_followers/climbing.h"
#include "handlers/integer_followers/diving.h"
#include "handlers/integer_followers/game_search.h"
#include "handlers/integer_followers/improving_directions.h"
#include "handlers/integer_followers/interdiction_cuts.h"
#include "handlers/integer_followers/jumps.h"
#include "handlers/integer_followers/linking_cases.h"
#include "handlers/integer_followers/model_milp.h"
#include "handlers/integer_followers/shortcuts.h"
#include "handlers/integer_followers/value_cuts.h"
#include "handlers/integer_leaders/enumeration.h"
#include "handlers/integer_leaders/neighbours.h"

enum { CUTS_AT_A_NODE = 5, DIRECTION_NODES = 600, ROUNDING_WORK = 3000, DEEPEST_UNBOUNDED = 50, EAGER_DIVES = 4 };
/* The work of the game and the enumeration: the game's at the root, and either's per unit of the tree's. */
static const double GAME_START = 5e8, GAME_SHARE = 10, SIDE_SHARE = 3;
static const double DIRECTION_SHARE = 0.25, ROUNDING_SHARE = 0.1; /* of the tree's work */
static const double REPLY_SHARE = 0.1, DIVING_SHARE = 0.1, EAGER_DIVING_SHARE = 0.5, CASES_A_DECISION = 0.1;
static const double LEAST_REPLY_WORK = 3e7; /* that one MILP of a heuristic may take */
static const double DIRECTION_START = 5e7;  /* of work, while no kept direction fits */
static const double FOLLOWER_START = 1e7, FOLLOWER_SHARE = 0.3;
static const double INTEGER_TOLERANCE = 1e-6, VALUE_TOLERANCE = 1e-7, FINE_VALUE_TOLERANCE = 1e-12;

typedef struct {
    const IntegerBlock *block;
    InterdictionCuts *interdiction; /* each may be NULL */
    Shortcuts *shortcuts;
    Directions *directions;
    double *answer; /* by position */
    long node;      /* the one that `cuts` counts for */
    int cuts;
} BlockState;

typedef struct {
    const IntegerBlocks *shared;
    const Options *options;
    ARRAY(BlockState) blocks;
    Completion completion;
    Responses *responses;
    GameSearch *game; /* or NULL */
    Jumps *jumps;     /* likewise */
    Exits exits;
    SimplexCone cone; /* shared by the blocks within one callback */
    double *rounded;  /* by column of the model */
    double rounding_effort;
    double proven; /* a bound on the whole problem */
    double root_bound;
    Neighbours *neighbours;
    BestReply *reply;   /* or NULL */
    Climbing *climbing; /* likewise */
    double diving_effort, reply_effort, climbing_effort, counted;
    int dives;
    long solves; /* of blocks, outside completions */
    bool has_cases, enumerated;
} Worker;

static void *open_worker(void *shared, Search *search) {
    IntegerBlocks *blocks = shared;
    const Context *context = search_context(search);
    Worker *worker = NEW(Worker, 1);
    *worker = (Worker){.shared = blocks,
                       .options = &context->options,
                       .proven = -INFINITY,
                       .completion = completion_create(blocks->kkt, blocks->responding, search),
                       .rounded = NEW(double, blocks->kkt->model->columns.count)};
    worker->responses = follower_responses(worker->completion.follower);
    worker->neighbours = neighbours_create(&worker->completion);
    worker->has_cases =
        linking_cases_apply(blocks->kkt, blocks->blocks.at) &&
        (blocks->blocks.at->interdiction || worker->completion.decisive.count > blocks->blocks.at->linking.count);
    if (!blocks->projected && model_is_milp(blocks->kkt->model))
        worker->reply = best_reply_create(blocks->kkt, &worker->completion);
    if (worker->reply && worker->completion.opposition > 0 && blocks->blocks.at->opposition > 0 &&
        context->options.heuristics)
        worker->climbing = climbing_create(blocks->blocks.at, &worker->completion, context);
    if (blocks->margin >= 0)
        worker->jumps = jumps_create(blocks, &worker->completion);
    if (blocks->knapsack && search_worker(search) == 0)
        worker->game = game_search_create(blocks->knapsack, &worker->completion);
    FOR_EACH (block, blocks->blocks) {
        BlockState state = {.block = block, .answer = NEW(double, block->columns.count)};
        if (block->interdiction)
            state.interdiction = interdiction_cuts_create(block, context);
        else if (block->linear && context->options.intersection_cuts)
            state.directions = directions_create(block, context);
        if (context->options.shortest_paths && block->opposition == 0)
            state.shortcuts = shortcuts_create(block);
        PUSH(worker->blocks, state);
    }
    return worker;
}

/* Bounds fix a continuous column only to within rounding, and the response may jump right there. */
static bool are_fixed(const Worker *worker, const Ints *columns, const Search *search) {
    FOR_EACH (j, *columns)
        if (search_lower(search)[*j] < search_upper(search)[*j] ||
            column_is_continuous(&worker->completion.model->columns.at[*j]))
            return false;
    return true;
}

static bool are_integer(const Model *model, const Ints *columns, const double *values) {
    FOR_EACH (j, *columns)
        if (model->columns.at[*j].integer && fabs(values[*j] - round(values[*j])) > INTEGER_TOLERANCE)
            return false;
    return true;
}

static void branch_on_linking(const IntegerBlock *block, Search *search) {
    FOR_EACH (j, block->linking) {
        double value = round(search_values(search)[*j]), lower = search_lower(search)[*j],
               upper = search_upper(search)[*j];
        double below = value - lower < upper - value ? value : value - 1;
        if (lower < upper)
            search_add_candidate(
                search, (Candidate){BLB_CANDIDATE_INTEGER, {at_most(*j, below), at_least(*j, below + 1)}, 1e-3, -1});
    }
}

/* The block's optimum at the LP point's linking values, which are integer. */
static LpStatus ask_follower(Worker *worker, BlockState *state, const Search *search) {
    const IntegerBlock *block = state->block;
    FOR_EACH (j, block->linking) {
        double value = search_values(search)[*j];
        worker->rounded[*j] = block->model->columns.at[*j].integer ? round(value) + 0.0 : value;
    }
    double before = follower_effort(worker->completion.follower);
    LpStatus status = responses_solve_block(worker->responses, block->index, worker->rounded, false);
    worker->solves += follower_effort(worker->completion.follower) > before;
    for (int k = 0; k < block->columns.count; k++)
        state->answer[k] = worker->responses->answer.values[block->columns.at[k]];
    return status;
}

/* The block's objective at the linking values that were asked about, in the units of its value column. */
static Terms present_costs(const Worker *worker, const IntegerBlock *block) {
    Terms costs = {0};
    if (block->linear) {
        terms_add(&costs, block->value, 1);
        return costs;
    }
    const Expression *objective = &worker->responses->block_slices.at[block->index].objective;
    costs = terms_copy(&objective->terms);
    FOR_EACH (product, objective->products) {
        bool first = block->model->columns.at[product->first].follower;
        terms_add(&costs, first ? product->first : product->second,
                  product->value * worker->rounded[first ? product->second : product->first]);
    }
    terms_merge(&costs);
    terms_scale(&costs, fabs(worker->shared->kkt->block[block->index].weight));
    return costs;
}

static bool may_cut_again(BlockState *state, const Search *search) {
    if (state->node != search_node_count(search))
        state->cuts = 0;
    state->node = search_node_count(search);
    return state->cuts++ < CUTS_AT_A_NODE;
}

static bool cut_by_direction(Worker *worker, BlockState *state, Search *search) {
    Directions *directions = state->directions;
    bool known = directions_recall(directions, search, &worker->exits);
    if (known && disjunction_propagate(&worker->exits, search))
        return true;
    double allowed =
        known ? DIRECTION_SHARE * search_work(search) : DIRECTION_START + 2 * DIRECTION_SHARE * search_work(search);
    if (directions_work(directions) * worker->blocks.count < allowed &&
        directions_find(directions, search, DIRECTION_NODES)) {
        known = directions_recall(directions, search, &worker->exits);
        if (known && disjunction_propagate(&worker->exits, search))
            return true;
    }
    return known && disjunction_cut(&worker->exits, search, &worker->cone);
}

static void learn_direction(BlockState *state, const Search *search) {
    const IntegerBlock *block = state->block;
    double *step = NEW(double, block->columns.count);
    for (int k = 0; k < block->columns.count; k++) {
        double value = search_values(search)[block->columns.at[k]];
        step[k] = state->answer[k] - (block_column(block, k)->integer ? round(value) : value);
    }
    if (block_cost(block, step) < -1e-4)
        directions_add(state->directions, step);
    release(step);
}

/* The follower's answer beats the LP point. */
static bool cut_by_answer(Worker *worker, BlockState *state, Search *search) {
    const IntegerBlock *block = state->block;
    if (state->shortcuts && shortcuts_separate(state->shortcuts, search))
        return true;
    if (state->interdiction && interdiction_cut(state->interdiction, state->answer, search))
        return true;
    bool excluded = answer_exits(block, state->answer, search, &worker->exits);
    if (excluded && disjunction_propagate(&worker->exits, search))
        return true;
    bool cut = false;
    if (state->directions && may_cut_again(state, search)) {
        learn_direction(state, search);
        cut = excluded && disjunction_cut(&worker->exits, search, &worker->cone);
        cut = cut || cut_by_direction(worker, state, search);
    }
    return cut;
}

typedef enum { SATISFIED, CUT_OFF, STUCK } Progress;

static Progress exclude_linking_values(const Worker *worker, const IntegerBlock *block, LpStatus status,
                                       Search *search) {
    /* A ray of the follower's is there at every leader decision. */
    if ((status == LP_UNBOUNDED && block->linear) || are_fixed(worker, &block->linking, search)) {
        search_prune(search);
        return CUT_OFF;
    }
    return STUCK;
}

/* For a block whose linking columns are integer at the LP point. */
static Progress demand_optimality(Worker *worker, BlockState *state, Search *search, const double *ray) {
    const IntegerBlock *block = state->block;
    LpStatus status = ask_follower(worker, state, search);
    if (status == LP_INFEASIBLE && block->continuous)
        return STUCK; /* the point may be on the edge of what is feasible, and rounded across it */
    if (status == LP_INFEASIBLE || status == LP_UNBOUNDED)
        return exclude_linking_values(worker, block, status, search);
    if (status != LP_OPTIMAL)
        return STUCK;
    Terms costs = present_costs(worker, block);
    double optimum =
        block->linear ? block_cost(block, state->answer) : terms_dot(&costs, worker->responses->answer.values);
    bool violated = terms_dot(&costs, search_values(search)) > optimum + VALUE_TOLERANCE * fmax(1, fabs(optimum)) ||
                    (ray && terms_dot(&costs, ray) > VALUE_TOLERANCE);
    bool cut = false;
    if (violated && are_fixed(worker, &block->linking, search))
        cut = search_add_cut(search, &costs, -INFINITY, optimum, CUT_LOCAL);
    else if (violated && block->linear && !ray)
        cut = cut_by_answer(worker, state, search);
    RELEASE(costs);
    return !violated ? SATISFIED : cut ? CUT_OFF : STUCK;
}

/* Completes the LP point if its decisive columns are integer, and returns what that proves about them. */
static double complete(Worker *worker, Search *search) {
    Completion *completion = &worker->completion;
    if (!are_integer(completion->model, &completion->decisive, search_values(search)))
        return -INFINITY;
    double bound = completion_offer(completion, search_values(search), search);
    if (are_fixed(worker, &completion->decisive, search) && bound == INFINITY)
        search_prune(search);
    else if (are_fixed(worker, &completion->decisive, search))
        search_raise_bound(search, bound);
    return bound;
}

static bool is_closed(const Worker *worker, const Search *search, double completed) {
    return search_bound(search) >= search_cutoff(search) ||
           (completed == INFINITY && are_fixed(worker, &worker->completion.decisive, search));
}

static void dive_if_due(Worker *worker, Search *search) {
    double incumbent = search_incumbent(search);
    bool far = incumbent - search_bound(search) > 0.25 * fabs(search_bound(search));
    bool eager = isinf(incumbent) || (far && worker->dives < EAGER_DIVES);
    double allowed = (eager ? EAGER_DIVING_SHARE : DIVING_SHARE) * search_work(search);
    /* Where the leader only switches columns off, rounding always gives a point. */
    if (worker->diving_effort > allowed || worker->shared->projected)
        return;
    double before = search_work(search) + worker->completion.work;
    dive_and_complete(&worker->completion, search, worker->dives++, allowed);
    worker->diving_effort += ROUNDING_WORK + search_work(search) + worker->completion.work - before;
}

static void round_if_due(Worker *worker, Search *search) {
    double before = worker->completion.work;
    if (worker->rounding_effort > ROUNDING_SHARE * search_work(search))
        return;
    completion_round(&worker->completion, worker->shared->eager, search);
    worker->rounding_effort += ROUNDING_WORK + worker->completion.work - before;
}

static void improve(void *argument, Search *search) {
    Worker *worker = argument;
    round_if_due(worker, search);
    double allowed = REPLY_SHARE * (search_work(search) + follower_effort(worker->completion.follower));
    double limit = LEAST_REPLY_WORK + 0.3 * search_work(search);
    if (worker->reply && worker->reply_effort <= allowed)
        worker->reply_effort += ROUNDING_WORK + best_reply_run(worker->reply, search, limit);
    if (worker->climbing && worker->climbing_effort <= allowed)
        worker->climbing_effort += ROUNDING_WORK + climbing_step(worker->climbing, search, limit);
    if (search_bound(search) < search_cutoff(search))
        dive_if_due(worker, search);
    neighbours_visit(worker->neighbours, search, search_work(search) + follower_effort(worker->completion.follower));
}

static void raise_proven(Worker *worker, Search *search, double bound) {
    worker->proven = bound;
    search_raise_global_bound(search, bound);
    if (bound == INFINITY)
        search_prune(search);
    else if (bound >= search_cutoff(search))
        search_raise_bound(search, bound);
}

/* Each further row loosens the tables, and a second capacity most. Loose ones get their share while they are ahead of
 * the root's LP. */
static void bound_by_game(void *argument, Search *search) {
    Worker *worker = argument;
    if (!worker->game)
        return;
    const Knapsack *knapsack = worker->shared->knapsack;
    double trust = knapsack->single_capacity ? 1 / pow(1 + knapsack->other_budgets.count, 2) : 0;
    double share = fmax(trust * GAME_SHARE, worker->proven > worker->root_bound ? 1 : 0.05);
    raise_proven(worker, search,
                 game_search_run(worker->game, search, fmax(trust, 0.02) * GAME_START + share * search_work(search)));
}

/* About what linking_cases_run would take. Most decisions share their response with others. */
static double cases_work(const Worker *worker, const Search *search) {
    if (!worker->has_cases || !worker->completion.count)
        return INFINITY;
    double work = CASES_A_DECISION * follower_effort(worker->completion.follower) /
                  (double)(worker->completion.count + worker->solves);
    FOR_EACH (j, worker->blocks.at->block->linking)
        work *= 1 + search_global_upper(search)[*j] - search_global_lower(search)[*j];
    return work;
}

static void enumerate_if_due(Worker *worker, Search *search) {
    if (worker->game || !worker->options->enumerate_leader || worker->enumerated)
        return;
    double allowed = SIDE_SHARE * (search_work(search) + follower_effort(worker->completion.follower));
    bool plain = enumeration_fits(&worker->completion, search, allowed, &worker->counted);
    worker->enumerated = plain || cases_work(worker, search) <= allowed;
    if (worker->enumerated)
        raise_proven(worker, search,
                     plain ? enumeration_run(&worker->completion, search)
                           : linking_cases_run(worker->blocks.at->block, &worker->completion, search));
}

/* While the follower's MILPs have had their share, a known direction is reason enough to reject a point. */
static bool spares_follower(const Worker *worker, const Search *search) {
    return follower_effort(worker->completion.follower) - neighbours_work(worker->neighbours) >
           FOLLOWER_START + FOLLOWER_SHARE * search_work(search);
}

static void separate_block(Worker *worker, BlockState *state, Search *search) {
    if (state->shortcuts) /* a bound on its value would need a big M */
        shortcuts_separate(state->shortcuts, search);
    else if (state->interdiction)
        interdiction_separate(state->interdiction, search);
    if (!state->directions || context_should_stop(search_context(search)))
        return;
    bool integer = !spares_follower(worker, search) &&
                   are_integer(state->block->model, &state->block->linking, search_values(search));
    if (!integer || demand_optimality(worker, state, search, NULL) != CUT_OFF)
        cut_by_direction(worker, state, search);
}

static void separate(void *argument, Search *search) {
    Worker *worker = argument;
    if (search_worker(search) == 0)
        enumerate_if_due(worker, search);
    if (!search_depth(search))
        worker->root_bound = search_bound(search);
    if (fmax(worker->proven, search_bound(search)) >= search_cutoff(search))
        return;
    if (are_fixed(worker, &worker->completion.decisive, search) && is_closed(worker, search, complete(worker, search)))
        return;
    FOR_EACH (state, worker->blocks)
        separate_block(worker, state, search);
    cone_close(&worker->cone, INT_MAX);
}

/* Branching on a direction shrinks the node by a step, so it ends where the columns are bounded. */
static void propose_direction(Worker *worker, BlockState *state, Search *search) {
    if (state->block->slides)
        return;
    FOR_EACH (j, state->block->columns)
        if (isinf(search_upper(search)[*j] - search_lower(search)[*j]) && search_depth(search) > DEEPEST_UNBOUNDED)
            return;
    if (directions_recall(state->directions, search, &worker->exits) && !disjunction_propagate(&worker->exits, search))
        disjunction_propose(&worker->exits, search);
}

static void propose(void *argument, Search *search) {
    Worker *worker = argument;
    FOR_EACH (state, worker->blocks)
        if (state->directions && search_candidate_count(search))
            propose_direction(worker, state, search);
}

/* True if that has cut the point off, or added a candidate. */
static bool reject_by_direction(Worker *worker, BlockState *state, Search *search) {
    if (!state->directions || state->block->continuous || !directions_recall(state->directions, search, &worker->exits))
        return false;
    if (disjunction_propagate(&worker->exits, search))
        return true;
    if (may_cut_again(state, search) && disjunction_cut(&worker->exits, search, &worker->cone)) {
        cone_close(&worker->cone, INT_MAX);
        return true;
    }
    cone_close(&worker->cone, INT_MAX);
    propose_direction(worker, state, search);
    return search_candidate_count(search);
}

static void enforce(void *argument, Search *search) {
    Worker *worker = argument;
    FOR_EACH (state, worker->blocks)
        if (state->block->cost_grid > 0 && spares_follower(worker, search) &&
            reject_by_direction(worker, state, search))
            return;
    double completed = complete(worker, search);
    if (is_closed(worker, search, completed))
        return;
    BlockState *stuck = NULL;
    bool cut = false;
    FOR_EACH (state, worker->blocks) {
        /* Cuts from a response that does not slide along would only creep up on the optimum. */
        Progress progress = state->block->slides ? STUCK : demand_optimality(worker, state, search, NULL);
        cut |= progress == CUT_OFF;
        stuck = progress == STUCK && (!stuck || stuck->block->continuous) ? state : stuck;
    }
    cone_close(&worker->cone, INT_MAX);
    if (cut || !stuck)
        return;
    if (stuck->directions)
        propose_direction(worker, stuck, search);
    if (search_candidate_count(search))
        return;
    if (stuck->block->continuous)
        jumps_enforce(worker->jumps, search, NULL, VALUE_TOLERANCE);
    else
        branch_on_linking(stuck->block, search);
}

/* A penalty can hide the follower's small costs from `enforce`. */
static void split(void *argument, Search *search) {
    Worker *worker = argument;
    if (worker->jumps)
        jumps_enforce(worker->jumps, search, NULL, FINE_VALUE_TOLERANCE);
}

/* Where there are rays the linking columns are bounded, so a ray leaves them as they are. */
static bool follow_ray(void *argument, Search *search, const double *ray) {
    Worker *worker = argument;
    FOR_EACH (state, worker->blocks) {
        Progress progress = state->block->continuous ? SATISFIED : demand_optimality(worker, state, search, ray);
        if (progress == STUCK)
            branch_on_linking(state->block, search);
        if (progress != SATISFIED)
            return false;
    }
    return !worker->jumps || jumps_enforce(worker->jumps, search, ray, VALUE_TOLERANCE);
}

Handler integer_handler(IntegerBlocks *blocks) {
    Handler handler = {.name = "integer follower",
                       .shared = blocks,
                       .open = open_worker,
                       .bound = bound_by_game,
                       .improve = improve,
                       .separate = separate,
                       .propose = propose,
                       .enforce = enforce,
                       .split = split,
                       .follow_ray = follow_ray};
    FOR_EACH (block, blocks->blocks) {
        FOR_EACH (j, block->linking)
            PUSH(handler.columns, *j);
        if (block->value >= 0)
            PUSH(handler.columns, block->value);
        for (int k = 0; (!block->linear || (block->interdiction && block->opposition == 0)) && k < block->columns.count;
             k++)
            PUSH(handler.columns, block->columns.at[k]);
    }
    if (blocks->margin >= 0)
        PUSH(handler.columns, blocks->margin);
    return handler;
}
