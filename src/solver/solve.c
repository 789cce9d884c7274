/* The pipeline: check the model, look for points and proofs that need no tree, reformulate, search, conclude. */
#include "solver/solve.h"

#include "bnb/cuts/disjunctive.h"
#include "bnb/cuts/gomory.h"
#include "bnb/rules.h"
#include "conic/follower_form.h"
#include "handlers/choices/choices.h"
#include "handlers/choices/menus.h"
#include "handlers/cones/attach_cones.h"
#include "handlers/cones/slater.h"
#include "handlers/integer_followers/integer.h"
#include "handlers/integer_leaders/integer_leader_handler.h"
#include "handlers/products/spatial.h"
#include "heuristics/alternating.h"
#include "heuristics/neighbourhoods.h"
#include "heuristics/product_heuristic.h"
#include "heuristics/response.h"
#include "kkt/duality/duality_rows.h"
#include "kkt/linearise.h"
#include "kkt/modes/last_resort.h"
#include "kkt/presolve.h"
#include "kkt/proven_bounds.h"
#include "kkt/quadratic_duality.h"
#include "parametric/quadratic_nodes.h"
#include "parametric/tables/tabulate.h"
#include "solver/apart.h"
#include "solver/classes.h"
#include "solver/clean_point.h"
#include "solver/explain.h"
#include "solver/few_linking.h"
#include "solver/first_point.h"
#include "solver/follow.h"
#include "solver/judge.h"
#include "solver/long_runs/long_run.h"
#include "solver/modes.h"
#include "solver/relax.h"
#include "solver/start.h"
#include "solver/watch.h"
#include <string.h>

typedef struct {
    const SolveRequest *request;
    const Context *context;
    const Model *model; /* as stated, but for the option relax_follower */
    Searched searched;
    Court *court;
    double bound; /* minimised, as the court's values are */
    const Reduction *reduction;
    const Model *admitted; /* the reduced model, with totally unimodular blocks made continuous */
    Prepared prepared;
    Kkt *kkt;
    bool tabulated;
    Spatial *spatial;
    struct IntegerBlocks *integer_blocks;
    Reformulation reformulation;
    Handlers handlers;
    Salvage salvage;
    double phase_start;
    Result result;
} Solve;

static void end_phase(Solve *solve, const char *name) {
    double now = clock_seconds();
    statistics_add(&solve->result.phases, (Statistic){name, now - solve->phase_start});
    solve->phase_start = now;
}

static void check_model(Solve *solve) {
    solve->model = relaxed_on_request(solve->model, solve->context);
    log_model(solve->model, &solve->context->log);
    solve->searched = searched_model(solve->model, solve->context);
    const Model *model = solve->searched.model;
    follower_require_convex(model);
    check_mode(model, solve->context);
}

/* A mode speaks of the user's own rows, a start that is followed must stay a point, and the handlers of a restated
 * model know its columns. */
static const Model *reduce(Solve *solve) {
    const Options *options = &solve->context->options;
    const Model *model = solve->searched.model;
    if (model != solve->model || !options->presolve || options->follow_start ||
        chosen_mode(solve->context) != BLB_MODE_AUTO || has_stated_modes(model))
        return model;
    const Reduction *reduction = solve->reduction = reduce_model(model, solve->context);
    if (!reduction)
        return model;
    log_info(&solve->context->log, "Presolve    removed %d of %d rows and %d of %d columns",
             model->rows.count - reduction->rows.count, model->rows.count,
             model->columns.count - reduction->columns.count, model->columns.count);
    return reduction->model;
}

static void prepare(Solve *solve) {
    const Model *admitted = solve->admitted, *conic = follower_rows_to_cones(admitted);
    solve->prepared = prepare_model(conic ? conic : admitted, solve->context);
    solve->court->reduction = solve->reduction;
    solve->court->prepared = &solve->prepared;
}

static void apply_mode(Solve *solve) {
    solve->reformulation = (Reformulation){.kkt = solve->kkt, .context = solve->context, .prepared = &solve->prepared};
    reformulate(&solve->reformulation);
    if (solve->reformulation.in_products.count)
        PUSH(solve->handlers, last_resort_handler(&solve->reformulation.in_products));
    if (wants_product_heuristic(solve->kkt, solve->context))
        PUSH(solve->handlers, product_heuristic(solve->prepared.model));
}

/* Between stages that are each linear in the model and do not look at the clock themselves. */
static bool must_stop(Solve *solve) {
    bool stop = context_should_stop(solve->context);
    if (stop)
        solve->result.status = context_interrupted(solve->context) ? BLB_STATUS_INTERRUPTED : BLB_STATUS_TIME_LIMIT;
    return stop;
}

static void reformulate_model(Solve *solve) {
    if (must_stop(solve))
        return;
    if (solve->context->options.heuristics && !solve->context->options.follow_start)
        offer_plain_decisions(solve->court);
    const Model *with_menus = chosen_mode(solve->context) == BLB_MODE_AUTO && !has_stated_modes(solve->model) &&
                                      !solve->context->options.follow_start
                                  ? blocks_to_menus(solve->prepared.model, solve->context, &solve->handlers)
                                  : NULL;
    Kkt *kkt = solve->kkt = kkt_build(with_menus ? with_menus : solve->prepared.model);
    log_reformulation(kkt, &solve->context->log);
    reformulate_cones(kkt, solve->context, &solve->handlers);
    kkt_linearise(kkt, solve->context);
    bool automatic = chosen_mode(solve->context) == BLB_MODE_AUTO;
    solve->tabulated =
        automatic && blocks_suit_tables(kkt, solve->context) && tabulate_blocks(kkt, solve->context, &solve->handlers);
    if (solve->tabulated) {
        PUSH(solve->handlers, response_heuristic(kkt));
        return;
    }
    if (must_stop(solve))
        return;
    if (solve->context->options.presolve) {
        drop_redundant_multipliers(kkt);
        merge_parallel_rows(kkt);
        close_free_rows(kkt);
    }
    if (solve->context->options.dual_bounds)
        bound_basic_duals(kkt);
    if (must_stop(solve))
        return;
    add_duality_rows(kkt, solve->context, &solve->handlers);
    add_quadratic_duality_rows(kkt, automatic ? formulate_choices(kkt, solve->context) : NULL, solve->context);
    add_disjunctive_cuts(&kkt->mpec, solve->context, &solve->handlers);
    if (!with_menus) /* their LP is tight, and dense cuts would only slow it */
        add_gomory_cuts(&kkt->mpec, solve->context, &solve->handlers);
    solve->integer_blocks = integer_attach(kkt, solve->context, &solve->handlers);
    if (!solve->integer_blocks) /* their handler has its own, which counts the follower's work */
        PUSH(solve->handlers, response_heuristic(kkt));
    if (solve->context->options.alternating_heuristic && kkt->mpec.pairs.count)
        PUSH(solve->handlers, alternating_heuristic());
    apply_mode(solve);
}

/* Whether the KKT system is the whole problem: no class has restated it, and no mode has. */
static bool is_as_stated(const Solve *solve) {
    return solve->searched.model == solve->model && !solve->context->options.pessimistic &&
           chosen_mode(solve->context) == BLB_MODE_AUTO && !has_stated_modes(solve->model);
}

static void lift_nonlinear_parts(Solve *solve) {
    bool plain = is_as_stated(solve) && !solve->integer_blocks && !solve->tabulated;
    QuadraticNodes *nodes = plain ? quadratic_nodes_read(solve->kkt, solve->context) : NULL;
    solve->spatial = spatial_lift(&solve->kkt->mpec, solve->context);
    if (nodes)
        PUSH(solve->handlers, quadratic_node_handler(nodes, solve->spatial));
    if (solve->spatial)
        PUSH(solve->handlers, spatial_handler(solve->spatial));
}

/* What the user asked of the tree, whatever it branches on. */
static TreeRequest requested_tree(Solve *solve) {
    const SolveRequest *request = solve->request;
    const Options *options = &solve->context->options;
    return (TreeRequest){.branching_rule = request->branching_rule ? request->branching_rule
                                                                   : builtin_branching_rule_named(options->branching),
                         .node_selector = request->node_selector ? request->node_selector
                                                                 : builtin_node_selector_named(options->node_selection),
                         .nodes_before = solve->result.nodes,
                         .on_node = request->on_node,
                         .user = request->user,
                         .salvage = &solve->salvage};
}

static bool search_linking(Solve *solve) {
    LongRun *long_run = solve->request->long_run;
    if (long_run_skips_boxes(long_run))
        return false;
    TreeRequest tree = requested_tree(solve);
    tree.keeper = long_run_keeper_for_boxes(long_run);
    bool settled = settle_by_linking(solve->court, &tree, &solve->bound, &solve->result);
    end_phase(solve, "linking search");
    return long_run_leaves_boxes(long_run, settled, &solve->result.status) || settled;
}

/* A checkpoint holds one tree. */
static bool search_apart(Solve *solve) {
    const Options *options = &solve->context->options;
    if (!options->components || !options->presolve || options->follow_start || !is_as_stated(solve) ||
        solve->request->long_run || solve->request->stated_rows)
        return false;
    bool settled = settle_apart(solve->court, &solve->bound, &solve->result);
    end_phase(solve, settled || solve->result.nodes ? "components" : "presolve");
    return settled;
}

/* NULL if the rows have the user's indices. */
static const Ints *stated_rows(const Solve *solve) {
    const Ints *outer = solve->request->stated_rows;
    if (!solve->reduction || !outer)
        return solve->reduction ? &solve->reduction->rows : outer;
    Ints *rows = NEW(Ints, 1);
    FOR_EACH (i, solve->reduction->rows)
        PUSH(*rows, outer->at[*i]);
    return rows;
}

static void search_tree(Solve *solve) {
    TreeRequest tree = requested_tree(solve);
    attach_classes(&solve->searched, solve->court, &solve->kkt->mpec, &solve->handlers);
    lift_nonlinear_parts(solve);
    if (solve->context->options.neighbourhoods && !solve->integer_blocks && !solve->tabulated)
        PUSH(solve->handlers, neighbourhood_heuristic(&solve->handlers));
    if (!solve->integer_blocks && is_as_stated(solve))
        attach_integer_leader(solve->kkt, &solve->handlers);
    attach_linking_turns(solve->court, &tree, &solve->handlers);
    tree.mpec = &solve->kkt->mpec;
    tree.context = solve->context;
    tree.handlers = solve->handlers;
    tree.judge = court_judge(solve->court);
    tree.incumbent = solve->court->value;
    tree.bound = solve->bound;
    tree.stated_rows = stated_rows(solve);
    tree.sense = solve->model->leader.sense;
    if (solve->context->options.follow_start)
        tree.known_optimum = extend_start(solve->court, &tree);
    tree.keeper = long_run_keeper_for_pairs(solve->request->long_run, solve->reformulation.assumption != NULL);
    TreeResult found = tree_search(&tree);
    solve->result.status = found.status;
    solve->result.nodes = found.nodes;
    solve->bound = found.bound;
    FOR_EACH (phase, found.phases)
        statistics_add(&solve->result.phases, *phase);
    FOR_EACH (statistic, found.statistics)
        statistics_add(&solve->result.statistics, *statistic);
    solve->phase_start = clock_seconds();
}

static double statistic_of(const Result *result, const char *name) {
    FOR_EACH (statistic, result->statistics)
        if (!strcmp(statistic->name, name))
            return statistic->value;
    return 0;
}

static void run_stages(void *argument) {
    Solve *solve = argument;
    check_model(solve);
    solve->admitted = integer_admit(reduce(solve), solve->context);
    solve->court = court_create(solve->request, solve->model);
    if (!solve->context->options.follow_start)
        offer_start(solve->court);
    long_run_begin(solve->request->long_run, solve->court, &solve->bound);
    prepare(solve);
    end_phase(solve, "presolve");
    if (long_run_is_settled(solve->request->long_run, &solve->bound, &solve->result.status)) {
        end_phase(solve, "follower");
    } else if (chosen_mode(solve->context) == BLB_MODE_PRODUCT) {
        solve_locally(solve->court, &solve->result);
        end_phase(solve, "product heuristic");
    } else if (!search_apart(solve) && !search_linking(solve)) {
        reformulate_model(solve);
        end_phase(solve, "presolve");
        if (!must_stop(solve))
            search_tree(solve);
    }
    if (solve->result.status == BLB_STATUS_OPTIMAL) {
        integer_log_optimum(solve->integer_blocks, solve->court->value, solve->context);
        if (!solve->searched.adversaries.model)
            clean_best_point(solve->court, solve->bound, statistic_of(&solve->result, "lp_iterations"));
        solve->bound = fmin(solve->bound, solve->court->value);
        end_phase(solve, "follower");
    }
}

/* A limit unwound the stages: the best point and the bound are all that can be relied on. */
static void take_salvage(Solve *solve, blb_status limit) {
    solve->result.status = limit;
    if (solve->salvage.nodes > solve->result.nodes)
        solve->result.nodes = solve->salvage.nodes;
    solve->bound = fmax(solve->bound, solve->salvage.bound);
}

static void explain_result(void *argument) {
    Solve *solve = argument;
    Result *result = &solve->result;
    if (result->status == BLB_STATUS_INFEASIBLE)
        result->explanation = explain_infeasibility(solve->model, solve->court->bench.stated.follower, solve->context);
    if (result->status == BLB_STATUS_NUMERICAL_TROUBLE && solve->spatial)
        result->explanation = spatial_explanation(solve->spatial);
    if (result->status == BLB_STATUS_NUMERICAL_TROUBLE && !result->has_point && solve->searched.restated)
        result->explanation = text_format(
            "no point could be verified, and the follower's optimum may not be attained; at the last one tried, %s",
            follower_reason(solve->court->bench.stated.follower));
    check_slater_point(solve->searched.model, solve->context, result);
    report_ties(solve->court, result);
    if (result->status == BLB_STATUS_NUMERICAL_TROUBLE && !result->explanation)
        result->explanation = text_copy("a part of the search could be neither solved nor split; the bound covers it");
}

static void conclude(Solve *solve) {
    Result *result = &solve->result;
    const Court *court = solve->court;
    result->has_point = court && court->has_point && result->status != BLB_STATUS_UNBOUNDED;
    if (court)
        result->point = court->best;
    result->bound = solve->model->leader.sense * solve->bound;
    withdraw_unproven(&solve->reformulation, result);
}

static Solve solve_for(const SolveRequest *request) {
    return (Solve){.request = request,
                   .context = request->context,
                   .model = request->model,
                   .bound = -INFINITY,
                   .salvage.bound = -INFINITY,
                   .phase_start = clock_seconds()};
}

Result solve_component(const SolveRequest *request) {
    Solve solve = solve_for(request);
    run_stages(&solve);
    conclude(&solve);
    return solve.result;
}

Result solve_bilevel(const SolveRequest *request) {
    Solve solve = solve_for(request);
    blb_status limit = watched(solve.context, request->model_bytes, run_stages, &solve);
    if (limit)
        take_salvage(&solve, limit);
    conclude(&solve);
    long_run_end(request->long_run, solve.context, solve.model->leader.sense, &solve.result);
    if (!limit && !long_run_is_part(request->long_run))
        watched(solve.context, request->model_bytes, explain_result, &solve);
    solve.result.seconds = context_elapsed(solve.context);
    return solve.result;
}
