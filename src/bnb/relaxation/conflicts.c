/* Conflicts. The duals that close a node combine the LP's rows into one inequality over its variables, which holds in
 * the whole tree (Witzig, Berthold and Heinz 2017). The terms whose bounds the node had moved are kept, and close or
 * narrow other nodes without an LP. */
#include "bnb/relaxation/relaxation_state.h"

enum { MOST_CONFLICTS = 200, SHORT_CONFLICT = 30 };

/* A sub-problem is over too soon, and what closes a trial at the root is kept as a bound. */
static bool learns(const Search *search) {
    return search->context->options.conflicts && !search->tree->nested && search->path.count > 1;
}

/* rate * (the LP's variable) as a term on the MPEC's variable that gives it its bound, plus *constant. */
static Term own_term(const Search *search, int column, double rate, double *constant) {
    Term term = {column, rate};
    double offset = 0, least = rate * (rate > 0 ? search->domain.hard_lower : search->domain.hard_upper)[column];
    FOR_EACH (alias, search->layout->aliases_of[column]) {
        Aggregation own = search->layout->aggregation[*alias];
        double factor = rate / own.factor;
        double value =
            factor * ((factor > 0 ? search->domain.hard_lower : search->domain.hard_upper)[*alias] - own.offset);
        if (value > least || (value == least && search->layout->pairs_of[*alias].count)) {
            term = (Term){*alias, factor};
            offset = -factor * own.offset;
            least = value;
        }
    }
    *constant = offset;
    return term;
}

static void add_constant(Conflict *conflict, double constant) {
    conflict->side -= constant;
    conflict->size += fabs(constant);
}

/* A term at its global bound goes to the side. */
static void add_term(const Search *search, Conflict *conflict, Term term) {
    const Domain *domain = &search->domain;
    int v = term.index;
    double global = (term.value > 0 ? domain->global_lower : domain->global_upper)[v];
    double local = (term.value > 0 ? domain->hard_lower : domain->hard_upper)[v];
    if (term.value * local > term.value * global)
        PUSH(conflict->terms, term);
    else
        add_constant(conflict, term.value * global);
}

static void add_column(const Search *search, Conflict *conflict, int column, double rate) {
    double constant = 0;
    add_term(search, conflict, own_term(search, column, rate, &constant));
    add_constant(conflict, constant);
}

static void keep(Search *search, Conflict conflict) {
    Relaxation *main = search->main;
    if (!isfinite(conflict.side) || !conflict.terms.count ||
        conflict.terms.count > SHORT_CONFLICT + 0.1 * search->mpec->columns.count) {
        RELEASE(conflict.terms);
        return;
    }
    conflict.last_use = search->nodes;
    if (main->conflicts.count < MOST_CONFLICTS) {
        PUSH(main->conflicts, conflict);
        return;
    }
    Conflict *oldest = main->conflicts.at;
    FOR_EACH (other, main->conflicts)
        oldest = other->last_use < oldest->last_use ? other : oldest;
    RELEASE(oldest->terms);
    *oldest = conflict;
}

static void add_main_row(const Search *search, Conflict *conflict, const LpRow *row, double rate) {
    add_constant(conflict, -rate * row->offset);
    if (row->faint || (row->cut ? !row->cut->global : search->mpec->rows.at[row->row].local))
        conflict->side = INFINITY;
    else if (row->cut)
        add_constant(conflict, rate * (rate > 0 ? row->cut->lower : row->cut->upper));
    else
        add_term(search, conflict, (Term){~row->row, rate});
}

void conflicts_learn_from_main(Search *search, LpStatus status) {
    Relaxation *main = search->main;
    const Ints *columns = &search->layout->parts.at[MAIN_PART].columns;
    Conflict conflict = {.limited = status == LP_CUT_OFF};
    Terms *proof = &main->tableau_row;
    proof->count = 0;
    if (!learns(search) || (!conflict.limited && !lp_farkas(main->lp, proof)))
        return;
    for (int v = -main->lp_rows.count; conflict.limited && v < columns->count; v++)
        if (lp_reduced_cost(main->lp, v) != 0)
            terms_add(proof, v, lp_reduced_cost(main->lp, v));
    add_constant(&conflict, conflict.limited ? main->constant : 0);
    FOR_EACH (term, *proof)
        if (term->index >= 0)
            add_column(search, &conflict, columns->at[term->index], term->value);
        else
            add_main_row(search, &conflict, &main->lp_rows.at[~term->index], term->value);
    keep(search, conflict);
}

void conflicts_learn_from_multipliers(Search *search, int number) {
    const Part *part = &search->layout->parts.at[number];
    const MultiplierLp *multipliers = &search->main->multiplier_lps[number];
    Terms *proof = &search->main->tableau_row;
    Conflict conflict = {0};
    if (!learns(search) || !lp_farkas(multipliers->lp, proof))
        return;
    double *by_row = NEW(double, lp_row_count(multipliers->lp));
    FOR_EACH (term, *proof)
        if (term->index >= 0)
            add_column(search, &conflict, part->columns.at[term->index], term->value);
        else
            by_row[~term->index] = term->value;
    for (int k = 0; k < part->rows.count; k++) {
        double rate = multipliers->rows[k].lp_row < 0 ? 0 : by_row[multipliers->rows[k].lp_row];
        add_constant(&conflict, -rate * multipliers->rows[k].offset);
        if (rate != 0)
            add_term(search, &conflict, (Term){~part->rows.at[k], rate});
    }
    release(by_row);
    keep(search, conflict);
}

static void apply(Search *search, Conflict *conflict) {
    const double *lower = search->domain.lower, *upper = search->domain.upper;
    double room = conflict->side + (conflict->limited ? search->tree->limit : 0), size = conflict->size;
    int unbounded = 0;
    FOR_EACH (term, conflict->terms) {
        double least = term->value * (term->value > 0 ? lower : upper)[term->index];
        if (isinf(least) && unbounded++)
            return;
        room -= isinf(least) ? 0 : least;
        size += isinf(least) ? 0 : fabs(least);
    }
    room += 1e-8 * (1 + size);
    long changes = search->changes;
    if (room < 0 && !unbounded)
        search_prune(search);
    for (int k = 0; k < conflict->terms.count && !search->domain.empty; k++) {
        Term term = conflict->terms.at[k];
        double start = (term.value > 0 ? lower : upper)[term.index];
        if (unbounded ? isinf(start) : fabs(term.value) * (upper[term.index] - lower[term.index]) > room)
            fix_within(search, (Literal){term.index, term.value > 0, (unbounded ? 0 : start) + room / term.value},
                       false);
    }
    if (search->domain.empty || search->changes != changes)
        conflict->last_use = search->nodes + MOST_CONFLICTS;
}

void conflicts_apply(Search *search) {
    for (int k = 0; k < search->main->conflicts.count && !search->domain.empty; k++) {
        search->own_work += 10 + 2.0 * search->main->conflicts.at[k].terms.count;
        apply(search, &search->main->conflicts.at[k]);
    }
}
