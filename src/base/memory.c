#include "base/memory.h"

#include <assert.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
    Heap *heap;
    size_t bytes;
} Block;

struct Heap {
    Block ring;
    size_t bytes;
    pthread_mutex_t lock;
    HeapMonitor *monitor;
    void *monitor_user;
    Heap *outer;
};

/* A byte allocated is a step, and so is about a nanosecond of work. */
enum { STEPS_BETWEEN_POLLS = 1 << 20, STEPS_AN_ALLOCATION = 256 };

static _Thread_local Heap *current;
static _Thread_local size_t steps_since_poll;
static atomic_long allocations_until_fault = -1;

Heap *heap_create(void) {
    Heap *heap = calloc(1, sizeof *heap);
    if (heap) {
        heap->ring.previous = heap->ring.next = &heap->ring;
        pthread_mutex_init(&heap->lock, NULL);
    }
    return heap;
}

void heap_destroy(Heap *heap) {
    if (!heap)
        return;
    for (Block *block = heap->ring.next, *next; block != &heap->ring; block = next) {
        next = block->next;
        free(block);
    }
    if (current == heap)
        current = NULL;
    pthread_mutex_destroy(&heap->lock);
    free(heap);
}

size_t heap_bytes(Heap *heap) {
    pthread_mutex_lock(&heap->lock);
    size_t bytes = heap->bytes;
    pthread_mutex_unlock(&heap->lock);
    return bytes;
}

void heap_monitor(Heap *heap, HeapMonitor *monitor, void *user) {
    heap->monitor = monitor;
    heap->monitor_user = user;
}

static void poll_before_growth(Heap *heap, size_t steps, size_t growth) {
    if (!heap->monitor || (steps_since_poll += steps + growth) < STEPS_BETWEEN_POLLS)
        return;
    steps_since_poll = 0;
    size_t bytes = growth;
    for (Heap *counted = heap; counted; counted = counted->outer)
        bytes += heap_bytes(counted);
    heap->monitor(heap->monitor_user, bytes);
}

void heap_poll(size_t steps) { poll_before_growth(current, steps, 0); }

Heap *heap_current(void) { return current; }

Heap *heap_switch(Heap *heap) {
    Heap *before = current;
    current = heap;
    return before;
}

void run_in_inner_heap(void (*body)(void *), void *argument) {
    Heap *outer = current, *heap = heap_create();
    if (!heap)
        fail(BLB_ERROR_MEMORY, "out of memory");
    heap->outer = outer;
    heap_monitor(heap, outer->monitor, outer->monitor_user);
    Failure failure;
    heap_switch(heap);
    bool done = guarded(&failure, body, argument);
    heap_switch(outer);
    heap_destroy(heap);
    if (!done)
        fail_again(&failure);
}

static void *attach(Block *block, Heap *heap, size_t bytes) {
    pthread_mutex_lock(&heap->lock);
    *block = (Block){&heap->ring, heap->ring.next, heap, bytes};
    block->next->previous = heap->ring.next = block;
    heap->bytes += bytes;
    pthread_mutex_unlock(&heap->lock);
    return block + 1;
}

static void detach(Block *block) {
    pthread_mutex_lock(&block->heap->lock);
    block->previous->next = block->next;
    block->next->previous = block->previous;
    block->heap->bytes -= block->bytes;
    pthread_mutex_unlock(&block->heap->lock);
}

static _Noreturn void out_of_memory(void) { fail(BLB_ERROR_MEMORY, "out of memory"); }

static size_t block_bytes(size_t count, size_t size) {
    bool injected = atomic_load_explicit(&allocations_until_fault, memory_order_relaxed) >= 0 &&
                    atomic_fetch_sub(&allocations_until_fault, 1) == 0;
    if (injected || (size && count > (PTRDIFF_MAX - sizeof(Block)) / size))
        out_of_memory();
    return sizeof(Block) + count * size;
}

void *allocate(size_t count, size_t size) {
    assert(current);
    size_t bytes = block_bytes(count, size);
    poll_before_growth(current, STEPS_AN_ALLOCATION, bytes);
    Block *block = calloc(1, bytes);
    if (!block)
        out_of_memory();
    return attach(block, current, bytes);
}

void *reallocate(void *block, size_t count, size_t size) {
    if (!block)
        return allocate(count, size);
    size_t bytes = block_bytes(count, size);
    Block *old = (Block *)block - 1;
    poll_before_growth(old->heap, STEPS_AN_ALLOCATION, bytes > old->bytes ? bytes - old->bytes : 0);
    detach(old);
    Block *moved = realloc(old, bytes);
    if (!moved) {
        attach(old, old->heap, old->bytes);
        out_of_memory();
    }
    return attach(moved, moved->heap, bytes);
}

void *duplicate(const void *source, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return count ? memcpy(copy, source, count * size) : copy;
}

void release(void *block) {
    if (block) {
        detach((Block *)block - 1);
        free((Block *)block - 1);
    }
}

char *text_copy(const char *text) { return duplicate(text, strlen(text) + 1, 1); }

char *text_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void memory_fail_after(long count) { allocations_until_fault = count; }
