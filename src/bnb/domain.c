/* A worker's bounds, with a trail to take changes back. */
#include "bnb/search.h"

void domain_open(Search *search) {
    const Mpec *mpec = search->mpec;
    Domain *domain = &search->domain;
    double **lowers[] = {&domain->lower, &domain->hard_lower, &domain->global_lower};
    double **uppers[] = {&domain->upper, &domain->hard_upper, &domain->global_upper};
    for (int k = 0; k < 3; k++) {
        *lowers[k] = BY_VARIABLE(double, mpec);
        *uppers[k] = BY_VARIABLE(double, mpec);
    }
    domain->is_stale = BY_VARIABLE(bool, mpec);
    domain->luck = NEW(struct Luck, mpec->rows.count);
    domain->is_waiting = NEW(bool, mpec->rows.count);
    for (int v = -mpec->rows.count; v < mpec->columns.count; v++) {
        Interval bounds = search->layout->bounds[v];
        if (v >= 0 && mpec->columns.at[v].integer)
            bounds =
                (Interval){ceil(bounds.lower - FEASIBILITY_TOLERANCE), floor(bounds.upper + FEASIBILITY_TOLERANCE)};
        if (bounds.lower > bounds.upper && bounds.lower <= bounds.upper + 1e-3 * slack_of(bounds.upper))
            bounds.lower = bounds.upper;
        domain->empty |= bounds.lower > bounds.upper;
        for (int k = 0; k < 3; k++) {
            (*lowers[k])[v] = bounds.lower;
            (*uppers[k])[v] = bounds.upper;
        }
        search->values[v] = fmax(bounds.lower, fmin(bounds.upper, 0));
    }
}

static void mark_stale(Domain *domain, int variable) {
    if (!domain->is_stale[variable]) {
        PUSH(domain->stale, variable);
        domain->is_stale[variable] = true;
    }
}

static bool at_root(const Search *search) { return search->path.count <= 1 && !search->trials.count; }

static void set_bound(Search *search, int variable, bool upper, double soft, double hard) {
    Domain *domain = &search->domain;
    double *softs = upper ? domain->upper : domain->lower, *hards = upper ? domain->hard_upper : domain->hard_lower;
    PUSH(domain->trail, (struct Change){variable, upper, softs[variable], hards[variable]});
    if (hard != hards[variable]) {
        mark_stale(domain, variable);
        search->changes++;
    }
    softs[variable] = soft;
    hards[variable] = hard;
    if (at_root(search))
        (upper ? domain->global_upper : domain->global_lower)[variable] = soft;
}

bool domain_tighten(Search *search, Literal literal, bool hard) {
    Domain *domain = &search->domain;
    int v = literal.variable;
    if (domain->empty)
        return false;
    if (v >= 0 && search->mpec->columns.at[v].integer) {
        literal.value = literal.at_most ? floor(literal.value + FEASIBILITY_TOLERANCE)
                                        : ceil(literal.value - FEASIBILITY_TOLERANCE);
        hard = true;
    }
    bool upper = literal.at_most;
    double own = (upper ? domain->upper : domain->lower)[v], other = (upper ? domain->lower : domain->upper)[v];
    double own_hard = (upper ? domain->hard_upper : domain->hard_lower)[v];
    double other_hard = (upper ? domain->hard_lower : domain->hard_upper)[v];
    if (!(literal_excess(literal, hard ? own_hard : own) > 0))
        return true;
    if (search->follows_optimum)
        optimum_check_literal(search, literal);

    double crossing = literal_excess(literal, other);
    bool whole = v >= 0 && search->mpec->columns.at[v].integer;
    if (crossing > (whole ? 0 : slack_of(other)) || isinf(literal.value)) {
        domain->empty = true;
        return false;
    }
    /* Bounds that cross by rounding meet instead; a hard one must come to hold. */
    if (crossing > 0 && hard)
        set_bound(search, v, !upper, literal.value,
                  literal_excess(literal, other_hard) > 0 ? literal.value : other_hard);
    else if (crossing > 0)
        literal.value = other;
    if (hard || literal.value != own)
        set_bound(search, v, upper, literal_excess(literal, own) > 0 ? literal.value : own,
                  hard ? literal.value : own_hard);
    return true;
}

bool search_tighten(Search *search, Literal literal) {
    long before = search->changes;
    bool alive = domain_tighten(search, literal, true);
    if (search->changes != before && !search->trials.count && !search->domain.propagating && search->node)
        PUSH(search->node->deductions, literal);
    return alive;
}

void search_prune(Search *search) {
    optimum_check_bound(search, INFINITY);
    search->domain.empty = true;
}

void search_raise_bound(Search *search, double bound) {
    optimum_check_bound(search, bound);
    search->bound = fmax(search->bound, tree_round_bound(search->tree, bound));
}

void domain_undo(Search *search, int trail_mark) {
    Domain *domain = &search->domain;
    while (domain->trail.count > trail_mark) {
        struct Change change = domain->trail.at[--domain->trail.count];
        double *hards = change.upper ? domain->hard_upper : domain->hard_lower;
        if (hards[change.variable] != change.hard)
            mark_stale(domain, change.variable);
        hards[change.variable] = change.hard;
        (change.upper ? domain->upper : domain->lower)[change.variable] = change.soft;
    }
    if (domain->propagated > trail_mark)
        domain->propagated = trail_mark;
    domain->empty = false;
}
