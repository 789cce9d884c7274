#include "follower/memo.h"

#include "base/memory.h"
#include "base/random.h"
#include <string.h>

enum { MOST_SLOTS = 1 << 14, ENTRY_OVERHEAD = 64 };

struct Memo {
    size_t key_length, result_length, slot_count;
    double **slots; /* the key, then the result */
};

Memo *memo_create(int key_length, int result_length, size_t bytes) {
    Memo *memo = NEW(Memo, 1);
    size_t fitting = 1 + bytes / (ENTRY_OVERHEAD + sizeof(double) * (size_t)(key_length + result_length));
    *memo = (Memo){(size_t)key_length, (size_t)result_length, fitting < MOST_SLOTS ? fitting : MOST_SLOTS, NULL};
    memo->slots = NEW(double *, memo->slot_count);
    return memo;
}

void memo_destroy(Memo *memo) {
    if (!memo)
        return;
    for (size_t k = 0; k < memo->slot_count; k++)
        release(memo->slots[k]);
    release((void *)memo->slots);
    release(memo);
}

static double **slot_of(const Memo *memo, const double *key) {
    Random hash = {0};
    for (size_t k = 0; k < memo->key_length; k++) {
        uint64_t bits = 0;
        memcpy(&bits, &key[k], sizeof bits);
        hash.state = random_bits(&hash) ^ bits;
    }
    return &memo->slots[random_bits(&hash) % memo->slot_count];
}

const double *memo_find(const Memo *memo, const double *key) {
    const double *entry = *slot_of(memo, key);
    for (size_t k = 0; entry && k < memo->key_length; k++)
        if (entry[k] != key[k])
            return NULL;
    return entry ? entry + memo->key_length : NULL;
}

double *memo_insert(Memo *memo, const double *key) {
    double **slot = slot_of(memo, key);
    if (!*slot)
        *slot = NEW(double, memo->key_length + memo->result_length);
    memcpy(*slot, key, memo->key_length * sizeof(double));
    return *slot + memo->key_length;
}
