#include "kkt/elimination.h"

#include "base/lookup.h"
#include <math.h>

/* Sums smaller than this share of their largest part are rounding. */
static const double CANCELLED = 1e-11;

/* Equations are terms that add up to zero; the last index stands for the number 1. */
typedef struct {
    int one;
    Terms *value; /* by unknown: in terms of those that were not yet eliminated */
    bool *eliminated;
    int *dependants; /* by unknown: roughly how many values lead to it */
    Ints order;
} System;

void terms_merge_cancelling(Terms *terms) {
    if (terms->count > 1)
        qsort(terms->at, (size_t)terms->count, sizeof(Term), compare_keys);
    int kept = 0;
    for (int k = 0; k < terms->count;) {
        Term sum = {terms->at[k].index, 0};
        double largest = 0;
        for (; k < terms->count && terms->at[k].index == sum.index; k++) {
            sum.value += terms->at[k].value;
            largest = fmax(largest, fabs(terms->at[k].value));
        }
        if (fabs(sum.value) > CANCELLED * largest)
            terms->at[kept++] = sum;
    }
    terms->count = kept;
}

static void substitute(const System *system, Terms *terms, double *work) {
    for (bool changed = true; changed && *work > 0;) {
        changed = false;
        for (int k = 0, count = terms->count; k < count; k++) {
            Term term = terms->at[k];
            if (system->eliminated[term.index]) {
                terms->at[k].value = 0;
                terms_add_scaled(terms, &system->value[term.index], term.value);
                changed = true;
            }
        }
        *work -= terms->count;
        terms_merge_cancelling(terms);
    }
}

/* Among the large coefficients, the unknown that least depends on: chains of substitutions stay short. */
static Term *choose_pivot(const System *system, const Terms *terms) {
    double largest = 0;
    FOR_EACH (term, *terms)
        if (term->index != system->one)
            largest = fmax(largest, fabs(term->value));
    Term *pivot = NULL;
    FOR_EACH (term, *terms)
        if (term->index != system->one && fabs(term->value) >= 0.01 * largest &&
            (!pivot || system->dependants[term->index] < system->dependants[pivot->index]))
            pivot = term;
    return pivot;
}

static bool eliminate(System *system, const Equation *equation, double *work) {
    Terms terms = terms_copy(&equation->terms);
    terms_add(&terms, system->one, -equation->side);
    substitute(system, &terms, work);
    Term *pivot = *work > 0 ? choose_pivot(system, &terms) : NULL;
    if (!pivot) {
        bool redundant = !terms.count;
        RELEASE(terms);
        return redundant;
    }
    Term taken = *pivot;
    *pivot = terms.at[--terms.count];
    FOR_EACH (term, terms) {
        term->value /= -taken.value;
        long sum = 1L + system->dependants[term->index] + system->dependants[taken.index];
        system->dependants[term->index] = sum < system->one ? (int)sum : system->one;
    }
    system->value[taken.index] = terms;
    system->eliminated[taken.index] = true;
    PUSH(system->order, taken.index);
    return true;
}

/* The sum, or zero if it cancels. */
static double cancelling_dot(const Terms *terms, const double *values, double constant) {
    double sum = constant, largest = fabs(constant);
    FOR_EACH (term, *terms) {
        sum += term->value * values[term->index];
        largest = fmax(largest, fabs(term->value * values[term->index]));
    }
    return fabs(sum) <= CANCELLED * largest ? 0 : sum;
}

bool solve_equations(const Equations *equations, int unknown_count, double *solution, double *work) {
    int size = unknown_count + 1;
    System system = {unknown_count, NEW(Terms, size), NEW(bool, size), NEW(int, size), {0}};
    bool solved = true;
    /* Equations of up to two terms make no fill, so they go first. */
    for (int pass = 0; pass < 2; pass++)
        FOR_EACH (equation, *equations)
            if (solved && (equation->terms.count > 2) == pass)
                solved = eliminate(&system, equation, work);

    double *values = NEW(double, size);
    values[system.one] = 1;
    for (int k = system.order.count - 1; k >= 0; k--) {
        int unknown = system.order.at[k];
        values[unknown] = cancelling_dot(&system.value[unknown], values, 0);
        RELEASE(system.value[unknown]);
    }
    FOR_EACH (equation, *equations)
        solved = solved && cancelling_dot(&equation->terms, values, -equation->side) == 0;
    for (int k = 0; k < unknown_count; k++)
        solution[k] = values[k];
    release(values);
    release(system.value);
    release(system.eliminated);
    release(system.dependants);
    RELEASE(system.order);
    return solved;
}
