/* t0_from_t0_par: where a path with parallax comes closest to the origin. */
#include "observer.h"

/* Days between the epochs that give the path's derivatives, which are then good to 1e-7. */
static const double STEP = 0.02;

static const double SETTLED_DAYS = 1e-8;
enum { MOST_ROUNDS = 100 };

typedef struct {
    aelens_vbm *vbm;
    aelens_vbm_observer *observer;
    parallax_frame frame;
    double t0, tE, u0;
    planar parallax;
} source_path;

/* tau + i beta at the time t, and its first two derivatives. */
static aelens_status follow(const source_path *path, double t, planar state[3]) {
    double epochs[] = {t - STEP, t, t + STEP};
    double north[3];
    double east[3];
    const aelens_status status =
        vbm_find_offsets(path->vbm, path->observer, &path->frame, 3, epochs, north, east);
    planar at[3];
    for (int k = 0; k < 3; k++) {
        const double tau = (epochs[k] - path->t0 - path->frame.t0_delay) / path->tE;
        at[k] = planar_at(tau, path->u0) + conj(path->parallax) * planar_at(north[k], east[k]);
    }
    state[0] = at[1];
    state[1] = (at[2] - at[0]) / (2 * STEP);
    state[2] = (at[2] - 2 * at[1] + at[0]) / (STEP * STEP);
    return status;
}

static void report(const source_path *path, double t, const planar state[3]) {
    aelens_vbm *vbm = path->vbm;
    const planar direction = state[1] / cabs(state[1]);
    vbm->t0_out = t;
    vbm->tE_out = 1 / cabs(state[1]);
    vbm->u0_out = cimag(state[0] * conj(direction));
    vbm->alpha_out = -carg(direction);
    vbm->pai1_out = creal(path->parallax * direction);
    vbm->pai2_out = cimag(path->parallax * direction);
}

/* Newton's method from t0. Where the path bends towards the origin, it takes cautious steps. */
static aelens_status find_approach(const source_path *path) {
    double t = path->t0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        planar state[3];
        const aelens_status status = follow(path, t, state);
        if (status < 0) {
            return status;
        }
        const double speed2 = creal(state[1] * conj(state[1]));
        const double bend = fmax(speed2 + creal(state[0] * conj(state[2])), speed2 / 2);
        const double step = -creal(state[0] * conj(state[1])) / bend;
        if (!isfinite(step)) {
            break;
        }
        if (fabs(step) < SETTLED_DAYS * fmax(path->tE, 1)) {
            report(path, t + step, state);
            return AELENS_OK;
        }
        t += step;
    }
    return vbm_explain(path->vbm, AELENS_UNRESOLVED, "the path has no closest approach near t0");
}

aelens_status aelens_vbm_t0_from_t0_par(aelens_vbm *vbm, aelens_vbm_observer *observer, double t0,
                                        double tE, double u0, double piEN, double piEE) {
    aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    vbm->t0_out = vbm->tE_out = vbm->u0_out = vbm->alpha_out = vbm->pai1_out = vbm->pai2_out = NAN;
    if (!isfinite(t0 + tE + u0 + piEN + piEE) || tE <= 0) {
        return vbm_explain(vbm, AELENS_INVALID_VBM_ARGUMENTS,
                           "t0, tE, u0 and the parallax must be finite, and tE positive");
    }
    source_path path = {vbm, observer, .t0 = t0, tE, u0, planar_at(piEN, piEE)};
    status = vbm_find_frame(vbm, observer, t0, false, &path.frame);
    return vbm_end(vbm, status < 0 ? status : aelens_vbm_worse(status, find_approach(&path)));
}
