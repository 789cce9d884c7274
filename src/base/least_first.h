/* A priority queue of indices: a binary heap of terms, by value. A zeroed list is an empty one. */
#ifndef BASE_LEAST_FIRST_H
#define BASE_LEAST_FIRST_H

#include "base/sparse.h"

void least_first_push(Terms *queue, int index, double value);
Term least_first_pop(Terms *queue); /* it must not be empty */

#endif
