#include "lens/matching.h"

#include <float.h>

void match_nearest(int from_count, const cplx *from, int to_count, const cplx *to, int *partner) {
    double distance[MAX_MATCHED][MAX_MATCHED];
    bool taken[MAX_MATCHED] = {false};
    for (int i = 0; i < from_count; i++) {
        partner[i] = UNMATCHED;
        for (int j = 0; j < to_count; j++) {
            distance[i][j] = lesser(norm(from[i] - to[j]), DBL_MAX); /* NaN is matched last */
        }
    }
    for (int pairs = 0; pairs < from_count && pairs < to_count; pairs++) {
        double least = INFINITY;
        int best_from = 0;
        int best_to = 0;
        for (int i = 0; i < from_count; i++) {
            for (int j = 0; partner[i] == UNMATCHED && j < to_count; j++) {
                if (!taken[j] && distance[i][j] < least) {
                    least = distance[i][j];
                    best_from = i;
                    best_to = j;
                }
            }
        }
        partner[best_from] = best_to;
        taken[best_to] = true;
    }
}
