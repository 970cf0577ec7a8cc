/* Quadrature rules on [0, 1]. generate_rules.c tabulates them with GSL when the library is built.
 *
 * A rule's `tail` rows give the last coefficients of the interpolant through its nodes, from which
 * the error is estimated. */
#ifndef AELENS_QUADRATURE_RULES_H
#define AELENS_QUADRATURE_RULES_H

#include <stdbool.h>

enum { TAIL_TERMS = 3, LIMB_MAX_NODES = 48, MAX_NEIGHBOURS = 5, RADIAL_MAX_NODES = 8 };

typedef struct {
    double t, weight, tail[TAIL_TERMS];
    /* The roots here are predicted as a blend of those at earlier nodes. */
    int neighbour_count;
    int neighbour[MAX_NEIGHBOURS];
    double blend[MAX_NEIGHBOURS];
} limb_node;

/* Nodes are listed in the order in which they are solved. */
typedef struct {
    int count;
    limb_node node[LIMB_MAX_NODES];
} limb_rule;

typedef enum {
    TRAPEZOID_8,
    TRAPEZOID_12,
    TRAPEZOID_16,
    TRAPEZOID_24,
    TRAPEZOID_32,
    TRAPEZOID_48,
    GAUSS_6,
    GAUSS_8,
    GAUSS_10,
    GAUSS_12,
    GAUSS_16,
    GAUSS_24,
    LIMB_RULE_COUNT
} limb_rule_id;

static inline bool is_periodic(limb_rule_id rule) {
    return rule <= TRAPEZOID_48;
}

extern const limb_rule LIMB_RULES[LIMB_RULE_COUNT];

typedef struct {
    int count;
    bool even; /* for even functions that vanish at 0: half of a Gauss rule on [-1, 1] */
    double t[RADIAL_MAX_NODES], weight[RADIAL_MAX_NODES], tail[TAIL_TERMS][RADIAL_MAX_NODES];
} radial_rule;

/* Indexed by `even`, then by count - 1. */
extern const radial_rule RADIAL_RULES[2][RADIAL_MAX_NODES];

/* Seeded numbers, uniform in [0, 1), for cold starts. */
enum { RANDOM_COUNT = 64 };
extern const double RANDOM_UNIFORM[RANDOM_COUNT];

#endif
