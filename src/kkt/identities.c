#include "kkt/identities.h"

#include <stdlib.h>

static bool is_linear(const Mpec *mpec, int variable) {
    return variable >= 0 || expression_is_linear(&mpec->rows.at[~variable].body);
}

static bool is_equation(const Mpec *mpec, int row) {
    return mpec->rows.at[row].lower == mpec->rows.at[row].upper && is_linear(mpec, ~row);
}

/* The literal can only hold with equality. */
static bool is_at_bound(const Mpec *mpec, Literal literal) {
    Interval bounds = mpec_bounds(mpec, literal.variable);
    return literal.at_most ? bounds.lower >= literal.value : bounds.upper <= literal.value;
}

static void add_pair(const Mpec *mpec, const Pair *pair, Identities *identities) {
    int column_side = pair->side[1].variable >= 0;
    Literal column = pair->side[column_side], other = pair->side[!column_side];
    if (column.variable >= 0 && is_linear(mpec, other.variable) && is_at_bound(mpec, column) &&
        is_at_bound(mpec, other))
        PUSH(identities->all, (Identity){other.variable, column.variable, other.value, column.value});
}

static void add_equation(const Mpec *mpec, int row, int column, Identities *identities) {
    if (row >= 0 && column >= 0 && is_equation(mpec, row))
        PUSH(identities->all, (Identity){~row, column, mpec->rows.at[row].lower, 0});
}

static bool is_fixed(const Mpec *mpec, int column) {
    return mpec->columns.at[column].lower == mpec->columns.at[column].upper;
}

/* The first factor, as terms over the columns that can move, plus the constant that it returns. */
static double first_factor(const Mpec *mpec, Identity identity, Terms *terms) {
    double constant = -identity.value;
    terms->count = 0;
    mpec_expand(mpec, identity.variable, 1, terms);
    FOR_EACH (term, *terms) {
        if (is_fixed(mpec, term->index)) {
            constant += term->value * mpec->columns.at[term->index].lower;
            term->value = 0;
        }
    }
    terms_merge(terms);
    return constant;
}

double identity_linear_part(const Mpec *mpec, Identity identity, double factor, Terms *terms) {
    Terms first = {0};
    double constant = first_factor(mpec, identity, &first);
    terms_add_scaled(terms, &first, -factor * identity.at);
    terms_add(terms, identity.column, factor * constant);
    RELEASE(first);
    return -factor * constant * identity.at;
}

static Terms *equations_by_column(const Mpec *mpec) {
    Terms *equations = NEW(Terms, mpec->columns.count);
    for (int i = 0; i < mpec->rows.count; i++)
        if (is_equation(mpec, i))
            FOR_EACH (term, mpec->rows.at[i].body.terms)
                terms_add(&equations[term->index], i, 1);
    return equations;
}

/* A round that would be out of all proportion to the model is cut short. */
static void add_rounds(const Mpec *mpec, const Products *wanted, int depth, Identities *identities) {
    Terms *equations = equations_by_column(mpec);
    long room = 100000;
    FOR_EACH (row, mpec->rows)
        room += 10L * row->body.terms.count;
    Products frontier = {0}, multiples = {0}; /* a multiple is a row and a column, told apart by the sign */
    FOR_EACH (product, *wanted)
        PUSH(frontier, *product);
    for (int round = 0; round < depth; round++) {
        multiples.count = 0;
        FOR_EACH (product, frontier) {
            for (int k = 0; k < 2 && room > 0; k++) {
                FOR_EACH (row, equations[k ? product->first : product->second]) {
                    PUSH(multiples, (Product){~row->index, k ? product->second : product->first, 1});
                    room -= mpec->rows.at[row->index].body.terms.count;
                }
            }
        }
        products_merge(&multiples);
        frontier.count = 0;
        FOR_EACH (multiple, multiples) {
            add_equation(mpec, ~multiple->first, multiple->second, identities);
            FOR_EACH (term, mpec->rows.at[~multiple->first].body.terms)
                PUSH(frontier, (Product){term->index, multiple->second, 1});
        }
        products_merge(&frontier);
    }
    for (int j = 0; j < mpec->columns.count; j++)
        RELEASE(equations[j]);
    release(equations);
    RELEASE(frontier);
    RELEASE(multiples);
}

static int by_columns(const void *a, const void *b) {
    const Monomial *p = a, *q = b;
    return p->first != q->first ? p->first - q->first : p->second - q->second;
}

int identities_find(const Identities *identities, Product product) {
    bool rising = product.first <= product.second;
    Monomial key = {rising ? product.first : product.second, rising ? product.second : product.first, {0}};
    const Monomial *first = identities->monomials.at;
    const Monomial *found =
        first ? bsearch(&key, first, (size_t)identities->monomials.count, sizeof(Monomial), by_columns) : NULL;
    return found ? (int)(found - first) : -1;
}

static void index_monomials(const Mpec *mpec, Identities *identities) {
    Products products = {0};
    Terms factor = {0};
    FOR_EACH (identity, identities->all) {
        first_factor(mpec, *identity, &factor);
        FOR_EACH (term, factor)
            PUSH(products, (Product){term->index, identity->column, 1});
    }
    products_merge(&products);
    FOR_EACH (product, products)
        PUSH(identities->monomials, (Monomial){product->first, product->second, {0}});
    for (int k = 0; k < identities->all.count; k++) {
        first_factor(mpec, identities->all.at[k], &factor);
        FOR_EACH (term, factor) {
            int monomial = identities_find(identities, (Product){term->index, identities->all.at[k].column, 1});
            terms_add(&identities->monomials.at[monomial].identities, k, term->value);
        }
    }
    RELEASE(products);
    RELEASE(factor);
}

Identities identities_collect(const Kkt *kkt, const Products *wanted, int depth) {
    const Mpec *mpec = &kkt->mpec;
    Identities identities = {0};
    FOR_EACH (pair, mpec->pairs)
        add_pair(mpec, pair, &identities);
    for (int j = 0; j < kkt->model->columns.count; j++)
        add_equation(mpec, kkt->stationarity[j], j, &identities);
    for (int i = 0; i < kkt->model->rows.count; i++)
        add_equation(mpec, i, kkt->row_multipliers[i].lower, &identities);
    add_rounds(mpec, wanted, depth, &identities);
    index_monomials(mpec, &identities);
    return identities;
}

void identities_release(Identities *identities) {
    FOR_EACH (monomial, identities->monomials)
        RELEASE(monomial->identities);
    RELEASE(identities->monomials);
    RELEASE(identities->all);
}
