#include "support/piecewise_models.h"

#include "heuristics/subproblem.h"

static bool one_in(Random *random, int count) { return random_integer(random, 1, count) == 1; }

static void add_random_terms(Random *random, int first, int count, Terms *terms) {
    for (int j = first; j < first + count; j++)
        if (!one_in(random, 3))
            terms_add(terms, j, random_integer(random, -3, 3));
}

static void add_columns(Random *random, Model *model, int count, bool unbounded, blb_level level) {
    for (int j = 0; j < count; j++) {
        double lower = -random_integer(random, 0, 3), upper = lower + random_integer(random, !one_in(random, 20), 6);
        if (unbounded && one_in(random, 3))
            lower = -INFINITY;
        if (unbounded && one_in(random, 2))
            upper = INFINITY;
        model_add_column(model, NULL, lower, upper, level);
    }
}

/* Mostly inequalities that the origin satisfies; now and then a range, an equality or the last row again. */
static void add_row(Random *random, Model *model, int first, int count, blb_level level) {
    double upper = random_integer(random, 0, 5);
    double lower = one_in(random, 6) ? upper - 3 * random_integer(random, 0, 2) : -INFINITY;
    int index = model_add_row(model, NULL, lower, upper, level);
    Row *row = &model->rows.at[index];
    if (index && one_in(random, 8) && row[-1].follower == row->follower) {
        row->body = expression_copy(&row[-1].body);
        row->lower = row[-1].lower;
        row->upper = row[-1].upper;
    } else {
        add_random_terms(random, first, count, &row->body.terms);
    }
}

static void add_square(const Terms *terms, double weight, Products *products) {
    FOR_EACH (a, *terms)
        FOR_EACH (b, *terms)
            PUSH(*products, (Product){a->index, b->index, weight * a->value * b->value});
}

static void add_follower_objective(Random *random, PiecewiseShape shape, Objective *objective) {
    objective->sense = one_in(random, 3) ? BLB_MAXIMISE : BLB_MINIMISE;
    add_random_terms(random, shape.linking, shape.columns, &objective->body.terms);
    for (int s = 0; s < shape.squares; s++) {
        Terms terms = {0};
        terms_add(&terms, shape.linking + s, 1);
        if (one_in(random, 2))
            terms_add(&terms, shape.linking + random_integer(random, s, shape.columns - 1), 1);
        add_square(&terms, 0.5 * objective->sense, &objective->body.products);
    }
    for (int x = 0; shape.costs_move && x < shape.linking; x++)
        for (int y = 0; y < shape.columns; y++)
            if (one_in(random, 2))
                PUSH(objective->body.products, (Product){x, shape.linking + y, random_integer(random, -2, 2)});
}

Model *piecewise_model(Random *random, PiecewiseShape shape) {
    Model *model = model_create();
    int shared = shape.linking + shape.columns;
    add_columns(random, model, shape.linking, shape.unbounded, BLB_LEADER);
    add_columns(random, model, shape.columns, shape.unbounded, BLB_FOLLOWER);
    add_columns(random, model, shape.leader_rows ? random_integer(random, 0, 2) : 0, shape.unbounded, BLB_LEADER);
    for (int i = 0; i < shape.rows; i++)
        add_row(random, model, 0, shared, BLB_FOLLOWER);
    if (one_in(random, 3))
        add_row(random, model, 0, shape.linking, BLB_LEADER);
    for (int i = shape.leader_rows ? random_integer(random, 1, 2) : 0; i > 0; i--)
        add_row(random, model, 0, model->columns.count, BLB_LEADER);
    add_follower_objective(random, shape, &model->follower);
    model->leader.sense = one_in(random, 3) ? BLB_MAXIMISE : BLB_MINIMISE;
    model->leader.constant = random_integer(random, -5, 5);
    add_random_terms(random, 0, model->columns.count, &model->leader.body.terms);
    for (int j = 0; shape.leader_curved && j < model->columns.count; j++)
        if (!one_in(random, j < shared ? 5 : 2))
            PUSH(model->leader.body.products, (Product){j, j, model->leader.sense * random_integer(random, 1, 2)});
    model_merge(model);
    return model;
}

/* Adds a column that is at least zero and sign * (features * weights - target). */
static int add_deviation(Model *model, const Terms *features, double target, double sign, blb_level level) {
    int column = model_add_column(model, NULL, 0, INFINITY, level);
    int row = model_add_row(model, NULL, -sign * target, INFINITY, level);
    terms_add(&model->rows.at[row].body.terms, column, 1);
    terms_add_scaled(&model->rows.at[row].body.terms, features, -sign);
    return column;
}

Model *regression_model(Random *random, int samples, int features) {
    Model *model = model_create();
    int weight = model_add_column(model, "C", 0, INFINITY, BLB_LEADER);
    int tube = model_add_column(model, "epsilon", 0, INFINITY, BLB_LEADER);
    for (int f = 0; f < features; f++) {
        int column = model_add_column(model, NULL, -INFINITY, INFINITY, BLB_FOLLOWER);
        PUSH(model->follower.body.products, (Product){column, column, 0.5});
    }
    for (int s = 0; s < 2 * samples; s++) {
        Terms sample = {0};
        double target = random_integer(random, -3, 3) / 8.0;
        for (int f = 0; f < features; f++) {
            terms_add(&sample, 2 + f, random_integer(random, -8, 8) / 8.0);
            target += sample.at[f].value;
        }
        blb_level level = s < samples ? BLB_FOLLOWER : BLB_LEADER;
        Terms miss = {0};
        terms_add(&miss, add_deviation(model, &sample, target, 1, level), 1);
        terms_add(&miss, add_deviation(model, &sample, target, -1, level), 1);
        if (level == BLB_LEADER) {
            terms_add_scaled(&model->leader.body.terms, &miss, 1);
            continue;
        }
        int loss = model_add_column(model, NULL, 0, INFINITY, level);
        int row = model_add_row(model, NULL, -INFINITY, 0, level);
        terms_add(&miss, loss, -1);
        terms_add(&miss, tube, -1);
        model->rows.at[row].body.terms = miss;
        PUSH(model->follower.body.products, (Product){weight, loss, 1});
    }
    model_merge(model);
    return model;
}

static void change_units(Expression *body, double factor, const double *units) {
    FOR_EACH (term, body->terms)
        term->value *= factor * units[term->index];
    FOR_EACH (product, body->products)
        product->value *= factor * units[product->first] * units[product->second];
}

Model *piecewise_rescaled(Random *random, const Model *model) {
    Model *copy = model_copy(model);
    Doubles units = {0};
    FOR_EACH (column, copy->columns) {
        double unit = pow(10, random_real(random, -3, 3));
        *column = (Column){column->name, column->lower / unit, column->upper / unit, .follower = column->follower,
                           .price_of = -1};
        PUSH(units, unit);
    }
    change_units(&copy->leader.body, 1, units.at);
    change_units(&copy->follower.body, pow(10, random_real(random, -6, 6)), units.at);
    FOR_EACH (row, copy->rows) {
        double unit = pow(10, random_real(random, -4, 4));
        change_units(&row->body, 1 / unit, units.at);
        row->lower /= unit;
        row->upper /= unit;
    }
    return copy;
}

/* The sides of a follower column or row, and its multiplier's column. */
typedef struct {
    int column, row, multiplier;
    Interval sides;
} Choice;

typedef struct {
    Subproblem conditions;
    ARRAY(Choice) choices;
    double best;
} Patterns;

static void impose(Patterns *patterns, const Choice *choice, Interval sides, Interval multiplier) {
    ConvexProblem *problem = &patterns->conditions.problem;
    *(choice->row < 0 ? &problem->columns.at[choice->column].lower : &problem->rows.at[choice->row].lower) =
        sides.lower;
    *(choice->row < 0 ? &problem->columns.at[choice->column].upper : &problem->rows.at[choice->row].upper) =
        sides.upper;
    problem->columns.at[choice->multiplier].lower = multiplier.lower;
    problem->columns.at[choice->multiplier].upper = multiplier.upper;
}

static void leave_open(Patterns *patterns, const Choice *choice) {
    impose(patterns, choice, choice->sides,
           (Interval){isfinite(choice->sides.upper) ? -INFINITY : 0, isfinite(choice->sides.lower) ? INFINITY : 0});
}

static void add_choice(Patterns *patterns, Choice choice, const Terms *gradient, Terms *stationarity) {
    choice.multiplier = convex_add_column(&patterns->conditions.problem, 0, 0, 0);
    FOR_EACH (term, *gradient)
        terms_add(&stationarity[term->index], choice.multiplier, -term->value);
    leave_open(patterns, &choice);
    if (choice.sides.lower < choice.sides.upper && (isfinite(choice.sides.lower) || isfinite(choice.sides.upper)))
        PUSH(patterns->choices, choice);
}

static void add_conditions(Patterns *patterns, const Model *model) {
    Terms *stationarity = NEW(Terms, model->columns.count);
    double *costs = terms_dense(&model->follower.body.terms, model->columns.count), sense = model->follower.sense;
    FOR_EACH (product, model->follower.body.products) {
        terms_add(&stationarity[product->first], product->second, sense * product->value);
        terms_add(&stationarity[product->second], product->first, sense * product->value);
    }
    for (int i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.at[i];
        if (row->follower)
            add_choice(patterns, (Choice){.row = i, .sides = {row->lower, row->upper}}, &row->body.terms, stationarity);
    }
    for (int j = 0; j < model->columns.count; j++) {
        const Column *column = &model->columns.at[j];
        if (!column->follower)
            continue;
        add_choice(patterns, (Choice){j, -1, .sides = {column->lower, column->upper}}, &(Terms){&(Term){j, 1}, 1, 1},
                   stationarity);
        convex_add_row(&patterns->conditions.problem, &stationarity[j], -sense * costs[j], -sense * costs[j]);
    }
}

/* A pattern is skipped only if the choices made so far leave nothing better. */
static void enumerate(Patterns *patterns, int depth) {
    LpStatus status = subproblem_solve(&patterns->conditions);
    if (status == LP_INFEASIBLE || !(patterns->best > -INFINITY) ||
        (status == LP_OPTIMAL && patterns->conditions.objective >= patterns->best - 1e-8))
        return;
    if (depth == patterns->choices.count) {
        patterns->best = status == LP_OPTIMAL     ? patterns->conditions.objective
                         : status == LP_UNBOUNDED ? -INFINITY
                                                  : NAN;
        return;
    }
    const Choice *choice = &patterns->choices.at[depth];
    const Interval sides[] = {
        choice->sides, {choice->sides.lower, choice->sides.lower}, {choice->sides.upper, choice->sides.upper}};
    const Interval multipliers[] = {{0, 0}, {0, INFINITY}, {-INFINITY, 0}};
    for (int k = 0; k < 3; k++) {
        if (k && isinf(sides[k].lower))
            continue;
        impose(patterns, choice, sides[k], multipliers[k]);
        enumerate(patterns, depth + 1);
    }
    leave_open(patterns, choice);
}

double optimum_by_patterns(const Model *model) {
    Context context = context_default();
    Patterns patterns = {.conditions.context = &context, .best = INFINITY};
    ConvexProblem *problem = &patterns.conditions.problem;
    double *costs = terms_dense(&model->leader.body.terms, model->columns.count), sense = model->leader.sense;
    for (int j = 0; j < model->columns.count; j++)
        convex_add_column(problem, model->columns.at[j].lower, model->columns.at[j].upper, sense * costs[j]);
    FOR_EACH (row, model->rows)
        convex_add_row(problem, &row->body.terms, row->lower, row->upper);
    FOR_EACH (product, model->leader.body.products)
        PUSH(problem->products, (Product){product->first, product->second, sense * product->value});
    add_conditions(&patterns, model);
    enumerate(&patterns, 0);
    lp_destroy(patterns.conditions.lp);
    return patterns.best + sense * model->leader.constant;
}
