/* The columns' own lines are eliminated into the diagonal of P, so unknown i is dx for a column and dy for the rest. */
#include "conic/newton.h"

#include "conic/dense.h"

enum { MOST_REFINEMENTS = 6 };

Newton *newton_create(const Standard *form, const Context *context) {
    Newton *newton = NEW(Newton, 1);
    *newton = (Newton){.form = form, .context = context, .size = form->lines + 2 * form->problem->cones.count};
    double *storage = NEW(double, 8L * newton->size);
    double **vectors[] = {&newton->softness, &newton->plus,     &newton->minus,    &newton->diagonal,
                          &newton->side,     &newton->solution, &newton->residual, &newton->trial};
    for (int k = 0; k < 8; k++)
        *vectors[k] = dense_take(&storage, newton->size);

    RESERVE(newton->entries, form->matrix.count + form->hessian.count + 2L * form->problem->members.count);
    FOR_EACH (entry, form->matrix)
        PUSH(newton->entries, *entry);
    FOR_EACH (entry, form->hessian)
        if (entry->first != entry->second)
            PUSH(newton->entries, *entry);
    int extra = form->lines;
    FOR_EACH (cone, form->problem->cones) {
        for (int i = 0; i < cone->size; i++) {
            PUSH(newton->entries, (Product){extra, form->first_member + cone->first + i, 0});
            PUSH(newton->entries, (Product){extra + 1, form->first_member + cone->first + i, 0});
        }
        extra += 2;
    }
    newton->factors = quasidefinite_create(newton->size, &newton->entries);
    return newton;
}

void newton_destroy(Newton *newton) {
    quasidefinite_destroy(newton->factors);
    RELEASE(newton->entries);
    release(newton->softness);
    release(newton);
}

bool newton_factorise(Newton *newton) {
    const Standard *form = newton->form;
    double *diagonal = newton->diagonal, *regularised = newton->trial;
    for (int i = 0; i < form->lines; i++)
        diagonal[i] = i < form->columns ? 1 / newton->softness[i] : -newton->softness[i];
    int next = form->matrix.count;
    FOR_EACH (entry, form->hessian) {
        if (entry->first == entry->second)
            diagonal[entry->first] += form->hessian_factor * entry->value;
        else
            newton->entries.at[next++].value = form->hessian_factor * entry->value;
    }
    for (int i = form->first_member; i < form->lines; i++) {
        newton->entries.at[next++].value = newton->plus[i];
        newton->entries.at[next++].value = newton->minus[i];
    }
    for (int i = 0; i < form->lines; i++)
        regularised[i] = diagonal[i] + (i < form->columns ? newton->regularisation : -newton->regularisation);
    for (int i = form->lines; i < newton->size; i++)
        regularised[i] = diagonal[i] = (i - form->lines) % 2 ? -1 : 1;
    newton->work += 6.0 * newton->entries.count + 40.0 * newton->size;
    return quasidefinite_factorise(newton->factors, regularised, newton->context);
}

/* An equation with a large diagonal counts by how far its unknown is off. */
static double weighted_norm(const Newton *newton, const double *vector) {
    double norm = 0;
    for (int i = 0; i < newton->size; i++) {
        double entry = fabs(vector[i]), weight = larger(1, fabs(newton->diagonal[i]));
        if (!(entry <= norm * weight))
            norm = entry / weight;
    }
    return norm;
}

static double find_residual(Newton *newton, const double *solution) {
    double *restrict residual = newton->residual;
    for (int i = 0; i < newton->size; i++)
        residual[i] = newton->side[i] - newton->diagonal[i] * solution[i];
    FOR_EACH (entry, newton->entries) {
        residual[entry->first] -= entry->value * solution[entry->second];
        residual[entry->second] -= entry->value * solution[entry->first];
    }
    newton->work += 3.0 * newton->entries.count + 6.0 * newton->size;
    return weighted_norm(newton, residual);
}

static void solve_refined(Newton *newton, double tolerance) {
    double target = tolerance * weighted_norm(newton, newton->side);
    dense_copy(newton->solution, newton->side, newton->size);
    quasidefinite_solve(newton->factors, newton->solution);
    double error = find_residual(newton, newton->solution);
    for (int round = 0; round < MOST_REFINEMENTS && error > target; round++) {
        dense_copy(newton->trial, newton->residual, newton->size);
        quasidefinite_solve(newton->factors, newton->trial);
        dense_add(newton->trial, 1, newton->solution, newton->size);
        double before = error;
        error = find_residual(newton, newton->trial);
        if (error < 0.9 * before)
            dense_copy(newton->solution, newton->trial, newton->size);
        if (!(error < 0.5 * before))
            break;
    }
}

void newton_solve(Newton *newton, double *dual_side, double *line_side, double tolerance) {
    const Standard *form = newton->form;
    int columns = form->columns;
    for (int j = 0; j < columns; j++)
        newton->side[j] = dual_side[j] + line_side[j] / newton->softness[j];
    dense_copy(newton->side + columns, line_side + columns, form->lines - columns);
    solve_refined(newton, tolerance);

    /* A tight bound's multiplier comes from its dual row, since dividing by its softness would magnify rounding. */
    const double *solution = newton->solution;
    double *others = newton->trial;
    dense_clear(others, columns);
    standard_add_hessian(form, solution, others);
    FOR_EACH (entry, form->matrix)
        others[entry->second] += entry->value * solution[entry->first];
    for (int j = 0; j < columns; j++) {
        double softness = newton->softness[j];
        line_side[j] = softness < 1e-3 ? dual_side[j] - others[j] : (solution[j] - line_side[j]) / softness;
    }
    dense_copy(dual_side, solution, columns);
    dense_copy(line_side + columns, solution + columns, form->lines - columns);
}
