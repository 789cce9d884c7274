#include "model/formula.h"

#include <math.h>

double operator_apply(Operator op, double left, double right) {
    switch (op) {
    case OP_ADD:
        return left + right;
    case OP_SUBTRACT:
        return left - right;
    case OP_MULTIPLY:
        return left * right;
    case OP_DIVIDE:
        return left / right;
    case OP_POWER:
        return right == 2 ? left * left : pow(left, right);
    case OP_NEGATE:
        return -left;
    case OP_EXP:
        return exp(left);
    case OP_LOG:
        return log(left);
    case OP_SQRT:
        return sqrt(left);
    case OP_ABS:
        return fabs(left);
    case OP_SIN:
        return sin(left);
    case OP_COS:
        return cos(left);
    default:
        return NAN;
    }
}

double formula_value(const Formula *formula, const double *values) {
    if (!formula->count)
        return 0;
    double *results = NEW(double, formula->count), result = 0;
    for (int k = 0; k < formula->count && isfinite(result); k++) {
        const FormulaNode *node = &formula->at[k];
        if (node->op == OP_CONSTANT)
            result = node->value;
        else if (node->op == OP_COLUMN)
            result = values[node->left];
        else
            result = operator_apply(node->op, results[node->left], node->op < OP_NEGATE ? results[node->right] : 0);
        results[k] = result;
    }
    release(results);
    return isfinite(result) ? result : NAN;
}

void formula_append(Formula *sum, const Formula *addend) {
    int offset = sum->count;
    RESERVE(*sum, offset + 1L + addend->count);
    FOR_EACH (node, *addend) {
        FormulaNode moved = *node;
        moved.left += node->op >= OP_ADD ? offset : 0;
        moved.right += node->op >= OP_ADD && node->op < OP_NEGATE ? offset : 0;
        PUSH(*sum, moved);
    }
    if (offset)
        PUSH(*sum, (FormulaNode){.op = OP_ADD, .left = offset - 1, .right = sum->count - 1});
}

Formula formula_copy(const Formula *formula) {
    Formula copy = {0};
    FOR_EACH (node, *formula)
        PUSH(copy, *node);
    return copy;
}
