#include "conic/interior.h"

#include "conic/lorentz.h"

static const double STEP_SHARE = 0.99, SHORTEST_STEP = 1e-5, SOLVE_TOLERANCE = 1e-7;

/* A row of A x + s = b: sign * line + s = b. The two sides of a line are neighbours. */
typedef struct {
    int line;
    double sign;
} Side;

/* An iterate or a direction. */
typedef struct {
    double *x, *s, *z, tau, kappa;
} Vector;

struct Interior {
    Newton *newton;
    const Standard *form;
    Side *sides; /* equalities, then inequalities, then the members of cones */
    int first_inequality, first_member, count;
    LorentzScaling *scalings;
    Vector at, step;
    Vector growth; /* the direction that goes with a relative change of tau by one */
    double growth_slope;
    double *b, *softness, *target, *scaled, *scratch; /* by side */
    double *primal_residual, *dual_residual, gap_residual;
    double *curvature; /* P x */
    double *by_line;
    double mu;
};

Interior *interior_create(Newton *newton) {
    const Standard *form = newton->form;
    int most = form->lines + form->first_member;
    Interior *self = NEW(Interior, 1);
    *self = (Interior){.newton = newton, .form = form, .sides = NEW(Side, most)};
    double **by_side[] = {&self->b,       &self->softness, &self->target,  &self->scaled,
                          &self->scratch, &self->at.s,     &self->at.z,    &self->step.s,
                          &self->step.z,  &self->growth.z, &self->by_line, &self->primal_residual};
    double **by_column[] = {&self->at.x, &self->step.x, &self->growth.x, &self->dual_residual, &self->curvature};
    double *storage = NEW(double, 12L * most + 5L * form->columns + form->problem->members.count);
    for (int k = 0; k < 12; k++)
        *by_side[k] = dense_take(&storage, most);
    for (int k = 0; k < 5; k++)
        *by_column[k] = dense_take(&storage, form->columns);
    self->scalings = NEW(LorentzScaling, form->problem->cones.count);
    for (int c = 0; c < form->problem->cones.count; c++) {
        int size = form->problem->cones.at[c].size;
        self->scalings[c] = (LorentzScaling){.w = dense_take(&storage, size), .size = size};
    }
    return self;
}

void interior_destroy(Interior *interior) {
    release(interior->b);
    release(interior->sides);
    release(interior->scalings);
    release(interior);
}

static void add_side(Interior *self, int line, double sign, double bound) {
    self->sides[self->count] = (Side){line, sign};
    self->b[self->count++] = sign * bound;
}

static void list_sides(Interior *self) {
    const double *lower = self->form->lower, *upper = self->form->upper;
    self->count = 0;
    for (int i = 0; i < self->form->first_member; i++)
        if (lower[i] == upper[i])
            add_side(self, i, 1, upper[i]);
    self->first_inequality = self->count;
    for (int i = 0; i < self->form->first_member; i++) {
        if (lower[i] != upper[i] && lower[i] > -INFINITY)
            add_side(self, i, -1, lower[i]);
        if (lower[i] != upper[i] && upper[i] < INFINITY)
            add_side(self, i, 1, upper[i]);
    }
    self->first_member = self->count;
    for (int i = self->form->first_member; i < self->form->lines; i++)
        add_side(self, i, -1, lower[i]);
}

static void sum_by_line(const Interior *self, double factor, double *y) {
    dense_clear(y, self->form->lines);
    for (int k = 0; k < self->count; k++)
        y[self->sides[k].line] += factor * self->sides[k].sign * self->at.z[k];
}

static void find_residuals(Interior *self) {
    const Standard *form = self->form;
    const Vector *at = &self->at;
    standard_multiply(form, at->x, self->by_line);
    for (int k = 0; k < self->count; k++)
        self->primal_residual[k] =
            self->sides[k].sign * self->by_line[self->sides[k].line] + at->s[k] - self->b[k] * at->tau;
    dense_clear(self->curvature, form->columns);
    standard_add_hessian(form, at->x, self->curvature);
    dense_copy(self->dual_residual, self->curvature, form->columns);
    dense_add(self->dual_residual, at->tau, form->cost, form->columns);
    sum_by_line(self, 1, self->by_line);
    standard_add_transposed(form, self->by_line, self->dual_residual);
    self->gap_residual = at->kappa + dense_dot(form->cost, at->x, form->columns) +
                         dense_dot(self->b, at->z, self->count) +
                         dense_dot(self->curvature, at->x, form->columns) / at->tau;
    int degree = self->first_member - self->first_inequality + form->problem->cones.count + 1;
    self->mu = (dense_dot(at->s, at->z, self->count) + at->tau * at->kappa) / degree;
}

/* On the central path, with the slack of a far side at its true size, so that loose bounds do no harm. */
void interior_start(Interior *self) {
    Vector *at = &self->at;
    list_sides(self);
    dense_clear(at->x, self->form->columns);
    dense_clear(at->s, self->count);
    dense_clear(at->z, self->count);
    dense_clear(self->step.s, self->count);
    at->tau = at->kappa = 1;
    for (int k = self->first_inequality; k < self->first_member; k++) {
        at->s[k] = larger(1, self->b[k]);
        at->z[k] = 1 / at->s[k];
    }
    FOR_EACH (cone, self->form->problem->cones) {
        int head = self->first_member + cone->first;
        at->s[head] = larger(1, self->b[head]);
        at->z[head] = 1 / at->s[head];
    }
    find_residuals(self);
}

static bool shares_line_with_next(const Interior *self, int k) {
    return k + 1 < self->first_member && k >= self->first_inequality && self->sides[k + 1].line == self->sides[k].line;
}

static bool factorise(Interior *self) {
    Newton *newton = self->newton;
    for (int i = 0; i < self->form->first_member; i++)
        newton->softness[i] = NEWTON_SLACK;
    for (int k = 0; k < self->first_member; k++) {
        double softness = self->softness[k] = k < self->first_inequality ? NEWTON_RIGID : self->at.s[k] / self->at.z[k];
        double *merged = &newton->softness[self->sides[k].line];
        *merged = *merged * softness / (*merged + softness);
    }
    for (int c = 0; c < self->form->problem->cones.count; c++) {
        LorentzScaling *scaling = &self->scalings[c];
        int head = self->first_member + self->form->problem->cones.at[c].first, line = self->sides[head].line;
        lorentz_find_scaling(scaling, self->at.s + head, self->at.z + head);
        lorentz_expand(scaling, newton->softness + line, newton->plus + line, newton->minus + line);
        dense_copy(self->scaled + head, self->at.z + head, scaling->size);
        lorentz_scale(scaling, self->scaled + head);
    }
    return newton_factorise(newton);
}

/* Solves P dx + A'dz = x and A dx - H dz = z in place. The two sides of a line share one equation. */
static void solve_sides(Interior *self, double *x, double *z) {
    double *line_side = self->by_line;
    const double *merged = self->newton->softness, *softness = self->softness;
    dense_clear(line_side, self->form->lines);
    for (int k = 0; k < self->count; k++) {
        int line = self->sides[k].line;
        line_side[line] += self->sides[k].sign * z[k] * (k < self->first_member ? merged[line] / softness[k] : 1);
    }
    newton_solve(self->newton, x, line_side, SOLVE_TOLERANCE);
    for (int k = 0; k < self->count; k++) {
        double dy = line_side[self->sides[k].line];
        if (shares_line_with_next(self, k)) {
            double both = z[k] + z[k + 1], total = softness[k] + softness[k + 1];
            z[k] = -(both + softness[k + 1] * dy) / total;
            z[k + 1] = -(both - softness[k] * dy) / total;
            k++;
        } else {
            z[k] = self->sides[k].sign * dy;
        }
    }
}

/* The derivative of the third equation along x and z. */
static double gap_slope(const Interior *self, const Vector *direction) {
    int columns = self->form->columns;
    return dense_dot(self->form->cost, direction->x, columns) + dense_dot(self->b, direction->z, self->count) +
           2 * dense_dot(self->curvature, direction->x, columns) / self->at.tau;
}

/* On the way to an optimum it is solved as a correction to the iterate, whose sides vanish with the residuals. On the
 * way to a proof it is solved from tau * (-q, b), which vanishes instead. */
static void find_growth(Interior *self) {
    Vector *growth = &self->growth;
    const Vector *at = &self->at;
    if (at->kappa > at->tau) {
        dense_set(growth->x, -at->tau, self->form->cost, self->form->columns);
        dense_set(growth->z, at->tau, self->b, self->count);
        solve_sides(self, growth->x, growth->z);
        self->growth_slope =
            gap_slope(self, growth) - at->kappa - dense_dot(self->curvature, at->x, self->form->columns) / at->tau;
        return;
    }
    dense_set(growth->x, -1, self->dual_residual, self->form->columns);
    dense_set(growth->z, -1, self->primal_residual, self->count);
    dense_add(growth->z, 2, self->at.s, self->count);
    solve_sides(self, growth->x, growth->z);
    self->growth_slope = self->gap_residual - 2 * self->at.kappa + gap_slope(self, growth);
    dense_add(growth->x, 1, self->at.x, self->form->columns);
    dense_add(growth->z, 1, self->at.z, self->count);
}

/* Removes `share` of the residuals, with H dz + ds = -target and kappa dtau + tau dkappa = -kappa_target. */
static void find_step(Interior *self, double share, double kappa_target) {
    Vector *step = &self->step;
    dense_set(step->x, -share, self->dual_residual, self->form->columns);
    dense_set(step->z, -share, self->primal_residual, self->count);
    dense_add(step->z, 1, self->target, self->count);
    solve_sides(self, step->x, step->z);
    double rate =
        (kappa_target / self->at.tau - share * self->gap_residual - gap_slope(self, step)) / self->growth_slope;
    dense_add(step->x, rate, self->growth.x, self->form->columns);
    dense_add(step->z, rate, self->growth.z, self->count);
    step->tau = rate * self->at.tau;
    step->kappa = -kappa_target / self->at.tau - rate * self->at.kappa;
    for (int k = self->first_inequality; k < self->first_member; k++)
        step->s[k] = -self->target[k] - self->softness[k] * step->z[k];
    for (int c = 0; c < self->form->problem->cones.count; c++) {
        int head = self->first_member + self->form->problem->cones.at[c].first, size = self->scalings[c].size;
        dense_set(step->s + head, -1, step->z + head, size);
        lorentz_scale(&self->scalings[c], step->s + head);
        lorentz_scale(&self->scalings[c], step->s + head);
        dense_add(step->s + head, -1, self->target + head, size);
    }
}

static double shorten(double length, double value, double change) {
    return value + length * change < 0 ? -value / change : length;
}

static double step_to_boundary(const Interior *self) {
    const Vector *at = &self->at, *step = &self->step;
    double length = shorten(shorten(2, at->tau, step->tau), at->kappa, step->kappa);
    for (int k = self->first_inequality; k < self->first_member; k++)
        length = shorten(shorten(length, at->s[k], step->s[k]), at->z[k], step->z[k]);
    FOR_EACH (cone, self->form->problem->cones) {
        int head = self->first_member + cone->first;
        length = smaller(length, lorentz_step(at->s + head, step->s + head, cone->size));
        length = smaller(length, lorentz_step(at->z + head, step->z + head, cone->size));
    }
    return length;
}

/* Aims at the products `centre`, allowing for `weight` times the second-order term of the step just found. */
static void correct_target(Interior *self, double centre, double weight) {
    const Vector *step = &self->step;
    for (int k = self->first_inequality; k < self->first_member; k++)
        self->target[k] += (weight * step->s[k] * step->z[k] - centre) / self->at.z[k];
    for (int c = 0; c < self->form->problem->cones.count; c++) {
        const LorentzScaling *scaling = &self->scalings[c];
        int head = self->first_member + self->form->problem->cones.at[c].first;
        double *primal = step->s + head, *product = self->scratch;
        dense_set(product, weight, step->z + head, scaling->size);
        lorentz_scale(scaling, product);
        lorentz_unscale(scaling, primal);
        lorentz_multiply(primal, product, scaling->size);
        product[0] -= centre;
        lorentz_divide(self->scaled + head, product, scaling->size);
        lorentz_scale(scaling, product);
        dense_add(self->target + head, 1, product, scaling->size);
    }
}

bool interior_step(Interior *self) {
    Vector *at = &self->at, *step = &self->step;
    if (!factorise(self))
        return false;
    find_growth(self);
    dense_copy(self->target, at->s, self->count);
    find_step(self, 1, at->tau * at->kappa);

    double reach = smaller(1, step_to_boundary(self));
    double centring = (1 - reach) * (1 - reach) * (1 - reach), weight = smaller(1, 3 * reach);
    correct_target(self, centring * self->mu, weight);
    find_step(self, 1 - centring, at->tau * at->kappa + weight * step->tau * step->kappa - centring * self->mu);

    double length = smaller(1, STEP_SHARE * step_to_boundary(self));
    if (!(length > SHORTEST_STEP) || !isfinite(step->tau))
        return false;
    dense_add(at->x, length, step->x, self->form->columns);
    dense_add(at->s, length, step->s, self->count);
    dense_add(at->z, length, step->z, self->count);
    at->tau += length * step->tau;
    at->kappa += length * step->kappa;
    find_residuals(self);
    return true;
}

void interior_point(const Interior *self, StandardPoint *point) {
    dense_set(point->x, 1 / self->at.tau, self->at.x, self->form->columns);
    sum_by_line(self, 1 / self->at.tau, point->y);
    standard_measure(self->form, point);
}

/* A proof's residual must be small beside its own size too, or one huge side or cost would pass anything. */
double interior_infeasibility(const Interior *self) {
    double value = -dense_dot(self->b, self->at.z, self->count), residual = 0;
    if (!(value > 1e-14 * dense_largest(self->at.z, self->count)) || self->at.kappa < self->at.tau)
        return INFINITY;
    for (int j = 0; j < self->form->columns; j++)
        residual =
            larger(residual, fabs(self->dual_residual[j] - self->curvature[j] - self->at.tau * self->form->cost[j]));
    return residual / smaller(value, dense_largest(self->at.z, self->count));
}

double interior_unboundedness(const Interior *self) {
    int columns = self->form->columns;
    double value = -dense_dot(self->form->cost, self->at.x, columns);
    if (!(value > 1e-14 * dense_largest(self->at.x, columns)) || self->at.kappa < self->at.tau)
        return INFINITY;
    double residual = dense_largest(self->curvature, columns);
    for (int k = 0; k < self->count; k++)
        residual = larger(residual, fabs(self->primal_residual[k] + self->b[k] * self->at.tau));
    return residual / smaller(value, dense_largest(self->at.x, columns));
}
