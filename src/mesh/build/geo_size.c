// A script can set its element sizes by options, at points, by fields, by curvature, by counts of
// divisions and by refinement, and Gmsh cannot be asked for the outcome. So the size of the mesh is
// measured, on trial meshes whose elements are all F times larger. If N_d of a trial's nodes lie
// inside the geometry's entities of dimension d, the real mesh has about
//
//     N = sum over d of F^d (N_d - B_d)
//
// nodes. B_d counts the nodes that even the coarsest trial has, and that do not scale with F.
//
// A trial could itself be too large, so its element size has a lower bound. That bound starts at a
// tenth of the geometry's diameter, and is halved until either the mesh stops growing or N passes
// the limit. Gmsh refines a trial only where the script asks for it, so N is too low if anything.
#include "mesh/build/geo_size.h"

#include "mesh/build/geo_run.h"
#include "mesh/mesh.h"

enum { FIRST_DIVISIONS = 10, MOST_TRIALS = 30, TETRAHEDRA_PER_NODE = 6 };

// F by the geometry's dimension. A mesh at the limit has a trial of about 1,000 nodes.
static const double COARSENING[] = {1, 100000, 300, 40};
// Halving the size multiplies the nodes by up to 2^d. Boundaries make that less, and chance more.
static const double GROWTH_MARGIN = 0.2;

typedef struct {
    Arena *arena;
    const GeoScript *script;
    const char *preamble;
    int dimension;    // of the geometry; 3 until it is known
    double diameter;  // of its bounding box
    bool curves_tell; // the sizes on the curves are the smallest that the script asks for
} SizeCheck;

typedef struct {
    double nodes[4]; // N_d
    double total;
} TrialMesh;

// Gmsh clamps a size between MeshSizeMin and MeshSizeMax, then multiplies it by MeshSizeFactor.
static void set_trial_sizes(SizeCheck *check, const GeoTrial *trial) {
    const double factor =
        ldexp(gmsh_option("Mesh.MeshSizeFactor") * trial->coarsening, -trial->refinements);
    const double smallest = check->diameter / trial->most_divisions / factor;
    const double largest = check->diameter / FIRST_DIVISIONS / factor;
    const double requested = gmsh_option("Mesh.MeshSizeMax");
    check->curves_tell = !trial->has_fields && requested >= largest;
    gmsh_set_option("Mesh.MeshSizeFactor", factor);
    gmsh_set_option("Mesh.MeshSizeMin", fmax(smallest, gmsh_option("Mesh.MeshSizeMin")));
    gmsh_set_option("Mesh.MeshSizeMax", fmax(smallest, fmin(largest, requested)));
    gmsh_set_option("Mesh.LcIntegrationPrecision", 1e-3);
    gmsh_set_option("Mesh.FlexibleTransfinite", false);
    gmsh_set_option("Mesh.ElementOrder", 1);
    gmsh_set_option("Mesh.Optimize", false);
    gmsh_set_option("Mesh.OptimizeNetgen", false);
}

// Meshes the entities up to `dimension`. The result is empty if the script fails. If Gmsh cannot
// mesh an entity so coarsely, its nodes are missing, which only lowers the estimate.
static TrialMesh mesh_trial(SizeCheck *check, int level, int dimension) {
    Arena *scratch = arena_create(check->arena);
    Report silent = {.arena = scratch};
    GeoTrial trial = {COARSENING[check->dimension],
                      .most_divisions = ldexp(FIRST_DIVISIONS, level)};
    GmshSession *session;
    TrialMesh mesh = {0};
    if (gmsh_open(scratch, check->script->path, &silent, &session) == STATUS_OK &&
        geo_run(scratch, session, check->script, check->preamble, &trial, &silent) == STATUS_OK &&
        !gmsh_find_in_log(session, "Error: ") && gmsh_dimension() > 0) {
        check->dimension = gmsh_dimension();
        check->diameter = gmsh_diameter();
        set_trial_sizes(check, &trial);
        gmsh_generate(dimension);
        for (int d = 0; d <= dimension; d++)
            mesh.total += mesh.nodes[d] = (double)gmsh_node_count(d);
    }
    arena_destroy(scratch);
    return mesh;
}

// Most scripts are far below the limit, which their curves show at little cost.
static bool curves_are_coarse(SizeCheck *check) {
    TrialMesh coarsest = mesh_trial(check, 0, 1);
    if (coarsest.total > 0 && check->dimension < 3)
        coarsest = mesh_trial(check, 0, 1); // with the coarsening that suits the dimension
    return check->diameter == 0 ||
           (check->curves_tell && mesh_trial(check, 1, 1).total == coarsest.total);
}

// `growth` limits the power of F. It is 1 for a rod and 2 for a plate that keep a few nodes across
// their thickness in every trial.
static double estimate_nodes(const SizeCheck *check, const TrialMesh *mesh, const TrialMesh *base,
                             double growth) {
    double nodes = 0;
    for (int d = 1; d <= check->dimension; d++)
        nodes += pow(COARSENING[check->dimension], fmin(d, growth)) *
                 fmax(0, mesh->nodes[d] - base->nodes[d]);
    return nodes;
}

Status geo_check_size(Arena *arena, const GeoScript *script, const char *preamble, Report *report) {
    SizeCheck check = {arena, script, preamble, .dimension = 3};
    if (curves_are_coarse(&check))
        return STATUS_OK;
    const double limit = check.dimension == 3 ? MAX_ELEMENTS / TETRAHEDRA_PER_NODE : MAX_NODES;
    const TrialMesh base = mesh_trial(&check, 0, check.dimension);
    double previous = base.total, growth = 1;
    for (int level = 1; level < MOST_TRIALS && previous > 0; level++) {
        const TrialMesh mesh = mesh_trial(&check, level, check.dimension);
        if (mesh.total == previous)
            break;
        growth = fmax(growth, ceil(log2(mesh.total / previous) - GROWTH_MARGIN));
        previous = mesh.total;
        if (estimate_nodes(&check, &mesh, &base, growth) > limit)
            return REFUSE(report, IN_FILE(script->path),
                          "the script asks for a mesh over the limit of %d million nodes or %d "
                          "million elements; give larger sizes or fewer divisions, and check that "
                          "sizes are in the unit of the geometry, whose diagonal is %.3g",
                          MAX_NODES / 1000000, MAX_ELEMENTS / 1000000, check.diameter);
    }
    return STATUS_OK;
}
