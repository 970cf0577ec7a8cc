#include "engine/helpers.h"
#include "quadrature/rules.h"
#include "quadrature/substitution.h"
#include "simd/scalar.h"

static double sample(bool periodic, int degree, double t) {
    return periodic ? 1 + cos(2 * PI * degree * t + 1) : (degree + 1) * pow(t, degree);
}

START_TEST(limb_rules_reach_their_degree_and_tails_ignore_smooth_functions) {
    for (int id = 0; id < LIMB_RULE_COUNT; id++) {
        const limb_rule *rule = &LIMB_RULES[id];
        bool periodic = is_periodic(id);
        double integral = 0;
        double tail = 0;
        for (int j = 0; j < rule->count; j++) {
            const limb_node *node = &rule->node[j];
            integral +=
                node->weight * sample(periodic, (periodic ? 1 : 2) * rule->count - 1, node->t);
            tail += (node->tail[0] + node->tail[1] + node->tail[2]) * sample(periodic, 2, node->t);
        }
        assert_close(integral, 1, 1e-13);
        assert_near(tail, 0, 1e-12);
    }
}
END_TEST

START_TEST(earlier_nodes_predict_later_ones) {
    for (int id = 0; id < LIMB_RULE_COUNT; id++) {
        const limb_rule *rule = &LIMB_RULES[id];
        for (int j = 3; j < rule->count; j++) {
            const limb_node *node = &rule->node[j];
            double predicted = 0;
            for (int k = 0; k < node->neighbour_count; k++) {
                ck_assert_int_lt(node->neighbour[k], j);
                predicted +=
                    node->blend[k] * sample(is_periodic(id), 1, rule->node[node->neighbour[k]].t);
            }
            assert_near(predicted, sample(is_periodic(id), 1, node->t), 1e-12);
        }
    }
}
END_TEST

START_TEST(radial_rules_reach_their_degree) {
    for (int even = 0; even < 2; even++) {
        for (int n = 1; n <= RADIAL_MAX_NODES; n++) {
            const radial_rule *rule = &RADIAL_RULES[even][n - 1];
            double integral = 0;
            for (int j = 0; j < n; j++) {
                integral += rule->weight[j] * sample(false, even ? 4 * n : 2 * n - 1, rule->t[j]);
            }
            assert_close(integral, 1, 1e-13);
        }
    }
}
END_TEST

START_TEST(sharp_ends_make_square_roots_smooth) {
    const limb_rule *rule = &LIMB_RULES[GAUSS_12];
    for (unsigned sharp = SHARP_START; sharp <= SHARP_BOTH; sharp++) {
        substitution map = substitution_for(sharp);
        double integral = 0;
        for (int j = 0; j < rule->count; j++) {
            double u = substitute(map, rule->node[j].t);
            integral += rule->node[j].weight * substitution_slope(map, rule->node[j].t) *
                        sqrt(sharp == SHARP_END ? 1 - u : u);
        }
        assert_close(integral, 2.0 / 3, 1e-12);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("rules", &tests);
    tcase_add_test(tests, limb_rules_reach_their_degree_and_tails_ignore_smooth_functions);
    tcase_add_test(tests, earlier_nodes_predict_later_ones);
    tcase_add_test(tests, radial_rules_reach_their_degree);
    tcase_add_test(tests, sharp_ends_make_square_roots_smooth);
    return suite;
}
