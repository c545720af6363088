#include "fem/boundary_conditions.h"

#include "case/sampling.h"
#include "fem/assemble.h"
#include "fem/faces.h"
#include "fem/find.h"
#include "fem/penalty.h"
#include "fem/quadrature.h"

// A field's value at one place, shared out to some entries of a vector.
typedef struct {
    BoundaryData data;
    TimedField timed;
    Coordinates place;
    const Index *dofs;
    int count;
    double shares[MAX_BASIS];
    bool is_potential; // of a node, rather than a current or a load on a facet
} Datum;

struct BoundaryConditions {
    Arena *arena;
    const Scene *scene;
    const Space *space;
    const Tensor *sigma;
    Datum *data;
    Index datum_count;
    const Field **dirichlet; // for each local entry, the field of the last section that fixes it
    bool *fixed, *tied, lifted;
    bool *dirichlet_facets;
    ElementPoint *dirichlet_points;
    int dirichlet_point_count;
    bool *dirichlet_nodes;  // for each node of the local mesh, in this space or not
    double dirichlet_area;  // of this rank's share of the facets, in cm^2 or cm
    const Field *potential; // of the last section that has one
    double *released;
};

static Datum *add_datum(BoundaryConditions *conditions, BoundaryData data, const Field *field,
                        ElementPoint site) {
    const Space *space = conditions->space;
    const Datum datum = {data,
                         {field, NULL},
                         anatomy_place(conditions->scene->anatomy, &space->local_mesh->mesh,
                                       site.element, site.weights),
                         space_dofs(space, site.element),
                         space->basis->size,
                         {0},
                         false};
    PUSH(conditions->arena, conditions->data, conditions->datum_count, datum);
    return &conditions->data[conditions->datum_count - 1];
}

// The integral of a field times each basis function over a facet; or, if `held`, Nitsche's load.
static void load_facet(BoundaryConditions *conditions, const QuadratureRule *rule,
                       const Facet *facet, BoundaryData data, const Field *field, bool dirichlet) {
    const Space *space = conditions->space;
    const FaceSide side = face_side(space->local_mesh, facet_element(space, facet), facet->nodes);
    for (int q = 0; field->given && q < rule->count; q++) {
        const ElementPoint site = face_side_point(&side, space->basis->dimension, rule->points[q]);
        Datum *datum = add_datum(conditions, data, field, site);
        BasisValue functions[MAX_BASIS];
        basis_evaluate(space->basis, site.weights, functions);
        for (int i = 0; i < datum->count; i++) {
            double share = functions[i].value;
            if (dirichlet) {
                const Tensor *sigma = &conditions->sigma[space->slots[side.element]];
                share = penalty_on_boundary(space, &side, sigma) * share -
                        space->penalty.symmetry * face_side_flux(&side, sigma, functions[i]);
                conditions->tied[datum->dofs[i]] = true;
            }
            datum->shares[i] = side.area * rule->weights[q] * share;
        }
    }
}

static Status load_surface(BoundaryConditions *conditions, const BoundaryOptions *boundary) {
    const Space *space = conditions->space;
    const LocalMesh *local_mesh = space->local_mesh;
    Arena *scratch = arena_create(conditions->arena);
    bool *marked = NEW(scratch, bool, local_mesh->facet_count);
    TRY(mark_facets(scratch, local_mesh, boundary->surface, conditions->scene->report, marked));
    const QuadratureRule *rule = quadrature_rule_create(scratch, local_mesh->mesh.dimension - 1,
                                                        2 * space->basis->degree + 1);
    for (Index f = 0; f < local_mesh->facet_count; f++) {
        const Facet *facet = &local_mesh->facets[f];
        // A facet of the heart loads the heart's side alone.
        const bool in_heart = facet->heart_element != NO_INDEX;
        const Index element = in_heart ? facet->heart_element : facet->torso_element;
        if (marked[f] && boundary->potential.given &&
            local_mesh->element_owners[element] == local_mesh->comm.rank)
            conditions->dirichlet_area += face_side(local_mesh, element, facet->nodes).area;
        if (!marked[f] || !space_has(space, element))
            continue;
        if (in_heart) {
            load_facet(conditions, rule, facet, DATA_MEMBRANE, &boundary->flux_i, false);
            load_facet(conditions, rule, facet, DATA_INTRACELLULAR, &boundary->flux_i, false);
        }
        load_facet(conditions, rule, facet, DATA_EXTRACELLULAR, &boundary->flux_e, false);
        if (!space->continuous && boundary->potential.given) {
            load_facet(conditions, rule, facet, DATA_EXTRACELLULAR, &boundary->potential, true);
            conditions->dirichlet_facets[f] = true;
        }
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

// Any weight holds the point exactly while no current leaves by it; this one is of the size of the
// matrix's own entries.
static double point_weight(const BoundaryConditions *conditions, ElementPoint site) {
    const Simplex simplex = simplex_of(conditions->space->local_mesh, site.element);
    const Tensor *sigma = &conditions->sigma[conditions->space->slots[site.element]];
    return simplex.volume *
           vec3_dot(simplex.gradients[0], tensor_apply(sigma, simplex.gradients[0]));
}

static void hold_point_weakly(BoundaryConditions *conditions, const BoundaryOptions *boundary,
                              Vec3 node) {
    const Space *space = conditions->space;
    const LocatedPoint found = find_in_space(conditions->arena, space, &node, 1)[0];
    if (!found.here || found.distance > 1e-6 * found.edge)
        return;
    PUSH(conditions->arena, conditions->dirichlet_points, conditions->dirichlet_point_count,
         found.site);
    Datum *datum = add_datum(conditions, DATA_EXTRACELLULAR, &boundary->potential, found.site);
    datum->is_potential = true;
    BasisValue functions[MAX_BASIS];
    basis_evaluate(space->basis, found.site.weights, functions);
    for (int i = 0; i < datum->count; i++) {
        datum->shares[i] = point_weight(conditions, found.site) * functions[i].value;
        conditions->tied[datum->dofs[i]] = true;
    }
}

static Status hold_potential(BoundaryConditions *conditions, const BoundaryOptions *boundary) {
    const Space *space = conditions->space;
    const Mesh *mesh = &space->local_mesh->mesh;
    bool *marked = NEW(conditions->arena, bool, mesh->node_count);
    if (boundary->point.coordinates) {
        const Vec3 node = find_nearest_node(space->local_mesh, boundary->point.position, marked);
        if (!space->continuous)
            hold_point_weakly(conditions, boundary, node);
    } else {
        TRY(mesh_mark_surfaces(mesh, boundary->surface, conditions->scene->report, marked));
    }
    for (Index dof = 0; space->continuous && dof < space->layout->owned; dof++)
        if (marked[space->dof_nodes[dof]])
            conditions->dirichlet[dof] = &boundary->potential;
    for (Index node = 0; node < mesh->node_count; node++)
        conditions->dirichlet_nodes[node] |= marked[node];
    conditions->potential = &boundary->potential;
    conditions->lifted |= boundary->potential.formula || boundary->potential.factor != 0;
    arena_release(marked);
    return STATUS_OK;
}

static void fix_entries(BoundaryConditions *conditions) {
    const Space *space = conditions->space;
    double *fixed = vector_create(conditions->arena, space->layout);
    for (Index dof = 0; dof < space->layout->owned; dof++)
        if (conditions->dirichlet[dof]) {
            const Datum datum = {DATA_DIRICHLET,
                                 {conditions->dirichlet[dof], NULL},
                                 conditions->scene->anatomy->nodes[space->dof_nodes[dof]],
                                 COPY(conditions->arena, Index, &dof, 1),
                                 1,
                                 {1},
                                 true};
            PUSH(conditions->arena, conditions->data, conditions->datum_count, datum);
            fixed[dof] = conditions->tied[dof] = true;
        }
    conditions->fixed = vector_to_mask(conditions->arena, space->layout, fixed);
    arena_release(fixed);
    arena_release(conditions->dirichlet);
}

// Of one field, in the equation for V_m or in those for the potentials.
static void find_pulses(BoundaryConditions *conditions, const Field *field, bool of_membrane) {
    const Scene *scene = conditions->scene;
    if (!field->varies_in_time)
        return;
    Datum **uses = NEW(conditions->arena, Datum *, conditions->datum_count);
    Coordinates *places = NEW(conditions->arena, Coordinates, conditions->datum_count);
    Index count = 0;
    for (Index k = 0; k < conditions->datum_count; k++) {
        Datum *datum = &conditions->data[k];
        if (datum->timed.field == field && (datum->data == DATA_MEMBRANE) == of_membrane) {
            uses[count] = datum;
            places[count++] = datum->place;
        }
    }
    const TimedField timed = timed_field_create(
        conditions->arena, &scene->local_mesh->comm, field, places, count,
        (of_membrane ? sampling_of_membrane : sampling_of_potentials)(scene->settings),
        scene->report);
    for (Index k = 0; k < count; k++)
        uses[k]->timed = timed;
    arena_release(uses);
    arena_release(places);
}

static Status check_values(const BoundaryConditions *conditions) {
    for (Index k = 0; k < conditions->datum_count; k++) {
        double value = 0;
        TRY(field_sample(conditions->data[k].timed.field, &conditions->data[k].place, 1, 0,
                         conditions->scene->report, &value));
    }
    return STATUS_OK;
}

Status boundary_conditions_create(Arena *arena, const Scene *scene, const Space *space,
                                  const Tensor *sigma, BoundaryConditions **conditions) {
    BoundaryConditions *made = *conditions = NEW(arena, BoundaryConditions, 1);
    *made = (BoundaryConditions){
        .arena = arena,
        .scene = scene,
        .space = space,
        .sigma = sigma,
        .dirichlet = NEW(arena, const Field *, space->layout->owned),
        .dirichlet_nodes = NEW(arena, bool, space->local_mesh->mesh.node_count),
        .tied = NEW(arena, bool, space->layout->local),
        .dirichlet_facets = NEW(arena, bool, space->local_mesh->facet_count)};
    for (int b = 0; b < scene->settings->boundary_count; b++) {
        const BoundaryOptions *boundary = &scene->settings->boundaries[b];
        if (boundary->surface.count)
            TRY(load_surface(made, boundary));
        if (boundary->potential.given)
            TRY(hold_potential(made, boundary));
    }
    fix_entries(made);
    // A single node drives no current, so the integral of its potential does not matter.
    const bool one_node = dirichlet_set_is_point(boundary_dirichlet_set(made));
    for (int b = 0; b < scene->settings->boundary_count; b++) {
        const BoundaryOptions *boundary = &scene->settings->boundaries[b];
        find_pulses(made, &boundary->flux_i, true);
        find_pulses(made, &boundary->flux_i, false);
        find_pulses(made, &boundary->flux_e, false);
        if (!one_node)
            find_pulses(made, &boundary->potential, false);
    }
    return comm_agree(&space->local_mesh->comm, scene->report, check_values(made));
}

const bool *boundary_dirichlet_mask(const BoundaryConditions *conditions) {
    return conditions->fixed;
}

const bool *boundary_grounded_mask(const BoundaryConditions *conditions) {
    return conditions->tied;
}

bool boundary_is_inhomogeneous(const BoundaryConditions *conditions) {
    return conditions->lifted;
}

DirichletSet boundary_dirichlet_set(const BoundaryConditions *conditions) {
    const LocalMesh *local_mesh = conditions->space->local_mesh;
    const Comm *comm = &local_mesh->comm;
    DirichletSet set = {.potential = conditions->potential};
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (conditions->dirichlet_nodes[node]) {
            set.node_count++;
            set.in_heart |= local_mesh->in_heart[node];
            set.place.position = local_mesh->mesh.nodes[node];
        }
    comm_broadcast(comm, comm_rank_of_min(comm, set.node_count == 0), &set.place, sizeof set.place);
    set.node_count = comm_total(comm, set.node_count);
    set.in_heart = comm_any(comm, set.in_heart);
    set.area = comm_sum(comm, conditions->dirichlet_area) /
               pow(local_mesh->scale, local_mesh->mesh.dimension - 1);
    return set;
}

void boundary_release_point(BoundaryConditions *conditions) {
    const Space *space = conditions->space;
    conditions->released = vector_create(conditions->arena, space->layout);
    for (Index i = 0; i < space->layout->local; i++) {
        conditions->released[i] = conditions->fixed[i];
        conditions->fixed[i] = conditions->tied[i] = false;
    }
    if (conditions->dirichlet_point_count > 0) {
        const ElementPoint site = conditions->dirichlet_points[0];
        BasisValue functions[MAX_BASIS];
        basis_evaluate(space->basis, site.weights, functions);
        for (int i = 0; i < space->basis->size; i++)
            conditions->released[space_dofs(space, site.element)[i]] = functions[i].value;
    }
    Index kept = 0;
    for (Index k = 0; k < conditions->datum_count; k++)
        if (!conditions->data[k].is_potential)
            conditions->data[kept++] = conditions->data[k];
    conditions->datum_count = kept;
    conditions->dirichlet_point_count = 0;
    conditions->lifted = false;
}

const double *boundary_released_point(const BoundaryConditions *conditions) {
    return conditions->released;
}

void boundary_add_matrix(Arena *arena, const BoundaryConditions *conditions, const Space *space,
                         Matrix *matrix) {
    if (space->continuous)
        return;
    penalty_assemble_dirichlet(arena, space, conditions->sigma, conditions->dirichlet_facets,
                               matrix);
    const int size = space->basis->size;
    for (int p = 0; p < conditions->dirichlet_point_count; p++) {
        const ElementPoint site = conditions->dirichlet_points[p];
        BasisValue functions[MAX_BASIS];
        double block[MAX_BASIS * MAX_BASIS];
        basis_evaluate(space->basis, site.weights, functions);
        for (int k = 0; k < size * size; k++)
            block[k] = point_weight(conditions, site) * functions[k / size].value *
                       functions[k % size].value;
        matrix_add(matrix, size, space_dofs(space, site.element), size,
                   space_dofs(space, site.element), block);
    }
}

void boundary_add(const BoundaryConditions *conditions, BoundaryData data, double time,
                  double scale, double *vector) {
    for (Index k = 0; k < conditions->datum_count; k++) {
        const Datum *datum = &conditions->data[k];
        if (datum->data != data)
            continue;
        const double value = scale * timed_field_value(datum->timed, &datum->place, time);
        for (int i = 0; i < datum->count; i++)
            if (datum->dofs[i] < conditions->space->layout->owned)
                vector[datum->dofs[i]] += value * datum->shares[i];
    }
}
