#include "heuristics/gradient.h"

#include <math.h>

static const double STEEPEST = 1e9;

typedef struct {
    double left, right;
} Partials;

static Partials partials_of(Operator op, double left, double right, double result) {
    switch (op) {
    case OP_ADD:
        return (Partials){1, 1};
    case OP_SUBTRACT:
        return (Partials){1, -1};
    case OP_MULTIPLY:
        return (Partials){right, left};
    case OP_DIVIDE:
        return (Partials){1 / right, -result / right};
    case OP_POWER:
        return (Partials){right * pow(left, right - 1), left > 0 ? result * log(left) : 0};
    case OP_EXP:
        return (Partials){result, 0};
    case OP_LOG:
        return (Partials){1 / left, 0};
    case OP_SQRT:
        return (Partials){0.5 / result, 0};
    case OP_ABS:
        return (Partials){(left > 0) - (left < 0), 0};
    case OP_SIN:
        return (Partials){cos(left), 0};
    case OP_COS:
        return (Partials){-sin(left), 0};
    default:
        return (Partials){-1, 0};
    }
}

static double tamed(double slope) { return isnan(slope) ? 0 : fmax(-STEEPEST, fmin(slope, STEEPEST)); }

static bool has_right(const FormulaNode *node) { return node->op < OP_NEGATE; }

/* Reverse differentiation. Returns the formula's value. */
static double add_formula_slope(const Formula *formula, const double *point, Terms *slope) {
    double *value = NEW(double, 2L * formula->count), *adjoint = value + formula->count;
    for (int k = 0; k < formula->count; k++) {
        const FormulaNode *node = &formula->at[k];
        if (node->op == OP_CONSTANT || node->op == OP_COLUMN)
            value[k] = node->op == OP_COLUMN ? point[node->left] : node->value;
        else
            value[k] = operator_apply(node->op, value[node->left], has_right(node) ? value[node->right] : 0);
    }
    double result = value[formula->count - 1];
    adjoint[formula->count - 1] = isfinite(result);
    for (int k = formula->count - 1; k >= 0; k--) {
        const FormulaNode *node = &formula->at[k];
        if (node->op == OP_COLUMN) {
            terms_add(slope, node->left, tamed(adjoint[k]));
        } else if (node->op != OP_CONSTANT) {
            Partials by = partials_of(node->op, value[node->left], has_right(node) ? value[node->right] : 0, value[k]);
            adjoint[node->left] += adjoint[k] * tamed(by.left);
            if (has_right(node))
                adjoint[node->right] += adjoint[k] * tamed(by.right);
        }
    }
    release(value);
    return isfinite(result) ? result : 0;
}

double expression_tangent(const Expression *expression, const double *point, Terms *slope) {
    slope->count = 0;
    double value = expression->formula.count ? add_formula_slope(&expression->formula, point, slope) : 0;
    FOR_EACH (product, expression->products) {
        terms_add(slope, product->first, product->value * point[product->second]);
        terms_add(slope, product->second, product->value * point[product->first]);
        value += product->value * point[product->first] * point[product->second];
    }
    double constant = value - terms_dot(slope, point);
    terms_add_scaled(slope, &expression->terms, 1);
    terms_merge(slope);
    return constant;
}
