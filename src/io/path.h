/* File names. Extensions match in either case. Results are in the current heap. */
#ifndef IO_PATH_H
#define IO_PATH_H

#include <stdbool.h>

bool path_is_gzip(const char *path);
bool path_has_extension(const char *path, const char *extension);   /* such as ".lp"; .gz may follow it */
char *path_with_extension(const char *path, const char *extension); /* in place of its own, and of .gz */
const char *path_file_name(const char *path);
char *path_beside(const char *path, const char *name); /* `name`, seen from the folder that holds `path` */

#endif
