#include "base/components.h"

#include "base/memory.h"

int *components_create(int count) {
    int *parent = NEW(int, count);
    for (int item = 0; item < count; item++)
        parent[item] = item;
    return parent;
}

int components_find(int *parent, int item) {
    while (parent[item] != item)
        item = parent[item] = parent[parent[item]];
    return item;
}

void components_join(int *parent, int a, int b) {
    a = components_find(parent, a);
    b = components_find(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}
