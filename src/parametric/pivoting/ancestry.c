#include "parametric/pivoting/ancestry.h"

#include "conic/dense.h"

enum { MOST_ANCESTORS = 64, MOST_FACTORS = 8 };

typedef struct {
    Factor *factor;
    FactorMark mark;
    char *rests;
    double *values;
    Interval *ranges;
} Ancestor;

struct Ancestry {
    Basis *basis;
    Interval *ranges;
    Ancestor ring[MOST_ANCESTORS];
    long first, end; /* those that are kept, oldest first, counted round the ring */
    ARRAY(Factor *) factors;
};

Ancestry *ancestry_create(Basis *basis, Interval *ranges) {
    Ancestry *ancestry = NEW(Ancestry, 1);
    ancestry->basis = basis;
    ancestry->ranges = ranges;
    PUSH(ancestry->factors, basis->factor);
    return ancestry;
}

static Ancestor *ancestor_at(Ancestry *ancestry, long place) { return &ancestry->ring[place % MOST_ANCESTORS]; }

static bool is_in_use(Ancestry *ancestry, const Factor *factor) {
    for (long place = ancestry->first; place < ancestry->end; place++)
        if (ancestor_at(ancestry, place)->factor == factor)
            return true;
    return false;
}

/* If there are too many, the oldest ancestors give theirs up. */
static Factor *unused_factor(Ancestry *ancestry) {
    FOR_EACH (factor, ancestry->factors)
        if (!is_in_use(ancestry, *factor))
            return *factor;
    if (ancestry->factors.count < MOST_FACTORS) {
        PUSH(ancestry->factors, factor_create(ancestry->basis->follower->pairs));
        return ancestry->factors.at[ancestry->factors.count - 1];
    }
    Factor *oldest = ancestor_at(ancestry, ancestry->first)->factor;
    while (ancestor_at(ancestry, ancestry->first)->factor == oldest)
        ancestry->first++;
    return oldest;
}

void ancestry_keep(Ancestry *ancestry) {
    Basis *basis = ancestry->basis;
    int pairs = basis->follower->pairs;
    ancestry->first += ancestry->end - ancestry->first == MOST_ANCESTORS;
    Ancestor *ancestor = ancestor_at(ancestry, ancestry->end++);
    if (!ancestor->rests)
        *ancestor = (Ancestor){.rests = NEW(char, pairs), .values = NEW(double, pairs), .ranges = NEW(Interval, pairs)};
    ancestor->factor = basis->factor;
    ancestor->mark = factor_mark(basis->factor);
    memcpy(ancestor->rests, basis->rests, (size_t)pairs);
    memcpy(ancestor->ranges, ancestry->ranges, (size_t)pairs * sizeof(Interval));
    dense_copy(ancestor->values, basis->slopes[0], pairs);
    if (!basis->spare_factor)
        basis->spare_factor = unused_factor(ancestry);
    basis->work += pairs;
}

static bool holds(const Interval *outer, const Interval *inner, int count) {
    for (int k = 0; k < count; k++)
        if (inner[k].lower < outer[k].lower || inner[k].upper > outer[k].upper)
            return false;
    return true;
}

bool ancestry_return(Ancestry *ancestry, const Interval *wanted) {
    Basis *basis = ancestry->basis;
    int pairs = basis->follower->pairs;
    for (; ancestry->end > ancestry->first; ancestry->end--) {
        const Ancestor *ancestor = ancestor_at(ancestry, ancestry->end - 1);
        basis->work += pairs;
        if (!holds(ancestor->ranges, wanted, pairs))
            continue;
        memcpy(ancestry->ranges, ancestor->ranges, (size_t)pairs * sizeof(Interval));
        factor_take_back(ancestor->factor, ancestor->mark);
        basis_restore(basis, ancestor->factor, ancestor->rests, ancestor->values);
        basis->spare_factor = unused_factor(ancestry);
        return true;
    }
    return false;
}
