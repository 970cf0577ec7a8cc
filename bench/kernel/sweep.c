/* The engine's Aberth-Ehrlich sweep, and a loop that does the most arithmetic that a core can.
 * bench/sections/kernel.py times both, and counts the sweep's operations in its machine code. */
#include "lens/family.h"

#define EXPORTED __attribute__((visibility("default"), noinline))

EXPORTED void one_sweep(const lens_lanes *p, cvec *z, sweep_report *report);
EXPORTED double run_sweeps(int count);
EXPORTED double run_multiply_adds(int count);
EXPORTED int flops_per_round(void);
EXPORTED int lane_count(void);

/* Enough independent sums to hide the latency of two pipelines, and few enough for 16 registers. */
enum { CHAINS = 12 };

void one_sweep(const lens_lanes *p, cvec *z, sweep_report *report) {
    aberth_sweep(PAIR_ROOTS, evaluate_lens, p, z, report);
}

/* Returns the last sweep's unrest, which shows that the roots converged. */
double run_sweeps(int count) {
    lens_frame frame;
    frame_pair(1.1, 1e-3, &frame);
    source_position source = to_frame(&frame, 0.1, 0.05);
    lens_lanes p = {0};
    for (int lane = 0; lane < LANES; lane++) {
        set_lens_lane(&p, lane, &frame);
    }
    finish_lanes(&p);
    place_source(&p, cv_splat(source.y), cv_splat(source.eta));
    cvec z[PAIR_ROOTS];
    guess_roots(&p, z);
    sweep_report report = {.unrest = splat(NAN)};
    for (int i = 0; i < count; i++) {
        one_sweep(&p, z, &report);
    }
    return report.unrest[0];
}

double run_multiply_adds(int count) {
    vec sums[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++) {
        sums[chain] = splat(chain);
    }
    for (int i = 0; i < count; i++) {
        UNROLL(12)
        for (int chain = 0; chain < CHAINS; chain++) {
            sums[chain] = 0.3 * sums[chain] + 0.1;
        }
    }
    /* Every lane of every sum is used, so that the compiler drops none. */
    double total = 0;
    for (int chain = 0; chain < CHAINS; chain++) {
        for (int lane = 0; lane < LANES; lane++) {
            total += sums[chain][lane];
        }
    }
    return total;
}

int flops_per_round(void) {
    return 2 * CHAINS * LANES;
}

int lane_count(void) {
    return LANES;
}
