#include "parametric/pivoting/factor.h"

#include "conic/dense.h"
#include <string.h>

enum { LARGEST_NUCLEUS = 1500, MOST_EXCHANGES = 100, PANEL = 4 };

/* vector[pivot] *= inverse; that many times entries [first, last) are subtracted. */
typedef struct {
    int pivot, first, last;
    double inverse;
} Eta;
typedef ARRAY(Eta) Etas;

/* The same, with a dense column: a change of the response tends to reach most rows. */
typedef struct {
    int pivot, partner;
    double inverse;
} Exchange;

struct Factor {
    int order;
    Etas etas;
    ARRAY(Exchange) exchanges;
    Doubles exchanged; /* their columns */
    Terms entries;
    int *pivot_row;     /* by position; -1 until it is chosen */
    bool *row_taken;    /* by row */
    int *counts, *sums; /* the number of open entries in each line, and the sum of their indices */
    int *local;         /* by row: its index in the nucleus */
    Ints structural, queue, late, nucleus_rows, nucleus_columns;
    Ints *columns_of; /* by row */
    Doubles dense;
    /* A nucleus whose factors are fairly full stays in `dense`, and has its turn after so many etas; else it is -1. */
    int dense_turn;
    Ints border_rows; /* where its columns have other entries */
    Doubles border;   /* those entries, column by column */
    double *scratch;
    double work, compute_work, exchange_work;
};

Factor *factor_create(int order) {
    Factor *factor = NEW(Factor, 1);
    *factor = (Factor){.order = order,
                       .pivot_row = NEW(int, order),
                       .row_taken = NEW(bool, order),
                       .counts = NEW(int, order),
                       .sums = NEW(int, order),
                       .local = NEW(int, order),
                       .columns_of = NEW(Ints, order),
                       .scratch = NEW(double, order)};
    return factor;
}

/* Closes the eta whose entries were appended since the last one. */
static void close_eta(Factor *factor, int pivot, double value) {
    int first = factor->etas.count ? factor->etas.at[factor->etas.count - 1].last : 0;
    PUSH(factor->etas, (Eta){pivot, first, factor->entries.count, 1 / value});
}

static void add_column_eta(Factor *factor, const Terms *column, int pivot) {
    double value = 0;
    FOR_EACH (term, *column) {
        if (term->index == pivot)
            value = term->value;
        else
            PUSH(factor->entries, *term);
    }
    close_eta(factor, pivot, value);
}

static void assign(Factor *factor, int position, int row) {
    factor->pivot_row[position] = row;
    factor->row_taken[row] = true;
}

/* A row with one open column fixes that column's unknown before all others. */
static void peel_rows(Factor *factor, const Terms *const *columns) {
    factor->queue.count = 0;
    for (int row = 0; row < factor->order; row++)
        factor->counts[row] = factor->sums[row] = 0;
    FOR_EACH (position, factor->structural) {
        FOR_EACH (term, *columns[*position]) {
            factor->counts[term->index]++;
            factor->sums[term->index] ^= *position;
        }
    }
    FOR_EACH (row, factor->structural)
        if (factor->counts[*row] == 1)
            PUSH(factor->queue, *row);
    while (factor->queue.count) {
        int row = factor->queue.at[--factor->queue.count], position = factor->sums[row];
        if (factor->counts[row] != 1)
            continue;
        assign(factor, position, row);
        add_column_eta(factor, columns[position], row);
        FOR_EACH (term, *columns[position]) {
            factor->sums[term->index] ^= position;
            if (--factor->counts[term->index] == 1 && !factor->row_taken[term->index])
                PUSH(factor->queue, term->index);
        }
    }
}

static void count_open_rows(Factor *factor, const Terms *column, int position) {
    factor->counts[position] = factor->sums[position] = 0;
    FOR_EACH (term, *column) {
        if (!factor->row_taken[term->index]) {
            factor->counts[position]++;
            factor->sums[position] ^= term->index;
            PUSH(factor->columns_of[term->index], position);
        }
    }
    if (factor->counts[position] == 1)
        PUSH(factor->queue, position);
}

/* A column with one open row is solved for after all others. */
static void peel_columns(Factor *factor, const Terms *const *columns) {
    factor->late.count = 0;
    FOR_EACH (row, factor->structural)
        factor->columns_of[*row].count = 0;
    FOR_EACH (position, factor->structural)
        if (factor->pivot_row[*position] < 0)
            count_open_rows(factor, columns[*position], *position);
    while (factor->queue.count) {
        int position = factor->queue.at[--factor->queue.count], row = factor->sums[position];
        if (factor->counts[position] != 1)
            continue;
        assign(factor, position, row);
        PUSH(factor->late, position);
        FOR_EACH (other, factor->columns_of[row]) {
            factor->sums[*other] ^= row;
            if (--factor->counts[*other] == 1)
                PUSH(factor->queue, *other);
        }
    }
}

static bool gather_nucleus(Factor *factor, const Terms *const *columns) {
    factor->nucleus_rows.count = factor->nucleus_columns.count = 0;
    FOR_EACH (line, factor->structural) {
        if (factor->pivot_row[*line] < 0)
            PUSH(factor->nucleus_columns, *line);
        factor->local[*line] = factor->nucleus_rows.count;
        if (!factor->row_taken[*line])
            PUSH(factor->nucleus_rows, *line);
    }
    int size = factor->nucleus_rows.count;
    if (size > LARGEST_NUCLEUS)
        return false;
    RESERVE(factor->dense, size * size + 1);
    memset(factor->dense.at, 0, (size_t)size * (size_t)size * sizeof(double));
    for (int c = 0; c < size; c++)
        FOR_EACH (term, *columns[factor->nucleus_columns.at[c]])
            if (!factor->row_taken[term->index])
                factor->dense.at[c * size + factor->local[term->index]] = term->value;
    factor->work += 2.0 * size * size;
    return true;
}

static void swap_nucleus_rows(Factor *factor, int a, int b) {
    int size = factor->nucleus_rows.count, row = factor->nucleus_rows.at[a];
    factor->nucleus_rows.at[a] = factor->nucleus_rows.at[b];
    factor->nucleus_rows.at[b] = row;
    for (double *column = factor->dense.at; column < factor->dense.at + size * size; column += size) {
        double value = column[a];
        column[a] = column[b];
        column[b] = value;
    }
}

/* Applies the first `count` steps of the elimination to a vector of the nucleus, a panel of steps at a time. */
static void solve_lower(const Factor *factor, int count, double *vector) {
    long size = factor->nucleus_rows.count;
    for (int first = 0; first < count; first += PANEL) {
        int end = first + PANEL < count ? first + PANEL : count;
        for (int c = first; c < end; c++)
            for (int r = c + 1; r < end; r++)
                vector[r] -= vector[c] * factor->dense.at[c * size + r];
        dense_subtract_columns(vector + end, factor->dense.at + first * size + end, size, vector + first,
                               (int)size - end, end - first);
    }
}

static void solve_upper(const Factor *factor, double *vector) {
    long size = factor->nucleus_rows.count;
    for (int end = (int)size; end > 0; end -= PANEL) {
        int first = end > PANEL ? end - PANEL : 0;
        for (int c = end - 1; c >= first; c--) {
            vector[c] /= factor->dense.at[c * size + c];
            for (int r = first; r < c; r++)
                vector[r] -= vector[c] * factor->dense.at[c * size + r];
        }
        dense_subtract_columns(vector, factor->dense.at + first * size, size, vector + first, first, end - first);
    }
}

/* One column of a left-looking Gaussian elimination with partial pivoting. */
static bool eliminate(Factor *factor, int c) {
    int size = factor->nucleus_rows.count, best = c;
    double *column = factor->dense.at + c * size;
    solve_lower(factor, c, column);
    for (int r = 0; r < c; r++)
        factor->work += column[r] != 0 ? 0.25 * (size - r) : 0;
    for (int r = c + 1; r < size; r++)
        if (fabs(column[r]) > fabs(column[best]))
            best = r;
    if (fabs(column[best]) < 1e-14)
        return false;
    swap_nucleus_rows(factor, c, best);
    for (int r = c + 1; r < size; r++)
        column[r] /= column[c];
    return true;
}

static void add_nucleus_entries(Factor *factor, int c, int first, int end) {
    const double *column = factor->dense.at + c * factor->nucleus_rows.count;
    for (int r = first; r < end; r++)
        if (column[r] != 0)
            terms_add(&factor->entries, factor->nucleus_rows.at[r], column[r]);
}

static void add_nucleus_etas(Factor *factor, const Terms *const *columns) {
    const int *rows = factor->nucleus_rows.at;
    int size = factor->nucleus_rows.count;
    for (int c = 0; c < size; c++) {
        add_nucleus_entries(factor, c, c + 1, size);
        close_eta(factor, rows[c], 1);
    }
    for (int c = size - 1; c >= 0; c--) {
        add_nucleus_entries(factor, c, 0, c);
        FOR_EACH (term, *columns[factor->nucleus_columns.at[c]])
            if (factor->row_taken[term->index])
                PUSH(factor->entries, *term);
        close_eta(factor, rows[c], factor->dense.at[c * size + c]);
    }
}

/* Numbers the border's rows in `local`, and returns how many entries they have. */
static int find_border(Factor *factor, const Terms *const *columns) {
    int entries = 0;
    factor->border_rows.count = 0;
    for (int row = 0; row < factor->order; row++)
        factor->local[row] = -1;
    FOR_EACH (position, factor->nucleus_columns)
        FOR_EACH (term, *columns[*position]) {
            entries += factor->row_taken[term->index];
            if (factor->row_taken[term->index] && factor->local[term->index] < 0) {
                factor->local[term->index] = factor->border_rows.count;
                PUSH(factor->border_rows, term->index);
            }
        }
    return entries;
}

static void store_nucleus(Factor *factor, const Terms *const *columns) {
    int size = factor->nucleus_rows.count, filled = find_border(factor, columns), height = factor->border_rows.count;
    for (int k = 0; k < size * size; k++)
        filled += factor->dense.at[k] != 0;
    factor->dense_turn = 3.0 * filled > size * (size + height + 20.0) ? factor->etas.count : -1;
    if (factor->dense_turn < 0) {
        add_nucleus_etas(factor, columns);
        return;
    }
    RESERVE(factor->border, (long)size * height + 1);
    dense_clear(factor->border.at, size * height);
    for (int c = 0; c < size; c++)
        FOR_EACH (term, *columns[factor->nucleus_columns.at[c]])
            if (factor->row_taken[term->index])
                factor->border.at[c * height + factor->local[term->index]] = term->value;
    factor->work += 3.0 * filled;
}

bool factor_compute(Factor *factor, const Terms *const *columns) {
    double before = factor->work;
    factor->etas.count = factor->entries.count = factor->structural.count = 0;
    for (int k = 0; k < factor->order; k++) {
        factor->pivot_row[k] = columns[k] ? -1 : k;
        factor->row_taken[k] = !columns[k];
        if (columns[k])
            PUSH(factor->structural, k);
    }
    peel_rows(factor, columns);
    peel_columns(factor, columns);
    if (!gather_nucleus(factor, columns))
        return false;
    for (int c = 0; c < factor->nucleus_columns.count; c++)
        if (!eliminate(factor, c))
            return false;
    store_nucleus(factor, columns);
    for (int c = 0; c < factor->nucleus_columns.count; c++)
        factor->pivot_row[factor->nucleus_columns.at[c]] = factor->nucleus_rows.at[c];
    for (int k = factor->late.count - 1; k >= 0; k--)
        add_column_eta(factor, columns[factor->late.at[k]], factor->pivot_row[factor->late.at[k]]);
    factor->exchanges.count = factor->exchanged.count = 0;
    factor->work += 10.0 * (factor->order + factor->entries.count);
    factor->compute_work = factor->work - before;
    factor->exchange_work = 0;
    return true;
}

static void solve_nucleus(Factor *factor, double *vector) {
    int size = factor->nucleus_rows.count;
    double *own = factor->scratch;
    for (int r = 0; r < size; r++)
        own[r] = vector[factor->nucleus_rows.at[r]];
    solve_lower(factor, size, own);
    solve_upper(factor, own);
    for (int r = 0; r < size; r++)
        vector[factor->nucleus_rows.at[r]] = own[r];
    int height = factor->border_rows.count;
    dense_clear(own + size, height);
    dense_subtract_columns(own + size, factor->border.at, height, own, height, size);
    for (int r = 0; r < height; r++)
        vector[factor->border_rows.at[r]] += own[size + r];
    factor->work += 0.3 * size * (size + height + 30);
}

static void apply_etas(Factor *factor, int first, int end, double *restrict vector) {
    const Term *entries = factor->entries.at;
    long work = 0;
    for (int number = first; number < end; number++) {
        const Eta *eta = &factor->etas.at[number];
        double value = vector[eta->pivot] *= eta->inverse;
        if (value == 0)
            continue;
        for (int k = eta->first; k < eta->last; k++)
            vector[entries[k].index] -= value * entries[k].value;
        work += eta->last - eta->first;
    }
    factor->work += (double)work + 3.0 * (end - first);
}

static void apply_exchange(Factor *factor, int index, double *vector) {
    Exchange exchange = factor->exchanges.at[index];
    double value = vector[exchange.pivot] * exchange.inverse;
    if (value != 0) {
        dense_add(vector, -value, factor->exchanged.at + (long)index * factor->order, factor->order);
        factor->work += 5 + 0.3 * factor->order;
    }
    vector[exchange.pivot] = vector[exchange.partner];
    vector[exchange.partner] = value;
}

void factor_solve(Factor *factor, double *vector) {
    int turn = factor->dense_turn < 0 ? 0 : factor->dense_turn;
    apply_etas(factor, 0, turn, vector);
    if (factor->dense_turn >= 0)
        solve_nucleus(factor, vector);
    apply_etas(factor, turn, factor->etas.count, vector);
    for (int k = 0; k < factor->structural.count; k++)
        factor->scratch[k] = vector[factor->pivot_row[factor->structural.at[k]]];
    for (int k = 0; k < factor->structural.count; k++)
        vector[factor->structural.at[k]] = factor->scratch[k];
    double before = factor->work += factor->order;
    for (int index = 0; index < factor->exchanges.count; index++)
        apply_exchange(factor, index, vector);
    factor->exchange_work += factor->work - before;
}

void factor_exchange(Factor *factor, const double *solved, int position, int partner) {
    RESERVE(factor->exchanged, (long)factor->exchanged.count + factor->order);
    memcpy(factor->exchanged.at + factor->exchanged.count, solved, (size_t)factor->order * sizeof *solved);
    factor->exchanged.count += factor->order;
    PUSH(factor->exchanges, (Exchange){position, partner, 1 / solved[position]});
    factor->work += 0.2 * factor->order;
}

void factor_follow(Factor *factor, double *vector) { apply_exchange(factor, factor->exchanges.count - 1, vector); }

bool factor_is_stale(const Factor *factor) {
    int count = factor->exchanges.count;
    return count >= MOST_EXCHANGES || (count >= 10 && factor->exchange_work > 1.5 * factor->compute_work);
}

FactorMark factor_mark(const Factor *factor) { return (FactorMark){factor->exchanges.count, factor->exchange_work}; }

void factor_take_back(Factor *factor, FactorMark mark) {
    factor->exchanges.count = mark.exchanges;
    factor->exchanged.count = mark.exchanges * factor->order;
    factor->exchange_work = mark.exchange_work;
}

double factor_work(const Factor *factor) { return factor->work; }
