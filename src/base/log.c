#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

static void emit(const Log *log, blb_log_level level, const char *format, va_list arguments) {
    if (!log->callback)
        return;
    char line[2048];
    vsnprintf(line, sizeof line, format, arguments);
    log->callback(log->user, level, line);
}

void log_info(const Log *log, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit(log, BLB_LOG_INFO, format, arguments);
    va_end(arguments);
}

void log_warning(const Log *log, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit(log, BLB_LOG_WARNING, format, arguments);
    va_end(arguments);
}
