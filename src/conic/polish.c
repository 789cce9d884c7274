#include "conic/polish.h"

#include "conic/lorentz.h"

enum { MOST_STEPS = 40, MOST_SETBACKS = 2 };
static const double EXACT = 1e-14, SOLVE_TOLERANCE = 1e-12;
/* The softness along a boundary ray, which in truth is infinite. It sets the rate of convergence, not the limit. */
static const double RAY_SOFTNESS = 1e7;

struct Polish {
    Newton *newton;
    const Standard *form;
    StandardPoint at, clean;
    double *dx, *dy, *activity;
    double *side; /* by line: -1 or 1 for the side that binds, 0 for none */
};

Polish *polish_create(Newton *newton) {
    Polish *polish = NEW(Polish, 1);
    *polish = (Polish){.newton = newton, .form = newton->form};
    double *storage = NEW(double, 8L * newton->form->lines);
    double **vectors[] = {&polish->dx,   &polish->dy,   &polish->activity, &polish->side,
                          &polish->at.x, &polish->at.y, &polish->clean.x,  &polish->clean.y};
    for (int k = 0; k < 8; k++)
        *vectors[k] = dense_take(&storage, newton->form->lines);
    return polish;
}

void polish_destroy(Polish *polish) {
    release(polish->dx);
    release(polish);
}

static void linearise_line(Polish *polish, int i) {
    double lower = polish->form->lower[i], upper = polish->form->upper[i];
    double activity = polish->activity[i], pushed = activity + polish->at.y[i];
    double side = polish->side[i] = pushed >= upper ? 1 : pushed <= lower ? -1 : 0;
    polish->newton->softness[i] = side != 0 ? NEWTON_RIGID : NEWTON_SLACK;
    polish->dy[i] = side != 0 ? (side > 0 ? upper : lower) - activity : 0;
    if (side == 0)
        polish->at.y[i] = 0;
}

/* With e and n the unit vectors along the boundary ray of s - z and opposite it, the step solves
 * s + H z = e e's for the new s and z, where H is zero along n, huge along e and `bend` on the rest. */
static void linearise_cone(Polish *polish, int head, int size) {
    Newton *newton = polish->newton;
    double *s = polish->activity + head, *y = polish->at.y + head, *side = polish->dy + head;
    double *plus = newton->plus + head, *minus = newton->minus + head, *ray = polish->side + head;
    dense_add(s, -1, polish->form->lower + head, size);
    dense_copy(ray, s, size);
    dense_add(ray, 1, y, size);
    dense_set(side, -1, s, size);
    dense_clear(plus, size);
    dense_clear(minus, size);
    double tail = dense_norm(ray + 1, size - 1), bend = NEWTON_RIGID;
    if (ray[0] >= tail) {
        bend = NEWTON_SLACK;
        dense_clear(y, size);
        dense_clear(side, size);
    } else if (ray[0] > -tail) {
        bend = (tail + ray[0]) / (tail - ray[0]);
        dense_set(ray, ROOT_HALF / tail, ray, size);
        ray[0] = ROOT_HALF;
        dense_set(plus, sqrt(RAY_SOFTNESS * larger(1, bend)), ray, size);
        dense_set(minus, -sqrt(bend), ray, size);
        minus[0] = -minus[0];
        dense_add(y, -dense_dot(ray, y, size), ray, size);
        dense_add(side, dense_dot(ray, s, size), ray, size);
        dense_add(side, bend, y, size);
        dense_add(side, -dense_dot(minus, y, size), minus, size);
    }
    for (int i = 0; i < size; i++)
        newton->softness[head + i] = bend;
}

static bool take_step(Polish *polish) {
    const Standard *form = polish->form;
    standard_multiply(form, polish->at.x, polish->activity);
    for (int i = 0; i < form->first_member; i++)
        linearise_line(polish, i);
    FOR_EACH (cone, form->problem->cones)
        linearise_cone(polish, form->first_member + cone->first, cone->size);
    dense_copy(polish->dx, form->cost, form->columns);
    standard_add_hessian(form, polish->at.x, polish->dx);
    standard_add_transposed(form, polish->at.y, polish->dx);
    dense_set(polish->dx, -1, polish->dx, form->columns);
    if (!newton_factorise(polish->newton))
        return false;
    newton_solve(polish->newton, polish->dx, polish->dy, SOLVE_TOLERANCE);
    dense_add(polish->at.x, 1, polish->dx, form->columns);
    dense_add(polish->at.y, 1, polish->dy, form->lines);
    return true;
}

/* The iterate with its columns inside their bounds and its multipliers inside their cones. */
static void measure_clean(Polish *polish) {
    const Standard *form = polish->form;
    double *x = polish->clean.x, *y = polish->clean.y;
    standard_copy_point(form, &polish->clean, &polish->at);
    for (int j = 0; j < form->columns; j++) {
        if (polish->side[j] < 0 || x[j] < form->lower[j])
            x[j] = form->lower[j];
        if (polish->side[j] > 0 || x[j] > form->upper[j])
            x[j] = form->upper[j];
    }
    for (int i = 0; i < form->first_member; i++)
        if (form->lower[i] != form->upper[i] && polish->side[i] * y[i] <= 0)
            y[i] = 0;
    FOR_EACH (cone, form->problem->cones) {
        double *dual = y + form->first_member + cone->first;
        dense_set(dual, -1, dual, cone->size);
        lorentz_project(dual, cone->size);
        dense_set(dual, -1, dual, cone->size);
    }
    standard_measure(form, &polish->clean);
}

void polish_improve(Polish *polish, const StandardPoint *start, StandardPoint *best) {
    standard_copy_point(polish->form, &polish->at, start);
    double least = INFINITY;
    for (int step = 0, setbacks = 0; step < MOST_STEPS && setbacks < MOST_SETBACKS && take_step(polish); step++) {
        measure_clean(polish);
        double error = polish->clean.error;
        if (error < best->error)
            standard_copy_point(polish->form, best, &polish->clean);
        if (error <= EXACT || error > 1e3 || (error < 100 * EXACT && error > 0.1 * least))
            break;
        setbacks += error > 0.7 * least;
        least = smaller(least, error);
    }
}
