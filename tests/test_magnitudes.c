/* Models in their owners' units, with penalties, big Ms and huge bounds; and the scaling that they rely on. */
#include "follower/follower.h"
#include "io/read.h"
#include "presolve/scaling.h"
#include "support/linear_models.h"
#include "support/priced_models.h"
#include "support/solves.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Model *example(const char *name) {
    return read_model(text_format("tests/magnitudes/%s.mps", name), NULL, &(Log){0});
}

static void each_model_has_its_exact_optimum(void **state) {
    (void)state;
    FILE *table = fopen("tests/magnitudes/expected.tsv", "r");
    char line[200];
    int count = 0;
    assert_non_null(fgets(line, sizeof line, table));
    for (; fgets(line, sizeof line, table); count++) {
        double optimum = strtod(strrchr(line, '\t') + 1, NULL);
        const Model *model = example(strtok(line, "\t"));
        Context context = context_in_mode("auto");
        Result result = solve_in(model, &context);
        expect_proven(model, &result, model->leader.sense * optimum, line, 0);
    }
    fclose(table);
    assert_int_equal(count, 41);
}

static Verdict verdict_on(const Model *model, const double *values) {
    Context context = context_default();
    Point point = point_create(model);
    return follower_verify(follower_create(model, &context), values, &point);
}

static void the_verifier_follows_the_scale_of_a_curved_row(void **state) {
    (void)state;
    const Model *model = example("big_square_follower");
    assert_int_equal(verdict_on(model, (double[]){1e8, 1e4}), VERDICT_FEASIBLE);
    assert_int_equal(verdict_on(model, (double[]){1e8, 9990}), VERDICT_SUBOPTIMAL);
    assert_int_equal(verdict_on(model, (double[]){1e8, 10010}), VERDICT_VIOLATED);
}

/* The follower meets a demand of 3 from a source of one unit and a shortfall. The second column is pure waste. */
static void a_penalty_that_is_paid_hides_no_small_cost(void **state) {
    (void)state;
    Model *model = model_create();
    int row = model_add_row(model, NULL, 3, INFINITY, BLB_FOLLOWER);
    const double costs[] = {0.1, 0.2, 1e9};
    for (int j = 0; j < 3; j++) {
        model_add_column(model, NULL, 0, j < 2 ? 1 : INFINITY, BLB_FOLLOWER);
        terms_add(&model->follower.body.terms, j, costs[j]);
        terms_add(&model->rows.at[row].body.terms, j, j != 1);
    }
    int both = model_add_row(model, NULL, -INFINITY, 2, BLB_FOLLOWER);
    terms_add_scaled(&model->rows.at[both].body.terms, &(Terms){(Term[]){{0, 1}, {1, 1}}, 2, 2}, 1);
    model_merge(model);
    assert_int_equal(verdict_on(model, (double[]){1, 0, 2}), VERDICT_FEASIBLE);
    assert_int_equal(verdict_on(model, (double[]){1, 0.5, 2}), VERDICT_SUBOPTIMAL);
}

static void check_scaling(int seed) {
    Random random = {(uint64_t)seed};
    Context context = context_default();
    const Model *plain = linear_model(&random, (LinearKind)(seed % LINEAR_KIND_COUNT));
    const Model *stated = in_other_units(&random, plain);
    Prepared prepared = prepare_model(stated, &context);
    double *values = NEW(double, stated->columns.count), *scaled = NEW(double, stated->columns.count);
    for (int j = 0; j < stated->columns.count; j++)
        values[j] = random_real(&random, -5, 5);
    prepared_from_stated(&prepared, values, scaled);
    assert_near(objective_value(&prepared.model->leader, scaled), objective_value(&stated->leader, values), 0);
    for (int i = 0; i < stated->rows.count; i++) {
        assert_near(expression_value(&prepared.model->rows.at[i].body, scaled),
                    prepared.row_scale[i] * expression_value(&stated->rows.at[i].body, values), 0);
        FOR_EACH (term, prepared.model->rows.at[i].body.terms)
            if (!stated->columns.at[term->index].integer)
                assert_true(abs(ilogb(term->value)) <= 8);
    }
}

static void scaling_rounds_nothing_and_brings_coefficients_near_one(void **state) {
    (void)state;
    for_each_seed(200, check_scaling);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(each_model_has_its_exact_optimum),
                                       TEST(the_verifier_follows_the_scale_of_a_curved_row),
                                       TEST(a_penalty_that_is_paid_hides_no_small_cost),
                                       TEST(scaling_rounds_nothing_and_brings_coefficients_near_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
