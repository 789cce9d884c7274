/* linear terms + products + a formula: the body of a row or of an objective. */
#ifndef MODEL_EXPRESSION_H
#define MODEL_EXPRESSION_H

#include "base/sparse.h"
#include "model/formula.h"

typedef struct {
    int first, second;
    double value; /* times both columns; there is no factor of one half */
} Product;
typedef ARRAY(Product) Products;

typedef struct {
    Terms terms;
    Products products;
    Formula formula;
} Expression;

static inline bool expression_is_linear(const Expression *expression) {
    return !expression->products.count && !expression->formula.count;
}

/* Orders each product as first <= second, sorts, adds up repeats and drops zeros. */
void products_merge(Products *products);
Expression expression_copy(const Expression *expression);
void expression_release(Expression *expression);
double expression_value(const Expression *expression, const double *values);
/* The largest single term at a point: the scale for a relative tolerance. */
double expression_size(const Expression *expression, const double *values);
/* Column j becomes place[j]. */
void expression_renumber(Expression *expression, const int *place);
/* Appends every column that occurs, with repeats. */
void expression_columns(const Expression *expression, Ints *columns);

#endif
