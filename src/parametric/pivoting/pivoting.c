#include "parametric/pivoting/pivoting.h"

#include "conic/dense.h"

/* A basic member meets a limit: its lower one if `sign` is 1, its upper one if it is -1. The other member of its pair
 * then moves in the direction of that sign. */
typedef struct {
    int pair;
    double sign, step;
} Event;

Pivoting pivoting_create(const Parametric *follower, const Context *context) {
    return (Pivoting){.basis = basis_for(follower),
                      .context = context,
                      .random = {(uint64_t)context->options.seed},
                      .place = {{1}},
                      .values = NEW(double, follower->pairs),
                      .now = NEW(double, follower->pairs),
                      .direction = NEW(double, follower->pairs),
                      .second_direction = NEW(double, follower->pairs),
                      .violated = NEW(int, follower->pairs + 1),
                      .most_work = INFINITY,
                      .broken = true};
}

double pivoting_work(const Pivoting *pivoting) { return pivoting->basis.work + factor_work(pivoting->basis.factor); }

void pivoting_resume(Pivoting *pivoting, const char *rests, const Place *place) {
    pivoting->basis.tilted = false;
    pivoting->broken = !basis_load(&pivoting->basis, rests);
    pivoting->place = *place;
    pivoting->tilt = 0;
}

static double rounding_at(const Basis *basis, int pair, double sign, const Place *place, double tilt) {
    Limit limit = basis_limit(basis, pair, sign);
    return limit_rounding(&limit, place, basis->follower->parameters) + 1e-12 * tilt;
}

/* Starts where the last solve ended, so that the line crosses only the pieces in between. */
static void choose_start(Pivoting *pivoting) {
    Basis *basis = &pivoting->basis;
    double *now = pivoting->now;
    basis_values(basis, &pivoting->place, basis->tilted ? pivoting->tilt : 0, now);
    double near = 1e-8 * fmax(basis_size(basis, false, &pivoting->place), basis_size(basis, true, &pivoting->place));
    for (int k = 0; k < basis->follower->pairs; k++) {
        double above = now[k] - basis->lower[k], below = basis->upper[k] - now[k], inside = smaller(above, below);
        if (inside > near)
            continue;
        double room = larger(1e4 * rounding_at(basis, k, above < below ? 1 : -1, &pivoting->place, 0), -1e-3 * inside);
        if (inside > room)
            continue;
        room = smaller(room, (basis->upper[k] - basis->lower[k]) / 4) * random_real(&pivoting->random, 1, 2);
        now[k] = above < below ? basis->lower[k] + room : basis->upper[k] - room;
    }
    basis->work += 1.5 * basis->follower->pairs;
}

/* The first limit that is met on the way to the values, among those that they exceed by more than rounding. */
static Event first_event(Pivoting *pivoting, const Place *place, double tilt) {
    Basis *basis = &pivoting->basis;
    const double *values = pivoting->values, *now = pivoting->now, *lower = basis->lower, *upper = basis->upper;
    double *restrict excesses = pivoting->second_direction;
    int pairs = basis->follower->pairs, count = 0, *restrict violated = pivoting->violated;
    for (int k = 0; k < pairs; k++)
        excesses[k] = larger(lower[k] - values[k], values[k] - upper[k]);
    for (int k = 0; k < pairs; k++) { /* without branches, which would be mispredicted */
        violated[count] = k;
        count += excesses[k] > 0;
    }
    Event event = {-1, 0, INFINITY};
    for (int v = 0; v < count; v++) {
        int k = violated[v];
        double sign = values[k] < lower[k] ? 1 : -1;
        double room = larger(0, sign > 0 ? now[k] - lower[k] : upper[k] - now[k]);
        if (room < event.step * (room + excesses[k]) && excesses[k] > rounding_at(basis, k, sign, place, tilt))
            event = (Event){k, sign, room / (room + excesses[k])};
    }
    basis->work += 1.0 * pairs + 3.0 * count;
    return event;
}

static void advance(Pivoting *pivoting, Event event) {
    double *restrict now = pivoting->now;
    const double *restrict values = pivoting->values;
    for (int k = 0, pairs = pivoting->basis.follower->pairs; k < pairs; k++)
        now[k] += event.step * (values[k] - now[k]);
    now[event.pair] = event.sign > 0 ? pivoting->basis.lower[event.pair] : pivoting->basis.upper[event.pair];
}

static Rest rest_after(const Basis *basis, Event event) {
    return basis->rests[event.pair] != BETWEEN ? BETWEEN : event.sign > 0 ? AT_LOWER : AT_UPPER;
}

/* The first limit that another basic member meets as the event's entering member moves. */
static Event first_block(Pivoting *pivoting, Event event, double noise) {
    Basis *basis = &pivoting->basis;
    Event block = {-1, 0, INFINITY};
    double steepest = 0;
    for (int k = 0; k < basis->follower->pairs; k++) {
        double fall = event.sign * pivoting->direction[k];
        if (fabs(fall) <= noise || k == event.pair)
            continue;
        double room = fall > 0 ? pivoting->now[k] - basis->lower[k] : basis->upper[k] - pivoting->now[k];
        double step = larger(0, room) / fabs(fall);
        if (step < block.step || (step == 0 && fabs(fall) > steepest)) {
            block = (Event){k, fall > 0 ? 1 : -1, step};
            steepest = fabs(fall);
        }
    }
    basis->work += 2.0 * basis->follower->pairs;
    return block;
}

static void exchange_one(Pivoting *pivoting, Event event) {
    Basis *basis = &pivoting->basis;
    Rest rest = rest_after(basis, event);
    basis_release(basis, event.pair, rest, pivoting->now);
    basis_exchange(basis, pivoting->direction, event.pair, event.pair, pivoting->now);
    basis_settle(basis, event.pair, rest, pivoting->now);
}

/* Monotonicity makes the tableau on the two pairs nonsingular. */
static bool exchange_two(Pivoting *pivoting, Event event, Event block) {
    Basis *basis = &pivoting->basis;
    Rest first = rest_after(basis, event), second = rest_after(basis, block);
    basis_release(basis, event.pair, first, pivoting->now);
    basis_release(basis, block.pair, second, pivoting->now);
    basis_exchange(basis, pivoting->direction, block.pair, block.pair, pivoting->now);
    basis_direction(basis, block.pair, pivoting->second_direction);
    if (fabs(pivoting->second_direction[event.pair]) < 1e-13)
        return false;
    basis_exchange(basis, pivoting->second_direction, event.pair, block.pair, pivoting->now);
    basis_settle(basis, event.pair, first, pivoting->now);
    basis_settle(basis, block.pair, second, pivoting->now);
    return true;
}

static void flip(Pivoting *pivoting, Event event, double width) {
    Basis *basis = &pivoting->basis;
    for (int k = 0; k < basis->follower->pairs; k++) {
        basis->slopes[0][k] -= event.sign * width * pivoting->direction[k];
        pivoting->now[k] -= event.sign * width * pivoting->direction[k];
    }
    basis_settle(basis, event.pair, event.sign > 0 ? AT_UPPER : AT_LOWER, pivoting->now);
}

/* PIVOTING_OPTIMAL here means that the line goes on. */
static PivotingStatus pivot(Pivoting *pivoting, Event event) {
    Basis *basis = &pivoting->basis;
    basis_direction(basis, event.pair, pivoting->direction);
    double size = largest_entry(pivoting->direction, basis->follower->pairs);
    double curvature = basis->follower->curvature.count ? -pivoting->direction[event.pair] : 0;
    pivoting->pivots++;
    basis->work += 100 + basis->follower->pairs;
    if (curvature > 1e-10 * size) {
        exchange_one(pivoting, event);
        return PIVOTING_OPTIMAL;
    }
    Event block = first_block(pivoting, event, 1e-11 * size);
    Interval range = basis->follower->ranges[event.pair];
    if (basis->rests[event.pair] != BETWEEN && range.upper - range.lower < block.step) {
        flip(pivoting, event, range.upper - range.lower);
        return PIVOTING_OPTIMAL;
    }
    if (block.pair >= 0)
        return exchange_two(pivoting, event, block) ? PIVOTING_OPTIMAL : PIVOTING_FAILED;
    /* No member that could enter would help the one that is stuck, so its limit must hold by itself. */
    basis_measure(basis);
    pivoting->barrier = basis_limit(basis, event.pair, event.sign);
    pivoting->stuck = event.pair;
    pivoting->stuck_sign = event.sign;
    return curvature > 1e-13 * size ? PIVOTING_FAILED : PIVOTING_NO_OPTIMUM;
}

static bool must_stop(const Pivoting *pivoting) {
    return pivoting_work(pivoting) > pivoting->most_work || context_should_stop(pivoting->context);
}

static PivotingStatus follow_line(Pivoting *pivoting, const Place *place, double tilt) {
    Basis *basis = &pivoting->basis;
    choose_start(pivoting);
    for (long count = 1; count < 1000 + 50L * basis->follower->pairs; count++) {
        if (count % 16 == 0 && must_stop(pivoting))
            break;
        if (factor_is_stale(basis->factor) && !basis_refresh(basis))
            break;
        basis_values(basis, place, tilt, pivoting->values);
        Event event = first_event(pivoting, place, tilt);
        if (event.pair < 0 && basis->measured)
            return PIVOTING_OPTIMAL;
        if (event.pair < 0) { /* look again, with this basis's own measure of rounding */
            basis_measure(basis);
            event = first_event(pivoting, place, tilt);
        }
        if (event.pair < 0)
            return PIVOTING_OPTIMAL;
        if (pivoting->watch && pivoting->watch(pivoting->watcher, event.step))
            return PIVOTING_ENOUGH;
        advance(pivoting, event);
        PivotingStatus status = pivot(pivoting, event);
        if (status != PIVOTING_OPTIMAL)
            return status;
    }
    return PIVOTING_FAILED;
}

PivotingStatus pivoting_solve(Pivoting *pivoting, const Place *place, double tilt) {
    Basis *basis = &pivoting->basis;
    for (int attempt = 0; attempt < 4 && !must_stop(pivoting); attempt++) {
        if (pivoting->broken && !basis_reset(basis))
            break;
        PivotingStatus status = follow_line(pivoting, place, tilt);

        pivoting->place = *place;
        pivoting->tilt = tilt;
        pivoting->broken = status == PIVOTING_FAILED;
        if (status == PIVOTING_ENOUGH || (!pivoting->broken && basis_is_accurate(basis, place, tilt, pivoting->values)))
            return status;
        pivoting->broken = pivoting->broken || attempt > 0 || !basis_refresh(basis);
    }
    return PIVOTING_FAILED;
}
