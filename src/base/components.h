/* Connected components by union-find. */
#ifndef BASE_COMPONENTS_H
#define BASE_COMPONENTS_H

int *components_create(int count);          /* every item alone; the caller releases it */
int components_find(int *parent, int item); /* the least item of the component */
void components_join(int *parent, int a, int b);

#endif
