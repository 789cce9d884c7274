/* The API's calls that add cones and special ordered sets. */
#include "solver/checks.h"
#include <stdlib.h>

typedef struct {
    const char *name;
    GivenTerms members;
    blb_level level;
    blb_cone_kind kind;
    int order;
} GivenSet;

static void check_members(const Model *model, const GivenSet *given, int fewest) {
    check_name(given->name);
    check_columns(model, given->members.count, given->members.columns);
    REQUIRE(given->members.count >= fewest, "%d columns are too few: it takes %d", given->members.count, fewest);
    Terms occurrences = {0};
    for (int k = 0; k < given->members.count; k++)
        terms_add(&occurrences, given->members.columns[k], 1);
    terms_merge(&occurrences);
    int repeated = -1;
    FOR_EACH (term, occurrences)
        if (term->value > 1)
            repeated = term->index;
    RELEASE(occurrences);
    REQUIRE(repeated < 0, "'%s' is listed twice", model->columns.at[repeated].name);
}

static void add_cone(blb_solver *solver, const void *arguments) {
    const GivenSet *given = arguments;
    Model *model = solver->model;
    check_level(given->level);
    REQUIRE(given->kind == BLB_CONE_QUAD || given->kind == BLB_CONE_RQUAD, "%d is no kind of cone", (int)given->kind);
    check_members(model, given, given->kind == BLB_CONE_RQUAD ? 2 : 1);
    Cone cone = {.kind = given->kind, .follower = given->level == BLB_FOLLOWER};
    cone.name = given->name ? text_copy(given->name) : text_format("cone%d", model->cones.count);
    for (int k = 0; k < given->members.count; k++)
        PUSH(cone.members, given->members.columns[k]);
    PUSH(model->cones, cone);
}

blb_error blb_add_cone(blb_solver *solver, const char *name, blb_level level, blb_cone_kind kind, int count,
                       const int *columns) {
    return call_on_model(solver, add_cone, &(GivenSet){name, {count, columns, NULL}, .level = level, .kind = kind});
}

static int by_weight(const void *a, const void *b) {
    const Term *first = a, *second = b;
    return (first->value > second->value) - (first->value < second->value);
}

static void add_sos(blb_solver *solver, const void *arguments) {
    const GivenSet *given = arguments;
    Model *model = solver->model;
    REQUIRE(given->order == 1 || given->order == 2, "a special ordered set has order 1 or 2, not %d", given->order);
    check_members(model, given, 1);
    OrderedSet set = {.order = given->order};
    for (int k = 0; k < given->members.count; k++) {
        double weight = given->members.values ? given->members.values[k] : k + 1;
        check_finite(weight, "a weight");
        terms_add(&set.members, given->members.columns[k], weight);
    }
    qsort(set.members.at, (size_t)set.members.count, sizeof(Term), by_weight);
    for (int k = 1; k < set.members.count; k++)
        REQUIRE(set.members.at[k].value > set.members.at[k - 1].value, "two columns have the weight %g",
                set.members.at[k].value);
    set.name = given->name ? text_copy(given->name) : text_format("sos%d", model->sets.count);
    PUSH(model->sets, set);
}

blb_error blb_add_sos(blb_solver *solver, const char *name, int order, int count, const int *columns,
                      const double *weights) {
    return call_on_model(solver, add_sos, &(GivenSet){name, {count, columns, weights}, .order = order});
}
