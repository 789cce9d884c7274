#include "base/array.h"

#include <limits.h>

void *array_grow(void *at, int *capacity, long needed, size_t size) {
    if (needed > INT_MAX)
        fail(BLB_ERROR_MEMORY, "an array would pass %d elements", INT_MAX);
    long doubled = *capacity ? 2L * *capacity : 2;
    long grown = doubled > needed && doubled <= INT_MAX ? doubled : needed;
    at = reallocate(at, (size_t)grown, size);
    *capacity = (int)grown;
    return at;
}
