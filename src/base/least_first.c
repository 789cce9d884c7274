#include "base/least_first.h"

void least_first_push(Terms *queue, int index, double value) {
    terms_add(queue, index, value);
    int gap = queue->count - 1;
    for (; gap > 0 && queue->at[(gap - 1) / 2].value > value; gap = (gap - 1) / 2)
        queue->at[gap] = queue->at[(gap - 1) / 2];
    queue->at[gap] = (Term){index, value};
}

Term least_first_pop(Terms *queue) {
    Term *heap = queue->at, first = heap[0], last = heap[--queue->count];
    int gap = 0;
    for (int child = 1; child < queue->count; gap = child, child = 2 * gap + 1) {
        child += child + 1 < queue->count && heap[child + 1].value < heap[child].value;
        if (heap[child].value >= last.value)
            break;
        heap[gap] = heap[child];
    }
    heap[gap] = last;
    return first;
}
