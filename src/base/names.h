/* A hash table from names to indices. It borrows the names. A zeroed one is empty. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stddef.h>

typedef struct {
    struct NameSlot *slots;
    size_t count, capacity;
} Names;

int names_find(const Names *names, const char *name); /* -1 if absent */
void names_insert(Names *names, const char *name, int index);

#endif
