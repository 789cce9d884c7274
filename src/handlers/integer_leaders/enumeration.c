#include "handlers/integer_leaders/enumeration.h"

#include "base/release_all.h"

static const double STEP_WORK = 30, ROW_SLACK = 1e-5;

/* An odometer over the decisive columns. The first `set` have values, and a row's range covers all that the others can
 * still do. */
typedef struct {
    const Completion *completion;
    double *lower, *upper, *values; /* by column */
    Interval *ranges;               /* by row */
    double *slack;                  /* by row: more than the verifier allows, and than rounding adds */
    int set;
    double steps;
} Odometer;

static Interval term_range(const Odometer *odometer, int column, double factor) {
    double first = factor * odometer->lower[column], second = factor * odometer->upper[column];
    return (Interval){fmin(first, second), fmax(first, second)};
}

static Odometer odometer_create(const Completion *completion, const Search *search) {
    const Model *model = completion->model;
    int columns = model->columns.count;
    Odometer odometer = {completion,
                         COPY(double, search_global_lower(search), columns),
                         COPY(double, search_global_upper(search), columns),
                         COPY(double, search_global_lower(search), columns),
                         NEW(Interval, model->rows.count),
                         NEW(double, model->rows.count),
                         0,
                         0};
    FOR_EACH (i, completion->own)
        FOR_EACH (term, model->rows.at[*i].body.terms) {
            Interval range = term_range(&odometer, term->index, term->value);
            odometer.ranges[*i].lower += range.lower;
            odometer.ranges[*i].upper += range.upper;
            odometer.slack[*i] += ROW_SLACK * fmax(fabs(term->value), fmax(-range.lower, range.upper));
        }
    return odometer;
}

static void odometer_release(Odometer *odometer) {
    RELEASE_ALL(odometer->lower, odometer->upper, odometer->values, odometer->ranges, odometer->slack);
}

/* Narrows the ranges to the column's value, or with a sign of -1 widens them again. False if a row cannot hold. */
static bool commit(Odometer *odometer, int column, double sign) {
    bool possible = true;
    FOR_EACH (entry, odometer->completion->own_rows[column]) {
        const Row *row = &odometer->completion->model->rows.at[entry->index];
        Interval own = term_range(odometer, column, entry->value), *range = &odometer->ranges[entry->index];
        range->lower += sign * (entry->value * odometer->values[column] - own.lower);
        range->upper += sign * (entry->value * odometer->values[column] - own.upper);
        possible &= range->lower <= row->upper + odometer->slack[entry->index] &&
                    range->upper >= row->lower - odometer->slack[entry->index];
    }
    odometer->steps += 1 + odometer->completion->own_rows[column].count;
    return possible;
}

/* Moves to the next decision, or to the first. False at the end, and once it has taken `most_steps`. */
static bool advance(Odometer *odometer, double most_steps) {
    const Ints *columns = &odometer->completion->decisive;
    bool fresh = odometer->steps++ == 0;
    while (odometer->steps < most_steps) {
        if (fresh && odometer->set == columns->count)
            return true;
        if (!fresh && !odometer->set)
            return false;
        int j = columns->at[fresh ? odometer->set : --odometer->set];
        if (!fresh)
            commit(odometer, j, -1);
        odometer->values[j] = fresh ? odometer->lower[j] : odometer->values[j] + 1;
        fresh = odometer->values[j] <= odometer->upper[j] && (odometer->set++, commit(odometer, j, 1));
    }
    return false;
}

bool enumeration_fits(const Completion *completion, const Search *search, double work, double *counted) {
    if (!completion->count)
        return false;
    double each = completion->work / (double)completion->count, all = 1;
    FOR_EACH (j, completion->decisive) {
        double width = search_global_upper(search)[*j] - search_global_lower(search)[*j];
        if (!(width < 1e9) || (width > 0 && !completion->model->columns.at[*j].integer))
            return false;
        all *= width + 1;
    }
    if (all * each <= work || !completion->own.count || work < 1.3 * *counted)
        return all * each <= work;
    *counted = work;
    Odometer odometer = odometer_create(completion, search);
    double most_steps = 0.01 * work / STEP_WORK;
    while (work >= 0 && advance(&odometer, most_steps))
        work -= each;
    bool fits = work >= 0 && odometer.steps < most_steps;
    odometer_release(&odometer);
    return fits;
}

double enumeration_run(Completion *completion, Search *search) {
    Odometer odometer = odometer_create(completion, search);
    double bound = INFINITY;
    while (bound > -INFINITY && advance(&odometer, INFINITY))
        bound = context_should_stop(search_context(search))
                    ? -INFINITY
                    : fmin(bound, completion_offer(completion, odometer.values, search));
    odometer_release(&odometer);
    return fmin(bound, search_incumbent(search));
}
