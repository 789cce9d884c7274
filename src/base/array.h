/* Growable arrays. A zeroed one is empty. The macros evaluate `array` more than once. */
#ifndef BASE_ARRAY_H
#define BASE_ARRAY_H

#include "base/memory.h"

#define ARRAY(Type)                                                                                                    \
    struct {                                                                                                           \
        Type *at;                                                                                                      \
        int count, capacity;                                                                                           \
    }

typedef ARRAY(int) Ints;
typedef ARRAY(double) Doubles;

int ints_compare(const void *a, const void *b); /* for bsearch */
void ints_sort(Ints *ints);

/* Returns storage for at least `needed` elements and updates *capacity. */
void *array_grow(void *at, int *capacity, long needed, size_t size);

#define RESERVE(array, needed)                                                                                         \
    ((long)(needed) > (array).capacity ? (void)((array).at = array_grow((array).at, &(array).capacity, (long)(needed), \
                                                                        sizeof(__typeof__(*(array).at))))              \
                                       : (void)0)

/* The value is computed first, so it may read the array, or fail, without harm. */
#define PUSH(array, ...)                                                                                               \
    do {                                                                                                               \
        __typeof__(*(array).at) pushed_ = (__VA_ARGS__);                                                               \
        RESERVE(array, (array).count + 1L);                                                                            \
        (array).at[(array).count++] = pushed_;                                                                         \
    } while (0)

#define RELEASE(array) (release((array).at), (array).at = NULL, (array).count = (array).capacity = 0)

/* `item` points at each element in turn. The array must not grow meanwhile. */
#define FOR_EACH(item, array)                                                                                          \
    for (__typeof__(*(array).at) *(item) = (array).at; (item) && (item) < (array).at + (array).count; (item)++)

#endif
