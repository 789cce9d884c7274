/* Bilevel models with cones: random ones against a scan of the leader's decisions, and followers without multipliers.
 */
#include "base/random.h"
#include "follower/follower.h"
#include "io/read.h"
#include "support/solves.h"
#include <string.h>

enum { X = 0, REACH = 4, SCAN_STEPS = 24 };

typedef struct {
    Model *model;
    Random random;
    int own;     /* the follower's columns are 1 .. own */
    double unit; /* of all columns but x */
    bool thin;   /* at x = 0 the follower has no Slater point */
} Maker;

static int whole(Maker *maker, int lower, int upper) { return random_integer(&maker->random, lower, upper); }

static Expression *add_row(Model *model, double lower, double upper, blb_level level) {
    int row = model_add_row(model, NULL, lower, upper, level);
    return &model->rows.at[row].body;
}

/* A new column that equals constant + share * x + a random combination of the follower's columns. */
static int add_member(Maker *maker, double constant, double share, blb_level level) {
    int member = model_add_column(maker->model, NULL, -INFINITY, INFINITY, level);
    double scale = maker->unit == 1 ? 1 : pow(10, whole(maker, -3, 3));
    Expression *body = add_row(maker->model, scale * constant * maker->unit, scale * constant * maker->unit, level);
    terms_add(&body->terms, member, scale);
    terms_add(&body->terms, X, -scale * share * maker->unit);
    for (int j = 1; j <= maker->own; j++)
        terms_add(&body->terms, j, scale * whole(maker, -2, 2));
    return member;
}

/* The follower's origin is inside it, or at x = 0 on its boundary if the model is thin. */
static void add_cone(Maker *maker, blb_level level, int tail) {
    Cone cone = {.kind = whole(maker, 0, 1) ? BLB_CONE_QUAD : BLB_CONE_RQUAD, .follower = level == BLB_FOLLOWER};
    PUSH(cone.members, add_member(maker, maker->thin ? 0 : whole(maker, 5, 8), whole(maker, maker->thin, 2), level));
    if (cone.kind == BLB_CONE_RQUAD)
        PUSH(cone.members, whole(maker, 0, 1)
                               ? add_member(maker, 3, 0, level)
                               : model_add_column(maker->model, NULL, 2 * maker->unit, 2 * maker->unit, level));
    for (int i = 0; i < tail; i++)
        PUSH(cone.members, i == 1 && maker->unit == 1 && !maker->thin && whole(maker, 0, 2) == 0
                               ? X
                               : add_member(maker, 0, 0, level));
    PUSH(maker->model->cones, cone);
}

/* An ellipsoid around the origin whose size, or centre, the leader sets. */
static void add_quadratic_row(Maker *maker) {
    double square = maker->unit * maker->unit;
    Expression *body = add_row(maker->model, -INFINITY, maker->thin ? 0 : whole(maker, 1, 6) * square, BLB_FOLLOWER);
    for (int j = 1; j <= maker->own; j++)
        PUSH(body->products, (Product){j, j, whole(maker, j == 1, 2)});
    terms_add(&body->terms, X, -whole(maker, 0, 2) * square);
    if (whole(maker, 0, 2) == 0)
        PUSH(body->products, (Product){X, 1, maker->unit});
}

static void add_objectives(Maker *maker) {
    Model *model = maker->model;
    double weight = maker->unit == 1 ? 1 : pow(10, whole(maker, -3, 3));
    model->leader.sense = whole(maker, 0, 1) ? BLB_MINIMISE : BLB_MAXIMISE;
    model->follower.sense = whole(maker, 0, 1) ? BLB_MINIMISE : BLB_MAXIMISE;
    terms_add(&model->leader.body.terms, X, whole(maker, -2, 2) / 2.0);
    for (int j = 1; j <= maker->own; j++) {
        terms_add(&model->leader.body.terms, j, whole(maker, -4, 4) / maker->unit);
        terms_add(&model->follower.body.terms, j, weight * whole(maker, -3, 3));
    }
    if (whole(maker, 0, 3) == 0)
        PUSH(model->follower.body.products, (Product){1, 1, weight * model->follower.sense / maker->unit});
    if (whole(maker, 0, 3) == 0)
        PUSH(model->follower.body.products, (Product){X, 2, weight});
}

static Model *random_model(int seed, bool thin, bool scaled) {
    Maker maker = {.model = model_create(), .random = {(uint64_t)seed}, .thin = thin, .unit = 1};
    maker.own = whole(&maker, 2, 4);
    maker.unit = scaled ? pow(10, whole(&maker, 0, 1) ? 3 : -3) : 1;
    model_add_column(maker.model, "x", 0, thin && seed % 4 == 0 ? 0 : REACH, BLB_LEADER);
    maker.model->columns.at[X].integer = seed % 2;
    for (int j = 0; j < maker.own; j++)
        model_add_column(maker.model, NULL, whole(&maker, -1, 0) * 3 * maker.unit, 3 * maker.unit, BLB_FOLLOWER);
    for (int count = whole(&maker, 1, 2); count > 0; count--) {
        if (whole(&maker, 0, 3) == 0)
            add_quadratic_row(&maker);
        else
            add_cone(&maker, BLB_FOLLOWER, whole(&maker, 0, 5));
    }
    if (!thin && whole(&maker, 0, 3) == 0)
        add_cone(&maker, BLB_LEADER, whole(&maker, 1, 5));
    add_objectives(&maker);
    model_merge(maker.model);
    return maker.model;
}

/* The best minimised value on a grid of x, which is all of its values if it is integer. */
static double scan(const Model *model, const Context *context) {
    Follower *follower = follower_create(model, context);
    Point point = point_create(model);
    double *values = NEW(double, model->columns.count), best = INFINITY;
    int steps = model->columns.at[X].integer ? REACH : SCAN_STEPS;
    for (int step = 0; step <= steps; step++) {
        values[X] = model->columns.at[X].upper * step / steps;
        if (follower_complete(follower, values, &point) == VERDICT_FEASIBLE)
            best = fmin(best, model->leader.sense * point.objective);
    }
    return best;
}

static void check_against_scan(int seed, bool thin, bool scaled) {
    Model *model = random_model(seed, thin, scaled);
    Context context = context_in_mode("auto");
    context.options.node_limit = thin || seed % 7 == 2 ? 200 : 5000;
    bool *switches[] = {&context.options.extended_cones, &context.options.cone_responses,
                        &context.options.quadratic_duality, &context.options.heuristics};
    if (seed % 7 < 4)
        *switches[seed % 7] = false;
    double best = scan(model, &context);
    Result result = solve_in(model, &context);
    double found = minimised_value(model, &result), bound = model->leader.sense * result.bound;
    double slack = isfinite(best) ? (thin ? 1e-3 : 1e-5) * fmax(1, fabs(best)) : 0;
    bool proven = result.status == (isfinite(found) ? BLB_STATUS_OPTIMAL : BLB_STATUS_INFEASIBLE);
    bool provable = !thin && context.options.quadratic_duality;
    if (bound > best + slack || (proven ? found > best + slack : provable) ||
        (model->columns.at[X].integer && found < best - slack))
        fail_msg("seed %d: status %d, value %.9g, bound %.9g, scan %.9g", seed, result.status, found, bound, best);
}

static void check_plain(int seed) { check_against_scan(seed, false, false); }
static void check_scaled(int seed) { check_against_scan(seed, false, true); }
static void check_thin(int seed) { check_against_scan(seed, true, false); }

static void random_models_match_a_scan(void **state) {
    (void)state;
    for_each_seed(40, check_plain);
}

static void badly_scaled_models_match_a_scan(void **state) {
    (void)state;
    for_each_seed(20, check_scaled);
    check_scaled(175); /* members of the answer that are zero but for rounding */
}

static void no_point_is_lost_without_a_slater_point(void **state) {
    (void)state;
    for_each_seed(20, check_thin);
}

/* At the dearer hour the value is small beside its terms, so the gap needs more than the usual tolerances. */
static void the_example_is_proven(void **state) {
    (void)state;
    Model *model = read_model("instances/robust.mps", NULL, &(Log){0});
    Context context = context_in_mode("auto");
    Result result = solve_in(model, &context);
    expect_proven(model, &result, 0.25 * (34 + sqrt(261)) - 14, "robust", 0);
    model->leader.body.terms.at[0].value = -0.3;
    result = solve_in(model, &context);
    expect_proven(model, &result, 0.2188110164, "robust", 1);
}

static void count_warning(void *count, blb_log_level level, const char *line) {
    *(int *)count += level == BLB_LOG_WARNING && strstr(line, "no Slater point");
}

/* The follower minimises y over two discs that touch at the origin if x = 0, where no multipliers exist. The leader
 * minimises x - y, so that is its only optimum. */
static Model *touching_discs(double reach, bool integer) {
    Model *model = model_create();
    model_add_column(model, "x", 0, reach, BLB_LEADER);
    model->columns.at[X].integer = integer;
    int y = model_add_column(model, "y", -INFINITY, INFINITY, BLB_FOLLOWER);
    int w = model_add_column(model, "w", -INFINITY, INFINITY, BLB_FOLLOWER);
    for (int side = -1; side <= 1; side += 2) {
        Expression *body = add_row(model, -INFINITY, 0, BLB_FOLLOWER);
        PUSH(body->products, (Product){y, y, 1});
        PUSH(body->products, (Product){w, w, 1});
        terms_add(&body->terms, w, 2 * side);
        terms_add(&body->terms, X, -1);
    }
    terms_add(&model->follower.body.terms, y, 1);
    terms_add(&model->leader.body.terms, X, 1);
    terms_add(&model->leader.body.terms, y, -1);
    model_merge(model);
    return model;
}

static void an_optimum_without_multipliers_is_found_and_flagged(void **state) {
    (void)state;
    for (int k = 0; k < 3; k++) {
        int warnings = 0;
        Context context = context_in_mode("auto");
        context.log = (Log){count_warning, &warnings};
        Result result = solve_in(touching_discs(k ? 2 : 0, k == 2), &context);
        assert_int_equal(result.status, BLB_STATUS_OPTIMAL);
        assert_near(result.point.objective, 0, 1e-6);
        assert_int_equal(warnings, 1);
    }
}

/* The follower answers y = |(x, offset)|, which the leader minimises or maximises. Only without an offset is there a
 * ray that proves the maximum infinite. */
static void rays_respect_the_cones(void **state) {
    (void)state;
    for (int k = 0; k < 4; k++) {
        Model *model = model_create();
        Cone cone = {.kind = BLB_CONE_QUAD, .follower = true};
        model_add_column(model, "x", k == 2 ? -3 : -INFINITY, k == 2 ? 2 : INFINITY, BLB_LEADER);
        int y = model_add_column(model, "y", -INFINITY, INFINITY, BLB_FOLLOWER);
        PUSH(cone.members, y);
        PUSH(cone.members, X);
        PUSH(cone.members, model_add_column(model, "offset", k < 3, k < 3, BLB_FOLLOWER));
        PUSH(model->cones, cone);
        terms_add(&model->follower.body.terms, y, 1);
        terms_add(&model->leader.body.terms, X, 0.6);
        terms_add(&model->leader.body.terms, y, k ? -1 : 1);
        Context context = context_in_mode("auto");
        context.options.node_limit = 2000;
        Result result = solve_in(model, &context);
        if (k == 3)
            assert_int_equal(result.status, BLB_STATUS_UNBOUNDED);
        else if (k == 1)
            assert_true(result.status == BLB_STATUS_UNBOUNDED || result.bound == -INFINITY);
        else
            expect_proven(model, &result, k ? -1.8 - sqrt(10) : 0.8, "a norm", k);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(random_models_match_a_scan),
                                       TEST(badly_scaled_models_match_a_scan),
                                       TEST(no_point_is_lost_without_a_slater_point),
                                       TEST(an_optimum_without_multipliers_is_found_and_flagged),
                                       TEST(rays_respect_the_cones),
                                       TEST(the_example_is_proven)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
