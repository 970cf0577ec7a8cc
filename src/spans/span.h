/* A piece of a run that is on its way to being interpolated. */
#ifndef AELENS_SPANS_SPAN_H
#define AELENS_SPANS_SPAN_H

#include "spans/knots.h"

/* A span keeps the samples that it is handed, as well as those of its own knots. */
enum { MAX_HANDED = MAX_KNOTS, MAX_SAMPLES = MAX_HANDED + MAX_KNOTS };

typedef struct {
    piece range;
    double steepness; /* the most of the tolerance that a unit step of the source could use */
    double misfit;    /* how far any epoch's source is from a smooth path through the knots */
    int sample_count;
    sample *samples;
    sample *at_knot[MAX_KNOTS];
    knot_set knots;
} span;

/* Empties a span whose `samples` point to room for MAX_SAMPLES. */
void reset_span(span *part, const piece *range, double steepness);

/* Copies a sample into a span that has no knots yet, if it lies there and is whole. */
void hand_sample(const run *path, const sample *known, span *part);

/* Chooses the first knots. False if there are too few, or the path is not smooth through them. */
bool begin_span(const run *path, span *part);

/* Adds the next knots. False if there are none, or computing the epochs left would be cheaper. */
bool grow_span(const run *path, span *part);

/* Gives the new knots their samples. Lists those that are yet to be taken, and counts them. */
int list_missing_samples(const run *path, span *part, sample **missing);

/* A span's steepness round one whole sample. */
double steepness_at(const run *path, bool near, const sample *known);

/* Whether a span of this steepness may be so long: it must follow each orbit, unless that is the
 * source's, and too small to matter. */
bool may_last(const run *path, double time, double steepness);

/* Raises the span's steepness to that round one of its samples. */
void note_steepness(const run *path, const sample *known, span *part);

/* The tolerance that a span works to: the error estimates hold only for small errors. */
static inline double span_tolerance(const disc_settings *settings, double value) {
    return lesser(tolerance_at(settings, value), 0.1 * value);
}

static inline double digits_asked(const disc_settings *settings) {
    return -log10(span_tolerance(settings, 3) / 3);
}

#endif
