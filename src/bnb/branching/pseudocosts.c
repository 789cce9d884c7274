/* The rise of the bound that each branch has brought so far, per unit of distance. A multiplier's size says nothing
 * about that rise, so it is counted per branch. But under a curved relaxation any distance counts, by its square. */
#include "bnb/search.h"

enum { KIND_COUNT = 3 };

int pseudocost_count(const Mpec *mpec) {
    return KIND_COUNT + mpec->pairs.count + mpec->rows.count + mpec->columns.count;
}

int pseudocost_index(const Search *search, const Candidate *candidate) {
    const Mpec *mpec = search->mpec;
    if (candidate->kind == BLB_CANDIDATE_PAIR && candidate->pair >= 0)
        return KIND_COUNT + candidate->pair;
    return KIND_COUNT + mpec->pairs.count + mpec->rows.count + candidate->child[0].variable;
}

static blb_candidate_kind kind_of(const Search *search, int index) {
    int variable = index - KIND_COUNT - search->mpec->pairs.count - search->mpec->rows.count;
    if (variable < -search->mpec->rows.count)
        return BLB_CANDIDATE_PAIR;
    return variable >= 0 && search->mpec->columns.at[variable].integer ? BLB_CANDIDATE_INTEGER : BLB_CANDIDATE_SPATIAL;
}

static double unit_of(const Search *search, blb_candidate_kind kind, int child, double distance) {
    if (search->tree->curved)
        return distance * distance;
    return kind == BLB_CANDIDATE_PAIR && child == MULTIPLIER_SIDE ? 1 : distance;
}

void pseudocost_record(Search *search, int index, int child, double distance, double gain) {
    blb_candidate_kind kind = kind_of(search, index);
    double unit = unit_of(search, kind, child, distance);
    if (!isfinite(gain) || unit < 1e-9)
        return;
    Pseudocost *entries[] = {&search->tree->pseudocosts[index], &search->tree->pseudocosts[kind]};
    for (int k = 0; k < 2; k++) {
        entries[k]->sum[child] = entries[k]->sum[child] + fmax(gain, 0) / unit;
        entries[k]->count[child]++;
    }
}

double choice_distance(const Choice *choice, int child) {
    /* A range is split at or near the LP point, so the violation stands in for the distance. */
    return choice->candidate.kind == BLB_CANDIDATE_SPATIAL ? choice->candidate.violation : choice->distance[child];
}

double pseudocost_predict(const Search *search, const Choice *choice, int child) {
    int index = pseudocost_index(search, &choice->candidate);
    blb_candidate_kind kind = kind_of(search, index);
    const Pseudocost *entry =
        &search->tree->pseudocosts[search->tree->pseudocosts[index].count[child] ? index : (int)kind];
    double rate = entry->count[child] ? entry->sum[child] / entry->count[child] : 1;
    double gain = rate * unit_of(search, kind, child, choice_distance(choice, child));
    return fmax(gain, choice->penalty[child]);
}
