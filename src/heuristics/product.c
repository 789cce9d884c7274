#include "heuristics/product.h"

#include "base/random.h"
#include "follower/follower.h"
#include "heuristics/piece.h"
#include "heuristics/sampling.h"
#include "model/blocks.h"
#include <string.h>

enum { MOST_RETREATS = 4, MOST_LEAPS = 4, MOST_DOUBLINGS = 10 };

struct ProductSearch {
    const Model *model;
    const Context *context;
    PointCallback found;
    void *user;
    Smooth smooth;
    Descent *path, *pieces;
    Follower *follower;
    Ints linking;
    Random random;
    int starts;
    double work_limit;
    double *point, *anchor; /* by smooth column. The anchor is the best point, or else the relaxation's */
    double best;            /* minimised */
    double last_sample;
    Point answer;
};

ProductSearch *product_search_create(const Model *model, const Context *context, PointCallback found, void *user) {
    ProductSearch *search = NEW(ProductSearch, 1);
    *search =
        (ProductSearch){model, context, found, user, smooth_create(model), .best = INFINITY, .last_sample = INFINITY};
    search->path = descent_create(&search->smooth, true, context);
    search->pieces = descent_create(&search->smooth, false, context);
    search->follower = follower_create(model, context);
    search->linking = blocks_find(model).linking;
    search->random.state = (uint64_t)context->options.seed;
    search->point = NEW(double, search->smooth.mpec.columns.count);
    search->anchor = NEW(double, search->smooth.mpec.columns.count);
    search->answer = point_create(model);
    return search;
}

double product_search_work(const ProductSearch *search) {
    return search->path->subproblem.work + search->pieces->subproblem.work + follower_effort(search->follower);
}

static double work_left(const ProductSearch *search) {
    return context_should_stop(search->context) ? 0 : search->work_limit - product_search_work(search);
}

static void copy_point(const ProductSearch *search, double *to, const double *from) {
    memcpy(to, from, (size_t)search->smooth.mpec.columns.count * sizeof(double));
}

static bool beats_best(const ProductSearch *search, double value) {
    return value + 1e-9 * fmax(1, fabs(value)) < search->best;
}

/* The minimised value of the point's leader decision, or INFINITY. */
static double verify(ProductSearch *search) {
    if (follower_complete(search->follower, search->point, &search->answer) != VERDICT_FEASIBLE)
        return INFINITY;
    double value = search->model->leader.sense * search->answer.objective;
    if (beats_best(search, value)) {
        search->best = value;
        copy_point(search, search->anchor, search->point);
        search->found(search->user, &search->answer);
    }
    return value;
}

/* Moves the point to the follower's response at its leader columns. */
static bool respond(ProductSearch *search) {
    for (int j = 0; j < search->model->columns.count; j++)
        if (search->model->columns.at[j].integer)
            search->point[j] = round(search->point[j]);
    if (follower_respond(search->follower, search->point, &search->answer) != VERDICT_FEASIBLE)
        return false;
    for (int j = 0; j < search->model->columns.count; j++)
        if (search->model->columns.at[j].follower)
            search->point[j] = search->answer.values[j];
    smooth_extend(&search->smooth, search->point);
    return true;
}

/* Pieces may be tiny. So the way that a walk has taken from `origin` is doubled while that gains. */
static void leap(ProductSearch *search, const double *origin, double value) {
    double *reached = COPY(double, search->point, search->smooth.mpec.columns.count);
    for (int doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
        FOR_EACH (j, search->linking) {
            const Column *column = &search->model->columns.at[*j];
            search->point[*j] = fmax(column->lower, fmin(2 * reached[*j] - origin[*j], column->upper));
        }
        double farther = respond(search) ? verify(search) : INFINITY;
        if (farther >= value)
            break;
        value = farther;
        copy_point(search, reached, search->point);
    }
    copy_point(search, search->point, reached);
    release(reached);
}

static PieceOutcome polish_once(ProductSearch *search, bool by_slacks) {
    PieceOutcome outcome = polish_on_pieces(search->pieces, search->point, by_slacks);
    if (outcome == PIECE_EMPTY)
        return outcome;
    copy_point(search, search->point, search->pieces->point);
    if (beats_best(search, descent_objective(search->pieces)))
        verify(search);
    return outcome;
}

/* False if the point's piece is empty. */
static bool polish(ProductSearch *search, bool by_slacks) {
    double *origin = COPY(double, search->point, search->smooth.mpec.columns.count);
    PieceOutcome first = polish_once(search, by_slacks), outcome = first;
    for (int leaps = 0; outcome == PIECE_MOVING && leaps < MOST_LEAPS && work_left(search) > 0; leaps++) {
        leap(search, origin, descent_objective(search->pieces));
        copy_point(search, origin, search->point);
        outcome = polish_once(search, true);
    }
    release(origin);
    return first != PIECE_EMPTY;
}

/* The product of the typical slack and the typical multiplier, among those that are not zero. */
static double typical_product(const ProductSearch *search) {
    double product = 1;
    for (int side = 0; side < 2; side++) {
        double sum = 0, count = 0;
        FOR_EACH (pair, search->smooth.mpec.pairs) {
            double value = side_value(pair, side, search->point);
            if (value > 1e-6) {
                sum += log(value);
                count++;
            }
        }
        product *= count ? exp(sum / count) : 1;
    }
    return product;
}

static double largest_product(const Smooth *smooth, const double *point) {
    double largest = 0;
    FOR_EACH (pair, smooth->mpec.pairs)
        largest = fmax(largest, side_value(pair, 0, point) * side_value(pair, 1, point));
    for (int i = smooth->first_gap; i < smooth->mpec.rows.count; i++)
        largest = fmax(largest, mpec_value(&smooth->mpec, ~i, point) - smooth->mpec.rows.at[i].upper);
    return largest;
}

/* t starts at `heat` times the typical product. The penalty rises whenever the point lags behind t. */
static void follow_path(ProductSearch *search, double heat) {
    Descent *path = search->path;
    double typical = typical_product(search), last = 1e-4 * typical;
    descent_restart(path, search->point);
    path->penalty *= 1;
    for (path->t = heat * typical; path->t >= last && work_left(search) > 0; path->t *= 0.1) {
        if (!descent_run(path, (int)3, 1e-4))
            return;
        copy_point(search, search->point, path->point);
        if (descent_violation(path) > 0.1 * sqrt(path->t))
            path->penalty *= 5;
        else if (largest_product(&search->smooth, path->point) <= last)
            return;
    }
}

static void finish_path(ProductSearch *search) {
    if (!polish(search, false) && !(respond(search) && polish(search, true)))
        verify(search);
}

static void start_from_relaxation(ProductSearch *search) {
    Descent *path = search->path;
    descent_restart(path, search->point);
    path->t = INFINITY;
    if (descent_run(path, 20, 1e-4))
        copy_point(search, search->point, path->point);
    if (search->best == INFINITY)
        copy_point(search, search->anchor, search->point);
    verify(search);
    double *relaxed = COPY(double, search->point, search->smooth.mpec.columns.count);
    if (respond(search))
        polish(search, true);
    copy_point(search, search->point, relaxed);
    release(relaxed);
    follow_path(search, 1);
    finish_path(search);
}

/* Backs towards the anchor until the follower has a response. */
static bool respond_at_random(ProductSearch *search, bool far) {
    copy_point(search, search->point, search->anchor);
    sample_decision(&search->random, search->model, &search->linking, far, search->point);
    for (int retreat = 0; retreat < MOST_RETREATS; retreat++) {
        if (respond(search))
            return true;
        FOR_EACH (j, search->linking)
            search->point[*j] = (search->point[*j] + 2 * search->anchor[*j]) / 3;
    }
    return false;
}

static void heat_and_cool(ProductSearch *search) {
    follow_path(search, pow(10, random_real(&search->random, -2, 0.5)));
    finish_path(search);
}

/* Verifying, polishing and following a path each cost many times the one before. Each gets a like share of the work, so
 * most starts end early. */
void product_search_start(ProductSearch *search, const double *values, double work_limit) {
    search->work_limit = work_limit;
    if (!values && !search->starts++) {
        start_from_relaxation(search);
        return;
    }
    if (values)
        memcpy(search->point, values, (size_t)search->model->columns.count * sizeof(double));
    bool responded = values ? respond(search) : respond_at_random(search, search->starts % 4 == 0);
    double share = product_search_work(search) / 3;
    if (responded) {
        double best = search->best, value = verify(search);
        bool promising = value <= search->last_sample && search->pieces->subproblem.work <= share;
        search->last_sample = value;
        if (values || promising || search->best < best)
            polish(search, true);
    }
    if (search->path->subproblem.work <= share)
        heat_and_cool(search);
}
