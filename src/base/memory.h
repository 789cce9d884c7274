/* Every allocation belongs to a heap, which frees what is left when it is destroyed: a model has one, and so has a
 * solve. What lives as long as its heap needs no destructor; what is made per node or per call is released.
 * A failed allocation fails with BLB_ERROR_MEMORY. Threads may share a heap. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/failure.h"
#include <stddef.h>

typedef struct Heap Heap;

Heap *heap_create(void); /* NULL when out of memory */
void heap_destroy(Heap *heap);
size_t heap_bytes(Heap *heap);

/* A monitor is asked now and then, on the allocating thread, whether the heap may grow to `bytes`. It refuses by
 * failing. NULL removes it; neither may happen while other threads use the heap. */
typedef void HeapMonitor(void *user, size_t bytes);
void heap_monitor(Heap *heap, HeapMonitor *monitor, void *user);
/* A long loop that allocates nothing reports its steps here, so that the current heap's monitor still gets its turn. */
void heap_poll(size_t steps);

/* Each thread allocates from its current heap. Switching returns the one before. */
Heap *heap_current(void);
Heap *heap_switch(Heap *heap);
/* Runs body(argument) in a heap that is destroyed afterwards. It shares the monitor, which counts the bytes of both. */
void run_in_inner_heap(void (*body)(void *), void *argument);

void *allocate(size_t count, size_t size);                /* zeroed, never NULL */
void *reallocate(void *block, size_t count, size_t size); /* the block stays in its heap; growth is not zeroed */
void *duplicate(const void *source, size_t count, size_t size);
void release(void *block);

char *text_copy(const char *text);
PRINTF_LIKE(1) char *text_format(const char *format, ...);

/* Fault injection: the allocation that is `count` from now fails, once. A negative count disarms it. */
void memory_fail_after(long count);

#define NEW(Type, count) ((Type *)allocate((size_t)(count), sizeof(Type)))
#define COPY(Type, source, count) ((Type *)duplicate((source), (size_t)(count), sizeof(Type)))

#endif
