/* What a node may branch on. */
#include "bnb/search.h"

void search_add_candidate(Search *search, Candidate candidate) {
    /* A child that equals its parent would come back for ever. */
    for (int child = 0; child < 2; child++) {
        Literal literal = candidate.child[child];
        double far = (literal.at_most ? search->domain.hard_upper : search->domain.hard_lower)[literal.variable];
        if (!(literal_excess(literal, far) > 0))
            return;
    }
    PUSH(search->choices, (Choice){candidate,
                                   {distance_to(search, candidate.child[0]), distance_to(search, candidate.child[1])},
                                   {NAN, NAN},
                                   {NAN, NAN},
                                   {search->bound, search->bound}});
}

int search_candidate_count(const Search *search) { return search->choices.count; }

static void add_pair(Search *search, int index, double violation) {
    const Literal *side = search->mpec->pairs.at[index].side;
    search_add_candidate(search, (Candidate){BLB_CANDIDATE_PAIR, {side[0], side[1]}, violation, index});
}

static void add_split(Search *search, int column, double below, double violation) {
    search_add_candidate(
        search,
        (Candidate){BLB_CANDIDATE_INTEGER, {at_most(column, below), at_least(column, below + 1)}, violation, -1});
}

void add_violated_candidates(Search *search, double tolerance) {
    FOR_EACH (index, search->layout->open_pairs) {
        int p = *index;
        const Literal *side = search->mpec->pairs.at[p].side;
        double multiplier = distance_to(search, side[MULTIPLIER_SIDE]);
        if (multiplier <= tolerance || (search->mpec->pairs.at[p].implied && tolerance >= FEASIBILITY_TOLERANCE))
            continue;
        double slack = distance_to(search, side[SLACK_SIDE]);
        if (slack > tolerance)
            add_pair(search, p, slack * multiplier);
    }
    FOR_EACH (column, search->layout->integers) {
        double value = search->values[*column], below = floor(value),
               violation = fmin(value - below, below + 1 - value);
        if (violation > tolerance)
            add_split(search, *column, below, violation);
    }
}

void add_any_open_candidate(Search *search) {
    const Domain *domain = &search->domain;
    for (int p = 0; p < search->mpec->pairs.count && !search->choices.count; p++)
        if (pair_is_open(domain, &search->mpec->pairs.at[p]))
            add_pair(search, p, 1e-12);
    FOR_EACH (column, search->layout->integers) {
        double value = round(search->values[*column]);
        if (!search->choices.count && domain->lower[*column] < domain->upper[*column])
            add_split(search, *column, value < domain->upper[*column] ? value : value - 1, 1e-12);
    }
}

const Literals *child_extras(const Search *search, const Candidate *candidate, int child) {
    static const Literals none = {0};
    bool tight = candidate->kind == BLB_CANDIDATE_PAIR && candidate->pair >= 0 && child == SLACK_SIDE;
    return tight ? &search->mpec->pairs.at[candidate->pair].unless_zero : &none;
}

void enter_child(Search *search, const Candidate *candidate, int child) {
    search_tighten(search, candidate->child[child]);
    FOR_EACH (literal, *child_extras(search, candidate, child))
        search_tighten(search, *literal);
}
