/* The convex solver on problems with a planted optimum, judged by the optimality conditions on the problem as stated.
 */
#include "base/random.h"
#include "conic/convex.h"
#include "support/harness.h"

enum { MOST = 64 };

typedef struct {
    bool curved, cones, degenerate;
    double spread; /* rows, columns and the objective are scaled by up to 10^spread either way */
} Recipe;

typedef struct {
    ConvexProblem problem;
    Random random;
    Recipe recipe;
    int size;
    double x[MOST], unit[MOST], gradient[MOST]; /* a column's value is x * unit */
    double objective_unit, optimum;
} Planted;

static double whole(Planted *planted, int lower, int upper) { return random_integer(&planted->random, lower, upper); }

static double random_unit(Planted *planted) {
    return pow(10, random_real(&planted->random, -1, 1) * planted->recipe.spread);
}

static double multiplier_size(Planted *planted) {
    return planted->recipe.degenerate ? whole(planted, 0, 2) : random_real(&planted->random, 0.1, 3);
}

/* Sides around `value`, and a multiplier that suits them. */
static double plant_sides(Planted *planted, double value, Interval *sides) {
    double far = whole(planted, 0, 9) == 0 ? 1e7 : whole(planted, 1, 5);
    *sides = (Interval){whole(planted, 0, 1) ? value - far : -INFINITY, whole(planted, 0, 1) ? value + far : INFINITY};
    int kind = random_integer(&planted->random, 0, 6);
    if (kind <= 1 || kind == 4)
        sides->lower = value;
    if (kind >= 2 && kind <= 4)
        sides->upper = value;
    return kind > 4 ? 0 : (kind % 4 <= 1 ? 1 : -1) * multiplier_size(planted);
}

/* Returns the line's value at the planted point; its terms are scaled by `unit`. */
static double plant_line(Planted *planted, double unit, Terms *terms) {
    double value = 0;
    terms->count = 0;
    for (int j = 0; j < planted->size; j++)
        if (whole(planted, 0, planted->size) < 4) {
            double coefficient = whole(planted, -4, 4);
            terms_add(terms, j, coefficient * unit / planted->unit[j]);
            value += coefficient * planted->x[j];
        }
    return value;
}

static void add_to_gradient(Planted *planted, const Terms *terms, double factor) {
    FOR_EACH (term, *terms)
        planted->gradient[term->index] += factor * term->value * planted->unit[term->index];
}

static void plant_row(Planted *planted) {
    Terms terms = {0};
    Interval sides;
    double unit = random_unit(planted), dual = plant_sides(planted, plant_line(planted, unit, &terms), &sides);
    add_to_gradient(planted, &terms, dual / unit);
    convex_add_row(&planted->problem, &terms, sides.lower * unit, sides.upper * unit);
    if (planted->recipe.degenerate && whole(planted, 0, 3) == 0)
        convex_add_row(&planted->problem, &terms, sides.lower * unit, sides.upper * unit);
}

static void rotate(double *v) {
    double first = v[0];
    v[0] = (first + v[1]) / sqrt(2);
    v[1] = (first - v[1]) / sqrt(2);
}

static void plant_cone(Planted *planted) {
    int size = random_integer(&planted->random, 2, 6), state = random_integer(&planted->random, 0, 3);
    double primal[6], dual[6], tail = 0, weight = multiplier_size(planted), unit = random_unit(planted);
    for (int i = 1; i < size; i++) {
        primal[i] = random_real(&planted->random, -2, 2);
        dual[i] = -primal[i];
        tail = hypot(tail, primal[i]);
    }
    primal[0] = tail + (state == 0);
    dual[0] = tail + (state == 1);
    blb_cone_kind kind = whole(planted, 0, 1) ? BLB_CONE_QUAD : BLB_CONE_RQUAD;
    if (kind == BLB_CONE_RQUAD) {
        rotate(primal);
        rotate(dual);
    }
    convex_add_cone(&planted->problem, kind);
    for (int i = 0; i < size; i++) {
        Terms terms = {0};
        double value = plant_line(planted, unit, &terms);
        convex_add_member(&planted->problem, &terms, unit * ((state == 1 ? 0 : primal[i]) - value));
        add_to_gradient(planted, &terms, state == 0 ? 0 : weight * dual[i] / unit);
    }
}

static void plant_square(Planted *planted) {
    Terms terms = {0};
    double value = plant_line(planted, 1, &terms);
    FOR_EACH (a, terms)
        FOR_EACH (b, terms)
            PUSH(planted->problem.products,
                 (Product){a->index, b->index, planted->objective_unit * a->value * b->value / 2});
    add_to_gradient(planted, &terms, -value);
    planted->optimum += value * value / 2;
}

static Planted plant(int seed, Recipe recipe) {
    Planted planted = {.random = {(uint64_t)seed}, .recipe = recipe};
    planted.size = random_integer(&planted.random, 1, seed % 8 ? 8 : 40);
    planted.objective_unit = random_unit(&planted);
    for (int j = 0; j < planted.size; j++) {
        Interval sides;
        planted.x[j] = whole(&planted, -3, 3);
        planted.unit[j] = random_unit(&planted);
        planted.gradient[j] = plant_sides(&planted, planted.x[j], &sides);
        convex_add_column(&planted.problem, sides.lower * planted.unit[j], sides.upper * planted.unit[j], 0);
    }
    for (int count = random_integer(&planted.random, 0, planted.size + 2); count > 0; count--)
        plant_row(&planted);
    for (int count = recipe.cones ? random_integer(&planted.random, 1, 1 + planted.size / 3) : 0; count > 0; count--)
        plant_cone(&planted);
    for (int count = recipe.curved ? random_integer(&planted.random, 1, planted.size) : 0; count > 0; count--)
        plant_square(&planted);
    for (int j = 0; j < planted.size; j++) {
        double cost = fabs(planted.gradient[j]) < 1e-12 ? 0 : planted.gradient[j];
        planted.problem.columns.at[j].cost = cost * planted.objective_unit / planted.unit[j];
        planted.optimum += cost * planted.x[j];
    }
    return planted;
}

/* sum of duals * lines, by column; returns the sum of duals * sides. */
static double combine(const ConvexProblem *problem, const ConvexSolution *solution, double *sum) {
    double sides = 0;
    for (int j = 0; j < problem->columns.count; j++) {
        sum[j] = solution->reduced_costs[j];
        if (sum[j] != 0)
            sides += sum[j] * (sum[j] > 0 ? problem->columns.at[j].lower : problem->columns.at[j].upper);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        double dual = solution->row_duals[i];
        FOR_EACH (term, problem->rows.at[i].terms)
            sum[term->index] += dual * term->value;
        if (dual != 0)
            sides += dual * (dual > 0 ? problem->rows.at[i].lower : problem->rows.at[i].upper);
    }
    for (int i = 0; i < problem->members.count; i++) {
        FOR_EACH (term, problem->members.at[i].terms)
            sum[term->index] += solution->member_duals[i] * term->value;
        sides -= solution->member_duals[i] * problem->members.at[i].constant;
    }
    return sides;
}

static double row_unit(const Planted *planted, const Terms *terms) {
    double unit = 0;
    FOR_EACH (term, *terms)
        unit = fmax(unit, fabs(term->value) * planted->unit[term->index]);
    return unit;
}

static double cone_violation(const ConvexCone *cone, double *v) {
    if (cone->kind == BLB_CONE_RQUAD)
        rotate(v);
    double tail = 0;
    for (int i = 1; i < cone->size; i++)
        tail = hypot(tail, v[i]);
    return tail - v[0];
}

static double primal_error(const Planted *planted, const double *x) {
    const ConvexProblem *problem = &planted->problem;
    double error = 0, size = 1;
    for (int j = 0; j < planted->size; j++) {
        const ConvexColumn *column = &problem->columns.at[j];
        error = fmax(error, fmax(column->lower - x[j], x[j] - column->upper) / planted->unit[j]);
        size = fmax(size, fabs(x[j]) / planted->unit[j]);
    }
    FOR_EACH (row, problem->rows) {
        double value = terms_dot(&row->terms, x);
        error = fmax(error, fmax(row->lower - value, value - row->upper) / row_unit(planted, &row->terms));
    }
    FOR_EACH (cone, problem->cones) {
        double v[6] = {0}, unit = 0;
        for (int i = 0; i < cone->size; i++) {
            const ConvexMember *member = &problem->members.at[cone->first + i];
            v[i] = terms_dot(&member->terms, x) + member->constant;
            unit = fmax(unit, fmax(row_unit(planted, &member->terms), fabs(member->constant)));
        }
        error = fmax(error, cone_violation(cone, v) / unit);
    }
    return error / size;
}

/* The worst of feasibility, stationarity, and the distance of both objectives from the planted optimum. */
static double true_error(const Planted *planted, const ConvexSolution *solution) {
    const ConvexProblem *problem = &planted->problem;
    const double *x = solution->values;
    double residual[MOST], sides = combine(problem, solution, residual), curved = 0, linear = 0;
    FOR_EACH (product, problem->products) {
        residual[product->first] -= product->value * x[product->second];
        residual[product->second] -= product->value * x[product->first];
        curved += product->value * x[product->first] * x[product->second];
    }
    double error = primal_error(planted, x), size = fmax(10, fabs(planted->optimum));
    for (int j = 0; j < planted->size; j++) {
        double cost = problem->columns.at[j].cost;
        error = fmax(error, fabs(residual[j] - cost) * planted->unit[j] / planted->objective_unit / size);
        linear += cost * x[j];
    }
    double values[] = {linear + curved, sides - curved, solution->objective, solution->dual_objective};
    for (int k = 0; k < 4; k++)
        error = fmax(error, fabs(values[k] / planted->objective_unit - planted->optimum) / size);
    return error;
}

static void check_recipe(Recipe recipe) {
    Context context = context_default();
    int seeds = seed_count(100), sharp = 0;
    for (int seed = 0; seed < seeds; seed++) {
        Planted planted = plant(seed, recipe);
        ConvexSolver *solver = convex_create(&planted.problem, &context);
        const ConvexSolution *solution = convex_solve(solver);
        double error = true_error(&planted, solution);
        if (solution->status > CONVEX_INACCURATE || !(error <= 1e-6))
            fail_msg("seed %d: status %d, error %g", seed, solution->status, error);
        sharp += error <= 1e-10;
        convex_destroy(solver);
    }
    assert_true(sharp >= 0.97 * seeds);
}

static void planted_optima_are_found(void **state) {
    (void)state;
    for (int k = 0; k < 16; k++)
        check_recipe((Recipe){k & 1, k & 8, k & 2, k & 4 ? 3 : 0});
}

/* A row that asks for less than the optimum of a linear objective leaves no point. */
static void infeasibility_comes_with_a_proof(void **state) {
    (void)state;
    Context context = context_default();
    for (int seed = 0; seed < seed_count(400); seed++) {
        Planted planted = plant(seed, (Recipe){false, seed & 1, seed & 2, seed & 4 ? 3 : 0});
        Terms costs = {0};
        for (int j = 0; j < planted.size; j++)
            terms_add(&costs, j, planted.problem.columns.at[j].cost / planted.objective_unit);
        convex_add_row(&planted.problem, &costs, -INFINITY, planted.optimum - 1);
        const ConvexSolution *solution = convex_solve(convex_create(&planted.problem, &context));
        if (solution->status != CONVEX_INFEASIBLE)
            fail_msg("seed %d: status %d", seed, solution->status);
        double sum[MOST], sides = combine(&planted.problem, solution, sum);
        assert_true(sides > 0);
        for (int j = 0; j < planted.size; j++)
            assert_true(fabs(sum[j]) * planted.unit[j] <= 1e-4 * sides);
    }
}

static void a_ray_needs_a_feasible_point(void **state) {
    (void)state;
    Context context = context_default();
    ConvexProblem problem = {0};
    int x = convex_add_column(&problem, 0, 1, 1), y = convex_add_column(&problem, 0, INFINITY, -1);
    PUSH(problem.products, (Product){x, x, 1});
    Terms terms = {0};
    terms_add(&terms, x, 1);
    convex_add_row(&problem, &terms, 0.5, INFINITY);
    ConvexSolver *solver = convex_create(&problem, &context);
    const ConvexSolution *solution = convex_solve(solver);
    assert_int_equal(solution->status, CONVEX_UNBOUNDED);
    assert_true(solution->values[y] > 0 && fabs(solution->values[x]) < 1e-6 * solution->values[y]);
    problem.rows.at[0].lower = 2;
    assert_int_equal(convex_solve(solver)->status, CONVEX_INFEASIBLE);
}

/* Bounds that are rounding noise must not set the unit of everything else. */
static void tiny_bounds_do_no_harm(void **state) {
    (void)state;
    Context context = context_default();
    for (int k = 0; k < 4 * 12; k++) {
        double noise = pow(1e-3, k >> 2);
        ConvexProblem problem = {0};
        int x = convex_add_column(&problem, noise, k & 1 ? 3 * noise : noise, 2);
        PUSH(problem.products, (Product){x, x, 2.25});
        if (k & 2) {
            int y = convex_add_column(&problem, noise, INFINITY, -2);
            PUSH(problem.products, (Product){y, y, 1});
        }
        const ConvexSolution *solution = convex_solve(convex_create(&problem, &context));
        if (solution->status != CONVEX_OPTIMAL)
            fail_msg("case %d: status %d", k, solution->status);
        assert_near(solution->objective, 2 * noise + 2.25 * noise * noise - (k & 2 ? 1 : 0), 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(planted_optima_are_found), TEST(infeasibility_comes_with_a_proof),
                                       TEST(a_ray_needs_a_feasible_point), TEST(tiny_bounds_do_no_harm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
