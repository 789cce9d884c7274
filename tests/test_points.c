/* Results as JSON and as solution files, and points read from them. */
#include "io/write.h"
#include "support/files.h"
#include <jansson.h>

static const char odd_name[] = "# \"größe\"\\\n\u2212";

static Model *small_model(void) {
    Model *model = model_create();
    model_add_column(model, "price", 0, 1, BLB_LEADER);
    model_add_column(model, odd_name, 0, 1, BLB_FOLLOWER);
    model_add_column(model, "objective", 0, 1, BLB_FOLLOWER);
    model_add_row(model, "cap", 0, 1, BLB_LEADER);
    model_add_row(model, "price", 0, 1, BLB_FOLLOWER);
    model_add_row(model, "whole", 0, 1, BLB_FOLLOWER);
    return model;
}

static double values[] = {0.1, -1.0 / 3, 1e300}, duals[] = {NAN, -2.5, NAN};
static const Result solved = {
    .status = BLB_STATUS_TIME_LIMIT, .has_point = true, .point = {values, duals, -4, 7, 0}, .bound = -5, .nodes = 12};
static const Result unsolved = {.status = BLB_STATUS_INFEASIBLE, .bound = INFINITY};

static StatedPoint point_of(const char *path) { return read_point(small_model(), path, &kept_log); }
static void call_read_point(void *path) { point_of(path); }

static void json_has_the_promised_keys(void **state) {
    (void)state;
    json_t *root = json_loads(result_json(small_model(), &solved), 0, NULL);
    const char *status = NULL;
    double objective = 0, bound = 0, gap = 0, follower = 0, value = 0, dual = 0;
    int nodes = 0;
    assert_int_equal(json_unpack(root, "{s:s, s:F, s:F, s:F, s:F, s:i, s:{s:F}, s:{s:F, s:n !}}", "status", &status,
                                 "objective", &objective, "bound", &bound, "gap", &gap, "follower_objective", &follower,
                                 "nodes", &nodes, "variables", odd_name, &value, "duals", "price", &dual, "whole"),
                     0);
    assert_string_equal(status, "time_limit");
    assert_true(objective == -4 && bound == -5 && gap == 0.25 && follower == 7 && nodes == 12 && value == values[1] &&
                dual == -2.5);
    json_decref(root);
    root = json_loads(result_json(small_model(), &unsolved), 0, NULL);
    assert_int_equal(
        json_unpack(root, "{s:n, s:n, s:n, s:n, s:n}", "objective", "bound", "gap", "follower_gap", "variables"), 0);
    json_decref(root);
}

static void both_files_read_back_exactly(void **state) {
    (void)state;
    for (int k = 0; k < 2; k++) {
        (k ? write_json : write_solution)(small_model(), &solved, "result");
        StatedPoint point = point_of("result");
        assert_memory_equal(point.values, values, sizeof values);
        assert_true(isnan(point.duals[0]) && point.duals[1] == -2.5 && isnan(point.duals[2]) && point.objective == -4);
        (k ? write_json : write_solution)(small_model(), &unsolved, "result");
        assert_mentions(failure_of(call_read_point, "result", BLB_ERROR_INPUT), "result: the file holds no point");
    }
}

static void reads_partial_and_foreign_points(void **state) {
    (void)state;
    static const char *const texts[] = {
        "# typed\n  price\t2 \n\nobjective 3", "{\"price\": 2, \"objective\": 3}",
        ("{\"name\": \"m\", \"status\": \"optimal\", \"objective_value\": 9.0,\n"
         "\"upper_level_decisions\": {\"price\": 2.0}, \"lower_level_decisions\": {\"objective\": 3}}")};
    for (int k = 0; k < 3; k++) {
        StatedPoint point = point_of(put_file("p", texts[k]));
        assert_true(point.values[0] == 2 && isnan(point.values[1]) && point.values[2] == 3 && isnan(point.duals[1]));
        assert_true(k == 2 ? point.objective == 9 : isnan(point.objective));
    }
}

static void broken_points_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"\nprize 1", "p:2: there is no column 'prize'; did you mean 'price'?"},
                                           {"price 1\nprice 2", "p:2: 'price' is given twice"},
                                           {"price", "p:1: a line reads 'name value'"},
                                           {"price inf", "p:1: 'inf' is not finite"},
                                           {"[duals]\ncap 1", "p:2: the row 'cap' is the leader's"},
                                           {"\n{\"variables\": {\n\"prize\": 1}}", "p:3: there is no column 'prize'"},
                                           {"{\n\"price\": \"1\"}", "p:2: 'price' must be a number"},
                                           {"{\"variables\": [1]}", "p:1: 'variables' must be an object"},
                                           {"{\n\"price\": 1,\n}", "p:3: this is not valid JSON"}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
        assert_mentions(failure_of(call_read_point, put_file("p", cases[k][0]), BLB_ERROR_INPUT), cases[k][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_TEST(json_has_the_promised_keys),
        FILE_TEST(both_files_read_back_exactly),
        FILE_TEST(reads_partial_and_foreign_points),
        FILE_TEST(broken_points_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
