#include "base/array.h"

#include <limits.h>
#include <stdlib.h>

void *array_grow(void *at, int *capacity, long needed, size_t size) {
    if (needed > INT_MAX)
        fail(BLB_ERROR_MEMORY, "an array would pass %d elements", INT_MAX);
    long doubled = *capacity ? 2L * *capacity : 2;
    long grown = doubled > needed && doubled <= INT_MAX ? doubled : needed;
    at = reallocate(at, (size_t)grown, size);
    *capacity = (int)grown;
    return at;
}

int ints_compare(const void *a, const void *b) {
    int first = *(const int *)a, second = *(const int *)b;
    return (first > second) - (first < second);
}

void ints_sort(Ints *ints) {
    if (ints->count > 1)
        qsort(ints->at, (size_t)ints->count, sizeof(int), ints_compare);
}
