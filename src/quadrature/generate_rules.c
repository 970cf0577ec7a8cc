/* Writes the tables of rules.h as C source. Runs when the library is built. */
#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_sf_legendre.h>
#include <stdio.h>
#include <stdlib.h>

#include "quadrature/rules.h"

/* Node `index` of the n-point Gauss-Legendre rule on [0, 1]. */
static void gauss_node(int n, int index, double *t, double *weight) {
    gsl_integration_fixed_workspace *rule =
        gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, (size_t)n, 0, 1, 0, 0);
    *t = gsl_integration_fixed_nodes(rule)[index];
    *weight = gsl_integration_fixed_weights(rule)[index];
    gsl_integration_fixed_free(rule);
}

/* A node's share of the Legendre coefficient of some degree; x is in [-1, 1]. */
static double legendre_share(int degree, double x, double weight) {
    return degree < 1 ? 0 : (2 * degree + 1) * weight * gsl_sf_legendre_Pl(degree, x);
}

/* Gauss nodes run from the middle outwards, because roots nearly merge at a sharp end. */
static limb_node gauss_limb_node(int n, int step) {
    limb_node node = {0};
    int upper = n - n / 2;
    gauss_node(n, step < upper ? n / 2 + step : n - 1 - step, &node.t, &node.weight);
    for (int k = 0; k < TAIL_TERMS; k++) {
        node.tail[k] = legendre_share(n - 1 - k, 2 * node.t - 1, node.weight);
    }
    return node;
}

static limb_node trapezoid_limb_node(int n, int step) {
    double angle = 2 * M_PI * step / n;
    return (limb_node){.t = (double)step / n,
                       .weight = 1.0 / n,
                       .tail = {cos(0.5 * n * angle) / n, 2 * cos((0.5 * n - 1) * angle) / n,
                                2 * sin((0.5 * n - 1) * angle) / n}};
}

static void choose_neighbours(limb_node *nodes, int step, int count) {
    limb_node *node = &nodes[step];
    bool taken[LIMB_MAX_NODES] = {false};
    node->neighbour_count = count;
    for (int k = 0; k < count; k++) {
        double nearest = INFINITY;
        for (int other = 0; other < step; other++) {
            double distance = fabs(nodes[other].t - node->t);
            if (!taken[other] && distance < nearest) {
                nearest = distance;
                node->neighbour[k] = other;
            }
        }
        taken[node->neighbour[k]] = true;
    }
}

/* Lagrange's weights, for polynomials or for Fourier series. */
static void blend_neighbours(limb_node *nodes, int step, bool fourier) {
    limb_node *node = &nodes[step];
    for (int k = 0; k < node->neighbour_count; k++) {
        node->blend[k] = 1;
        for (int j = 0; j < node->neighbour_count; j++) {
            double above = node->t - nodes[node->neighbour[j]].t;
            double below = nodes[node->neighbour[k]].t - nodes[node->neighbour[j]].t;
            if (j != k) {
                node->blend[k] *= fourier ? sin(M_PI * above) / sin(M_PI * below) : above / below;
            }
        }
    }
}

static void print_row(const double *values, int count) {
    printf("{");
    for (int i = 0; i < count; i++) {
        printf("%a, ", values[i]);
    }
    printf("}, ");
}

static void print_limb_rule(int n, bool periodic) {
    limb_node nodes[LIMB_MAX_NODES];
    printf("{%d, {\n", n);
    for (int step = 0; step < n; step++) {
        limb_node *node = &nodes[step];
        *node = periodic ? trapezoid_limb_node(n, step) : gauss_limb_node(n, step);
        bool fourier = periodic && step >= 3; /* takes an odd number of nodes */
        int most = fourier && step < 5 ? 3 : 5;
        int gauss_most = n <= 8 ? 3 : 4; /* a short rule's steps are too long for a cubic */
        choose_neighbours(nodes, step, GSL_MIN(step, periodic ? most : gauss_most));
        blend_neighbours(nodes, step, fourier);

        printf("{%a, %a, ", node->t, node->weight);
        print_row(node->tail, TAIL_TERMS);
        printf("%d, {", node->neighbour_count);
        for (int k = 0; k < MAX_NEIGHBOURS; k++) {
            printf("%d, ", node->neighbour[k]);
        }
        printf("}, ");
        print_row(node->blend, MAX_NEIGHBOURS);
        printf("},\n");
    }
    printf("}},\n");
}

static void print_radial_rule(int n, bool even) {
    radial_rule rule = {0};
    for (int j = 0; j < n; j++) {
        gauss_node(even ? 2 * n + 1 : n, even ? n + 1 + j : j, &rule.t[j], &rule.weight[j]);
        double x = 2 * rule.t[j] - 1;
        if (even) {
            rule.t[j] = x;
            rule.weight[j] *= 2;
        }
        for (int k = 0; k < TAIL_TERMS; k++) {
            rule.tail[k][j] = legendre_share(even ? 2 * (n - k) : n - 1 - k, x, rule.weight[j]);
        }
    }
    printf("{%d, %d, ", n, even);
    print_row(rule.t, n);
    print_row(rule.weight, n);
    printf("{");
    for (int k = 0; k < TAIL_TERMS; k++) {
        print_row(rule.tail[k], n);
    }
    printf("}},\n");
}

int main(int argc, char **argv) {
    if (argc != 2 || !freopen(argv[1], "w", stdout)) {
        return EXIT_FAILURE;
    }
    static const int limb_sizes[LIMB_RULE_COUNT] = {8, 12, 16, 24, 32, 48, 6, 8, 10, 12, 16, 24};
    printf("#include \"quadrature/rules.h\"\nconst limb_rule LIMB_RULES[] = {\n");
    for (int id = 0; id < LIMB_RULE_COUNT; id++) {
        print_limb_rule(limb_sizes[id], is_periodic(id));
    }

    printf("};\nconst radial_rule RADIAL_RULES[2][RADIAL_MAX_NODES] = {\n");
    for (int even = 0; even < 2; even++) {
        printf("{");
        for (int n = 1; n <= RADIAL_MAX_NODES; n++) {
            print_radial_rule(n, even);
        }
        printf("},\n");
    }

    printf("};\nconst double RANDOM_UNIFORM[] = {\n");
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < RANDOM_COUNT; i++) {
        printf("%a,\n", gsl_rng_uniform(rng));
    }
    gsl_rng_free(rng);
    printf("};\n");
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
