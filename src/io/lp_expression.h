/* Sums in a CPLEX LP file: linear terms, constants, and products between brackets. */
#ifndef IO_LP_EXPRESSION_H
#define IO_LP_EXPRESSION_H

#include "io/lp_tokens.h"

typedef struct {
    Expression body;
    double constant;
    bool has_constant;
} Sum;

/* Reads as far as the sum goes, which may be nothing. It declares the columns that are new. */
Sum lp_read_sum(Tokens *tokens, Model *model, bool is_objective);
double lp_read_number(Tokens *tokens); /* with its signs; it may be infinite */

#endif
