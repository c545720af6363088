// Explicit diffusion along the interface. A sweep multiplies a density by the mass matrix over its
// row sums, which averages each node with its neighbours. For a wave of number k and edges of
// length h, that factor is (2 + cos kh) / 3 = 1 - (kh)^2 / 6 on a line, and 1 - (kh)^2 / 8 on
// equilateral triangles. It is positive for every wave, so no sweep overshoots.
#include "coupling/smoother.h"

#include "fem/assemble.h"

// The sweeps that take the share (kh)^2 off a wave: the 8 of the triangles' factor above.
static const double SWEEPS_AN_EDGE = 8;
// This only bounds the work that a sliver of a face can cause. It is reached where the smoothing
// spans 5 edges, and by then a wave of 10 edges has lost all but 0.01% of its size.
static const double MOST_SWEEPS = 200;

static double *row_sums(Arena *arena, const SparseMatrix *matrix) {
    double *sums = vector_create(arena, matrix->rows);
    for (Index row = 0; row < matrix->rows->owned; row++)
        for (Index k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            sums[row] += matrix->values[k];
    return sums;
}

InterfaceSmoother smoother_create(Arena *arena, const Interface *interface, const double *squares) {
    const FunctionSpace *space = interface->torso->space;
    const LocalMesh *local_mesh = space->local_mesh;
    double *shares = NEW(arena, double, local_mesh->facet_count), most = 0;
    for (Index f = 0; f < local_mesh->facet_count && local_mesh->mesh.dimension > 1; f++) {
        if (interface->ones[f] == 0)
            continue;
        const double edge =
            mean_edge(local_mesh, local_mesh->facets[f].nodes, local_mesh->mesh.dimension);
        shares[f] = fmin(SWEEPS_AN_EDGE * squares[f] / (edge * edge), MOST_SWEEPS);
        most = fmax(most, shares[f]);
    }
    InterfaceSmoother smoother = {.interface = interface,
                                  .sweeps = (int)ceil(comm_max(&local_mesh->comm, most))};
    if (smoother.sweeps == 0)
        return smoother;
    for (Index f = 0; f < local_mesh->facet_count; f++)
        shares[f] /= smoother.sweeps;
    smoother.spread = matrix_prepare(arena, assemble_facet_mass(arena, space, space, shares));
    smoother.outflow = row_sums(arena, smoother.spread);
    smoother.inverse_areas =
        row_sums(arena, assemble_facet_mass(arena, space, space, interface->ones));
    for (Index k = 0; k < interface->count; k++)
        smoother.inverse_areas[interface->nodes[k]] =
            1 / smoother.inverse_areas[interface->nodes[k]];
    smoother.density = vector_create(arena, space->layout);
    return smoother;
}

void smoother_apply(const InterfaceSmoother *smoother, double *load) {
    const Interface *interface = smoother->interface;
    for (int sweep = 0; sweep < smoother->sweeps; sweep++) {
        for (Index k = 0; k < interface->count; k++) {
            const Index i = interface->nodes[k];
            smoother->density[i] = load[i] * smoother->inverse_areas[i];
            load[i] -= smoother->outflow[i] * smoother->density[i];
        }
        matrix_apply_add(smoother->spread, 1, smoother->density, load);
    }
}
