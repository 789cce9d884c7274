#include "kkt/linearise.h"

#include "base/components.h"
#include "conic/curvature.h"
#include "kkt/elimination.h"
#include "kkt/identities.h"
#include <math.h>

typedef struct {
    int row;     /* or -1 for the objective */
    double sign; /* sign * body is pushed down; 0 if it is held on both sides */
    int removed;
} Target;
typedef ARRAY(Target) Targets;

/* Identities that share products which must cancel. */
typedef struct {
    Ints identities, monomials;
    Ints products; /* positions in the target at hand */
} Group;

typedef struct {
    Kkt *kkt;
    bool keep_curvature; /* products of two follower columns, and squares, may remain */
    Identities identities;
    Group *groups;
    int *group_of, *position; /* by identity: its group, and its place in it */
    double *wanted;           /* by monomial: its coefficient in the target at hand */
    double work;
} Pass;

static Expression *body_of(Mpec *mpec, const Target *target) {
    return target->row < 0 ? &mpec->objective : &mpec->rows.at[target->row].body;
}

static bool may_remain(const Pass *pass, int first, int second) {
    const Model *model = pass->kkt->model;
    return pass->keep_curvature && first < model->columns.count && second < model->columns.count &&
           (first == second || (model->columns.at[first].follower && model->columns.at[second].follower));
}

static void form_groups(Pass *pass) {
    const Identities *identities = &pass->identities;
    int count = identities->all.count;
    pass->group_of = components_create(count);
    pass->groups = NEW(Group, count);
    pass->position = NEW(int, count);
    FOR_EACH (monomial, identities->monomials)
        if (!may_remain(pass, monomial->first, monomial->second))
            FOR_EACH (term, monomial->identities)
                components_join(pass->group_of, term->index, monomial->identities.at[0].index);
    for (int k = 0; k < count; k++) {
        pass->group_of[k] = components_find(pass->group_of, k);
        Group *group = &pass->groups[pass->group_of[k]];
        pass->position[k] = group->identities.count;
        PUSH(group->identities, k);
    }
    for (int m = 0; m < identities->monomials.count; m++) {
        FOR_EACH (term, identities->monomials.at[m].identities) {
            Ints *monomials = &pass->groups[pass->group_of[term->index]].monomials;
            if (!monomials->count || monomials->at[monomials->count - 1] != m)
                PUSH(*monomials, m);
        }
    }
}

static bool find_weights(Pass *pass, const Group *group, double *weights) {
    Equations equations = {0};
    FOR_EACH (m, group->monomials) {
        const Monomial *monomial = &pass->identities.monomials.at[*m];
        if (may_remain(pass, monomial->first, monomial->second))
            continue;
        Equation equation = {.side = pass->wanted[*m]};
        FOR_EACH (term, monomial->identities)
            terms_add(&equation.terms, pass->position[term->index], term->value);
        pass->work -= equation.terms.count;
        PUSH(equations, equation);
    }
    bool found = solve_equations(&equations, group->identities.count, weights, &pass->work);
    FOR_EACH (equation, equations)
        RELEASE(equation->terms);
    RELEASE(equations);
    return found;
}

/* The products that subtracting the weighted identities brings in. */
static Products curvature_added(const Pass *pass, const Group *group, const double *weights) {
    Products added = {0};
    FOR_EACH (m, group->monomials) {
        const Monomial *monomial = &pass->identities.monomials.at[*m];
        if (!may_remain(pass, monomial->first, monomial->second))
            continue;
        FOR_EACH (term, monomial->identities)
            if (&pass->groups[pass->group_of[term->index]] == group)
                PUSH(added,
                     (Product){monomial->first, monomial->second, -term->value * weights[pass->position[term->index]]});
    }
    products_merge(&added);
    return added;
}

static void add_constant(Mpec *mpec, const Target *target, double constant) {
    if (target->row < 0) {
        mpec->constant += constant;
    } else {
        mpec->rows.at[target->row].lower -= constant;
        mpec->rows.at[target->row].upper -= constant;
    }
}

static void subtract_identities(Pass *pass, const Group *group, const double *weights, const Target *target) {
    Mpec *mpec = &pass->kkt->mpec;
    for (int k = 0; k < group->identities.count; k++) {
        Identity identity = pass->identities.all.at[group->identities.at[k]];
        if (weights[k] != 0)
            add_constant(mpec, target,
                         identity_linear_part(mpec, identity, -weights[k], &body_of(mpec, target)->terms));
    }
}

static void rewrite_group(Pass *pass, const Group *group, Target *target) {
    Expression *body = body_of(&pass->kkt->mpec, target);
    double *weights = NEW(double, group->identities.count);
    if (pass->work > 0 && find_weights(pass, group, weights)) {
        Products added = curvature_added(pass, group, weights);
        if (!added.count || (target->sign != 0 && form_is_convex(&added, target->sign, NULL, NULL))) {
            subtract_identities(pass, group, weights, target);
            FOR_EACH (position, group->products)
                body->products.at[*position].value = 0;
            FOR_EACH (product, added)
                PUSH(body->products, *product);
            target->removed += group->products.count;
        }
        RELEASE(added);
    }
    release(weights);
}

static void rewrite_target(Pass *pass, Target *target) {
    Expression *body = body_of(&pass->kkt->mpec, target);
    Ints touched = {0};
    for (int k = 0; k < body->products.count; k++) {
        Product product = body->products.at[k];
        int m = identities_find(&pass->identities, product);
        if (m < 0 || may_remain(pass, product.first, product.second))
            continue;
        int group = pass->group_of[pass->identities.monomials.at[m].identities.at[0].index];
        if (!pass->groups[group].products.count)
            PUSH(touched, group);
        PUSH(pass->groups[group].products, k);
        pass->wanted[m] = product.value;
    }
    FOR_EACH (index, touched) {
        Group *group = &pass->groups[*index];
        rewrite_group(pass, group, target);
        FOR_EACH (position, group->products)
            pass->wanted[identities_find(&pass->identities, body->products.at[*position])] = 0;
        RELEASE(group->products);
    }
    terms_merge_cancelling(&body->terms); /* rounding must leave no cost on a multiplier that has no bound */
    products_merge(&body->products);
    RELEASE(touched);
}

/* A convex expression is best left as it is. */
static bool is_open(Mpec *mpec, const Target *target) {
    const Products *products = &body_of(mpec, target)->products;
    return products->count && (target->sign == 0 || !form_is_convex(products, target->sign, NULL, NULL));
}

static void run_pass(Kkt *kkt, Targets *targets, int depth, bool keep_curvature) {
    Products wanted = {0};
    FOR_EACH (target, *targets)
        if (is_open(&kkt->mpec, target))
            FOR_EACH (product, body_of(&kkt->mpec, target)->products)
                PUSH(wanted, *product);
    if (!wanted.count)
        return;
    Pass pass = {.kkt = kkt, .keep_curvature = keep_curvature, .identities = identities_collect(kkt, &wanted, depth)};
    pass.wanted = NEW(double, pass.identities.monomials.count);
    pass.work = 1e6 + 100.0 * pass.identities.monomials.count;
    form_groups(&pass);
    FOR_EACH (target, *targets)
        if (is_open(&kkt->mpec, target))
            rewrite_target(&pass, target);
    for (int k = 0; k < pass.identities.all.count; k++) {
        RELEASE(pass.groups[k].identities);
        RELEASE(pass.groups[k].monomials);
    }
    release(pass.groups);
    release(pass.group_of);
    release(pass.position);
    release(pass.wanted);
    identities_release(&pass.identities);
    RELEASE(wanted);
}

/* A pair reads the activity of an indicator's row, so that row stays. */
static Targets find_targets(const Kkt *kkt) {
    Targets targets = {0};
    PUSH(targets, (Target){-1, 1, 0});
    for (int i = 0; i < kkt->model->rows.count; i++) {
        const Row *row = &kkt->model->rows.at[i];
        if (row->body.products.count && kkt->blocks.of_row[i] < 0 && row->indicator < 0)
            PUSH(targets, (Target){i, (isfinite(row->upper) != 0) - (isfinite(row->lower) != 0), 0});
    }
    return targets;
}

int kkt_linearise(Kkt *kkt, const Context *context) {
    enum { DEEPEST = 3 };
    if (!context->options.linearise)
        return 0;
    Targets targets = find_targets(kkt);
    for (int depth = 0; depth <= DEEPEST && !context_should_stop(context); depth++) {
        run_pass(kkt, &targets, depth, false);
        run_pass(kkt, &targets, depth, true);
    }
    int removed = 0, rows = 0;
    FOR_EACH (target, targets) {
        removed += target->removed;
        rows += target->row >= 0 && target->removed;
    }
    if (targets.at[0].removed)
        log_info(&context->log, "Linearised %d of the objective's products exactly, by strong duality",
                 targets.at[0].removed);
    if (rows)
        log_info(&context->log, "Linearised %d of the products in %d leader %s exactly, by strong duality",
                 removed - targets.at[0].removed, rows, rows == 1 ? "row" : "rows");
    RELEASE(targets);
    return removed;
}
