/* Files that HiGHS 1.16, SCIP, GLPK 5.0 and Pyomo 6.11 wrote, by tests/formats/generate.py. */
#include "support/files.h"

static char *reading(const char *name) {
    return describe(read_single_level(project_file(text_format("tests/formats/%s", name)), &kept_log));
}

/* The writers order columns as they like, so each line is looked for by itself. */
static void assert_lines(const char *text, const char *const *lines) {
    for (; *lines; lines++)
        assert_mentions(text, text_format("%s\n", *lines));
}

static void a_linear_model(void **state) {
    (void)state;
    static const char *const lines[] = {"leader min 0 b:-1 k:1 low:-1 n:2 x:1.5 y:-4",
                                        "cap [-inf,10] k:1 x:2 y:0.001",
                                        "need [-3,inf] b:3 low:1 x:1",
                                        "link [2,2] n:1 pin:1 y:-1",
                                        "x [-1,4]",
                                        "y [-inf,inf]",
                                        "n [0,inf] integer",
                                        "b [0,1] integer",
                                        "k [-2,7] integer",
                                        "low [-inf,-2]",
                                        "pin [2.5,2.5]",
                                        "idle [0,3]",
                                        NULL};
    static const char band[] = "band [1,6] x:1 y:0.5\n";
    static const char *const files[][2] = {
        {"linear.mps", band},
        {"linear_glpk.mps", band},
        {"linear_glpk_fixed.mps", band},
        {"linear_highs.mps", band},
        {"linear_scip.mps", band},
        {"linear_glpk.lp", "band [1,1] x:1 y:0.5 ~r_4:-1\n"},
        {"linear_glpk.lp", "~r_4 [0,5]\n"},
        {"linear_highs.lp", "bandlo [1,inf] x:1 y:0.5\nbandup [-inf,6] x:1 y:0.5\n"},
        {"linear_scip.lp", "band_lhs [1,inf] x:1 y:0.5\nband_rhs [-inf,6] x:1 y:0.5\n"}};
    for (size_t k = 0; k < sizeof files / sizeof *files; k++) {
        assert_lines(reading(files[k][0]), lines);
        assert_mentions(reading(files[k][0]), files[k][1]);
    }
}

static void a_quadratic_objective(void **state) {
    (void)state;
    assert_mentions(reading("quadratic.mps"), "leader max 7 x*x:-1 x*y:1 x:2 y*y:-3 y:-1\n");
    assert_string_equal(reading("quadratic_highs.mps"), reading("quadratic.mps"));
    assert_string_equal(reading("quadratic_highs.lp"), reading("quadratic.mps"));
    assert_string_equal(take_warnings(), "");
}

static void sets_indicators_and_quadratic_rows(void **state) {
    (void)state;
    static const char *const lines[] = {"leader max 7 b:-1 x:2 y:1 z:1",
                                        "disc [-inf,9] x*x:1 x*z:4 y:1",
                                        "gate [-inf,1] x:1 z:2 if b=0",
                                        "x [0,4]",
                                        "y [0,inf]",
                                        "z [0,5]",
                                        "b [0,1] integer",
                                        "pick sos1 x y",
                                        "curve sos2 x y z",
                                        NULL};
    assert_lines(reading("logic.mps"), lines);
    assert_lines(reading("logic_scip.mps"), lines);
    assert_lines(reading("logic_scip.lp"), lines);
    assert_string_equal(take_warnings(), "");
}

static void a_pyomo_model(void **state) {
    (void)state;
    static const char *const lines[] = {"leader max 0 ONE_VAR_CONSTANT:7 n:1 x(1)*y:1 x(1):2 y*y:-3 y:-1",
                                        "r_l_band_ [1,inf] x(1):1 y:0.5",
                                        "r_u_band_ [-inf,6] x(1):1 y:0.5",
                                        "c_e_link_ [2,2] b:3 n:-1 x(2):1",
                                        "c_u_disc_ [-inf,9] x(1)*x(1):1 x(1)*x(2):4 y:1",
                                        "x(2) [-1,4]",
                                        "y [-inf,inf]",
                                        "n [0,inf] integer",
                                        "b [0,1] integer",
                                        "pick sos1 x(1) x(2)",
                                        NULL};
    assert_lines(reading("pyomo.mps"), lines);
    assert_lines(reading("pyomo.lp"), lines);
    assert_string_equal(take_warnings(), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_TEST(a_linear_model),
        FILE_TEST(a_quadratic_objective),
        FILE_TEST(sets_indicators_and_quadratic_rows),
        FILE_TEST(a_pyomo_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
