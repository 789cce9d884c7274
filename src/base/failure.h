/* Errors unwind to the nearest guard. Every public call and every thread opens one, and memory belongs to a heap
 * (memory.h), so the code in between needs no error paths. Code that holds a file opens a guard of its own, closes the
 * file and fails again. */
#ifndef BASE_FAILURE_H
#define BASE_FAILURE_H

#include <bilevelbnb/types.h>
#include <stdbool.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

enum { FAILURE_MESSAGE_SIZE = 1024 };

typedef struct {
    blb_error code;
    char message[FAILURE_MESSAGE_SIZE];
} Failure;

/* Runs body(argument). Returns false, with the cause in *failure, if it failed. The current heap is restored. */
bool guarded(Failure *failure, void (*body)(void *), void *argument);

PRINTF_LIKE(2) _Noreturn void fail(blb_error code, const char *format, ...);
_Noreturn void fail_again(const Failure *failure);

#endif
