/* Several models in one: the optimum is the sum of theirs, and the nodes add up instead of multiplying. */
#include "io/read.h"
#include "presolve/splitting.h"
#include "support/lattice_models.h"
#include "support/linear_models.h"
#include "support/priced_models.h"
#include "support/solves.h"

static void add_objective(Objective *sum, const Objective *own, const int *place) {
    Expression body = expression_copy(&own->body);
    expression_renumber(&body, place);
    terms_add_scaled(&sum->body.terms, &body.terms, own->sense * sum->sense);
    FOR_EACH (product, body.products)
        PUSH(sum->body.products, (Product){product->first, product->second, own->sense * sum->sense * product->value});
    sum->constant += own->sense * sum->sense * own->constant;
}

static void add_model(Model *sum, const Model *own) {
    int *place = NEW(int, own->columns.count), first_row = sum->rows.count;
    for (int j = 0; j < own->columns.count; j++) {
        const Column *column = &own->columns.at[j];
        place[j] =
            model_add_column(sum, NULL, column->lower, column->upper, column->follower ? BLB_FOLLOWER : BLB_LEADER);
        sum->columns.at[place[j]].integer = column->integer;
        sum->columns.at[place[j]].price_of = column->price_of < 0 ? -1 : first_row + column->price_of;
    }
    FOR_EACH (row, own->rows) {
        int i = model_add_row(sum, NULL, row->lower, row->upper, row->follower ? BLB_FOLLOWER : BLB_LEADER);
        sum->rows.at[i].body = expression_copy(&row->body);
        expression_renumber(&sum->rows.at[i].body, place);
    }
    add_objective(&sum->leader, &own->leader, place);
    add_objective(&sum->follower, &own->follower, place);
    model_merge(sum);
}

/* Returns the added model's optimum: by brute force, or for a market by a solve of its own. */
static double add_random_model(Random *random, Model *sum) {
    int kind = random_integer(random, 0, LINEAR_KIND_COUNT + 1);
    Model *own = kind < LINEAR_KIND_COUNT    ? linear_model(random, (LinearKind)kind)
                 : kind == LINEAR_KIND_COUNT ? lattice_model(random, LATTICE_INTEGER)
                                             : market_model(random, 1, false, false);
    if (kind > LINEAR_KIND_COUNT && own->follower.sense != sum->follower.sense)
        return 0; /* its prices would change their sign */
    model_merge(own);
    add_model(sum, kind < LINEAR_KIND_COUNT && random_integer(random, 0, 1) ? in_other_units(random, own) : own);
    if (kind <= LINEAR_KIND_COUNT)
        return kind < LINEAR_KIND_COUNT ? enumerate_patterns(own, NULL) : lattice_optimum(own);
    Context context = context_in_mode("auto");
    Result result = solve_in(own, &context);
    return result.status == BLB_STATUS_OPTIMAL ? minimised_value(own, &result) : NAN;
}

typedef struct {
    long nodes;
    blb_sense sense;
    double optimum;
} Watcher;

static void watch_node(void *user, const blb_node_record *record) {
    Watcher *watcher = user;
    assert_int_equal(record->number, watcher->nodes++);
    assert_true(record->parent < record->number);
    if (isfinite(watcher->optimum))
        assert_true(watcher->sense * record->global_bound <= watcher->optimum + 1e-5 * fmax(1, fabs(watcher->optimum)));
}

static int split;

static void check_sum(int seed) {
    Random random = {(uint64_t)seed};
    Model *sum = model_create();
    sum->leader.sense = seed % 2 ? BLB_MAXIMISE : BLB_MINIMISE;
    double optimum = 0;
    for (int k = 0; k < 3; k++)
        optimum += add_random_model(&random, sum);
    if (isnan(optimum))
        return;
    split += split_model(sum).count >= 2;
    Context context = context_in_mode("auto");
    context.options.linking_search = context.options.disjunctive_cuts = seed % 3 == 0;
    Watcher watcher = {0, sum->leader.sense, optimum};
    Result watched = solve_bilevel(&(SolveRequest){sum, .context = &context, .on_node = watch_node, .user = &watcher});
    expect_proven(sum, &watched, optimum, "apart", seed);
    assert_int_equal(watcher.nodes, watched.nodes);
    assert_int_equal(solve_in(sum, &context).nodes, watched.nodes);
    context.options.node_limit = 1;
    assert_true(sum->leader.sense * solve_in(sum, &context).bound <= optimum + 1e-5 * fmax(1, fabs(optimum)));
}

static void optima_add_up(void **state) {
    (void)state;
    for_each_seed(120, check_sum);
    assert_true(split >= seed_count(120) / 2);
}

static void nodes_add_up(void **state) {
    (void)state;
    enum { COPIES = 4 };
    Model *own = read_model("instances/random.mps.gz", NULL, &(Log){0}), *sum = model_create();
    for (int k = 0; k < COPIES; k++)
        add_model(sum, own);
    Context context = context_in_mode("auto");
    Result alone = solve_in(own, &context);
    context.options.node_limit = 2L * COPIES * alone.nodes;
    Result apart = solve_in(sum, &context);
    expect_proven(sum, &apart, COPIES * minimised_value(own, &alone), "copies", 0);
    context.options.components = false;
    assert_int_equal(solve_in(sum, &context).status, BLB_STATUS_NODE_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(optima_add_up), TEST(nodes_add_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
