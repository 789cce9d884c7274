#include "base/failure.h"

#include "base/memory.h"
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct Guard {
    jmp_buf landing;
    Failure *failure;
    struct Guard *outer;
    Heap *heap;
} Guard;

static _Thread_local Guard *innermost;

bool guarded(Failure *failure, void (*body)(void *), void *argument) {
    Guard guard = {.failure = failure, .outer = innermost, .heap = heap_current()};
    failure->code = BLB_OK;
    failure->message[0] = '\0';
    innermost = &guard;
    if (setjmp(guard.landing) == 0)
        body(argument);
    innermost = guard.outer;
    heap_switch(guard.heap);
    return failure->code == BLB_OK;
}

void fail(blb_error code, const char *format, ...) {
    Failure failure = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure.message, sizeof failure.message, format, arguments);
    va_end(arguments);
    fail_again(&failure);
}

void fail_again(const Failure *failure) {
    assert(innermost && failure->code != BLB_OK);
    *innermost->failure = *failure;
    longjmp(innermost->landing, 1);
}
