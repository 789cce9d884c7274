/* Alternating least squares on the logarithms of the entries, which undoes any scaling of rows and columns; then every
 * row gets a largest entry near one. */
#include "conic/equilibrate.h"

#include "conic/dense.h"

enum { MOST_PASSES = 20 };
/* In powers of two. An entry this far below both its row's and its column's largest is noise, and has no say. */
static const double NEGLIGIBLE = 33;
static const double SETTLED = 0.25;

typedef struct {
    const Standard *form;
    Products entries;      /* with the logarithms of their magnitudes */
    double *exponent;      /* by line: an entry is scaled by 2^(exponent[line] - exponent[column]) */
    double *count, *total; /* by line */
} Balance;

static void collect_entries(Balance *balance) {
    const Standard *form = balance->form;
    double *largest = balance->total, share = exp2(-NEGLIGIBLE);
    FOR_EACH (entry, form->matrix) {
        largest[entry->first] = larger(largest[entry->first], fabs(entry->value));
        largest[entry->second] = larger(largest[entry->second], fabs(entry->value));
    }
    FOR_EACH (entry, form->matrix) {
        if (fabs(entry->value) <= share * smaller(largest[entry->first], largest[entry->second]))
            continue;
        PUSH(balance->entries, (Product){entry->first, entry->second, log2(fabs(entry->value))});
        balance->count[entry->first]++;
        balance->count[entry->second]++;
    }
}

/* A cone's members share one factor, except that the heads of a rotated cone may trade one between them. */
static void tie_members(Balance *balance, const ConvexCone *cone) {
    double *exponent = balance->exponent + balance->form->first_member + cone->first;
    const double *count = balance->count + balance->form->first_member + cone->first;
    bool trades = cone->kind == BLB_CONE_RQUAD && count[0] > 0 && count[1] > 0;
    double trade = trades ? (exponent[0] - exponent[1]) / 2 : 0;
    double total = 0, members = 0;
    for (int i = 0; i < cone->size; i++)
        if (count[i] > 0) {
            total += exponent[i];
            members++;
        }
    for (int i = 0; i < cone->size; i++)
        exponent[i] = members > 0 ? total / members : 0;
    if (trades) {
        exponent[0] += trade;
        exponent[1] -= trade;
    }
}

static void balance_rows(Balance *balance) {
    const Standard *form = balance->form;
    dense_clear(balance->total, form->lines);
    FOR_EACH (entry, balance->entries)
        balance->total[entry->first] += balance->exponent[entry->second] - entry->value;
    for (int i = form->columns; i < form->lines; i++)
        balance->exponent[i] = balance->total[i] / larger(1, balance->count[i]);
    FOR_EACH (cone, form->problem->cones)
        tie_members(balance, cone);
}

/* Returns the largest change. */
static double balance_columns(Balance *balance) {
    dense_clear(balance->total, balance->form->columns);
    FOR_EACH (entry, balance->entries)
        balance->total[entry->second] += balance->exponent[entry->first] + entry->value;
    double change = 0;
    for (int j = 0; j < balance->form->columns; j++) {
        double exponent = balance->total[j] / larger(1, balance->count[j]);
        change = larger(change, fabs(exponent - balance->exponent[j]));
        balance->exponent[j] = exponent;
    }
    return change;
}

static void normalise_rows(Balance *balance) {
    const Standard *form = balance->form;
    for (int i = form->columns; i < form->first_member; i++)
        balance->exponent[i] = balance->count[i] > 0 ? INFINITY : 0;
    FOR_EACH (entry, balance->entries)
        if (entry->first < form->first_member)
            balance->exponent[entry->first] =
                smaller(balance->exponent[entry->first], balance->exponent[entry->second] - entry->value);
}

/* A column in no row gets the curvature that is usual among the others. */
static void balance_lone_columns(Balance *balance) {
    double total[2] = {0}, count[2] = {0};
    FOR_EACH (entry, balance->form->hessian)
        if (entry->first == entry->second) {
            int in_rows = balance->count[entry->first] > 0;
            total[in_rows] += log2(fabs(entry->value)) - 2 * balance->exponent[entry->first];
            count[in_rows]++;
        }
    double usual = count[1] > 0 ? total[1] / count[1] : total[0] / larger(1, count[0]);
    FOR_EACH (entry, balance->form->hessian)
        if (entry->first == entry->second && balance->count[entry->first] == 0)
            balance->exponent[entry->first] = (log2(fabs(entry->value)) - usual) / 2;
}

static void round_to_powers(const Balance *balance, double *scale) {
    const Standard *form = balance->form;
    for (int i = 0; i < form->lines; i++)
        scale[i] = ldexp(1, (int)lround(balance->exponent[i]));
    FOR_EACH (cone, form->problem->cones)
        if (cone->kind == BLB_CONE_RQUAD && cone->size > 2) {
            double *member = scale + form->first_member + cone->first;
            member[1] = member[2] * member[2] / member[0];
        }
}

void equilibrate(Standard *form) {
    double *storage = NEW(double, 3L * form->lines), *next = storage;
    Balance balance = {.form = form};
    balance.exponent = dense_take(&next, form->lines);
    balance.count = dense_take(&next, form->lines);
    balance.total = dense_take(&next, form->lines);
    RESERVE(balance.entries, form->matrix.count);
    collect_entries(&balance);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        balance_rows(&balance);
        if (balance_columns(&balance) < SETTLED)
            break;
    }
    normalise_rows(&balance);
    balance_lone_columns(&balance);
    round_to_powers(&balance, form->scale);
    RELEASE(balance.entries);
    release(storage);
}
