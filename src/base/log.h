/* Lines for the user, sent where the caller says. A zeroed log is silent. */
#ifndef BASE_LOG_H
#define BASE_LOG_H

#include "base/failure.h"

typedef struct {
    blb_log_callback callback;
    void *user;
} Log;

PRINTF_LIKE(2) void log_info(const Log *log, const char *format, ...);
PRINTF_LIKE(2) void log_warning(const Log *log, const char *format, ...);

#endif
