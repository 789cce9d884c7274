#include "base/sparse.h"

#include <math.h>
#include <stdlib.h>

void terms_add_scaled(Terms *terms, const Terms *other, double factor) {
    RESERVE(*terms, (long)terms->count + other->count);
    FOR_EACH (term, *other)
        terms_add(terms, term->index, factor * term->value);
}

static int by_index(const void *a, const void *b) {
    const Term *first = a, *second = b;
    return (first->index > second->index) - (first->index < second->index);
}

void terms_merge(Terms *terms) {
    for (int k = 1; k < terms->count; k++)
        if (terms->at[k].index < terms->at[k - 1].index) {
            qsort(terms->at, (size_t)terms->count, sizeof(Term), by_index);
            break;
        }
    int kept = 0;
    for (int k = 0; k < terms->count;) {
        Term sum = terms->at[k++];
        double largest = fabs(sum.value);
        for (; k < terms->count && terms->at[k].index == sum.index; k++) {
            sum.value += terms->at[k].value;
            largest = fmax(largest, fabs(terms->at[k].value));
        }
        /* What is left of a cancellation is rounding, and would ruin the scaling of an LP. */
        if (!(fabs(sum.value) <= 1e-14 * largest) || isinf(sum.value))
            terms->at[kept++] = sum;
    }
    terms->count = kept;
}

void terms_scale(Terms *terms, double factor) {
    FOR_EACH (term, *terms)
        term->value *= factor;
}

Terms terms_copy(const Terms *terms) {
    return (Terms){COPY(Term, terms->at, terms->count), terms->count, terms->count};
}

double *terms_dense(const Terms *terms, int length) {
    double *dense = NEW(double, length);
    FOR_EACH (term, *terms)
        dense[term->index] += term->value;
    return dense;
}

double terms_dot(const Terms *terms, const double *values) {
    double sum = 0;
    FOR_EACH (term, *terms)
        sum += term->value * values[term->index];
    return sum;
}

double terms_largest(const Terms *terms) {
    double largest = 0;
    FOR_EACH (term, *terms)
        largest = fmax(largest, fabs(term->value));
    return largest;
}

Interval terms_range(const Terms *terms, const double *lower, const double *upper) {
    Interval range = {0, 0};
    FOR_EACH (term, *terms) {
        if (term->value == 0)
            continue;
        range.lower += term->value * (term->value > 0 ? lower : upper)[term->index];
        range.upper += term->value * (term->value > 0 ? upper : lower)[term->index];
    }
    return range;
}

double common_divisor(double a, double b) {
    while (b != 0) {
        double rest = fmod(a, b);
        a = b;
        b = rest;
    }
    return fabs(a);
}

static void count_term(SumRange *activity, Term term, const double *lower, const double *upper, int sign) {
    double least = term.value * (term.value > 0 ? lower : upper)[term.index];
    double greatest = term.value * (term.value > 0 ? upper : lower)[term.index];
    if (isinf(least)) {
        activity->below += sign;
    } else {
        activity->finite.lower += sign * least;
        activity->size += fabs(least);
    }
    if (isinf(greatest)) {
        activity->above += sign;
    } else {
        activity->finite.upper += sign * greatest;
        activity->size += fabs(greatest);
    }
}

SumRange terms_sum_range(const Terms *terms, const double *lower, const double *upper) {
    SumRange activity = {0};
    FOR_EACH (term, *terms)
        count_term(&activity, *term, lower, upper, 1);
    return activity;
}

Interval sum_range_without(SumRange activity, Term term, const double *lower, const double *upper) {
    count_term(&activity, term, lower, upper, -1);
    return (Interval){activity.below ? -INFINITY : activity.finite.lower,
                      activity.above ? INFINITY : activity.finite.upper};
}
