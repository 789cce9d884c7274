#include "io/nearest.h"

#include "io/words.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An edit costs two, and a change of case one. */
enum { LONGEST = 100, EDIT = 2, MOST_EDITS = 3 };

typedef struct {
    const char *wanted, *best;
    int length, distance; /* a candidate must come in under `distance` */
} Search;

static int least(int a, int b) { return a < b ? a : b; }

/* Edit distance with swaps of neighbours. It gives up once the search's distance is reached. */
static int distance_to(const Search *search, const char *name, int length) {
    int table[3][LONGEST + 1];
    const char *wanted = search->wanted;
    for (int j = 0; j <= length; j++)
        table[0][j] = EDIT * j;
    for (int i = 1; i <= search->length; i++) {
        int *row = table[i % 3], *above = table[(i + 2) % 3], *two_above = table[(i + 1) % 3];
        int lowest = row[0] = EDIT * i;
        for (int j = 1; j <= length; j++) {
            char a = wanted[i - 1], b = name[j - 1];
            int change = a == b ? 0 : to_upper(a) == to_upper(b) ? 1 : EDIT;
            row[j] = least(above[j - 1] + change, least(above[j], row[j - 1]) + EDIT);
            if (i > 1 && j > 1 && a == name[j - 2] && b == wanted[i - 2])
                row[j] = least(row[j], two_above[j - 2] + EDIT);
            lowest = least(lowest, row[j]);
        }
        if (lowest >= search->distance)
            return lowest;
    }
    return table[search->length % 3][length];
}

static Search search_for(const char *wanted) {
    int length = (int)strnlen(wanted, LONGEST + 1);
    return (Search){wanted, NULL, length, EDIT * least((length + 2) / 3, MOST_EDITS) + (length > 1)};
}

static void offer(Search *search, const char *name) {
    int length = (int)strnlen(name, LONGEST + 1);
    if (length > LONGEST || EDIT * abs(length - search->length) >= search->distance)
        return;
    int distance = is_keyword(name, search->wanted) ? 1 : distance_to(search, name, length);
    if (distance < search->distance) {
        search->distance = distance;
        search->best = name;
    }
}

static Hint hint_of(const Search *search) {
    Hint hint = {""};
    if (search->best)
        snprintf(hint.text, sizeof hint.text, "; did you mean '%.*s'?", LONGEST, search->best);
    return hint;
}

Hint column_hint(const Model *model, const char *name) {
    Search search = search_for(name);
    FOR_EACH (column, model->columns)
        offer(&search, column->name);
    return hint_of(&search);
}

Hint row_hint(const Model *model, const char *name) {
    if (model->objective_name && !strcmp(name, model->objective_name))
        return (Hint){"; that is the name of the objective"};
    Search search = search_for(name);
    FOR_EACH (row, model->rows)
        offer(&search, row->name);
    if (model->objective_name)
        offer(&search, model->objective_name);
    return hint_of(&search);
}

Hint name_hint(const char *const *names, const char *name) {
    Search search = search_for(name);
    for (; *names; names++)
        offer(&search, *names);
    return hint_of(&search);
}

Hint keyword_hint(const char *const *keywords, const char *word) {
    char upper[LONGEST + 1] = "";
    for (int k = 0; k < LONGEST && word[k]; k++)
        upper[k] = to_upper(word[k]);
    return name_hint(keywords, upper);
}
