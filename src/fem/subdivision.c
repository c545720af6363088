// Freudenthal's subdivision. A move k takes a unit of barycentric weight from corner k to corner
// k + 1; a small simplex is a walk from some node that makes each move once, in some order.
#include "fem/subdivision.h"

#include <string.h>

static int find_node(const Basis *basis, const int *powers) {
    for (int node = 0; node < basis->size; node++)
        if (memcmp(basis->powers[node], powers, sizeof basis->powers[0]) == 0)
            return node;
    return NO_INDEX;
}

static bool walk(const Basis *basis, int start, const int *moves, int *nodes) {
    int powers[MAX_CORNERS];
    memcpy(powers, basis->powers[start], sizeof powers);
    nodes[0] = start;
    for (int k = 0; k < basis->dimension; k++) {
        if (moves[k] >= basis->dimension)
            return false;
        powers[moves[k]]--;
        powers[moves[k] + 1]++;
        nodes[k + 1] = find_node(basis, powers);
        if (nodes[k + 1] == NO_INDEX)
            return false;
    }
    return true;
}

ElementSubdivision element_subdivision(const Basis *basis) {
    // Even and odd in turn. Those of fewer moves come first.
    static const int orders[][3] = {{0, 1, 2}, {1, 0, 2}, {1, 2, 0},
                                    {2, 1, 0}, {2, 0, 1}, {0, 2, 1}};
    const int order_count = basis->dimension == 3 ? 6 : basis->dimension;
    ElementSubdivision lattice = {0};
    for (int start = 0; start < basis->size; start++)
        for (int k = 0; k < order_count; k++) {
            int nodes[MAX_CORNERS] = {0};
            if (!walk(basis, start, orders[k], nodes))
                continue;
            int *kept = lattice.nodes[lattice.count++];
            memcpy(kept, nodes, sizeof nodes);
            if (k % 2) {
                kept[0] = nodes[1];
                kept[1] = nodes[0];
            }
        }
    return lattice;
}
