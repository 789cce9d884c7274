/* The built-in branching rules. They see what a user's rule sees. */
#include "bnb/rules.h"

#include "base/failure.h"
#include <math.h>
#include <string.h>

enum { PROBE_ITERATIONS = 40, RELIABLE = 4, MOST_PROBED = 32, LOOKAHEAD = 6 };
static const double AMPLE_SHARE = 0.2; /* of the work; once probes have had it, one observation will do */

typedef double (*Score)(blb_branching *node, int candidate);

static int best_by(blb_branching *node, Score score) {
    int best = 0;
    double best_score = -INFINITY;
    for (int k = 0; k < blb_branching_candidate_count(node) && best_score < INFINITY; k++) {
        double own = score(node, k);
        if (own > best_score) {
            best = k;
            best_score = own;
        }
    }
    return best;
}

/* The product of the gains. The floor lets the better child decide when the other, as is usual for a multiplier, gains
 * nothing. */
static double combine(double first, double second) {
    double most = fmax(first, second), least = fmin(first, second);
    return isinf(most) ? INFINITY : (most + 1e-9) * (least + 0.1 * most + 1e-9);
}

static double violation(blb_branching *node, int candidate) { return blb_candidate_violation(node, candidate); }

static double nearer_distance(blb_branching *node, int candidate) {
    if (blb_candidate_get_kind(node, candidate) == BLB_CANDIDATE_SPATIAL)
        return 0.25 * blb_candidate_violation(node, candidate) / (1 + blb_candidate_violation(node, candidate));
    double first = blb_candidate_distance(node, candidate, 0), second = blb_candidate_distance(node, candidate, 1);
    return fmin(first, second) / (first + second + 1e-12);
}

static double luck(blb_branching *node, int candidate) {
    (void)candidate;
    return blb_branching_random(node);
}

/* A badly violated candidate tends to settle more than the bound shows. */
static double bias(blb_branching *node, int candidate) { return sqrt(blb_candidate_violation(node, candidate)); }

static double predicted(blb_branching *node, int candidate) {
    return bias(node, candidate) *
               combine(blb_candidate_pseudocost(node, candidate, 0), blb_candidate_pseudocost(node, candidate, 1)) +
           1e-18 * blb_candidate_violation(node, candidate);
}

static double probed(blb_branching *node, int candidate) {
    double first = blb_candidate_probe(node, candidate, 0, PROBE_ITERATIONS);
    if (isinf(first))
        return INFINITY;
    return bias(node, candidate) * combine(first, blb_candidate_probe(node, candidate, 1, PROBE_ITERATIONS)) +
           1e-18 * blb_candidate_violation(node, candidate);
}

static int choose_by_score(void *score, blb_branching *node) { return best_by(node, *(const Score *)score); }

static bool is_reliable(const blb_branching *node, int candidate) {
    int needed = blb_branching_probe_share(node) > AMPLE_SHARE ? 1 : RELIABLE;
    return blb_candidate_observations(node, candidate, 0) >= needed &&
           blb_candidate_observations(node, candidate, 1) >= needed;
}

/* Keeps the most promising candidates in `list`, best first. */
static int shortlist(blb_branching *node, int *list, double *scores) {
    int count = 0;
    for (int k = 0; k < blb_branching_candidate_count(node); k++) {
        double score = predicted(node, k);
        if (count == MOST_PROBED && score <= scores[count - 1])
            continue;
        int place = count < MOST_PROBED ? count++ : count - 1;
        for (; place > 0 && scores[place - 1] < score; place--) {
            list[place] = list[place - 1];
            scores[place] = scores[place - 1];
        }
        list[place] = k;
        scores[place] = score;
    }
    return count;
}

static int choose_reliably(void *unused, blb_branching *node) {
    (void)unused;
    int list[MOST_PROBED] = {0}, best = 0, misses = 0;
    double scores[MOST_PROBED] = {0};
    int count = shortlist(node, list, scores);
    for (int k = 0; k < count && count > 1 && misses < LOOKAHEAD && scores[best] < INFINITY; k++) {
        if (!is_reliable(node, list[k])) {
            scores[k] = probed(node, list[k]);
            misses++;
        }
        if (scores[k] > scores[best]) {
            best = k;
            misses = 0;
        }
    }
    return list[best];
}

static const Score scores[] = {violation, nearer_distance, luck, predicted, probed};

static const blb_branching_rule rules[] = {
    {"most-violated", "the largest product of slack and multiplier, or the largest violation", choose_by_score,
     (void *)&scores[0]},
    {"fractional", "the candidate whose two children are most nearly equally far", choose_by_score, (void *)&scores[1]},
    {"random", "any candidate, by the seed", choose_by_score, (void *)&scores[2]},
    {"pseudocost", "the best rise of the bound that history predicts", choose_by_score, (void *)&scores[3]},
    {"strong", "the best rise of the bound, found by probing every candidate", choose_by_score, (void *)&scores[4]},
    {"reliability", "probes a candidate until its history can be trusted", choose_reliably, NULL},
};

const blb_branching_rule *builtin_branching_rule(int index) {
    return index >= 0 && index < (int)(sizeof rules / sizeof *rules) ? &rules[index] : NULL;
}

const blb_branching_rule *builtin_branching_rule_named(const char *name) {
    for (int k = 0; builtin_branching_rule(k); k++)
        if (!strcmp(rules[k].name, name))
            return &rules[k];
    fail(BLB_ERROR_ARGUMENT, "there is no branching rule '%s'", name);
}
