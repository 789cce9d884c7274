#include "support/harness.h"

#include "follower/follower.h"
#include "support/lattice_models.h"
#include <string.h>

static void check_completions(const Model *model, const Model *twin, Random *random, int seed) {
    Context context = context_default();
    Follower *follower = follower_create(twin, &context);
    Point point = point_create(model), again = point_create(model);
    double values[32];
    for (int round = 0; round < 6; round++) {
        for (int j = 0; j < model->columns.count; j++)
            values[j] = random_integer(random, (int)model->columns.at[j].lower, (int)model->columns.at[j].upper);
        double expected = lattice_value_at(model, values);
        Verdict verdict = follower_complete(follower, values, &point);
        double found = verdict == VERDICT_FEASIBLE ? model->leader.sense * point.objective : INFINITY;
        if (found != expected && !(fabs(found - expected) < 1e-5))
            fail_msg("seed %d: %g, not %g; %s", seed, found, expected, follower_reason(follower));
        if (verdict == VERDICT_FEASIBLE)
            assert_int_equal(follower_verify(follower, point.values, &again), VERDICT_FEASIBLE);
    }
    follower_destroy(follower);
}

static void picks_the_best_tie_in_any_units(void **state) {
    (void)state;
    for (int seed = 0; seed < seed_count(1200); seed++) {
        Random random = {(uint64_t)seed};
        Model *model = lattice_model(&random, (LatticeKind)(seed % (LATTICE_NETWORK + 1)));
        check_completions(model, model, &random, seed);
        check_completions(model, lattice_rescaled(&random, model), &random, seed);
    }
}

enum { X, Y, Z, PRICE };

/* The leader's x, and the follower's y and z with the row y + z >= x. */
static Model *supply_model(double y_cost, double z_cost) {
    Model *model = model_create();
    model_add_column(model, "x", 0, 10, BLB_LEADER);
    model_add_column(model, "y", 0, 2, BLB_FOLLOWER);
    model_add_column(model, "z", 0, 5, BLB_FOLLOWER);
    model_add_row(model, "demand", 0, INFINITY, BLB_FOLLOWER);
    terms_add_scaled(&model->rows.at[0].body.terms, &(Terms){(Term[]){{X, -1}, {Y, 1}, {Z, 1}}, 3, 3}, 1);
    terms_add(&model->follower.body.terms, Y, y_cost);
    terms_add(&model->follower.body.terms, Z, z_cost);
    return model;
}

static Verdict judge(Model *model, Verdict (*call)(Follower *, const double *, Point *), const double *values,
                     Point *point) {
    Context context = context_default();
    model_merge(model);
    *point = point_create(model);
    Follower *follower = follower_create(model, &context);
    Verdict verdict = call(follower, values, point);
    assert_true(verdict == VERDICT_FEASIBLE || strlen(follower_reason(follower)) > 0);
    follower_destroy(follower);
    return verdict;
}

static void tells_the_verdicts_apart_at_any_scale(void **state) {
    (void)state;
    Point point;
    for (int exponent = -9; exponent <= 9; exponent += 9) {
        double scale = pow(10, exponent);
        Model *model = supply_model(scale, 3 * scale);
        assert_int_equal(judge(model, follower_verify, (double[]){3, 2, 1}, &point), VERDICT_FEASIBLE);
        assert_near(point.duals[0] / scale, 3, 1e-9);
        assert_int_equal(judge(model, follower_verify, (double[]){3, 1.999, 1.001}, &point), VERDICT_SUBOPTIMAL);
        assert_int_equal(judge(model, follower_verify, (double[]){3, 2, 0.999}, &point), VERDICT_VIOLATED);
        assert_int_equal(judge(model, follower_respond, (double[]){8, 0, 0}, &point), VERDICT_FOLLOWER_INFEASIBLE);
        model = supply_model(scale, -scale);
        model->columns.at[Z].upper = INFINITY;
        assert_int_equal(judge(model, follower_complete, (double[]){1, 0, 0}, &point), VERDICT_FOLLOWER_UNBOUNDED);
        model = supply_model(scale, 0);
        model->columns.at[Z].upper = INFINITY;
        terms_add(&model->leader.body.terms, Z, -1);
        assert_int_equal(judge(model, follower_complete, (double[]){1, 0, 0}, &point), VERDICT_LEADER_UNBOUNDED);
    }
}

/* Each unit of y takes 2e-6 of z, and z <= 1000 x. At x = 0 a violation of 1e-7 would buy y = 0.05. */
static void rejects_an_answer_that_lives_off_the_tolerance(void **state) {
    (void)state;
    Model *model = supply_model(-1, 0);
    model->columns.at[X].integer = true;
    model->rows.at[0].body.terms = terms_copy(&(Terms){(Term[]){{X, 1000}, {Z, -1}}, 2, 2});
    model_add_row(model, "trace", 0, INFINITY, BLB_FOLLOWER);
    model->rows.at[1].body.terms = terms_copy(&(Terms){(Term[]){{Y, -2e-6}, {Z, 1}}, 2, 2});
    model_merge(model);
    Context context = context_default();
    Point point = point_create(model);
    for (int forced = 0; forced < 2; forced++) {
        model->columns.at[Y].lower = 0.05 * forced;
        Follower *follower = follower_create_prepared(model, &context);
        assert_int_equal(follower_verify(follower, (double[]){1, 2, 1}, &point), VERDICT_FEASIBLE);
        assert_int_equal(follower_verify(follower, (double[]){0, 0.05, 1e-7}, &point),
                         forced ? VERDICT_FOLLOWER_INFEASIBLE : VERDICT_SUBOPTIMAL);
        follower_destroy(follower);
    }
}

/* At x = 2 every price from 1 to 3 clears the market. */
static void gives_the_leader_the_best_price(void **state) {
    (void)state;
    Point point;
    Model *model = supply_model(1, 3);
    model_add_column(model, "price", -INFINITY, INFINITY, BLB_LEADER);
    model->columns.at[PRICE].price_of = 0;
    terms_add(&model->leader.body.terms, PRICE, 1);
    assert_int_equal(judge(model, follower_complete, (double[]){2, NAN, NAN, NAN}, &point), VERDICT_FEASIBLE);
    assert_near(point.values[PRICE], 1, 1e-9);
    model->leader.sense = BLB_MAXIMISE;
    assert_int_equal(judge(model, follower_complete, (double[]){2, NAN, NAN, NAN}, &point), VERDICT_FEASIBLE);
    assert_near(point.duals[0], 3, 1e-9);
    assert_int_equal(judge(model, follower_verify, (double[]){2, 2, 0, 2.5}, &point), VERDICT_FEASIBLE);
    assert_int_equal(judge(model, follower_verify, (double[]){2, 2, 0, 3.1}, &point), VERDICT_VIOLATED);
    assert_int_equal(judge(model, follower_verify, (double[]){3, 2, 1, 2.5}, &point), VERDICT_VIOLATED);
}

static void prices_a_row_without_follower_columns(void **state) {
    (void)state;
    Point point;
    Model *model = supply_model(1, 3);
    model_add_column(model, "price", -7, 7, BLB_LEADER);
    model->columns.at[PRICE].price_of = model_add_row(model, "cap", -INFINITY, 4, BLB_FOLLOWER);
    terms_add(&model->rows.at[1].body.terms, X, 1);
    terms_add(&model->leader.body.terms, PRICE, 1);
    assert_int_equal(judge(model, follower_complete, (double[]){4, NAN, NAN, NAN}, &point), VERDICT_FEASIBLE);
    assert_near(point.values[PRICE], -7, 1e-9);
    assert_int_equal(judge(model, follower_verify, (double[]){4, 2, 2, 1}, &point), VERDICT_VIOLATED);
    assert_int_equal(judge(model, follower_verify, (double[]){3, 2, 1, -1}, &point), VERDICT_VIOLATED);
}

/* (y + z)^2 fixes the sum and leaves the split to the leader. */
static void breaks_the_ties_of_a_semidefinite_follower(void **state) {
    (void)state;
    Point point;
    Model *model = supply_model(0, 0);
    PUSH(model->follower.body.products, (Product){Y, Y, 1});
    PUSH(model->follower.body.products, (Product){Y, Z, 2});
    PUSH(model->follower.body.products, (Product){Z, Z, 1});
    terms_add(&model->leader.body.terms, Z, 1);
    assert_int_equal(judge(model, follower_complete, (double[]){3, NAN, NAN}, &point), VERDICT_FEASIBLE);
    assert_near(point.objective, 1, 1e-7);
    assert_near(point.duals[0], 6, 1e-7);
    assert_int_equal(judge(model, follower_verify, (double[]){3, 0, 3}, &point), VERDICT_FEASIBLE);
    assert_int_equal(judge(model, follower_verify, (double[]){3, 0.1, 3}, &point), VERDICT_SUBOPTIMAL);
}

/* The cost of z dwarfs what y's error costs the follower, but y is wrong all the same. */
static void rejects_an_answer_that_a_large_cost_hides(void **state) {
    (void)state;
    Point point;
    Model *model = supply_model(-2, 1e7);
    model->columns.at[Z].lower = 4;
    PUSH(model->follower.body.products, (Product){Y, Y, 1});
    assert_int_equal(judge(model, follower_verify, (double[]){0, 1, 4}, &point), VERDICT_FEASIBLE);
    assert_int_equal(judge(model, follower_verify, (double[]){0, 1.01, 4}, &point), VERDICT_SUBOPTIMAL);
}

/* On a disc, an answer that is off by 1e-3 costs the follower only 1e-7. */
static void rejects_an_answer_that_slides_along_a_cone(void **state) {
    (void)state;
    Point point;
    Model *model = supply_model(-3, -4);
    int members[] = {X, Y, Z};
    PUSH(model->cones, (Cone){"disc", BLB_CONE_QUAD, {members, 3, 3}, true});
    assert_int_equal(judge(model, follower_complete, (double[]){2, NAN, NAN}, &point), VERDICT_FEASIBLE);
    assert_near(point.values[Y], 1.2, 1e-6);
    assert_int_equal(judge(model, follower_verify, (double[]){2, 1.2, 1.6}, &point), VERDICT_FEASIBLE);
    double slid[] = {2, 1.201, sqrt(4 - 1.201 * 1.201)};
    assert_int_equal(judge(model, follower_verify, slid, &point), VERDICT_SUBOPTIMAL);
}

static long work_with_blocks(int count) {
    Context context = context_default();
    Model *model = supply_model(1, 3);
    for (int b = 1; b < count; b++) {
        int row = model_add_row(model, NULL, 0, INFINITY, BLB_FOLLOWER);
        terms_add(&model->rows.at[row].body.terms, X, -1);
        for (int k = 1; k <= 2; k++) {
            int column = model_add_column(model, NULL, 0, 2 * k, BLB_FOLLOWER);
            terms_add(&model->rows.at[row].body.terms, column, 1);
            terms_add(&model->follower.body.terms, column, k);
        }
    }
    Point point = point_create(model);
    Follower *follower = follower_create(model, &context);
    point.values[X] = 3;
    assert_int_equal(follower_complete(follower, point.values, &point), VERDICT_FEASIBLE);
    assert_near(point.follower_objective, 5 + 4 * (count - 1), 1e-9);
    long work = follower_work(follower);
    follower_destroy(follower);
    return work;
}

static void works_in_proportion_to_the_blocks(void **state) {
    (void)state;
    assert_true(work_with_blocks(5000) <= 11 * work_with_blocks(500));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(picks_the_best_tie_in_any_units),
                                       TEST(tells_the_verdicts_apart_at_any_scale),
                                       TEST(gives_the_leader_the_best_price),
                                       TEST(prices_a_row_without_follower_columns),
                                       TEST(breaks_the_ties_of_a_semidefinite_follower),
                                       TEST(rejects_an_answer_that_slides_along_a_cone),
                                       TEST(rejects_an_answer_that_a_large_cost_hides),
                                       TEST(rejects_an_answer_that_lives_off_the_tolerance),
                                       TEST(works_in_proportion_to_the_blocks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
