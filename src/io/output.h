/* Output files. A regular file appears whole or not at all; a symbolic link is followed; a device or a pipe is written
 * in place; "-" is standard output; a name that ends in .gz is compressed. Failures are BLB_ERROR_OUTPUT. */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include "base/array.h"

/* Text being composed. A zeroed one is empty; any other ends in a NUL that `count` leaves out. */
typedef ARRAY(char) Text;

void text_add(Text *text, const char *piece);
void text_add_bytes(Text *text, const char *bytes, size_t count);
PRINTF_LIKE(2) void text_print(Text *text, const char *format, ...); /* not for reals: %g follows the locale */
void text_add_number(Text *text, double value);                      /* short, and it reads back exactly */

/* Fails if the path could not be written now. It changes nothing. */
void output_check(const char *path);

void output_write(const char *path, const Text *text);

#endif
