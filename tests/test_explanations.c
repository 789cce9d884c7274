/* An infeasible model says which kind it is. */
#include "support/files.h"
#include "support/solves.h"

/* The leader has x in [0, 1]. The follower minimises y >= lowest, subject to y - x <= 3. */
static Model *small_model(double lowest) {
    Model *model = model_create();
    int x = model_add_column(model, "x", 0, 1, BLB_LEADER),
        y = model_add_column(model, "y", lowest, INFINITY, BLB_FOLLOWER);
    int room = model_add_row(model, "room", -INFINITY, 3, BLB_FOLLOWER);
    terms_add(&model->rows.at[room].body.terms, x, -1);
    terms_add(&model->rows.at[room].body.terms, y, 1);
    terms_add(&model->follower.body.terms, y, 1);
    return model;
}

static void require(Model *model, const char *column, double lower, double upper) {
    int row = model_add_row(model, "wish", lower, upper, BLB_LEADER);
    terms_add(&model->rows.at[row].body.terms, model_find_column(model, column), 1);
}

static const char *explanation_of(const Model *model) {
    Context context = context_in_mode("auto");
    Result result = solve_in(model, &context);
    assert_int_equal(result.status, BLB_STATUS_INFEASIBLE);
    return result.explanation;
}

static void conflicting_rows_are_named(void **state) {
    (void)state;
    Model *model = small_model(0);
    require(model, "y", 5, INFINITY);
    assert_mentions(explanation_of(model), "conflict, whatever the follower does: room, wish");
}

static void a_conflict_with_integrality_is_told_apart(void **state) {
    (void)state;
    Model *model = small_model(0);
    model->columns.at[0].integer = true;
    require(model, "x", 0.2, 0.8);
    assert_mentions(explanation_of(model), "integrality");
}

static void an_unbounded_follower_is_told_apart(void **state) {
    (void)state;
    assert_mentions(explanation_of(small_model(-INFINITY)), "the follower is unbounded");
}

static void the_leader_row_that_every_answer_violates_is_named(void **state) {
    (void)state;
    Model *model = small_model(0);
    require(model, "y", 1, INFINITY);
    assert_mentions(explanation_of(model), "follower's answer");
    assert_mentions(explanation_of(model), "wish");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(conflicting_rows_are_named), TEST(a_conflict_with_integrality_is_told_apart),
        TEST(an_unbounded_follower_is_told_apart), TEST(the_leader_row_that_every_answer_violates_is_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
