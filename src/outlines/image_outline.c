/* Samples a limb on the panels that the integration would start from, and between those samples
 * wherever the tracks are in doubt. */
#include <gsl/gsl_vector.h>
#include <stdlib.h>

#include "contours/centre.h"
#include "contours/plan.h"
#include "outlines/outlines.h"
#include "outlines/tracks.h"
#include "quadrature/substitution.h"

/* Halving an interval this often brings a dying pair within 1e-3 of a step of each other. */
enum { MAX_HALVINGS = 24, LEAST_PANEL_POINTS = 4 };

/* The relative error of a point's magnification at which its images are not used. */
#define DOUBTFUL_NOISE 0.1

/* That of a whole ring at the least radius of the domain. */
#define MAX_THINNESS 33

/* A limb through a caustic of this size still gives areas to 2e-3, at a radius of 1e-4. */
#define TINY_CAUSTIC 1e-10

typedef struct {
    point_block block;
    const contour_request *request;
    caustic_cache caustics;
    track_set tracks;
    limb_images first, last;
    double longest_step;
    size_t spare_points; /* bounds the halving */
    bool unsolved, out_of_memory;
    panel panels[MAX_RING_PANELS];
    root_rows roots[MAX_ROOTS];
} limb_tracer;

static void solve_block(limb_tracer *trace, int count) {
    trace->block.count = count;
    trace->block.wanted = 0;
    trace->block.unrest = 1e-10;
    trace->request->solve(&trace->block);
}

/* A point on a caustic, to within rounding, gets no images: its parities may be wrong. */
static void solve_limb(limb_tracer *trace, limb_images *images, int count) {
    const contour_request *request = trace->request;
    const lens_frame *frame = &request->caustics->frame;
    for (int k = 0; k < count; k++) {
        cplx offset = request->radius * cexp(make_complex(0, images[k].angle));
        source_position point = {request->centre.y + offset, request->centre.eta + offset};
        set_point(&trace->block, k, frame, point, 0);
    }
    solve_block(trace, count);
    for (int k = 0; k < count; k++) {
        images[k].count[POSITIVE] = images[k].count[NEGATIVE] = 0;
        bool sure = trace->block.noise[k] < DOUBTFUL_NOISE * trace->block.point[VALUE][k];
        for (int i = 0; sure && i < roots_of(frame); i++) {
            double sign = root_field(&trace->block, i, ROOT_PARITY, k);
            int parity = sign > 0 ? POSITIVE : NEGATIVE;
            if (sign != 0 && images[k].count[parity] < MAX_OF_A_PARITY) {
                cplx z = root_of(&trace->block, i, k);
                images[k].z[parity][images[k].count[parity]++] = z;
                trace->unsolved |= !isfinite(norm(z));
            }
        }
    }
}

static bool has_images(const limb_images *images) {
    return images->count[POSITIVE] > 0;
}

static void append(limb_tracer *trace, limb_images *images) {
    bool is_first = trace->tracks.count == 0;
    trace->out_of_memory = trace->out_of_memory || !tracks_add(&trace->tracks, images);
    if (is_first) {
        trace->first = *images;
    } else if (!trace->out_of_memory) {
        tracks_link(&trace->tracks, &trace->last, images);
    }
    trace->last = *images;
}

/* Solves a point between the last one and `goal`. The middle may be just where a caustic is. */
static bool solve_between(limb_tracer *trace, const limb_images *goal, limb_images *between) {
    const double shares[] = {0.5, 0.25, 0.75};
    for (size_t i = 0; i < sizeof shares / sizeof shares[0]; i++) {
        between->angle = trace->last.angle + shares[i] * (goal->angle - trace->last.angle);
        solve_limb(trace, between, 1);
        if (has_images(between)) {
            return true;
        }
    }
    return false;
}

/* Appends points after the last one until `goal` can follow. */
static void approach(limb_tracer *trace, const limb_images *goal) {
    limb_images pending[MAX_HALVINGS + 1] = {*goal};
    int depth[MAX_HALVINGS + 1] = {0};
    for (int top = 0; trace->tracks.count > 0 && !trace->unsolved;) {
        if (depth[top] < MAX_HALVINGS && trace->spare_points > 0 &&
            !tracks_are_clear(&trace->last, &pending[top], trace->longest_step)) {
            trace->spare_points--;
            depth[top + 1] = ++depth[top];
            if (solve_between(trace, &pending[top], &pending[top + 1])) {
                top++;
            } else {
                depth[top] = MAX_HALVINGS;
            }
        } else if (top > 0) {
            append(trace, &pending[top--]);
        } else {
            break;
        }
    }
}

static void trace_panel(limb_tracer *trace, const panel *part) {
    double share = part->length / (2 * PI);
    size_t total = LEAST_PANEL_POINTS + (size_t)(share * (double)trace->request->points);
    substitution map = substitution_for(part->sharp);
    for (size_t first = 0; first < total && !trace->unsolved; first += BLOCK_SIZE) {
        limb_images images[BLOCK_SIZE];
        int count = total - first < BLOCK_SIZE ? (int)(total - first) : BLOCK_SIZE;
        for (int k = 0; k < count; k++) {
            double t = ((double)first + k + 0.5) / (double)total;
            images[k].angle = part->start + part->length * substitute(map, t);
        }
        solve_limb(trace, images, count);
        for (int k = 0; k < count; k++) {
            if (has_images(&images[k])) {
                approach(trace, &images[k]);
                append(trace, &images[k]);
            }
        }
    }
}

static void trace_limb(limb_tracer *trace) {
    const contour_request *request = trace->request;
    source_centre centre;
    set_point(&trace->block, 0, &request->caustics->frame, request->centre, request->radius);
    solve_block(trace, 1);
    take_centre(&trace->block, 0, &centre);
    ring limb;
    start_ring(&centre, 1, 1e-6, 0, &limb);
    panel *panels = trace->panels;
    int count = plan_ring(&trace->caustics, &limb, 0, panels);
    for (int i = 0; i < count; i++) {
        trace_panel(trace, &panels[i]);
    }
    trace->unsolved |= trace->tracks.count == 0;
    limb_images closing = trace->first;
    closing.angle += 2 * PI;
    approach(trace, &closing);
    if (!trace->unsolved && !trace->out_of_memory) {
        tracks_link(&trace->tracks, &trace->last, &closing);
    }
}

/* Mirroring the frame turns every contour the other way round. */
static void reverse_curves(aelens_curves *curves) {
    for (size_t i = 0; i < curves->count; i++) {
        closed_curve *curve = &curves->curve[i];
        gsl_vector_view x = gsl_vector_view_array(curve->x, curve->length);
        gsl_vector_view y = gsl_vector_view_array(curve->y, curve->length);
        gsl_vector_reverse(&x.vector);
        gsl_vector_reverse(&y.vector);
    }
}

/* An image is about as wide as the source, so its half length is about A radius, up to a whole
 * ring. A step may be twice that along a circle of this size. A long, thin arc gets more points, so
 * that its chords cut off less than (110 / points)^2 of its width. */
static void limit_steps(limb_tracer *trace) {
    const contour_request *request = trace->request;
    double longest = greater(request->radius, 1) * request->caustics->frame.stretch;
    double length = lesser(request->magnification * request->radius, longest);
    double thinness = lesser(greater(length / (30 * sqrt(request->radius)), 1), MAX_THINNESS);
    double points = lesser(thinness * (double)request->points, AELENS_MAX_POINTS);
    trace->longest_step = 4 * PI * length / points;
    trace->spare_points = 4 * (size_t)points + 10000;
}

/* The images of a limb that runs through a tiny caustic go round the lens within rounding, and
 * cannot be followed. So the limb is moved just outside it. A pair's frame keeps more digits. */
static double traceable_radius(const contour_request *request) {
    const caustic *curves = request->caustics;
    double radius = request->radius;
    for (int i = 0; curves->frame.family != PAIR_FAMILY && i < curves->cusp_count; i++) {
        double distance = modulus(curves->cusps[i].point - request->centre.y);
        if (curves->cusps[i].size < TINY_CAUSTIC &&
            fabs(distance - request->radius) < TINY_CAUSTIC) {
            radius = greater(distance + lesser(TINY_CAUSTIC, 1e-4 * distance), radius);
        }
    }
    return radius;
}

bool trace_contours(const contour_request *request, aelens_curves *curves) {
    contour_request moved = *request;
    moved.radius = traceable_radius(request);
    limb_tracer *trace = aligned_alloc(_Alignof(limb_tracer), sizeof *trace);
    if (!trace) {
        curves->out_of_memory = true;
        return true;
    }
    trace->request = &moved;
    trace->block.roots = trace->roots;
    trace->caustics.current = request->caustics;
    trace->tracks = (track_set){0};
    trace->first = trace->last = (limb_images){0};
    limit_steps(trace);
    trace->unsolved = trace->out_of_memory = false;
    trace_limb(trace);

    bool solved = !trace->unsolved || trace->out_of_memory;
    curves->out_of_memory |= trace->out_of_memory;
    if (solved && !curves->out_of_memory) {
        tracks_to_curves(&trace->tracks, &request->caustics->frame, curves);
    }
    if (request->caustics->frame.mirror < 0 && !curves->out_of_memory) {
        reverse_curves(curves);
    }
    free(trace->tracks.vertices);
    free(trace);
    return solved;
}
