/* An input file as a stream of UTF-8 lines: the one place that knows gzip, encodings and line ends. */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include "io/place.h"

enum { LINE_LIMIT_MEBIBYTES = 64, FILE_LIMIT_GIBIBYTES = 4 };

typedef struct Source Source;

/* Opens place->path, runs the body and closes the file, also when the body fails. place->line follows the reading. */
void source_read(Place *place, void (*body)(Source *source, void *argument), void *argument);

/* The next line without its end, or NULL after the last. The caller may change it; it lasts until the next call. */
char *source_line(Source *source);

#endif
