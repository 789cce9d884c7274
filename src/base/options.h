/* Every option, declared once. The table yields the struct, the defaults, the ranges, --help and the manual.
 * Users spell an option with hyphens for the underscores. */
#ifndef BASE_OPTIONS_H
#define BASE_OPTIONS_H

#include <limits.h>
#include <math.h>
#include <stdbool.h>

/* REAL and WHOLE(name, default, least, greatest, help); SWITCH and TEXT(name, default, help).
 * A real default of NAN means "not given". --help shows the basic options, and --help=all the advanced ones too. */
// clang-format off
#define BASIC_OPTIONS(REAL, WHOLE, SWITCH, TEXT) \
    REAL(time_limit, INFINITY, 0, INFINITY, "stop after this many seconds") \
    WHOLE(node_limit, LONG_MAX, 0, LONG_MAX, "stop after this many nodes") \
    REAL(memory_limit, INFINITY, 1, INFINITY, "megabytes; near it the search goes depth first, at it the search stops") \
    REAL(gap, 1e-6, 0, INFINITY, "stop when |objective - bound| / max(1, |objective|) is at most this") \
    WHOLE(threads, 1, 1, 256, "workers that search the tree") \
    WHOLE(seed, 0, 0, LONG_MAX, "seed of the random choices") \
    SWITCH(relax_follower, false, "drop the integrality of the follower's columns") \
    SWITCH(pessimistic, false, "the follower breaks its ties against the leader") \
    TEXT(mode, "auto", "auto, complement, sos1, indicator, bigm, product, strong-duality or mixed") \
    TEXT(branching, "reliability", "the branching rule")

#define ADVANCED_OPTIONS(REAL, WHOLE, SWITCH, TEXT) \
    REAL(cutoff, NAN, -INFINITY, INFINITY, "look only for points at least as good as this value") \
    REAL(checkpoint_interval, 60, 0, INFINITY, "seconds between checkpoints; more where writing one is slow") \
    REAL(primal_big_m, NAN, 0, INFINITY, "mode bigm: the bound on slacks, unless a smaller one is proven") \
    REAL(dual_big_m, NAN, 0, INFINITY, "mode bigm: the bound on multipliers, unless a smaller one is proven") \
    WHOLE(expand_bits, 0, 0, 40, "export: approximate each product by a binary expansion of this many bits") \
    REAL(product_limit, 0, 0, 1e20, "export: the t in slack * multiplier <= t, and in duality gap <= t") \
    WHOLE(product_starts, 400, 1, 1000000, "mode product: the number of starts; a large model gets fewer") \
    SWITCH(product_heuristic, true, "run the local solver of mode product beside a long search of a nonlinear model") \
    TEXT(node_selection, "plunging", "the node selector") \
    SWITCH(follow_start, false, "debugging: the start is optimal; fail at the step of the search that loses it") \
    SWITCH(heuristics, true, "look for points outside the tree") \
    SWITCH(presolve, true, "reduce the model to its normal form, and settle the pairs that are redundant") \
    SWITCH(components, true, "solve the independent problems of one model apart") \
    SWITCH(dual_bounds, true, "prove bounds on the multipliers") \
    SWITCH(duality_rows, true, "relax the strong duality of linear followers, anew at each node") \
    SWITCH(shared_multipliers, true, "followers with few shared rows: settle columns from the polytope of their multipliers") \
    SWITCH(alternating_heuristic, true, "look for points by penalty alternating directions") \
    SWITCH(neighbourhoods, true, "look for points by solving small neighbourhoods of the best one") \
    SWITCH(penalties, true, "bound each child by its first dual simplex step") \
    SWITCH(disjunctive_cuts, true, "cuts from pairs, and from the rows that block an improving direction") \
    SWITCH(conflicts, true, "keep the proofs that close nodes, and apply them to others") \
    SWITCH(lazy_rows, true, "keep rows that stay slack out of the LP") \
    SWITCH(warm_simplex, true, "solve LPs by our own simplex method, which keeps its factorisation, before GLPK's") \
    SWITCH(reduced_cost_fixing, true, "fix integers and pairs by reduced costs") \
    SWITCH(linearise, true, "replace products that optimality makes linear, such as price times quantity") \
    SWITCH(quadratic_duality, true, "strong duality rows for followers with products or prices") \
    SWITCH(integral_vertices, true, "treat paths and other all-or-nothing answers to the leader's prices as binary") \
    SWITCH(menus, true, "list the sensible responses of such a block, if they are few") \
    SWITCH(shortest_paths, true, "followers that take a shortest path: list paths by labels, and cut by shortcuts") \
    SWITCH(basis_tables, true, "tabulate the bases of priced LP blocks that have few linking columns") \
    SWITCH(cluster_cuts, true, "solve clusters of tabulated blocks on their own, for cuts and points") \
    SWITCH(quadratic_nodes, true, "solve the nodes as quadratic programs if the objective is convex and all else is linear") \
    SWITCH(range_tightening, true, "narrow the factors of nonconvex terms by solving LPs") \
    SWITCH(convex_terms, true, "smooth followers: tangents of terms that are convex only as a whole") \
    SWITCH(penalty_boxes, true, "smooth followers: bound boxes of few leader columns by convex solves") \
    SWITCH(cone_responses, true, "follower cones: cuts and value bounds from solving the follower") \
    SWITCH(extended_cones, true, "approximate long cones member by member") \
    SWITCH(linking_search, true, "search the space of the linking columns when they are few") \
    SWITCH(linking_bounds, true, "in that search, set boxes aside by bounds on the follower's value") \
    SWITCH(gomory_cuts, true, "Gomory cuts for integer columns at the root") \
    SWITCH(unimodular_blocks, true, "integer followers: treat totally unimodular blocks as continuous") \
    SWITCH(enumerate_leader, true, "try every decision of an integer leader when they are few") \
    SWITCH(knapsack_bounds, true, "integer followers: dynamic programming for knapsack interdiction") \
    SWITCH(interdiction_cuts, true, "integer followers: cuts for packing followers") \
    SWITCH(intersection_cuts, true, "integer followers: cuts from improving solutions and directions")

/* Released options whose technique is gone. They are still accepted, have no effect and are not shown. */
#define RETIRED_OPTIONS(REAL, WHOLE, SWITCH, TEXT) \
    SWITCH(value_cuts, true, "no effect")
// clang-format on

#define OPTION_TABLE(...) BASIC_OPTIONS(__VA_ARGS__) ADVANCED_OPTIONS(__VA_ARGS__) RETIRED_OPTIONS(__VA_ARGS__)

#define REAL_FIELD(name, ...) double name;
#define WHOLE_FIELD(name, ...) long name;
#define SWITCH_FIELD(name, ...) bool name;
#define TEXT_FIELD(name, ...) const char *name;
typedef struct {
    OPTION_TABLE(REAL_FIELD, WHOLE_FIELD, SWITCH_FIELD, TEXT_FIELD)
} Options;

#define OPTION_DEFAULT(name, value, ...) .name = (value),
static inline Options options_default(void) {
    return (Options){OPTION_TABLE(OPTION_DEFAULT, OPTION_DEFAULT, OPTION_DEFAULT, OPTION_DEFAULT)};
}

#endif
