/* What a checkpoint is tied to, and what becomes of one that does not fit. */
#include "bnb/frontier/frontier.h"
#include "io/checkpoint_file.h"
#include "support/files.h"
#include "support/handles.h"
#include <bilevelbnb/parts.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>

static const char SAVED[] = "saved.checkpoint", ALL[] = "100000";

static blb_solver *random_handle(void) {
    blb_solver *solver = handle_from(project_file("instances/random.mps.gz"));
    assert_ok(blb_set_option(solver, "linking_search", "false"));
    assert_ok(blb_set_option(solver, "branching", "most-violated"));
    assert_ok(blb_set_log_callback(solver, kept_log.callback, kept_log.user));
    return solver;
}

/* Of the first nodes, with one more option if `name` is not NULL. */
static Checkpoint saved_with(const char *nodes, const char *name, const char *value) {
    blb_solver *solver = random_handle();
    assert_ok(blb_set_option(solver, "node_limit", nodes));
    if (name)
        assert_ok(blb_set_option(solver, name, value));
    assert_ok(blb_set_checkpoint(solver, SAVED));
    assert_ok(blb_solve(solver));
    blb_destroy(solver);
    return checkpoint_read(SAVED);
}

static void expect_optimum_after(const Checkpoint *checkpoint, const char *warning) {
    checkpoint_write(checkpoint, SAVED);
    blb_solver *solver = random_handle();
    assert_ok(blb_set_resume(solver, SAVED));
    take_warnings();
    assert_solves_to(solver, RANDOM_OPTIMUM);
    assert_true(blb_gap(solver) <= 1e-6);
    if (warning)
        assert_mentions(take_warnings(), warning);
    else
        assert_null(strstr(take_warnings(), "checkpoint's"));
    blb_destroy(solver);
}

static void a_search_that_does_not_fit_starts_again(void **state) {
    (void)state;
    Checkpoint checkpoint = saved_with("10", "seed", "7");
    expect_optimum_after(&checkpoint, NULL);
    strcpy(checkpoint.release, "0.0.1");
    memset(checkpoint.frontier.at, 0xff, (size_t)checkpoint.frontier.count);
    expect_optimum_after(&checkpoint, "release 0.0.1 wrote it");
    checkpoint = saved_with("10", "mode", "strong-duality");
    expect_optimum_after(&checkpoint, "reformulated differently");
    checkpoint = saved_with(ALL, "gap", "0.9");
    expect_optimum_after(&checkpoint, "a wider gap");
    checkpoint = saved_with("10", "cutoff", "-101000");
    expect_optimum_after(&checkpoint, "a cut-off");
}

static void the_saved_point_is_verified_again(void **state) {
    (void)state;
    Checkpoint checkpoint = saved_with(ALL, NULL, NULL);
    checkpoint.bound = -INFINITY;
    FOR_EACH (value, checkpoint.point)
        *value = 1e5;
    checkpoint.value = 2 * RANDOM_OPTIMUM;
    expect_optimum_after(&checkpoint, "starts again");
}

static void a_run_that_never_reaches_the_tree_keeps_the_search(void **state) {
    (void)state;
    Checkpoint before = saved_with("10", NULL, NULL);
    blb_solver *solver = random_handle();
    assert_ok(blb_set_resume(solver, SAVED));
    assert_ok(blb_set_checkpoint(solver, SAVED));
    blb_interrupt(solver);
    assert_ok(blb_solve(solver));
    assert_int_equal(blb_get_status(solver), BLB_STATUS_INTERRUPTED);
    Checkpoint after = checkpoint_read(SAVED);
    assert_true(after.bound == before.bound && after.value == before.value && after.nodes == 10);
    assert_int_equal(after.frontier.count, before.frontier.count);
    assert_memory_equal(after.frontier.at, before.frontier.at, (size_t)before.frontier.count);
    blb_destroy(solver);
}

static int set_checkpoint_aside(void *count, const blb_node_record *node) {
    char name[32];
    snprintf(name, sizeof name, "%d.checkpoint", *(int *)count);
    if (node->number % 5 == 4 && !rename(SAVED, name))
        ++*(int *)count;
    return 0;
}

static void saving_on_the_way_changes_nothing_and_loses_nothing(void **state) {
    (void)state;
    blb_solver *plain = random_handle();
    assert_solves_to(plain, RANDOM_OPTIMUM);
    for (int threads = 1, count = 0; threads <= 3; threads += 2, count = 0) {
        blb_solver *solver = random_handle();
        assert_ok(blb_set_option(solver, "checkpoint_interval", "0"));
        assert_ok(blb_set_option_number(solver, "threads", threads));
        assert_ok(blb_set_checkpoint(solver, SAVED));
        assert_ok(blb_set_node_callback(solver, set_checkpoint_aside, &count));
        assert_solves_to(solver, RANDOM_OPTIMUM);
        assert_true(count > 2 && (threads > 1 || blb_nodes(solver) == blb_nodes(plain)));
        for (int k = 0; k < count; k += 1 + k / 3) {
            Checkpoint checkpoint = checkpoint_read(text_format("%d.checkpoint", k));
            expect_optimum_after(&checkpoint, NULL);
        }
        blb_destroy(solver);
    }
    blb_destroy(plain);
}

static void every_cut_and_every_changed_byte_is_refused(void **state) {
    (void)state;
    Checkpoint checkpoint = saved_with("1", NULL, NULL);
    Bytes bytes = checkpoint_pack(&checkpoint);
    blb_solver *solver = random_handle();
    for (int k = 0; k < bytes.count; k += 1 + k / 40) {
        put_bytes(SAVED, bytes.at, (size_t)k);
        assert_refused(solver, blb_set_resume(solver, SAVED), BLB_ERROR_INPUT, "cut off");
        bytes.at[k] ^= 1;
        put_bytes(SAVED, bytes.at, (size_t)bytes.count);
        assert_refused(solver, blb_set_resume(solver, SAVED), BLB_ERROR_INPUT,
                       k < 22   ? "not a checkpoint"
                       : k < 30 ? "checkpoint is"
                                : "damaged");
        bytes.at[k] ^= 1;
    }
    assert_refused(solver, blb_set_resume(solver, "absent"), BLB_ERROR_INPUT, "No such file");
    assert_refused(solver, blb_set_resume(solver, "."), BLB_ERROR_INPUT, "directory");
    assert_refused(solver, blb_set_checkpoint(solver, "absent/file"), BLB_ERROR_OUTPUT, "cannot write");
    assert_solves_to(solver, RANDOM_OPTIMUM);
    blb_destroy(solver);
}

static void another_model_is_refused(void **state) {
    (void)state;
    saved_with("10", NULL, NULL);
    for (int change = 0; change < 3; change++) {
        blb_solver *solver = random_handle();
        assert_ok(blb_set_resume(solver, SAVED));
        assert_ok(change == 0   ? blb_set_coefficient(solver, 0, 0, blb_coefficient(solver, 0, 0) + 1e-12)
                  : change == 1 ? blb_set_column_integer(solver, 0, 1)
                                : blb_set_objective_constant(solver, BLB_LEADER, 1));
        assert_refused(solver, blb_solve(solver), BLB_ERROR_INPUT, "another model");
        blb_destroy(solver);
    }
}

static void a_part_is_no_checkpoint_of_the_whole(void **state) {
    (void)state;
    blb_solver *solver = random_handle(), *other = intro_handle();
    const void *part = NULL, *outcome = NULL;
    size_t size = 0, outcome_size = 0;
    assert_refused(solver, blb_lend_part(solver, 1, &part, &size), BLB_ERROR_ARGUMENT, "no search is open");
    assert_ok(blb_open_search(solver));
    assert_ok(blb_advance_search(solver, 0));
    assert_refused(solver, blb_lend_part(solver, 0, &part, &size), BLB_ERROR_ARGUMENT, "at least one node");
    assert_ok(blb_lend_part(solver, 1, &part, &size));
    assert_refused(other, blb_solve_part(other, part, size, 1, &outcome, &outcome_size), BLB_ERROR_INPUT, "another");
    assert_refused(solver, blb_set_resume(solver, put_bytes(SAVED, part, size)), BLB_ERROR_INPUT, "only a part");
    assert_refused(solver, blb_return_part(solver, part, size - 1), BLB_ERROR_INPUT, "cut off");

    assert_ok(blb_set_checkpoint(solver, SAVED));
    assert_ok(blb_close_search(solver, BLB_STATUS_TIME_LIMIT));
    assert_int_equal(blb_get_status(solver), BLB_STATUS_TIME_LIMIT);
    Checkpoint with_lent_node = checkpoint_read(SAVED);
    expect_optimum_after(&with_lent_node, NULL);
    blb_destroy(solver);
    blb_destroy(other);
}

static void a_heuristic_keeps_its_pace(void **state) {
    (void)state;
    Checkpoint checkpoint = saved_with("10", NULL, NULL);
    Frontier before = frontier_read(&checkpoint.frontier, SAVED, 0);
    assert_true(before.notes[NOTE_NEIGHBOURHOODS] > 0);
    before.notes[NOTE_NEIGHBOURHOODS] = 17;
    checkpoint.frontier = frontier_write(&before);
    checkpoint_write(&checkpoint, SAVED);
    blb_solver *solver = random_handle();
    assert_ok(blb_set_option(solver, "node_limit", "3"));
    assert_ok(blb_set_resume(solver, SAVED));
    assert_ok(blb_set_checkpoint(solver, SAVED));
    assert_ok(blb_solve(solver));
    checkpoint = checkpoint_read(SAVED);
    assert_int_equal(checkpoint.nodes, 13);
    assert_true(frontier_read(&checkpoint.frontier, SAVED, 0).notes[NOTE_NEIGHBOURHOODS] == 17);
    blb_destroy(solver);
}

/* The best node comes last. */
static Nodes two_lent_nodes(blb_solver *solver) {
    const void *part = NULL;
    size_t size = 0;
    assert_ok(blb_lend_part(solver, 2, &part, &size));
    Checkpoint checkpoint = checkpoint_read(put_bytes("part", part, size));
    Nodes nodes = frontier_read(&checkpoint.frontier, "part", 0).open;
    assert_int_equal(nodes.count, 2);
    return nodes;
}

static void the_best_nodes_are_dealt_in_turn(void **state) {
    (void)state;
    saved_with("20", "node_selection", "best-bound");
    blb_solver *solver = random_handle();
    assert_ok(blb_set_resume(solver, SAVED));
    assert_ok(blb_open_search(solver));
    assert_ok(blb_advance_search(solver, 0));
    Nodes first = two_lent_nodes(solver), second = two_lent_nodes(solver);
    assert_true(first.at[1]->bound <= second.at[1]->bound && second.at[1]->bound < first.at[0]->bound);
    blb_destroy(solver);
}

/* MODEL.checkpoint belongs to instances/MODEL. These files are never written again. */
static void checkpoints_of_earlier_releases_open(void **state) {
    (void)state;
    glob_t files;
    assert_int_equal(glob(project_file("fuzz/seeds/checkpoint/*.checkpoint"), 0, NULL, &files), 0);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        Checkpoint checkpoint = checkpoint_read(files.gl_pathv[k]);
        char *name = replaced(strrchr(files.gl_pathv[k], '/'), ".checkpoint", "");
        blb_solver *solver = handle_from(project_file(text_format("instances%s", name)));
        double sense = blb_objective_sense(solver, BLB_LEADER);
        assert_ok(blb_set_resume(solver, files.gl_pathv[k]));
        assert_ok(blb_set_option(solver, "node_limit", "0"));
        assert_ok(blb_solve(solver));
        assert_true(sense * blb_objective(solver) <= checkpoint.value + 1e-7 * fabs(checkpoint.value));
        assert_near(sense * blb_bound(solver), checkpoint.bound, 1e-9);
        blb_destroy(solver);
    }
    globfree(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {FILE_TEST(a_search_that_does_not_fit_starts_again),
                                       FILE_TEST(the_saved_point_is_verified_again),
                                       FILE_TEST(a_heuristic_keeps_its_pace),
                                       FILE_TEST(the_best_nodes_are_dealt_in_turn),
                                       FILE_TEST(a_run_that_never_reaches_the_tree_keeps_the_search),
                                       FILE_TEST(saving_on_the_way_changes_nothing_and_loses_nothing),
                                       FILE_TEST(every_cut_and_every_changed_byte_is_refused),
                                       FILE_TEST(another_model_is_refused),
                                       FILE_TEST(a_part_is_no_checkpoint_of_the_whole),
                                       FILE_TEST(checkpoints_of_earlier_releases_open)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
