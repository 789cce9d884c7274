/* Bisection in arrays that rise. Both return the position, or -1. */
#ifndef BASE_LOOKUP_H
#define BASE_LOOKUP_H

#include "base/sparse.h"
#include <stdlib.h>

/* An int, and a Term too, starts with its key. */
static inline int compare_keys(const void *a, const void *b) {
    int first = *(const int *)a, second = *(const int *)b;
    return (first > second) - (first < second);
}

static inline int ints_position(const Ints *ints, int key) {
    const int *found = ints->count ? bsearch(&key, ints->at, (size_t)ints->count, sizeof(int), compare_keys) : NULL;
    return found ? (int)(found - ints->at) : -1;
}

static inline int terms_position(const Terms *terms, int index) {
    const Term *found =
        terms->count ? bsearch(&index, terms->at, (size_t)terms->count, sizeof(Term), compare_keys) : NULL;
    return found ? (int)(found - terms->at) : -1;
}

#endif
