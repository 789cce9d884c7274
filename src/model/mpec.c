#include "model/mpec.h"

#include <assert.h>
#include <math.h>

int mpec_add_column(Mpec *mpec, const char *name, double lower, double upper) {
    PUSH(mpec->columns, (MpecColumn){.name = name, .lower = lower, .upper = upper});
    return mpec->columns.count - 1;
}

int mpec_add_row(Mpec *mpec, const char *name, Terms terms, double lower, double upper) {
    terms_merge(&terms);
    PUSH(mpec->rows, (MpecRow){.name = name, .lower = lower, .upper = upper, .body.terms = terms});
    return mpec->rows.count - 1;
}

int mpec_add_local_row(Mpec *mpec) {
    PUSH(mpec->rows, (MpecRow){.name = "", .lower = -INFINITY, .upper = INFINITY, .local = true});
    return mpec->rows.count - 1;
}

Interval mpec_bounds(const Mpec *mpec, int variable) {
    if (variable < 0)
        return (Interval){mpec->rows.at[~variable].lower, mpec->rows.at[~variable].upper};
    return (Interval){mpec->columns.at[variable].lower, mpec->columns.at[variable].upper};
}

void mpec_impose(Mpec *mpec, Literal literal) {
    int variable = literal.variable;
    if (literal.at_most) {
        double *upper = variable < 0 ? &mpec->rows.at[~variable].upper : &mpec->columns.at[variable].upper;
        *upper = fmin(*upper, literal.value);
    } else {
        double *lower = variable < 0 ? &mpec->rows.at[~variable].lower : &mpec->columns.at[variable].lower;
        *lower = fmax(*lower, literal.value);
    }
}

void mpec_expand(const Mpec *mpec, int variable, double factor, Terms *terms) {
    if (variable >= 0) {
        terms_add(terms, variable, factor);
        return;
    }
    assert(expression_is_linear(&mpec->rows.at[~variable].body));
    terms_add_scaled(terms, &mpec->rows.at[~variable].body.terms, factor);
}

double mpec_value(const Mpec *mpec, int variable, const double *columns) {
    return variable < 0 ? expression_value(&mpec->rows.at[~variable].body, columns) : columns[variable];
}
