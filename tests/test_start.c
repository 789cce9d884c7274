#include "support/solves.h"

#include "io/output.h"
#include "io/read.h"
#include <string.h>

typedef struct {
    Text warnings;
    double first; /* the first incumbent's objective */
} Heard;

static void hear_line(void *user, blb_log_level level, const char *line) {
    if (level == BLB_LOG_WARNING)
        text_add(&((Heard *)user)->warnings, line);
}

static void hear_point(void *user, const Point *point) {
    Heard *heard = user;
    if (isnan(heard->first))
        heard->first = point->objective;
}

/* The introductory model: the follower answers x in [1, 4] with y = max(3 - x, 1.5 x - 2), and the leader pays x - 4y.
 */
static Heard start_at(double x, double y, const char *mode) {
    Heard heard = {.first = NAN};
    Context context = context_in_mode(mode);
    context.options.product_starts = 3;
    context.log = (Log){hear_line, &heard};
    Result result = solve_bilevel(&(SolveRequest){.model = read_model("instances/intro.mps", NULL, &(Log){0}),
                                                  .context = &context,
                                                  .start = (double[]){x, y},
                                                  .on_incumbent = hear_point,
                                                  .user = &heard});
    assert_near(result.point.objective, -12, 1e-7);
    return heard;
}

static void expect_warning(Heard heard, const char *words) {
    if (!heard.warnings.count || !strstr(heard.warnings.at, words))
        fail_msg("'%s' lacks '%s'", heard.warnings.count ? heard.warnings.at : "", words);
}

static void a_feasible_start_is_the_first_incumbent(void **state) {
    (void)state;
    const char *modes[] = {"auto", "bigm", "product"};
    for (int k = 0; k < 3; k++) {
        Heard heard = start_at(2, 1, modes[k]);
        assert_near(heard.first, -2, 1e-9);
        assert_int_equal(heard.warnings.count, 0);
    }
}

static void the_follower_completes_leader_values(void **state) {
    (void)state;
    Heard heard = start_at(1.5, NAN, "auto");
    assert_near(heard.first, -4.5, 1e-9);
    assert_int_equal(heard.warnings.count, 0);
}

static void a_wrong_answer_is_reported_and_repaired(void **state) {
    (void)state;
    Heard heard = start_at(2, 4, "auto");
    expect_warning(heard, "the start is infeasible: the follower");
    assert_near(heard.first, -2, 1e-9);
}

static void an_infeasible_start_gets_its_reason(void **state) {
    (void)state;
    expect_warning(start_at(2, 0.5, "auto"), "the start is infeasible: the point violates follower row a by 0.5");
    expect_warning(start_at(9, NAN, "auto"), "the start is infeasible: the follower");
    expect_warning(start_at(-1, NAN, "auto"), "'x' = -1 is outside its bounds");
    expect_warning(start_at(NAN, 1, "auto"), "no value for the leader's column 'x'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_feasible_start_is_the_first_incumbent), TEST(the_follower_completes_leader_values),
        TEST(a_wrong_answer_is_reported_and_repaired), TEST(an_infeasible_start_gets_its_reason)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
