#include "linking/boxes.h"

#include "linking/cover.h"
#include "linking/value_gap.h"
#include <stdio.h>
#include <stdlib.h>
double tune(const char *name, double value) { return getenv(name) ? atof(getenv(name)) : value; }

typedef struct {
    Interval sides[MOST_BOX_PARAMETERS];
    Corner *corners[1 << MOST_BOX_PARAMETERS]; /* an infinite end has a far point in its stead */
    double pieces;                             /* the least estimate among its ancestors */
    int idle;                                  /* halvings since that estimate fell */
} Box;

typedef struct {
    Survey *survey;
    Corners corners;
    int parameters;
} Boxes;

/* Unbounded sides grow geometrically. */
static double step_out(double end, double direction) { return end + 7 * direction * fmax(1, fabs(end)); }

static double split_point(Interval side) {
    if (isinf(side.lower) && isinf(side.upper))
        return 0;
    if (isinf(side.lower) || isinf(side.upper))
        return isinf(side.upper) ? step_out(side.lower, 1) : step_out(side.upper, -1);
    return side.lower + (side.upper - side.lower) / 2;
}

static double corner_coordinate(Interval side, bool high) {
    double end = high ? side.upper : side.lower;
    return isfinite(end) ? end : step_out(split_point(side), high ? 1 : -1);
}

/* Each corner is solved from the one that it replaces, or from a neighbour. */
static bool find_corners(Boxes *boxes, Box *box) {
    for (int k = 0; k < 1 << boxes->parameters; k++) {
        Place place = {{1}};
        for (int j = 0; j < boxes->parameters; j++)
            place.at[j + 1] = corner_coordinate(box->sides[j], k >> j & 1);
        const Corner *near = box->corners[k] || !k ? box->corners[k] : box->corners[k & (k - 1)];
        box->corners[k] = corner_at(boxes->survey, &boxes->corners, &place, near);
        if (!box->corners[k])
            return false;
    }
    return true;
}

static double least_value(const Boxes *boxes, const Box *box) {
    double least = INFINITY;
    for (int k = 0; k < 1 << boxes->parameters; k++)
        least = fmin(least, box->corners[k]->value);
    return least;
}

/* Fills the most pieces along an edge, by axis. Their product estimates the pieces of the box. */
static double estimate_pieces(const Boxes *boxes, const Box *box, double *lengths) {
    double product = 1;
    for (int j = 0; j < boxes->parameters; j++) {
        lengths[j] = 1;
        for (int k = 0; k < 1 << boxes->parameters; k++)
            if (k >> j & 1)
                lengths[j] =
                    fmax(lengths[j], 1 + corner_distance(boxes->survey, box->corners[k], box->corners[k ^ 1 << j]));
        product *= lengths[j];
    }
    return product;
}

static int largest_at(const double *scores, int count) {
    int best = 0;
    for (int j = 1; j < count; j++)
        if (scores[j] > scores[best])
            best = j;
    return best;
}

static bool is_bounded(const Boxes *boxes, const Box *box) {
    for (int j = 0; j < boxes->parameters; j++)
        if (isinf(box->sides[j].lower) || isinf(box->sides[j].upper))
            return false;
    return true;
}

static bool is_outside_domain(const Boxes *boxes, const Box *box) {
    FOR_EACH (plane, boxes->survey->follower.domain) {
        double highest = plane->at[0], size = fabs(highest);
        for (int j = 0; j < boxes->parameters; j++) {
            double slope = plane->at[j + 1];
            double term = slope == 0 ? 0 : slope * (slope > 0 ? box->sides[j].upper : box->sides[j].lower);
            highest += term;
            size += fabs(term);
        }
        if (highest < -1e-9 * size)
            return true;
    }
    return false;
}

static bool explore(Boxes *boxes, Box *box);

/* The half with the better corner goes first. */
static bool halve(Boxes *boxes, const Box *box, int axis) {
    Box halves[2] = {*box, *box};
    halves[0].sides[axis].upper = halves[1].sides[axis].lower = split_point(box->sides[axis]);
    if (!find_corners(boxes, &halves[0]) || !find_corners(boxes, &halves[1]))
        return cover_box(boxes->survey, box->sides);
    int first = least_value(boxes, &halves[1]) < least_value(boxes, &halves[0]);
    return explore(boxes, &halves[first]) && explore(boxes, &halves[!first]);
}

static bool explore(Boxes *boxes, Box *box) {
    Survey *survey = boxes->survey;
    survey->boxes++;
    if (survey_must_stop(survey))
        return false;
    if (is_outside_domain(boxes, box))
        return true;
    double lengths[MOST_BOX_PARAMETERS], bends[MOST_BOX_PARAMETERS] = {0};
    double pieces = estimate_pieces(boxes, box, lengths);
    box->idle = pieces < 0.9 * box->pieces ? 0 : box->idle + 1;
    box->pieces = fmin(box->pieces, pieces);
    if (pieces > tune("LOW", 10) && is_bounded(boxes, box)) {
        double bound = value_gap_bound(survey, box->corners, bends);
        if (bound > -INFINITY) {
            survey_set_aside(survey, bound);
            return true;
        }
    }
    /* Where many pieces meet in one point, halving does not thin them out. */
    if (pieces <= tune("FEW", 100) || box->idle > 4 * boxes->parameters)
        return cover_box(survey, box->sides);
    int axis = largest_at(bends, boxes->parameters);
    return halve(boxes, box,
                 bends[axis] > 0 && lengths[axis] > tune("LEN", 2) ? axis : largest_at(lengths, boxes->parameters));
}

/* Regions hold no lines, so a free column is split at zero. */
static bool explore_orthants(Boxes *boxes, Box box) {
    for (int j = 0; j < boxes->parameters; j++) {
        if (isinf(box.sides[j].lower) && isinf(box.sides[j].upper)) {
            Box negative = box;
            negative.sides[j].upper = box.sides[j].lower = 0;
            return explore_orthants(boxes, box) && explore_orthants(boxes, negative);
        }
    }
    return find_corners(boxes, &box) ? explore(boxes, &box) : cover_box(boxes->survey, box.sides);
}

bool boxes_search(Survey *survey) {
    Boxes boxes = {survey, .parameters = survey->follower.parameters};
    if (boxes.parameters > MOST_BOX_PARAMETERS)
        return false;
    Box whole = {.pieces = INFINITY};
    for (int j = 0; j < boxes.parameters; j++)
        whole.sides[j] = survey->follower.box[j];
    return explore_orthants(&boxes, whole);
}
