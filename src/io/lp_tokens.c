#include "io/lp_tokens.h"

#include "io/number.h"
#include "io/words.h"
#include <math.h>
#include <string.h>

typedef struct {
    const char *spelling; /* a blank stands for any run of blanks */
    TokenKind kind;
} Spelling;

/* A spelling stands before any other that it starts with. */
static const Spelling keywords[] = {{"minimize", TOKEN_MINIMISE},
                                    {"minimise", TOKEN_MINIMISE},
                                    {"minimum", TOKEN_MINIMISE},
                                    {"min", TOKEN_MINIMISE},
                                    {"maximize", TOKEN_MAXIMISE},
                                    {"maximise", TOKEN_MAXIMISE},
                                    {"maximum", TOKEN_MAXIMISE},
                                    {"max", TOKEN_MAXIMISE},
                                    {"subject to", TOKEN_ROWS},
                                    {"such that", TOKEN_ROWS},
                                    {"s.t.", TOKEN_ROWS},
                                    {"st.", TOKEN_ROWS},
                                    {"st", TOKEN_ROWS},
                                    {"bounds", TOKEN_BOUNDS},
                                    {"bound", TOKEN_BOUNDS},
                                    {"general constraints", TOKEN_UNSUPPORTED},
                                    {"lazy constraints", TOKEN_UNSUPPORTED},
                                    {"user cuts", TOKEN_UNSUPPORTED},
                                    {"pwlobj", TOKEN_UNSUPPORTED},
                                    {"generals", TOKEN_GENERALS},
                                    {"general", TOKEN_GENERALS},
                                    {"gen", TOKEN_GENERALS},
                                    {"integers", TOKEN_GENERALS},
                                    {"integer", TOKEN_GENERALS},
                                    {"int", TOKEN_GENERALS},
                                    {"binaries", TOKEN_BINARIES},
                                    {"binary", TOKEN_BINARIES},
                                    {"bin", TOKEN_BINARIES},
                                    {"semi-continuous", TOKEN_SEMI},
                                    {"semis", TOKEN_SEMI},
                                    {"semi", TOKEN_SEMI},
                                    {"sos", TOKEN_SOS},
                                    {"end", TOKEN_END},
                                    {NULL, TOKEN_NONE}};

static const Spelling operators[] = {
    {"->", TOKEN_ARROW},    {"+", TOKEN_SIGN},     {"-", TOKEN_SIGN},          {"<=", TOKEN_AT_MOST},
    {"=<", TOKEN_AT_MOST},  {"<", TOKEN_AT_MOST},  {"\u2264", TOKEN_AT_MOST},  {">=", TOKEN_AT_LEAST},
    {"=>", TOKEN_AT_LEAST}, {">", TOKEN_AT_LEAST}, {"\u2265", TOKEN_AT_LEAST}, {"==", TOKEN_EQUAL},
    {"=", TOKEN_EQUAL},     {"[", TOKEN_SYMBOL},   {"]", TOKEN_SYMBOL},        {"*", TOKEN_SYMBOL},
    {"^", TOKEN_SYMBOL},    {"/", TOKEN_SYMBOL},   {":", TOKEN_SYMBOL},        {NULL, TOKEN_NONE}};

/* Where the spelling ends in the text, or NULL. */
static const char *match(const char *text, const char *spelling) {
    for (; *spelling; spelling++) {
        if (*spelling == ' ' ? !is_blank(*text) : to_upper(*text) != to_upper(*spelling))
            return NULL;
        text = *spelling == ' ' ? skip_blanks(text) : text + 1;
    }
    return text;
}

static bool is_name_character(const char *at) {
    if ((unsigned char)*at >= 0x80)
        return !match(at, "\u2264") && !match(at, "\u2265");
    return is_letter(*at) || is_digit(*at) || (*at && strchr("_.(),!\"#$%&/;?@`'{}|~", *at));
}

const char *lp_name_end(const char *text) {
    if (is_digit(*text) || strchr("./,;[", *text))
        return text;
    for (int brackets = 0;; text++) { /* as in x[1,2] */
        if (*text == '[')
            brackets++;
        else if (*text == ']' && brackets)
            brackets--;
        else if (!is_name_character(text))
            return text;
    }
}

bool lp_is_keyword(const char *word) {
    static const char *const others[] = {"free", "inf", "infinity", "subject", "such", "lazy", "user", NULL};
    for (const Spelling *keyword = keywords; keyword->spelling; keyword++)
        if (is_keyword(word, keyword->spelling))
            return true;
    return keyword_index(word, others) >= 0;
}

static void take(Tokens *tokens, TokenKind kind, const char *end) {
    tokens->kind = kind;
    tokens->text.count = 0;
    text_add_bytes(&tokens->text, tokens->at, (size_t)(end - tokens->at));
    tokens->at = end;
}

static bool ends_line(const char *at) { return !*skip_blanks(at) || *skip_blanks(at) == '\\'; }

/* A keyword starts its line. One that is also a column's name must stand there alone and not be indented. */
static bool take_keyword(Tokens *tokens, bool indented) {
    const char *start = tokens->at;
    for (const Spelling *keyword = keywords; keyword->spelling; keyword++) {
        const char *end = match(start, keyword->spelling);
        if (!end || is_name_character(end) || *end == '[')
            continue;
        const char *next = skip_blanks(end);
        bool is_label =
            *next == ':' && tokens->text.at && (indented || !ends_line(next + 1)); /* "max: x" may start a file */
        take(tokens, keyword->kind, end);
        bool is_column = model_find_column(tokens->model, tokens->text.at) >= 0 && (indented || !ends_line(end));
        tokens->at = is_label || is_column ? start : next + (*next == ':');
        return tokens->at != start;
    }
    return false;
}

static bool take_number(Tokens *tokens) {
    const char *end = number_scan(tokens->at, &tokens->value);
    if (end == tokens->at)
        return false;
    /* A decimal comma or a second point is an error. 1D+3 is Fortran's number, but 2d1 is twice the column d1. */
    bool fortran = to_upper(*end) == 'D' && (end[1] == '+' || end[1] == '-') && is_digit(end[2]);
    if (fortran && model_find_column(tokens->model, (char[]){*end, '\0'}) >= 0)
        fortran = false;
    bool irregular = fortran || *end == '.' || (*end == ',' && is_digit(end[1]));
    if (irregular)
        end += fortran ? 2 + strspn(end + 2, "0123456789") : strspn(end, ",.0123456789");
    take(tokens, TOKEN_NUMBER, end);
    if (irregular)
        tokens->value = expect_number(tokens->place, tokens->text.at);
    return true;
}

static bool take_operator(Tokens *tokens) {
    if (is_name_character(tokens->at) && *tokens->at != '/')
        return false;
    for (const Spelling *symbol = operators; symbol->spelling; symbol++) {
        const char *end = match(tokens->at, symbol->spelling);
        if (end) {
            tokens->value = *tokens->at == '-' ? -1 : 1;
            take(tokens, symbol->kind, end);
            return true;
        }
    }
    return false;
}

static void take_name(Tokens *tokens) {
    const char *end = lp_name_end(tokens->at);
    if (end == tokens->at)
        fail_at(tokens->place, "'%.20s' is not a name, a number or an operator", tokens->at);
    take(tokens, TOKEN_NAME, end);
    expect_short_name(tokens->place, tokens->text.at);
    if (*skip_blanks(end) == ':') {
        tokens->kind = TOKEN_LABEL;
        tokens->at = skip_blanks(end) + 1;
    } else if (is_keyword(tokens->text.at, "inf") || is_keyword(tokens->text.at, "infinity")) {
        tokens->kind = TOKEN_NUMBER;
        tokens->value = INFINITY;
    }
}

void tokens_advance(Tokens *tokens) {
    tokens->starts_line = false;
    while (!tokens->at || ends_line(tokens->at)) {
        tokens->starts_line = true;
        tokens->at = source_line(tokens->source);
        if (!tokens->at) {
            tokens->kind = TOKEN_NONE;
            return;
        }
    }
    bool indented = is_blank(*tokens->at);
    tokens->at = skip_blanks(tokens->at);
    if (tokens->starts_line && is_letter(*tokens->at) && take_keyword(tokens, indented))
        return;
    if (!take_number(tokens) && !take_operator(tokens))
        take_name(tokens);
}

bool tokens_take_symbol(Tokens *tokens, char symbol) {
    bool found = tokens->kind == TOKEN_SYMBOL && tokens->text.at[0] == symbol;
    if (found)
        tokens_advance(tokens);
    return found;
}

bool tokens_next_is(const Tokens *tokens, const char *characters) {
    return tokens->at && *skip_blanks(tokens->at) && strchr(characters, *skip_blanks(tokens->at));
}

void tokens_fail(const Tokens *tokens, const char *expected) {
    if (tokens->kind == TOKEN_NONE)
        fail_at(tokens->place, "expected %s, but the file ends: it may be cut short", expected);
    fail_at(tokens->place, "found '%.80s%s', but expected %s", tokens->text.at, tokens->kind == TOKEN_LABEL ? ":" : "",
            expected);
}
