#include "heuristics/descent.h"

#include "conic/curvature.h"
#include "heuristics/gradient.h"
#include <string.h>

static const double FIRST_RADIUS = 1, LEAST_RADIUS = 1e-8, GREATEST_RADIUS = 1e6; /* relative to max(1, |value|) */

/* The subproblem has the problem's columns, then two elastic ones for each curved row and one for each pair. It has the
 * problem's rows, then one for each pair. */
static int row_elastic(const Descent *descent, int k) { return descent->smooth->mpec.columns.count + 2 * k; }

static int pair_elastic(const Descent *descent, int k) { return row_elastic(descent, descent->curved_rows.count) + k; }

static void mark_curved(Descent *descent, Expression body) {
    Ints columns = {0};
    body.terms.count = 0;
    expression_columns(&body, &columns);
    FOR_EACH (column, columns)
        descent->curved[*column] = true;
    descent->exact &= !columns.count;
    RELEASE(columns);
}

static void load_problem(Descent *descent) {
    const Mpec *mpec = &descent->smooth->mpec;
    ConvexProblem *problem = &descent->subproblem.problem;
    for (int j = 0; j < pair_elastic(descent, descent->pair_count); j++)
        convex_add_column(problem, 0, INFINITY, 0);
    FOR_EACH (row, mpec->rows)
        convex_add_row(problem, &row->body.terms, row->lower, row->upper);
    for (int k = 0; k < descent->pair_count; k++)
        convex_add_row(problem, &(Terms){0}, -INFINITY, INFINITY);
    FOR_EACH (cone, mpec->cones) {
        convex_add_cone(problem, cone->kind);
        FOR_EACH (member, cone->members)
            convex_add_member(problem, &(Terms){&(Term){*member, 1}, 1, 1}, 0);
    }
    descent->objective = mpec->objective;
    if (mpec->objective.products.count && form_is_convex(&mpec->objective.products, 1, NULL, NULL)) {
        FOR_EACH (product, mpec->objective.products)
            PUSH(problem->products, *product);
        descent->objective.products.count = 0;
    }
    mark_curved(descent, descent->objective);
}

Descent *descent_create(const Smooth *smooth, bool regularised, const Context *context) {
    const Mpec *mpec = &smooth->mpec;
    int count = mpec->columns.count;
    Descent *descent = NEW(Descent, 1);
    *descent = (Descent){NEW(double, count),
                         NEW(double, count),
                         NEW(double, count),
                         .smooth = smooth,
                         .subproblem.context = context,
                         .pair_count = regularised ? mpec->pairs.count : 0,
                         .curved = NEW(bool, count),
                         .exact = true,
                         .reach = INFINITY};
    for (int j = 0; j < count; j++) {
        descent->lower[j] = mpec->columns.at[j].lower;
        descent->upper[j] = mpec->columns.at[j].upper;
    }
    for (int i = 0; i < mpec->rows.count; i++)
        if (!expression_is_linear(&mpec->rows.at[i].body) || i >= smooth->first_gap) {
            PUSH(descent->curved_rows, i);
            mark_curved(descent, mpec->rows.at[i].body);
        }
    load_problem(descent);
    return descent;
}

void descent_restart(Descent *descent, const double *point) {
    const Mpec *mpec = &descent->smooth->mpec;
    for (int j = 0; j < mpec->columns.count; j++)
        descent->point[j] = fmax(descent->lower[j], fmin(point[j], descent->upper[j]));
    expression_tangent(&mpec->objective, descent->point, &descent->slope);
    descent->penalty = terms_largest(&descent->slope) > 0 ? terms_largest(&descent->slope) : 1;
    descent->radius = FIRST_RADIUS;
    descent->settled = false;
}

static Interval sides_of(const Descent *descent, int row) {
    Interval sides = mpec_bounds(&descent->smooth->mpec, ~row);
    if (row >= descent->smooth->first_gap)
        sides.upper += descent->t;
    return sides;
}

/* A pair counts 2 (sqrt(slack * multiplier) - sqrt(t)), which is concave and so lies below its tangents. */
static double violation_at(const Descent *descent, const double *point) {
    const Mpec *mpec = &descent->smooth->mpec;
    double sum = 0;
    FOR_EACH (row, descent->curved_rows) {
        Interval sides = sides_of(descent, *row);
        double value = mpec_value(mpec, ~*row, point);
        sum += isnan(value) ? INFINITY : fmax(0, fmax(sides.lower - value, value - sides.upper));
    }
    for (int k = 0; k < descent->pair_count; k++) {
        const Pair *pair = &mpec->pairs.at[k];
        sum += 2 * fmax(0, sqrt(side_value(pair, 0, point) * side_value(pair, 1, point)) - sqrt(descent->t));
    }
    return sum;
}

double descent_violation(const Descent *descent) { return violation_at(descent, descent->point); }

double descent_objective(const Descent *descent) {
    return descent->smooth->mpec.constant + expression_value(&descent->smooth->mpec.objective, descent->point);
}

static double merit_at(const Descent *descent, const double *point) {
    double merit =
        expression_value(&descent->smooth->mpec.objective, point) + descent->penalty * violation_at(descent, point);
    return isnan(merit) ? INFINITY : merit;
}

static void write_curved_row(Descent *descent, int k) {
    int row = descent->curved_rows.at[k];
    double constant = expression_tangent(&descent->smooth->mpec.rows.at[row].body, descent->point, &descent->slope);
    terms_add(&descent->slope, row_elastic(descent, k), 1);
    terms_add(&descent->slope, row_elastic(descent, k) + 1, -1);
    subproblem_set_row(&descent->subproblem, row, &descent->slope);
    Interval sides = sides_of(descent, row);
    descent->subproblem.problem.rows.at[row].lower = sides.lower - constant;
    descent->subproblem.problem.rows.at[row].upper = sides.upper - constant;
}

/* ratio * slack + multiplier / ratio <= 2 sqrt(t) touches the hyperbola: on the diagonal through a point below it, on
 * the ray through one above. */
static void write_pair_row(Descent *descent, int k) {
    const Mpec *mpec = &descent->smooth->mpec;
    const Pair *pair = &mpec->pairs.at[k];
    double s = side_value(pair, 0, descent->point), m = side_value(pair, 1, descent->point), t = descent->t;
    double shift = s * m < t && isfinite(t) ? 2 * (t - s * m) / (s + m + sqrt((s - m) * (s - m) + 4 * t)) : 0;
    double ratio = isfinite(t) ? fmax(1e-5, fmin(sqrt((m + shift) / (s + shift)), 1e5)) : 1, upper = 2 * sqrt(t);
    descent->slope.count = 0;
    for (int side = 0; side < 2; side++) {
        double factor = (side ? 1 / ratio : ratio) * (pair->side[side].at_most ? 1 : -1);
        terms_add(&descent->slope, pair->side[side].variable, factor);
        upper += factor * pair->side[side].value;
    }
    terms_add(&descent->slope, pair_elastic(descent, k), -1);
    terms_merge(&descent->slope);
    subproblem_set_row(&descent->subproblem, mpec->rows.count + k, &descent->slope);
    descent->subproblem.problem.rows.at[mpec->rows.count + k].upper = upper;
}

/* Returns the constant of its objective. */
static double write_subproblem(Descent *descent) {
    ConvexProblem *problem = &descent->subproblem.problem;
    int count = descent->smooth->mpec.columns.count;
    for (int k = 0; k < descent->curved_rows.count; k++)
        write_curved_row(descent, k);
    for (int k = 0; k < descent->pair_count; k++)
        write_pair_row(descent, k);
    for (int j = 0; j < count; j++) {
        double value = descent->point[j];
        double room = descent->curved[j] ? fmin(descent->radius * fmax(1, fabs(value)), HORIZON) : descent->reach;
        problem->columns.at[j] =
            (ConvexColumn){fmax(descent->lower[j], value - room), fmin(descent->upper[j], value + room), 0};
    }
    for (int j = count; j < problem->columns.count; j++)
        problem->columns.at[j].cost = descent->penalty;
    double constant = expression_tangent(&descent->objective, descent->point, &descent->slope);
    FOR_EACH (term, descent->slope)
        problem->columns.at[term->index].cost = term->value;
    return constant;
}

/* The subproblem's optimum, or NAN. A region that misses the linear rows is widened, an endless one is closed. */
static double solve_subproblem(Descent *descent) {
    for (;;) {
        double constant = write_subproblem(descent);
        LpStatus status = subproblem_solve(&descent->subproblem);
        if (status == LP_OPTIMAL)
            return constant + descent->subproblem.objective;
        if (status == LP_UNBOUNDED && descent->reach == INFINITY)
            descent->reach = GREATEST_RADIUS;
        else if (status == LP_INFEASIBLE && !descent->settled && !descent->exact && descent->radius < GREATEST_RADIUS)
            descent->radius *= 100;
        else
            return NAN;
    }
}

bool descent_run(Descent *descent, int steps, double tolerance) {
    size_t size = (size_t)descent->smooth->mpec.columns.count * sizeof(double);
    bool convex = descent->exact && (!descent->pair_count || descent->t == INFINITY);
    descent->radius = fmax(descent->radius, sqrt(tolerance));
    for (int step = 0; step < steps && descent->radius > LEAST_RADIUS; step++) {
        double merit = descent->settled ? merit_at(descent, descent->point) : INFINITY;
        double promised = merit - solve_subproblem(descent);
        if (isnan(promised) || context_should_stop(descent->subproblem.context))
            break;
        double gained = merit - merit_at(descent, descent->subproblem.values);
        if (merit == INFINITY || gained > 0 || descent->exact)
            memcpy(descent->point, descent->subproblem.values, size);
        descent->settled = true;
        if (merit == INFINITY && !convex) {
            descent->radius = fmin(descent->radius, FIRST_RADIUS);
            continue;
        }
        if (convex || promised <= tolerance * fmax(1, fabs(merit)))
            break;
        if (gained < 0.25 * promised)
            descent->radius /= 4;
        else if (gained > 0.75 * promised)
            descent->radius = fmin(2 * descent->radius, GREATEST_RADIUS);
    }
    return descent->settled;
}
