#include "follower/memo.h"

#include "base/memory.h"
#include "base/random.h"
#include <string.h>

enum { FIRST_SLOTS = 64, GROWTH = 8, MOST_SLOTS = 1 << 14, ENTRY_OVERHEAD = 64 };

struct Memo {
    size_t key_length, result_length, slot_count, most_slots, inserted;
    double **slots; /* the key, then the result */
};

Memo *memo_create(int key_length, int result_length, size_t bytes) {
    Memo *memo = NEW(Memo, 1);
    size_t fitting = 1 + bytes / (ENTRY_OVERHEAD + sizeof(double) * (size_t)(key_length + result_length));
    size_t most = fitting < MOST_SLOTS ? fitting : MOST_SLOTS;
    *memo = (Memo){(size_t)key_length, (size_t)result_length, most < FIRST_SLOTS ? most : FIRST_SLOTS, most, 0, NULL};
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

static void grow(Memo *memo) {
    Memo old = *memo;
    size_t count = GROWTH * old.slot_count < old.most_slots ? GROWTH * old.slot_count : old.most_slots;
    memo->slots = NEW(double *, count);
    memo->slot_count = count;
    for (size_t k = 0; k < old.slot_count; k++) {
        if (!old.slots[k])
            continue;
        double **slot = slot_of(memo, old.slots[k]);
        release(*slot);
        *slot = old.slots[k];
    }
    release((void *)old.slots);
}

double *memo_insert(Memo *memo, const double *key) {
    if (GROWTH * ++memo->inserted > memo->slot_count && memo->slot_count < memo->most_slots)
        grow(memo);
    double **slot = slot_of(memo, key);
    if (!*slot)
        *slot = NEW(double, memo->key_length + memo->result_length);
    memcpy(*slot, key, memo->key_length * sizeof(double));
    return *slot + memo->key_length;
}
