#include "api/structs.h"

#include <math.h>
#include <string.h>

#define END_OF(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))

typedef struct {
    const void *defaults;
    size_t first_size; /* in the first release: name the same field for ever */
    size_t size;
} struct_kind;

static const aelens_options DEFAULT_OPTIONS = {
    .size = sizeof DEFAULT_OPTIONS, .rel_tol = 1e-4, .shortcut = 1, .u1_2 = NAN};
static const aelens_darkening DEFAULT_DARKENING = {.size = sizeof DEFAULT_DARKENING};
static const aelens_output DEFAULT_OUTPUT = {.size = sizeof DEFAULT_OUTPUT};
static const aelens_model DEFAULT_MODEL = {.size = sizeof DEFAULT_MODEL,
                                           .s = NAN,
                                           .q = NAN,
                                           .t0 = NAN,
                                           .u0 = NAN,
                                           .tE = NAN,
                                           .alpha = NAN,
                                           .t0_kep = NAN,
                                           .semi_major = 1,
                                           .origin_companion = 1,
                                           .t0_2 = NAN,
                                           .u0_2 = NAN,
                                           .flux_ratio = NAN,
                                           .xi_period = NAN,
                                           .t0_xi = NAN,
                                           .q_source = NAN,
                                           .thetaE = NAN};
static const aelens_sky_frame DEFAULT_SKY_FRAME = {
    .size = sizeof DEFAULT_SKY_FRAME, .t0_par = NAN, .velocity_north = NAN, .velocity_east = NAN};
static const aelens_companion DEFAULT_COMPANION = {
    .size = sizeof DEFAULT_COMPANION, .s = NAN, .q = NAN, .psi = NAN};

static const struct_kind OPTIONS = {&DEFAULT_OPTIONS, END_OF(aelens_options, progress_context),
                                    sizeof DEFAULT_OPTIONS};
static const struct_kind DARKENING = {&DEFAULT_DARKENING, END_OF(aelens_darkening, intensity),
                                      sizeof DEFAULT_DARKENING};
static const struct_kind OUTPUT = {&DEFAULT_OUTPUT, END_OF(aelens_output, d_semi_major),
                                   sizeof DEFAULT_OUTPUT};
static const struct_kind MODEL = {&DEFAULT_MODEL, END_OF(aelens_model, semi_major),
                                  sizeof DEFAULT_MODEL};
static const struct_kind COMPANION = {&DEFAULT_COMPANION, END_OF(aelens_companion, motion),
                                      sizeof DEFAULT_COMPANION};
static const struct_kind SKY_FRAME = {&DEFAULT_SKY_FRAME, END_OF(aelens_sky_frame, velocity_east),
                                      sizeof DEFAULT_SKY_FRAME};

static const aelens_parallax DEFAULT_PARALLAX = {.size = sizeof DEFAULT_PARALLAX,
                                                 .ra = NAN,
                                                 .dec = NAN,
                                                 .t0_par = NAN,
                                                 .site_longitude = NAN,
                                                 .site_latitude = NAN};
static const struct_kind PARALLAX = {&DEFAULT_PARALLAX, END_OF(aelens_parallax, positions),
                                     sizeof DEFAULT_PARALLAX};

static const aelens_flux_problem DEFAULT_FLUX_PROBLEM = {.size = sizeof DEFAULT_FLUX_PROBLEM,
                                                         .blend_flux = NAN,
                                                         .min_blend_flux = -INFINITY,
                                                         .min_source_flux = -INFINITY};
static const aelens_flux_solution DEFAULT_FLUX_SOLUTION = {.size = sizeof DEFAULT_FLUX_SOLUTION};

static const struct_kind FLUX_PROBLEM = {
    &DEFAULT_FLUX_PROBLEM, END_OF(aelens_flux_problem, derivatives_2), sizeof DEFAULT_FLUX_PROBLEM};
static const struct_kind FLUX_SOLUTION = {
    &DEFAULT_FLUX_SOLUTION, END_OF(aelens_flux_solution, jacobian), sizeof DEFAULT_FLUX_SOLUTION};

/* A struct from a later release is refused: its new fields would be ignored in silence. */
static aelens_status check_size(const struct_kind *kind, size_t size) {
    return size >= kind->first_size && size <= kind->size ? AELENS_OK : AELENS_INVALID_SIZE;
}

static aelens_status init_struct(const struct_kind *kind, void *target, size_t size) {
    if (!target) {
        return AELENS_INVALID_POINTER;
    }
    aelens_status status = check_size(kind, size);
    if (status == AELENS_OK) {
        memcpy(target, kind->defaults, size);
    }
    if (size >= sizeof size) { /* so that a call with this struct fails in the same way */
        memcpy(target, &size, sizeof size);
    }
    return status;
}

static inline aelens_status read_struct(const struct_kind *kind, const void *given, void *copy) {
    size_t size = 0;
    memcpy(&size, given, sizeof size);
    if (size == kind->size) {
        memcpy(copy, given, kind->size);
        return AELENS_OK;
    }
    memcpy(copy, kind->defaults, kind->size);
    aelens_status status = check_size(kind, size);
    if (status == AELENS_OK) {
        memcpy(copy, given, size);
    }
    return status;
}

aelens_status aelens_options_init(aelens_options *options, size_t size) {
    return init_struct(&OPTIONS, options, size);
}

aelens_status aelens_darkening_init(aelens_darkening *darkening, size_t size) {
    return init_struct(&DARKENING, darkening, size);
}

aelens_status aelens_output_init(aelens_output *output, size_t size) {
    return init_struct(&OUTPUT, output, size);
}

aelens_status aelens_model_init(aelens_model *model, size_t size) {
    return init_struct(&MODEL, model, size);
}

aelens_status aelens_companion_init(aelens_companion *companion, size_t size) {
    return init_struct(&COMPANION, companion, size);
}

aelens_status aelens_flux_problem_init(aelens_flux_problem *problem, size_t size) {
    return init_struct(&FLUX_PROBLEM, problem, size);
}

aelens_status aelens_flux_solution_init(aelens_flux_solution *solution, size_t size) {
    return init_struct(&FLUX_SOLUTION, solution, size);
}

aelens_status read_flux_problem(const aelens_flux_problem *given, aelens_flux_problem *problem) {
    return given ? read_struct(&FLUX_PROBLEM, given, problem) : AELENS_INVALID_POINTER;
}

aelens_status read_flux_solution(const aelens_flux_solution *given,
                                 aelens_flux_solution *solution) {
    return given ? read_struct(&FLUX_SOLUTION, given, solution) : AELENS_INVALID_POINTER;
}

aelens_status aelens_parallax_init(aelens_parallax *parallax, size_t size) {
    return init_struct(&PARALLAX, parallax, size);
}

aelens_status read_parallax(const aelens_parallax *given, aelens_parallax *parallax) {
    return given ? read_struct(&PARALLAX, given, parallax) : AELENS_INVALID_POINTER;
}

aelens_status aelens_sky_frame_init(aelens_sky_frame *frame, size_t size) {
    return init_struct(&SKY_FRAME, frame, size);
}

aelens_status read_sky_frame(const aelens_sky_frame *given, aelens_sky_frame *frame) {
    return given ? read_struct(&SKY_FRAME, given, frame) : AELENS_NULL_SKY_FRAME;
}

aelens_status read_options(const aelens_options *given, aelens_options *options) {
    return read_struct(&OPTIONS, given ? given : &DEFAULT_OPTIONS, options);
}

aelens_status read_output(const aelens_output *given, aelens_output *output) {
    return read_struct(&OUTPUT, given ? given : &DEFAULT_OUTPUT, output);
}

aelens_status read_model(const aelens_model *given, aelens_model *model) {
    return given ? read_struct(&MODEL, given, model) : AELENS_NULL_MODEL;
}

aelens_status read_darkening(const aelens_darkening *given, size_t index, aelens_darkening *law) {
    aelens_status status = check_size(&DARKENING, given->size);
    if (status != AELENS_OK) {
        return status;
    }
    return read_struct(&DARKENING, (const char *)given + index * given->size, law);
}
