/* Every quantity here is relative to |z|, so roots of any size are treated alike. */
#include "polynomial/aberth.h"

#include "polynomial/census.h"
#include "polynomial/random.h"
#include "polynomial/repulsion.h"

/* Doubles leave a root with this condition number about nine digits. A worse one, or one with a
 * neighbour within the inverse of this, is finished with twice the digits. */
static const double WORST_CONDITION = 1e6;

/* A plain term takes a few nanoseconds, and a precise one tens. Sweeps up to degree 2000 fit whole.
 */
enum { TERMS_BETWEEN_REPORTS = 1 << 22 };

/* A census usually evaluates the polynomial round two circles. */
enum { EVALUATIONS_PER_CENSUS = 32 };

static void report(progress_report *progress) {
    progress->work = 0;
    if (progress->callback && !progress->cancelled) {
        progress->cancelled =
            progress->callback(progress->context, progress->done, progress->total);
    }
}

/* Counts the work that comes next. False if the call has been cancelled. */
static bool may_evaluate(aberth_iteration *iteration, size_t evaluations) {
    progress_report *progress = &iteration->progress;
    progress->work += evaluations * iteration->p.degree;
    if (progress->work > TERMS_BETWEEN_REPORTS) {
        report(progress);
    }
    return !progress->cancelled;
}

static evaluation evaluate_root(const aberth_iteration *iteration, size_t i) {
    return iteration->states[i].precise
               ? polynomial_evaluate_precisely(&iteration->p, iteration->z[i])
               : polynomial_evaluate(&iteration->p, iteration->z[i]);
}

static void stop(root_state *state, evaluation at) {
    state->stopped = true;
    state->residual = sqrt(norm(at.value));
}

/* Whether the residual is no more than `noise` and the rounding of z itself would give. */
static bool lost_in_rounding(evaluation at, double noise) {
    return norm(at.value) <= noise * noise + DBL_EPSILON * DBL_EPSILON * norm(at.slope);
}

/* Stops a root that can get no better, or asks for more digits. False if it should move now. */
static bool settle(const polynomial *p, root_state *state, evaluation at, number push) {
    if (state->precise) {
        if (lost_in_rounding(at, precise_noise(p))) {
            stop(state, at);
        }
        return state->stopped;
    }
    if (!lost_in_rounding(at, plain_noise(p))) {
        return false;
    }
    const double limit = WORST_CONDITION * WORST_CONDITION;
    const bool distinct = norm(at.slope) * limit > 1 && norm(push) < limit;
    /* The noise is a worst case. Nearly every root gets down to two units in the last place. */
    if (distinct && lost_in_rounding(at, 2 * DBL_EPSILON)) {
        stop(state, at);
        return true;
    }
    state->precise = !distinct || state->near_noise;
    state->near_noise = true;
    return state->precise;
}

/* Points that crowd each other take short steps far from any root. So a short step counts only
 * when the others change it by less than a tenth. */
static bool within_tolerance(double tolerance, number step, number push) {
    return norm(step) <= tolerance * tolerance && norm(step) * norm(push) < 0.01;
}

static bool is_usable(number z) {
    return is_finite(z) && fabs(z.re) + fabs(z.im) >= DBL_MIN / 4;
}

/* For a point with no next place: it is on another, or its step leads to zero or infinity. */
static void jolt(aberth_iteration *iteration, size_t i) {
    const number offset = polar(0.1, FULL_TURN * random_uniform(&iteration->random));
    const number moved = times(iteration->z[i], plus((number){0.85, 0}, offset));
    iteration->z[i] = is_usable(moved) ? moved : offset;
}

static void advance(aberth_iteration *iteration, size_t i, bool swerve) {
    const number z = iteration->z[i];
    const evaluation at = evaluate_root(iteration, i);
    const number push = repulsion(z, iteration->p.degree, iteration->z, i);
    if (settle(&iteration->p, &iteration->states[i], at, push)) {
        return;
    }
    number step = times(at.value, inverse(minus(at.slope, times(at.value, push))));
    if (swerve) {
        step = times(step, (number){1, random_uniform(&iteration->random) - 0.5});
    }
    const number next = minus(z, times(z, step));
    if (!is_usable(next)) {
        jolt(iteration, i);
        return;
    }
    iteration->z[i] = next;
    if (iteration->tolerance > 0 && within_tolerance(iteration->tolerance, step, push)) {
        stop(&iteration->states[i], evaluate_root(iteration, i));
    }
}

/* Sets moving again the points that a cluster has too many of, and returns their number. */
static size_t release_surplus(aberth_iteration *iteration) {
    size_t released = 0;
    for (size_t i = 0; i < iteration->p.degree; i++) {
        if (iteration->states[i].precise && may_evaluate(iteration, EVALUATIONS_PER_CENSUS) &&
            evict_if_surplus(&iteration->p, iteration->z, i)) {
            iteration->states[i].stopped = false;
            released++;
        }
    }
    return released;
}

size_t aberth_sweep(aberth_iteration *iteration, bool swerve) {
    size_t moving = 0;
    for (size_t i = 0; i < iteration->p.degree; i++) {
        if (!iteration->states[i].stopped && may_evaluate(iteration, 1)) {
            advance(iteration, i, swerve);
            moving += !iteration->states[i].stopped;
        }
    }
    moving = moving > 0 ? moving : release_surplus(iteration);
    iteration->progress.done = iteration->progress.total - moving;
    report(&iteration->progress);
    return moving;
}

double aberth_backward_error(aberth_iteration *iteration) {
    double largest = 0;
    for (size_t i = 0; i < iteration->p.degree; i++) {
        const root_state *state = &iteration->states[i];
        if (!state->stopped && !may_evaluate(iteration, 1)) {
            return NAN;
        }
        const double residual =
            state->stopped ? state->residual : modulus(evaluate_root(iteration, i).value);
        largest = residual > largest ? residual : largest;
    }
    return largest;
}
