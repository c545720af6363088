#include "fem/boundary_conditions.h"

#include "base/assert.h"
#include "fem/assemble.h"
#include "fem/faces.h"
#include "fem/find.h"
#include "fem/penalty.h"
#include "fem/quadrature.h"

// The value of a field at one point, which is added with some weights to entries of a vector.
typedef struct {
    BoundaryData data;
    TimedField timed;
    Coordinates place;
    const Index *dofs;
    int count;
    double weights[MAX_BASIS];
    bool is_potential; // of a node, rather than a current or a load on a facet
} BoundaryTerm;

struct BoundaryConditions {
    Arena *arena;
    const MeshCoordinates *coordinates;
    BoundaryList list;
    Report *report;
    const FunctionSpace *space;
    const Tensor *sigma; // for each element of a discontinuous space
    BoundaryTerm *terms;
    Index term_count;
    const Field **dirichlet; // for each local entry, the field of the last section that fixes it
    bool *fixed, *grounded, inhomogeneous;
    bool *dirichlet_facets;
    ElementPoint *dirichlet_points;
    int dirichlet_point_count;
    bool *dirichlet_nodes;  // for each node of the local mesh, in this space or not
    double dirichlet_area;  // of this rank's share of the facets, in cm^2 or cm
    const Field *potential; // of the last section that has one
    double *released;
};

static BoundaryTerm *add_term(BoundaryConditions *boundary, BoundaryData data, const Field *field,
                              ElementPoint point) {
    const FunctionSpace *space = boundary->space;
    const BoundaryTerm term = {
        data,
        {field, NULL},
        coordinates_in_element(boundary->coordinates, point.element, point.weights),
        space_dofs(space, point.element),
        space->basis->size,
        {0},
        false};
    PUSH(boundary->arena, boundary->terms, boundary->term_count, term);
    return &boundary->terms[boundary->term_count - 1];
}

// The integral of a field times each basis function over a facet; or Nitsche's load.
static void load_facet(BoundaryConditions *boundary, const QuadratureRule *rule, const Facet *facet,
                       BoundaryData data, const Field *field, bool dirichlet) {
    const FunctionSpace *space = boundary->space;
    const FaceSide side = face_side(space->local_mesh, facet_element(space, facet), facet->nodes);
    for (int q = 0; field->given && q < rule->count; q++) {
        const ElementPoint point = face_side_point(&side, space->basis->dimension, rule->points[q]);
        BoundaryTerm *term = add_term(boundary, data, field, point);
        BasisValue functions[MAX_BASIS];
        basis_evaluate(space->basis, point.weights, functions);
        for (int i = 0; i < term->count; i++) {
            double weight = functions[i].value;
            if (dirichlet) {
                const Tensor *sigma = &boundary->sigma[space->slots[side.element]];
                weight = penalty_on_boundary(space, &side, sigma) * weight -
                         space->penalty.symmetry * face_side_flux(&side, sigma, functions[i]);
                boundary->grounded[term->dofs[i]] = true;
            }
            term->weights[i] = side.area * rule->weights[q] * weight;
        }
    }
}

static Status load_surface(BoundaryConditions *boundary, const BoundaryOptions *options) {
    const FunctionSpace *space = boundary->space;
    const LocalMesh *local_mesh = space->local_mesh;
    Arena *scratch = arena_create(boundary->arena);
    bool *marked = NEW(scratch, bool, local_mesh->facet_count);
    TRY(mark_facets(scratch, local_mesh, options->surface, boundary->report, marked));
    const QuadratureRule *rule = quadrature_rule_create(scratch, local_mesh->mesh.dimension - 1,
                                                        2 * space->basis->degree + 1);
    for (Index f = 0; f < local_mesh->facet_count; f++) {
        const Facet *facet = &local_mesh->facets[f];
        // A facet of the heart loads the heart's side alone.
        const bool in_heart = facet->heart_element != NO_INDEX;
        const Index element = in_heart ? facet->heart_element : facet->torso_element;
        if (marked[f] && options->potential.given &&
            local_mesh->element_owners[element] == local_mesh->comm.rank)
            boundary->dirichlet_area += face_side(local_mesh, element, facet->nodes).area;
        if (!marked[f] || !space_has(space, element))
            continue;
        if (in_heart) {
            load_facet(boundary, rule, facet, DATA_MEMBRANE, &options->flux_i, false);
            load_facet(boundary, rule, facet, DATA_INTRACELLULAR, &options->flux_i, false);
        }
        load_facet(boundary, rule, facet, DATA_EXTRACELLULAR, &options->flux_e, false);
        if (!space->continuous && options->potential.given) {
            load_facet(boundary, rule, facet, DATA_EXTRACELLULAR, &options->potential, true);
            boundary->dirichlet_facets[f] = true;
        }
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

// Any penalty imposes the value exactly while no current leaves by the point. This one is of the
// size of the matrix's own entries.
static double point_weight(const BoundaryConditions *boundary, ElementPoint point) {
    const Simplex simplex = simplex_of(boundary->space->local_mesh, point.element);
    const Tensor *sigma = &boundary->sigma[boundary->space->slots[point.element]];
    return simplex.volume *
           vec3_dot(simplex.gradients[0], tensor_apply(sigma, simplex.gradients[0]));
}

static void impose_point_weakly(BoundaryConditions *boundary, const BoundaryOptions *options,
                                Vec3 node) {
    const FunctionSpace *space = boundary->space;
    const LocatedPoint found = find_in_space(boundary->arena, space, &node, 1)[0];
    if (!found.here || found.distance > 1e-6 * found.edge)
        return;
    PUSH(boundary->arena, boundary->dirichlet_points, boundary->dirichlet_point_count, found.site);
    BoundaryTerm *term = add_term(boundary, DATA_EXTRACELLULAR, &options->potential, found.site);
    term->is_potential = true;
    BasisValue functions[MAX_BASIS];
    basis_evaluate(space->basis, found.site.weights, functions);
    for (int i = 0; i < term->count; i++) {
        term->weights[i] = point_weight(boundary, found.site) * functions[i].value;
        boundary->grounded[term->dofs[i]] = true;
    }
}

static Status impose_potential(BoundaryConditions *boundary, const BoundaryOptions *options) {
    const FunctionSpace *space = boundary->space;
    const Mesh *mesh = &space->local_mesh->mesh;
    bool *marked = NEW(boundary->arena, bool, mesh->node_count);
    if (options->point.coordinates) {
        const Vec3 node = find_nearest_node(space->local_mesh, options->point.position, marked);
        if (!space->continuous)
            impose_point_weakly(boundary, options, node);
    } else {
        TRY(mesh_mark_surfaces(mesh, options->surface, boundary->report, marked));
    }
    for (Index dof = 0; space->continuous && dof < space->layout->owned; dof++)
        if (marked[space->dof_nodes[dof]])
            boundary->dirichlet[dof] = &options->potential;
    for (Index node = 0; node < mesh->node_count; node++)
        boundary->dirichlet_nodes[node] |= marked[node];
    boundary->potential = &options->potential;
    boundary->inhomogeneous |= options->potential.formula || options->potential.factor != 0;
    arena_release(marked);
    return STATUS_OK;
}

static void list_dirichlet_values(BoundaryConditions *boundary) {
    const FunctionSpace *space = boundary->space;
    double *fixed = vector_create(boundary->arena, space->layout);
    for (Index dof = 0; dof < space->layout->owned; dof++)
        if (boundary->dirichlet[dof]) {
            const BoundaryTerm term = {DATA_DIRICHLET,
                                       {boundary->dirichlet[dof], NULL},
                                       boundary->coordinates->nodes[space->dof_nodes[dof]],
                                       COPY(boundary->arena, Index, &dof, 1),
                                       1,
                                       {1},
                                       true};
            PUSH(boundary->arena, boundary->terms, boundary->term_count, term);
            fixed[dof] = boundary->grounded[dof] = true;
        }
    boundary->fixed = vector_to_mask(boundary->arena, space->layout, fixed);
    arena_release(fixed);
    arena_release(boundary->dirichlet);
}

// Of one field, in the equation for V_m or in those for the potentials.
static void find_pulses_of(BoundaryConditions *boundary, const Field *field, bool of_membrane) {
    if (!field->varies_in_time)
        return;
    Index *uses = NEW(boundary->arena, Index, boundary->term_count), count = 0;
    Coordinates *points = NEW(boundary->arena, Coordinates, boundary->term_count);
    for (Index k = 0; k < boundary->term_count; k++) {
        const BoundaryTerm *term = &boundary->terms[k];
        if (term->timed.field == field && (term->data == DATA_MEMBRANE) == of_membrane) {
            uses[count] = k;
            points[count++] = term->place;
        }
    }
    const SourceSampling *sampling = &boundary->list.sampling;
    const TimedField timed = timed_field_create(
        boundary->arena, &boundary->space->layout->comm, field, points, count,
        of_membrane ? sampling->membrane : sampling->potentials, boundary->report);
    for (Index k = 0; k < count; k++)
        boundary->terms[uses[k]].timed = timed;
    arena_release(uses);
    arena_release(points);
}

static void find_pulses(BoundaryConditions *boundary) {
    // A single node drives no current, so the integral of its potential does not matter.
    const bool one_node = dirichlet_set_is_point(boundary_dirichlet_set(boundary));
    for (int b = 0; b < boundary->list.count; b++) {
        const BoundaryOptions *options = &boundary->list.items[b];
        find_pulses_of(boundary, &options->flux_i, true);
        find_pulses_of(boundary, &options->flux_i, false);
        find_pulses_of(boundary, &options->flux_e, false);
        if (!one_node)
            find_pulses_of(boundary, &options->potential, false);
    }
}

static Status check_values(const BoundaryConditions *boundary) {
    for (Index k = 0; k < boundary->term_count; k++) {
        double value = 0;
        TRY(field_sample(boundary->terms[k].timed.field, &boundary->terms[k].place, 1, 0,
                         boundary->report, &value));
    }
    return STATUS_OK;
}

Status boundary_conditions_create(Arena *arena, const MeshCoordinates *coordinates,
                                  BoundaryList boundaries, const FunctionSpace *space,
                                  const TensorField *sigma, Report *report,
                                  BoundaryConditions **boundary) {
    BoundaryConditions *made = *boundary = NEW(arena, BoundaryConditions, 1);
    *made = (BoundaryConditions){
        .arena = arena,
        .coordinates = coordinates,
        .list = boundaries,
        .report = report,
        .space = space,
        .sigma = space->continuous ? NULL : space_sample_tensors(arena, space, sigma),
        .dirichlet = NEW(arena, const Field *, space->layout->owned),
        .dirichlet_nodes = NEW(arena, bool, space->local_mesh->mesh.node_count),
        .grounded = NEW(arena, bool, space->layout->local),
        .dirichlet_facets = NEW(arena, bool, space->local_mesh->facet_count)};
    for (int b = 0; b < boundaries.count; b++) {
        const BoundaryOptions *options = &boundaries.items[b];
        if (options->surface.count)
            TRY(load_surface(made, options));
        if (options->potential.given)
            TRY(impose_potential(made, options));
    }
    list_dirichlet_values(made);
    find_pulses(made);
    return comm_agree(&space->local_mesh->comm, report, check_values(made));
}

Status boundary_conditions_on(Arena *arena, const BoundaryConditions *original,
                              const FunctionSpace *space, BoundaryConditions **boundary) {
    ASSERT(space->continuous);
    TRY(boundary_conditions_create(arena, original->coordinates, original->list, space, NULL,
                                   original->report, boundary));
    if (original->released)
        boundary_release_point(*boundary);
    return STATUS_OK;
}

const bool *boundary_dirichlet_mask(const BoundaryConditions *boundary) {
    return boundary->fixed;
}

const bool *boundary_grounded_mask(const BoundaryConditions *boundary) {
    return boundary->grounded;
}

bool boundary_is_inhomogeneous(const BoundaryConditions *boundary) {
    return boundary->inhomogeneous;
}

DirichletSet boundary_dirichlet_set(const BoundaryConditions *boundary) {
    const LocalMesh *local_mesh = boundary->space->local_mesh;
    const Comm *comm = &local_mesh->comm;
    DirichletSet set = {.potential = boundary->potential};
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (boundary->dirichlet_nodes[node]) {
            set.node_count++;
            set.in_heart |= local_mesh->in_heart[node];
            set.place.position = local_mesh->mesh.nodes[node];
        }
    comm_broadcast(comm, comm_rank_of_min(comm, set.node_count == 0), &set.place, sizeof set.place);
    set.node_count = comm_sum_count(comm, set.node_count);
    set.in_heart = comm_any(comm, set.in_heart);
    set.area = comm_sum(comm, boundary->dirichlet_area) /
               pow(local_mesh->scale, local_mesh->mesh.dimension - 1);
    return set;
}

void boundary_release_point(BoundaryConditions *boundary) {
    const FunctionSpace *space = boundary->space;
    boundary->released = vector_create(boundary->arena, space->layout);
    for (Index i = 0; i < space->layout->local; i++) {
        boundary->released[i] = boundary->fixed[i];
        boundary->fixed[i] = boundary->grounded[i] = false;
    }
    if (boundary->dirichlet_point_count > 0) {
        const ElementPoint point = boundary->dirichlet_points[0];
        BasisValue functions[MAX_BASIS];
        basis_evaluate(space->basis, point.weights, functions);
        for (int i = 0; i < space->basis->size; i++)
            boundary->released[space_dofs(space, point.element)[i]] = functions[i].value;
    }
    Index kept = 0;
    for (Index k = 0; k < boundary->term_count; k++)
        if (!boundary->terms[k].is_potential)
            boundary->terms[kept++] = boundary->terms[k];
    boundary->term_count = kept;
    boundary->dirichlet_point_count = 0;
    boundary->inhomogeneous = false;
}

const double *boundary_released_point(const BoundaryConditions *boundary) {
    return boundary->released;
}

void boundary_add_matrix(Arena *arena, const BoundaryConditions *boundary,
                         const FunctionSpace *space, SparseMatrix *matrix) {
    if (space->continuous)
        return;
    penalty_assemble_dirichlet(arena, space, boundary->sigma, boundary->dirichlet_facets, matrix);
    const int size = space->basis->size;
    for (int p = 0; p < boundary->dirichlet_point_count; p++) {
        const ElementPoint point = boundary->dirichlet_points[p];
        BasisValue functions[MAX_BASIS];
        double block[MAX_BASIS * MAX_BASIS];
        basis_evaluate(space->basis, point.weights, functions);
        for (int k = 0; k < size * size; k++)
            block[k] = point_weight(boundary, point) * functions[k / size].value *
                       functions[k % size].value;
        matrix_add(matrix, size, space_dofs(space, point.element), size,
                   space_dofs(space, point.element), block);
    }
}

void boundary_add(const BoundaryConditions *boundary, BoundaryData data, double time, double scale,
                  double *vector) {
    for (Index k = 0; k < boundary->term_count; k++) {
        const BoundaryTerm *term = &boundary->terms[k];
        if (term->data != data)
            continue;
        const double value = scale * timed_field_value(term->timed, &term->place, time);
        for (int i = 0; i < term->count; i++)
            if (term->dofs[i] < boundary->space->layout->owned)
                vector[term->dofs[i]] += value * term->weights[i];
    }
}
