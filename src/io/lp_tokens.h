/* The tokens of a CPLEX LP file. */
#ifndef IO_LP_TOKENS_H
#define IO_LP_TOKENS_H

#include "io/output.h"
#include "io/source.h"

typedef enum {
    TOKEN_NAME,
    TOKEN_LABEL, /* a name and its colon */
    TOKEN_NUMBER,
    TOKEN_SIGN,
    TOKEN_AT_MOST,
    TOKEN_EQUAL,
    TOKEN_AT_LEAST,
    TOKEN_ARROW,
    TOKEN_SYMBOL,   /* one of [ ] * ^ / : */
    TOKEN_MINIMISE, /* from here on, each ends a section */
    TOKEN_MAXIMISE,
    TOKEN_ROWS,
    TOKEN_BOUNDS,
    TOKEN_GENERALS,
    TOKEN_BINARIES,
    TOKEN_SEMI,
    TOKEN_SOS,
    TOKEN_UNSUPPORTED,
    TOKEN_END,
    TOKEN_NONE /* the file has ended */
} TokenKind;

typedef struct {
    Source *source;
    Place *place;
    const Model *model; /* its columns are not taken for keywords */
    const char *at;     /* the rest of the line */

    TokenKind kind; /* the current token */
    Text text;
    double value; /* of a number or a sign */
    bool starts_line;
} Tokens;

void tokens_advance(Tokens *tokens);
bool tokens_take_symbol(Tokens *tokens, char symbol); /* advances if that is the current token */
/* Whether one of the characters comes next on the line, after the current token. */
bool tokens_next_is(const Tokens *tokens, const char *characters);
_Noreturn void tokens_fail(const Tokens *tokens, const char *expected);

const char *lp_name_end(const char *text); /* `text` itself if no name starts there */
bool lp_is_keyword(const char *word);

#endif
