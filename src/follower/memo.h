/* Remembers vectors of results under vectors of values, within a fixed amount of memory: a new entry may displace an
 * old one. */
#ifndef FOLLOWER_MEMO_H
#define FOLLOWER_MEMO_H

#include <stddef.h>

typedef struct Memo Memo;

Memo *memo_create(int key_length, int result_length, size_t bytes);
void memo_destroy(Memo *memo);

const double *memo_find(const Memo *memo, const double *key); /* NULL if absent */
double *memo_insert(Memo *memo, const double *key);           /* the room for the result */

#endif
