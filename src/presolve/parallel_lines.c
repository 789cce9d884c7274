/* Rows, and columns, of one level that are multiples of each other. */
#include "presolve/reducer.h"

#include "base/random.h"
#include "base/release_all.h"
#include <stdlib.h>

typedef struct {
    uint64_t pattern;
    double slant; /* a weighted sum of the entries over the first, so that multiples sort side by side */
    int index;
    Terms terms; /* borrowed */
} Line;
typedef ARRAY(Line) Lines;

static void add_line(Lines *lines, int index, bool follower, Terms terms) {
    Line line = {follower, 0, index, terms};
    FOR_EACH (term, terms) {
        Random mixer = {line.pattern * 31 + (uint64_t)term->index};
        line.pattern = random_bits(&mixer);
        line.slant += term->value / terms.at[0].value * random_real(&mixer, 1, 2);
    }
    if (terms.count)
        PUSH(*lines, line);
}

static int by_likeness(const void *a, const void *b) {
    const Line *first = a, *second = b;
    if (first->pattern != second->pattern)
        return first->pattern < second->pattern ? -1 : 1;
    return first->slant != second->slant ? (first->slant < second->slant ? -1 : 1) : first->index - second->index;
}

/* second / first, or 0 if there is no such factor. */
static double ratio_of(const Line *first, const Line *second) {
    if (first->pattern != second->pattern || first->terms.count != second->terms.count)
        return 0;
    double ratio = second->terms.at[0].value / first->terms.at[0].value;
    for (int k = 0; k < first->terms.count; k++) {
        Term own = first->terms.at[k], other = second->terms.at[k];
        if (own.index != other.index || fabs(ratio * own.value - other.value) > SAME * fabs(other.value))
            return 0;
    }
    return ratio;
}

/* `merge` takes the later of two parallel lines into the earlier, if it can. */
static void merge_neighbours(Reducer *reducer, Lines *lines, bool (*merge)(Reducer *, int, int, double)) {
    if (lines->count)
        qsort(lines->at, (size_t)lines->count, sizeof(Line), by_likeness);
    for (int k = 1; k < lines->count; k++) {
        bool rising = lines->at[k - 1].index < lines->at[k].index;
        Line kept = lines->at[k - rising], going = lines->at[k - !rising];
        double ratio = ratio_of(&kept, &going);
        if (ratio != 0 && merge(reducer, kept.index, going.index, ratio))
            lines->at[k] = kept;
    }
    lines->count = 0;
}

/* The one row gets the multipliers of both, and neither is a price. */
static bool merge_rows(Reducer *reducer, int kept, int going, double ratio) {
    Row *row = &reducer->model->rows.at[kept];
    const Row *other = &reducer->model->rows.at[going];
    Interval sides = {row->lower, row->upper};
    if (row->follower != other->follower ||
        !narrow_interval(&sides, interval_over((Interval){other->lower, other->upper}, ratio)))
        return false;
    row->lower = sides.lower;
    row->upper = sides.upper;
    remove_row(reducer, going);
    return true;
}

/* Every row and both objectives see only the sum, as with the two halves of a free column. */
static bool merge_columns(Reducer *reducer, int kept, int going, double ratio) {
    Column *column = &reducer->model->columns.at[kept];
    const Column *other = &reducer->model->columns.at[going];
    if (column->follower != other->follower)
        return false;
    PostsolveStep step = {STEP_MERGED, going, bounds_of(other), ratio, .sides = bounds_of(column)};
    terms_add(&step.terms, kept, 1);
    remove_column(reducer, step);
    Interval part = interval_times(bounds_of(other), ratio);
    column->lower = clean_sum(column->lower, part.lower);
    column->upper = clean_sum(column->upper, part.upper);
    return true;
}

/* By column: its entries in the rows, and then its costs. They are all in *storage. */
static Terms *transpose(const Reducer *reducer, Term **storage) {
    const Model *model = reducer->model;
    Terms *columns = NEW(Terms, model->columns.count);
    size_t total = 0;
    for (int j = 0; j < model->columns.count; j++)
        total += (size_t)reducer->columns[j].rows + 2;
    Term *next = *storage = NEW(Term, total);
    for (int j = 0; j < model->columns.count; next += reducer->columns[j++].rows + 2)
        columns[j].at = next;
    for (int i = 0; i < model->rows.count + 2; i++) {
        const Expression *body = i < model->rows.count    ? &model->rows.at[i].body
                                 : i == model->rows.count ? &model->leader.body
                                                          : &model->follower.body;
        FOR_EACH (term, body->terms)
            columns[term->index].at[columns[term->index].count++] = (Term){i, term->value};
    }
    return columns;
}

void merge_twin_rows(Reducer *reducer) {
    const Model *model = reducer->model;
    Lines lines = {0};
    for (int i = 0; i < model->rows.count; i++)
        if (row_is_plain(reducer, i))
            add_line(&lines, i, model->rows.at[i].follower, model->rows.at[i].body.terms);
    merge_neighbours(reducer, &lines, merge_rows);
    RELEASE(lines);
}

void merge_parallel_lines(Reducer *reducer) {
    const Model *model = reducer->model;
    merge_twin_rows(reducer);
    Lines lines = {0};
    Term *storage = NULL;
    Terms *columns = transpose(reducer, &storage);
    for (int j = 0; j < model->columns.count; j++) {
        const ColumnUse *use = &reducer->columns[j];
        if (!use->held && !use->pinned && !use->multiplied && use->rows && !model->columns.at[j].integer)
            add_line(&lines, j, model->columns.at[j].follower, columns[j]);
    }
    merge_neighbours(reducer, &lines, merge_columns);
    RELEASE_ALL(storage, columns, lines.at);
}
