#include "linking/pivoting.h"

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
                      .broken = true};
}

double pivoting_work(const Pivoting *pivoting) { return pivoting->basis.work + factor_work(pivoting->basis.factor); }

void pivoting_resume(Pivoting *pivoting, const char *rests, const Place *place) {
    pivoting->basis.tilted = false;
    pivoting->broken = !basis_load(&pivoting->basis, rests);
    pivoting->place = *place;
    pivoting->tilt = 0;
}

/* Starts where the last solve ended, so that the line crosses only the pieces in between. */
static void choose_start(Pivoting *pivoting) {
    Basis *basis = &pivoting->basis;
    double *now = pivoting->now;
    basis_values(basis, &pivoting->place, basis->tilted ? pivoting->tilt : 0, now);
    double least[2] = {1e-8 * basis_size(basis, false, &pivoting->place),
                       1e-8 * basis_size(basis, true, &pivoting->place)};
    for (int k = 0; k < basis->follower->pairs; k++) {
        double lower = basis->lower[k], upper = basis->upper[k], room = least[basis->rests[k] != BETWEEN];
        if (now[k] > lower + room && now[k] < upper - room)
            continue;
        room = larger(room, 1e-3 * larger(lower - now[k], now[k] - upper));
        room = fmin(room, (upper - lower) / 4) * random_real(&pivoting->random, 1, 2);
        now[k] = now[k] - lower < upper - now[k] ? lower + room : upper - room;
    }
    basis->work += 2.0 * basis->follower->pairs;
}

/* The first limit that is met on the way to the values, among those that they exceed by more than rounding. */
static Event first_event(Pivoting *pivoting, const double noise[2]) {
    Basis *basis = &pivoting->basis;
    const double *values = pivoting->values, *now = pivoting->now, *lower = basis->lower, *upper = basis->upper;
    Event event = {-1, 0, INFINITY};
    for (int k = 0, pairs = basis->follower->pairs; k < pairs; k++) {
        double excess = larger(lower[k] - values[k], values[k] - upper[k]);
        if (excess <= 0 || excess <= noise[basis->rests[k] != BETWEEN] + 1e-14 * fabs(values[k]))
            continue;
        double sign = values[k] < lower[k] ? 1 : -1;
        double room = larger(0, sign > 0 ? now[k] - lower[k] : upper[k] - now[k]);
        if (room < event.step * (room + excess))
            event = (Event){k, sign, room / (room + excess)};
    }
    basis->work += 1.5 * basis->follower->pairs;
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

/* No member that could enter would help the one that is stuck, so its limit must hold by itself. */
static void set_barrier(Pivoting *pivoting, Event event) {
    const Basis *basis = &pivoting->basis;
    for (int j = 0; j <= basis->follower->parameters; j++)
        pivoting->barrier.at[j] = event.sign * basis->slopes[j][event.pair];
    pivoting->barrier.at[0] -= event.sign * (event.sign > 0 ? basis->lower : basis->upper)[event.pair];
    pivoting->barrier_is_dual = basis->rests[event.pair] != BETWEEN;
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
    set_barrier(pivoting, event);
    return curvature > 1e-13 * size ? PIVOTING_FAILED : PIVOTING_NO_OPTIMUM;
}

static PivotingStatus follow_line(Pivoting *pivoting, const Place *place, double tilt) {
    Basis *basis = &pivoting->basis;
    double noise[2];
    for (long count = 0; count < 1000 + 50L * basis->follower->pairs; count++) {
        if (count % 64 == 63 && context_should_stop(pivoting->context))
            break;
        if (factor_is_stale(basis->factor) && !basis_refresh(basis))
            break;
        if (count % 16 == 0) {
            basis_measure(basis);
            noise[false] = 1e-12 * basis_size(basis, false, place);
            noise[true] = 1e-12 * basis_size(basis, true, place);
        }
        basis_values(basis, place, tilt, pivoting->values);
        Event event = first_event(pivoting, noise);
        if (event.pair < 0 && count % 16 == 0)
            return PIVOTING_OPTIMAL;
        if (event.pair < 0) {
            count |= 15; /* look again, with this basis's own measure of rounding */
            continue;
        }
        if (!count)
            choose_start(pivoting), event = first_event(pivoting, noise);
        advance(pivoting, event);
        PivotingStatus status = pivot(pivoting, event);
        if (status != PIVOTING_OPTIMAL)
            return status;
    }
    return PIVOTING_FAILED;
}

PivotingStatus pivoting_solve(Pivoting *pivoting, const Place *place, double tilt) {
    Basis *basis = &pivoting->basis;
    for (int attempt = 0; attempt < 4 && !context_should_stop(pivoting->context); attempt++) {
        if (pivoting->broken && !basis_reset(basis))
            break;
        PivotingStatus status = follow_line(pivoting, place, tilt);
        if (status == PIVOTING_NO_OPTIMUM)
            basis_measure(basis);
        pivoting->place = *place;
        pivoting->tilt = tilt;
        pivoting->broken = status == PIVOTING_FAILED;
        if (!pivoting->broken && basis_is_accurate(basis, place, tilt, pivoting->values))
            return status;
        pivoting->broken = pivoting->broken || attempt > 0 || !basis_refresh(basis);
    }
    return PIVOTING_FAILED;
}
