#include "base/names.h"

#include "base/memory.h"
#include <stdint.h>
#include <string.h>

typedef struct NameSlot {
    const char *name;
    uint32_t hash;
    int index;
} NameSlot;

/* FNV-1a, folded. */
static uint32_t hash_of(const char *name) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *name; name++)
        hash = (hash ^ (unsigned char)*name) * 0x100000001b3U;
    return (uint32_t)(hash ^ (hash >> 32));
}

static NameSlot *slot_of(const Names *names, const char *name, uint32_t hash) {
    for (size_t at = hash;; at++) {
        NameSlot *slot = &names->slots[at & (names->capacity - 1)];
        if (!slot->name || (slot->hash == hash && strcmp(slot->name, name) == 0))
            return slot;
    }
}

int names_find(const Names *names, const char *name) {
    const NameSlot *slot = names->count ? slot_of(names, name, hash_of(name)) : NULL;
    return slot && slot->name ? slot->index : -1;
}

static void grow(Names *names) {
    Names grown = {.count = names->count, .capacity = names->capacity ? 2 * names->capacity : 16};
    grown.slots = NEW(NameSlot, grown.capacity);
    for (size_t at = 0; at < names->capacity; at++)
        if (names->slots[at].name)
            *slot_of(&grown, names->slots[at].name, names->slots[at].hash) = names->slots[at];
    release(names->slots);
    *names = grown;
}

void names_insert(Names *names, const char *name, int index) {
    if (2 * names->count >= names->capacity)
        grow(names);
    uint32_t hash = hash_of(name);
    NameSlot *slot = slot_of(names, name, hash);
    names->count += !slot->name;
    *slot = (NameSlot){name, hash, index};
}
