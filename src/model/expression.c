#include "model/expression.h"

#include <math.h>
#include <stdlib.h>

static int by_columns(const void *a, const void *b) {
    const Product *p = a, *q = b;
    return p->first != q->first ? p->first - q->first : p->second - q->second;
}

void products_merge(Products *products) {
    FOR_EACH (product, *products)
        if (product->first > product->second)
            *product = (Product){product->second, product->first, product->value};
    if (products->count > 1)
        qsort(products->at, (size_t)products->count, sizeof(Product), by_columns);
    int kept = 0;
    for (int k = 0; k < products->count;) {
        Product sum = products->at[k++];
        while (k < products->count && by_columns(&products->at[k], &sum) == 0)
            sum.value += products->at[k++].value;
        if (sum.value != 0)
            products->at[kept++] = sum;
    }
    products->count = kept;
}

Expression expression_copy(const Expression *expression) {
    Expression copy = {.terms = terms_copy(&expression->terms)};
    FOR_EACH (product, expression->products)
        PUSH(copy.products, *product);
    FOR_EACH (node, expression->formula)
        PUSH(copy.formula, *node);
    return copy;
}

void expression_release(Expression *expression) {
    RELEASE(expression->terms);
    RELEASE(expression->products);
    RELEASE(expression->formula);
}

double expression_value(const Expression *expression, const double *values) {
    double sum = terms_dot(&expression->terms, values) + formula_value(&expression->formula, values);
    FOR_EACH (product, expression->products)
        sum += product->value * values[product->first] * values[product->second];
    return sum;
}

double expression_size(const Expression *expression, const double *values) {
    double size = fabs(formula_value(&expression->formula, values));
    FOR_EACH (term, expression->terms)
        size = fmax(size, fabs(term->value * values[term->index]));
    FOR_EACH (product, expression->products)
        size = fmax(size, fabs(product->value * values[product->first] * values[product->second]));
    return size;
}

void expression_columns(const Expression *expression, Ints *columns) {
    FOR_EACH (term, expression->terms)
        PUSH(*columns, term->index);
    FOR_EACH (product, expression->products) {
        PUSH(*columns, product->first);
        PUSH(*columns, product->second);
    }
    FOR_EACH (node, expression->formula)
        if (node->op == OP_COLUMN)
            PUSH(*columns, node->left);
}

void expression_renumber(Expression *expression, const int *place) {
    FOR_EACH (term, expression->terms)
        term->index = place[term->index];
    FOR_EACH (product, expression->products)
        *product = (Product){place[product->first], place[product->second], product->value};
    FOR_EACH (node, expression->formula)
        if (node->op == OP_COLUMN)
            node->left = place[node->left];
}
