#include "conic/standard.h"

#include "conic/equilibrate.h"
#include "conic/lorentz.h"
#include <assert.h>

/* A residual is measured against one, or against this share of its largest term if that is more. */
static const double TERM_SHARE = 1e-2;
/* A side this small is what rounding left of a zero, and says nothing about the size of the solution. */
static const double ROUNDING_NOISE = 1e-11;

static void append_line(Products *matrix, int line, const Terms *terms) {
    FOR_EACH (term, *terms)
        if (term->value != 0)
            PUSH(*matrix, (Product){line, term->index, term->value});
}

static void rotate_matrix(Standard *form) {
    int *head_of = NEW(int, form->lines); /* one more than the line of the rotated cone's first member */
    FOR_EACH (cone, form->problem->cones)
        if (cone->kind == BLB_CONE_RQUAD) {
            int head = form->first_member + cone->first;
            head_of[head] = head_of[head + 1] = head + 1;
        }
    int count = form->matrix.count;
    for (int e = 0; e < count; e++) {
        Product entry = form->matrix.at[e];
        int head = head_of[entry.first] - 1;
        if (head < 0)
            continue;
        double value = ROOT_HALF * entry.value;
        form->matrix.at[e] = (Product){head, entry.second, value};
        PUSH(form->matrix, (Product){head + 1, entry.second, entry.first == head ? value : -value});
    }
    if (form->matrix.count > count) {
        products_merge(&form->matrix);
        FOR_EACH (entry, form->matrix) /* merging put the column first */
            *entry = (Product){entry->second, entry->first, entry->value};
    }
    release(head_of);
}

Standard standard_create(const ConvexProblem *problem) {
    Standard form = {.problem = problem, .columns = problem->columns.count};
    form.first_member = form.columns + problem->rows.count;
    form.lines = form.first_member + problem->members.count;
    double *storage = NEW(double, 7L * form.lines);
    double **vectors[] = {&form.scale, &form.cost, &form.lower, &form.upper, &form.activity, &form.sum, &form.size};
    for (int k = 0; k < 7; k++)
        *vectors[k] = dense_take(&storage, form.lines);
    FOR_EACH (cone, problem->cones)
        assert(cone->size >= (cone->kind == BLB_CONE_RQUAD ? 2 : 1));
    for (int i = 0; i < problem->rows.count; i++)
        append_line(&form.matrix, form.columns + i, &problem->rows.at[i].terms);
    for (int i = 0; i < problem->members.count; i++)
        append_line(&form.matrix, form.first_member + i, &problem->members.at[i].terms);
    FOR_EACH (product, problem->products)
        PUSH(form.hessian, *product);
    products_merge(&form.hessian);

    equilibrate(&form);
    FOR_EACH (entry, form.matrix)
        entry->value *= form.scale[entry->first] / form.scale[entry->second];
    FOR_EACH (entry, form.hessian)
        entry->value *=
            (entry->first == entry->second ? 2 : 1) / (form.scale[entry->first] * form.scale[entry->second]);
    rotate_matrix(&form);
    return form;
}

void standard_release(Standard *form) {
    RELEASE(form->matrix);
    RELEASE(form->hessian);
    release(form->scale);
}

static void load_sides(Standard *form, double unit) {
    const ConvexProblem *problem = form->problem;
    int line = 0;
    FOR_EACH (column, problem->columns) {
        form->lower[line] = column->lower;
        form->upper[line++] = column->upper;
    }
    FOR_EACH (row, problem->rows) {
        form->lower[line] = row->lower;
        form->upper[line++] = row->upper;
    }
    FOR_EACH (member, problem->members) {
        form->lower[line] = -member->constant;
        form->upper[line++] = INFINITY;
    }
    for (int i = 0; i < form->lines; i++) {
        form->lower[i] *= form->scale[i] / unit;
        form->upper[i] *= form->scale[i] / unit;
    }
    FOR_EACH (cone, problem->cones)
        if (cone->kind == BLB_CONE_RQUAD)
            lorentz_rotate(form->lower + form->first_member + cone->first);
}

/* Counts of magnitudes by binary exponent. */
enum { EXPONENT_RANGE = 200 };
typedef struct {
    int of_exponent[2 * EXPONENT_RANGE + 1], count;
    double largest;
} Magnitudes;

static void note_magnitude(Magnitudes *magnitudes, double value) {
    if (value == 0 || !isfinite(value))
        return;
    int exponent = ilogb(value);
    if (exponent < -EXPONENT_RANGE || exponent > EXPONENT_RANGE)
        return;
    magnitudes->of_exponent[exponent + EXPONENT_RANGE]++;
    magnitudes->count++;
    magnitudes->largest = larger(magnitudes->largest, fabs(value));
}

/* A power of two near the median, or one if there is none. */
static double median_magnitude(const Magnitudes *magnitudes) {
    int seen = 0;
    for (int k = 0; magnitudes->count > 0 && k <= 2 * EXPONENT_RANGE; k++) {
        seen += magnitudes->of_exponent[k];
        if (2 * seen >= magnitudes->count)
            return ldexp(1, k - EXPONENT_RANGE);
    }
    return 1;
}

/* Sides that keep the origin out force the solution's size. Others may be loose, and count only if there are none. */
double standard_natural_unit(Standard *form) {
    load_sides(form, 1);
    Magnitudes forcing = {0}, others = {0};
    for (int i = 0; i < form->lines; i++) {
        if (fabs(form->lower[i]) > ROUNDING_NOISE)
            note_magnitude(form->lower[i] > 0 ? &forcing : &others, form->lower[i]);
        if (fabs(form->upper[i]) > ROUNDING_NOISE)
            note_magnitude(form->upper[i] < 0 ? &forcing : &others, form->upper[i]);
    }
    FOR_EACH (entry, form->hessian)
        if (entry->first == entry->second)
            note_magnitude(&others,
                           form->problem->columns.at[entry->first].cost / form->scale[entry->first] / entry->value);
    double loose = median_magnitude(&others);
    return forcing.count > 0 ? larger(median_magnitude(&forcing), smaller(1, 0x1p-10 * loose)) : loose;
}

void standard_load(Standard *form, double primal_unit, bool with_objective) {
    load_sides(form, primal_unit);
    Magnitudes slopes = {0};
    for (int j = 0; j < form->columns; j++) {
        form->cost[j] = form->problem->columns.at[j].cost * primal_unit / form->scale[j];
        form->sum[j] = form->lower[j] < form->upper[j] ? fabs(form->cost[j]) : 0;
    }
    FOR_EACH (entry, form->hessian)
        if (entry->first == entry->second)
            form->sum[entry->first] += entry->value * primal_unit * primal_unit;
    for (int j = 0; j < form->columns; j++)
        note_magnitude(&slopes, form->sum[j]);
    form->primal_unit = primal_unit;
    form->objective_unit = larger(median_magnitude(&slopes), 1e-4 * slopes.largest);
    double factor = with_objective ? 1 / form->objective_unit : 0;
    dense_set(form->cost, factor, form->cost, form->columns);
    form->hessian_factor = factor * primal_unit * primal_unit;
}

void standard_multiply(const Standard *form, const double *x, double *activity) {
    dense_copy(activity, x, form->columns);
    dense_clear(activity + form->columns, form->lines - form->columns);
    FOR_EACH (entry, form->matrix)
        activity[entry->first] += entry->value * x[entry->second];
}

void standard_add_transposed(const Standard *form, const double *y, double *sum) {
    dense_add(sum, 1, y, form->columns);
    FOR_EACH (entry, form->matrix)
        sum[entry->second] += entry->value * y[entry->first];
}

void standard_add_hessian(const Standard *form, const double *x, double *sum) {
    FOR_EACH (entry, form->hessian) {
        double value = form->hessian_factor * entry->value;
        sum[entry->first] += value * x[entry->second];
        if (entry->first != entry->second)
            sum[entry->second] += value * x[entry->first];
    }
}

/* The largest term of each column's dual row, and of each other line's activity. */
static void find_sizes(const Standard *form, const StandardPoint *point) {
    double *size = form->size;
    dense_clear(size, form->lines);
    for (int j = 0; j < form->columns; j++)
        size[j] = fabs(form->cost[j]);
    FOR_EACH (entry, form->matrix) {
        size[entry->first] = larger(size[entry->first], fabs(entry->value * point->x[entry->second]));
        size[entry->second] = larger(size[entry->second], fabs(entry->value * point->y[entry->first]));
    }
}

static double relative(double residual, double size) { return residual / larger(1, TERM_SHARE * size); }

void standard_measure(const Standard *form, StandardPoint *point) {
    const double *x = point->x, *y = point->y;
    double *activity = form->activity, *gradient = form->sum;
    find_sizes(form, point);
    standard_multiply(form, x, activity);
    dense_clear(gradient, form->columns);
    standard_add_hessian(form, x, gradient);
    double curved = dense_dot(x, gradient, form->columns) / 2, linear = dense_dot(x, form->cost, form->columns);
    standard_add_transposed(form, y, gradient);

    double error = 0, support = 0, slackness = 0, size = fabs(linear) + curved;
    for (int j = 0; j < form->columns; j++)
        error = larger(error, relative(fabs(gradient[j] + form->cost[j]), form->size[j]));
    for (int i = 0; i < form->first_member; i++) {
        double violation = larger(form->lower[i] - activity[i], activity[i] - form->upper[i]);
        error = larger(error, relative(violation, i < form->columns ? fabs(x[i]) : form->size[i]));
        if (y[i] != 0) {
            double side = y[i] > 0 ? form->upper[i] : form->lower[i];
            support += y[i] * side;
            slackness += fabs(y[i] * (side - activity[i]));
        }
    }
    FOR_EACH (cone, form->problem->cones) {
        int head = form->first_member + cone->first;
        dense_add(activity + head, -1, form->lower + head, cone->size);
        error = larger(error, relative(-lorentz_margin(activity + head, cone->size),
                                       dense_largest(form->size + head, cone->size)));
        support += dense_dot(y + head, form->lower + head, cone->size);
        slackness += fabs(dense_dot(y + head, activity + head, cone->size));
    }
    point->objective = linear + curved;
    point->dual_objective = -curved - support;
    double gap = larger(slackness, fabs(point->objective - point->dual_objective));
    point->error = isfinite(point->objective + support + slackness) ? larger(error, gap / larger(1, size)) : INFINITY;
}

void standard_copy_point(const Standard *form, StandardPoint *to, const StandardPoint *from) {
    dense_copy(to->x, from->x, form->columns);
    dense_copy(to->y, from->y, form->lines);
    *to = (StandardPoint){to->x, to->y, from->objective, from->dual_objective, from->error};
}

void standard_unscale(const Standard *form, const StandardPoint *point, ConvexSolution *solution) {
    double *duals = solution->reduced_costs; /* the duals of the rows and members follow them */
    dense_copy(duals, point->y, form->lines);
    FOR_EACH (cone, form->problem->cones)
        if (cone->kind == BLB_CONE_RQUAD)
            lorentz_rotate(duals + form->first_member + cone->first);
    for (int i = 0; i < form->lines; i++)
        duals[i] = 0 - duals[i] * form->scale[i] * form->objective_unit / form->primal_unit;
    for (int j = 0; j < form->columns; j++)
        solution->values[j] = point->x[j] * form->primal_unit / form->scale[j];
    solution->objective = point->objective * form->objective_unit;
    solution->dual_objective = point->dual_objective * form->objective_unit;
    solution->error = point->error;
}
