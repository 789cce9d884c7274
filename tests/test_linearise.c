#include "support/priced_models.h"

#include "conic/curvature.h"
#include "kkt/elimination.h"
#include "kkt/linearise.h"

static Mpec linearised(const Model *model) {
    Context context = context_default();
    Kkt *kkt = kkt_build(model);
    kkt_linearise(kkt, &context);
    return kkt->mpec;
}

static Context tree_context(bool linearise) {
    Context context = context_in_mode("auto");
    context.options.linearise = linearise;
    context.options.basis_tables = context.options.integral_vertices = context.options.linking_search = false;
    context.options.heuristics = false;
    return context;
}

static void check_market(int seed) {
    Random random = {(uint64_t)seed};
    bool curved = seed % 3 == 0;
    Model *model = market_model(&random, 1, seed % 2, curved), *scaled = in_other_units(&random, model);
    Products left = linearised(scaled).objective.products;
    assert_true(curved ? form_is_convex(&left, 1, NULL, NULL) : left.count == 0);

    Context context = tree_context(true);
    Result result = solve_in(model, &context);
    expect_no_worse(model, &result, grid_optimum(model, 6, 50), "market", seed);
    assert_near(result.bound, result.point.objective, 1e-5);
    Result other = solve_in(scaled, &context);
    expect_proven(model, &other, minimised_value(model, &result), "market in other units", seed);
}

static void revenue_from_prices_becomes_linear_or_concave(void **state) {
    (void)state;
    for_each_seed(90, check_market);
}

static void check_tolls(int seed) {
    Random random = {(uint64_t)seed};
    Model *model = toll_model(&random);
    Context with = tree_context(true), without = tree_context(false);
    Result result = solve_in(model, &with), plain = solve_in(model, &without);
    expect_no_worse(model, &plain, grid_optimum(model, 12, 50), "tolls", seed);
    expect_proven(model, &result, minimised_value(model, &plain), "linearised tolls", seed);
}

static void tolls_keep_their_optimum(void **state) {
    (void)state;
    for_each_seed(60, check_tolls);
}

/* Half of the revenue goes through a column that a leader row defines, and a row asks for a least revenue. */
static void rows_and_defined_columns_are_linearised_too(void **state) {
    (void)state;
    Model *model = market_model(&(Random){5}, 1, false, false);
    Context context = tree_context(true);
    double optimum = solve_in(model, &context).point.objective;
    int floor = model_add_row(model, NULL, optimum - 1, INFINITY, BLB_LEADER);
    model->rows.at[floor].body = expression_copy(&model->leader.body);
    Product *revenue = &model->leader.body.products.at[0];
    int twice = model_add_column(model, NULL, -INFINITY, INFINITY, BLB_LEADER);
    int definition = model_add_row(model, NULL, 0, 0, BLB_LEADER);
    terms_add(&model->rows.at[definition].body.terms, revenue->first, 2);
    terms_add(&model->rows.at[definition].body.terms, twice, -1);
    *revenue = (Product){twice, revenue->second, revenue->value / 2};
    model_merge(model);

    Mpec mpec = linearised(model);
    assert_int_equal(mpec.objective.products.count, 0);
    assert_int_equal(mpec.rows.at[floor].body.products.count, 0);
    Result result = solve_in(model, &context);
    expect_proven(model, &result, -optimum, "a least revenue", 0);
    model->rows.at[floor].lower = optimum + 1;
    assert_int_equal(solve_in(model, &context).status, BLB_STATUS_INFEASIBLE);
}

/* Strong duality gives only the sum over both goods. */
static void unequal_shares_stay_products(void **state) {
    (void)state;
    Model *model = model_create();
    int row = model_add_row(model, NULL, 1, 1, BLB_FOLLOWER);
    for (int k = 0; k < 2; k++) {
        int price = model_add_column(model, NULL, 0, 5, BLB_LEADER);
        int bought = model_add_column(model, NULL, 0, INFINITY, BLB_FOLLOWER);
        terms_add(&model->rows.at[row].body.terms, bought, 1);
        PUSH(model->follower.body.products, (Product){price, bought, 1});
        PUSH(model->leader.body.products, (Product){price, bought, -1 - k});
    }
    assert_int_equal(linearised(model).objective.products.count, 2);
}

static void check_equations(int seed) {
    enum { UNKNOWNS = 12 };
    Random random = {(uint64_t)seed};
    double planted[UNKNOWNS], found[UNKNOWNS], work = 1e6;
    for (int k = 0; k < UNKNOWNS; k++)
        planted[k] = random_integer(&random, -3, 3);
    Equations equations = {0};
    for (int count = random_integer(&random, 1, 2 * UNKNOWNS); count > 0; count--) {
        Terms terms = {0};
        for (int k = random_integer(&random, 1, 4); k > 0; k--)
            terms_add(&terms, random_integer(&random, 0, UNKNOWNS - 1), random_integer(&random, -3, 3));
        terms_merge(&terms);
        terms_scale(&terms, ldexp(1, random_integer(&random, -20, 20)));
        PUSH(equations, (Equation){terms, terms_dot(&terms, planted)});
    }
    assert_true(solve_equations(&equations, UNKNOWNS, found, &work));
    FOR_EACH (equation, equations)
        assert_true(fabs(terms_dot(&equation->terms, found) - equation->side) <=
                    1e-9 * terms_largest(&equation->terms));
    PUSH(equations,
         (Equation){equations.at[0].terms, equations.at[0].side + 1 + terms_largest(&equations.at[0].terms)});
    assert_false(solve_equations(&equations, UNKNOWNS, found, &work));
}

static void elimination_tells_consistent_systems_from_others(void **state) {
    (void)state;
    for_each_seed(500, check_equations);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(revenue_from_prices_becomes_linear_or_concave), TEST(tolls_keep_their_optimum),
        TEST(rows_and_defined_columns_are_linearised_too), TEST(unequal_shares_stay_products),
        TEST(elimination_tells_consistent_systems_from_others)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
