#include "bnb/queue.h"

#include <assert.h>

static bool precedes(const Node *a, const Node *b, int order) {
    double first = order == BY_BOUND ? a->bound : a->priority, second = order == BY_BOUND ? b->bound : b->priority;
    if (first != second)
        return first < second;
    return a->hint != b->hint ? a->hint < b->hint : a->arrival > b->arrival;
}

static void put(Queue *queue, int order, int position, Node *node) {
    queue->heap[order].at[position] = node;
    node->position[order] = position;
}

/* Fills a gap in the heap with the node, moving it up or down as needed. */
static void settle(Queue *queue, int order, int gap, Node *node) {
    Node **at = queue->heap[order].at;
    int count = queue->heap[order].count;
    for (; gap > 0 && precedes(node, at[(gap - 1) / 2], order); gap = (gap - 1) / 2)
        put(queue, order, gap, at[(gap - 1) / 2]);
    for (int child = 2 * gap + 1; child < count; gap = child, child = 2 * gap + 1) {
        child += child + 1 < count && precedes(at[child + 1], at[child], order);
        if (!precedes(at[child], node, order))
            break;
        put(queue, order, gap, at[child]);
    }
    put(queue, order, gap, node);
}

void queue_push(Queue *queue, Node *node) {
    assert(!isnan(node->bound) && !isnan(node->priority));
    node->arrival = queue->arrivals++;
    for (int order = 0; order < ORDER_COUNT; order++)
        RESERVE(queue->heap[order], queue->heap[order].count + 1L);
    for (int order = 0; order < ORDER_COUNT; order++)
        settle(queue, order, queue->heap[order].count++, node);
}

bool queue_remove(Queue *queue, Node *node) {
    if (node->position[BY_BOUND] >= queue_size(queue) || queue->heap[BY_BOUND].at[node->position[BY_BOUND]] != node)
        return false;
    for (int order = 0; order < ORDER_COUNT; order++) {
        Node *last = queue->heap[order].at[--queue->heap[order].count];
        if (last != node)
            settle(queue, order, node->position[order], last);
    }
    return true;
}

Node *queue_pop(Queue *queue) {
    Node *first = queue_size(queue) ? queue->heap[BY_PRIORITY].at[0] : NULL;
    if (first)
        queue_remove(queue, first);
    return first;
}

double queue_bound(const Queue *queue) { return queue_size(queue) ? queue->heap[BY_BOUND].at[0]->bound : INFINITY; }

void queue_prefer_depth(Queue *queue) {
    queue->heap[BY_PRIORITY].count = 0;
    FOR_EACH (node, queue->heap[BY_BOUND]) {
        (*node)->priority = -(*node)->depth;
        settle(queue, BY_PRIORITY, queue->heap[BY_PRIORITY].count++, *node);
    }
}

void queue_clear(Queue *queue) {
    FOR_EACH (node, queue->heap[BY_BOUND])
        node_drop(*node);
    queue->heap[BY_BOUND].count = queue->heap[BY_PRIORITY].count = 0;
}

void queue_release(Queue *queue) { RELEASE_ALL((void *)queue->heap[BY_BOUND].at, (void *)queue->heap[BY_PRIORITY].at); }
