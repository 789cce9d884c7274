/* Suggestions for a misspelt name. A hint is "; did you mean 'name'?", or empty when nothing is near. */
#ifndef IO_NEAREST_H
#define IO_NEAREST_H

#include "model/model.h"

typedef struct {
    char text[128];
} Hint;

Hint column_hint(const Model *model, const char *name);
Hint row_hint(const Model *model, const char *name);
/* These lists end in NULL. Keywords are in upper case. */
Hint name_hint(const char *const *names, const char *name);
Hint keyword_hint(const char *const *keywords, const char *word);

#endif
