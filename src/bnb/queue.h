/* The open nodes, in two heaps: by the selector's priority and by bound. A zeroed queue is empty. */
#ifndef BNB_QUEUE_H
#define BNB_QUEUE_H

#include "bnb/node.h"

typedef struct {
    ARRAY(Node *) heap[ORDER_COUNT];
    long arrivals;
} Queue;

static inline int queue_size(const Queue *queue) { return queue->heap[BY_BOUND].count; }

void queue_push(Queue *queue, Node *node);
Node *queue_pop(Queue *queue);               /* the least priority, and among those the newest; NULL if empty */
bool queue_remove(Queue *queue, Node *node); /* false if it is not there */
double queue_bound(const Queue *queue);      /* INFINITY if empty */
void queue_prefer_depth(Queue *queue);       /* gives each node the priority -depth */
void queue_clear(Queue *queue);              /* drops the nodes */
void queue_release(Queue *queue);            /* of an empty one */

#endif
