#include "io/path.h"

#include "io/words.h"
#include <string.h>

static bool ends_in(const char *path, size_t length, const char *end) {
    size_t count = strlen(end);
    for (size_t k = 0; k < count; k++)
        if (length < count || to_upper(path[length - count + k]) != to_upper(end[k]))
            return false;
    return true;
}

bool path_is_gzip(const char *path) { return ends_in(path, strlen(path), ".gz"); }

static size_t length_without_gzip(const char *path) { return strlen(path) - (path_is_gzip(path) ? strlen(".gz") : 0); }

bool path_has_extension(const char *path, const char *extension) {
    return ends_in(path, length_without_gzip(path), extension);
}

char *path_with_extension(const char *path, const char *extension) {
    const char *name = path_file_name(path), *end = path + length_without_gzip(path), *dot = end;
    for (const char *at = name; at < end; at++)
        if (*at == '.' && at > name)
            dot = at;
    return text_format("%.*s%s", (int)(dot - path), path, extension);
}

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_beside(const char *path, const char *name) {
    return text_format("%.*s%s", name[0] == '/' ? 0 : (int)(path_file_name(path) - path), path, name);
}
