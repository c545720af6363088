#include "norms/solution_copy.h"

#include <string.h>

static ElementPolynomials polynomials_create(Arena *arena, const FunctionSpace *space) {
    const size_t room = space->element_count;
    return (ElementPolynomials){.basis = *space->basis,
                                .corners = NEW(arena, Vec3, room * (space->basis->dimension + 1)),
                                .coefficients =
                                    NEW(arena, double, room *POTENTIALS * space->basis->size),
                                .inside = NEW(arena, Tensor, room),
                                .outside = NEW(arena, Tensor, room)};
}

static double *coefficients_of(const ElementPolynomials *polynomials, Index element,
                               PotentialKind kind) {
    return polynomials->coefficients +
           ((size_t)element * POTENTIALS + kind) * polynomials->basis.size;
}

// Returns the element's position in the copy, or NO_INDEX if it is another rank's.
static Index add_element(ElementPolynomials *polynomials, const FunctionSpace *space, Index element,
                         const double *vm, const double *u) {
    const LocalMesh *local_mesh = space->local_mesh;
    if (local_mesh->element_owners[element] != local_mesh->comm.rank)
        return NO_INDEX;
    const Index place = polynomials->count++, *dofs = space_dofs(space, element);
    const int corners = local_mesh->mesh.dimension + 1;
    for (int k = 0; k < corners; k++)
        polynomials->corners[(size_t)place * corners + k] = vec3_scale(
            local_mesh->scale, local_mesh->mesh.nodes[mesh_element(&local_mesh->mesh, element)[k]]);
    for (int i = 0; i < space->basis->size; i++) {
        coefficients_of(polynomials, place, POTENTIAL_VM)[i] = vm ? vm[dofs[i]] : 0;
        coefficients_of(polynomials, place, POTENTIAL_U)[i] = u[dofs[i]];
    }
    return place;
}

static ElementPolynomials copy_heart(Arena *arena, const Heart *heart) {
    ElementPolynomials polynomials = polynomials_create(arena, heart->space);
    for (Index slot = 0; slot < heart->space->element_count; slot++) {
        const Index element = heart->space->elements[slot];
        const Index place = add_element(&polynomials, heart->space, element, heart->v, heart->u);
        if (place == NO_INDEX)
            continue;
        polynomials.inside[place] =
            conductivity_at(heart->domain->conductivity, SIGMA_INTRACELLULAR, element);
        polynomials.outside[place] =
            conductivity_at(heart->domain->conductivity, SIGMA_EXTRACELLULAR, element);
    }
    return polynomials;
}

static ElementPolynomials copy_torso(Arena *arena, const Torso *torso) {
    ElementPolynomials polynomials = polynomials_create(arena, torso->space);
    for (Index slot = 0; slot < torso->space->element_count; slot++) {
        const Index place =
            add_element(&polynomials, torso->space, torso->space->elements[slot], NULL, torso->u);
        if (place != NO_INDEX)
            polynomials.outside[place] = tensor_isotropic(torso->sigma[slot]);
    }
    return polynomials;
}

SolutionCopy *solution_copy_create(Arena *arena, const Heart *heart, const Torso *torso) {
    SolutionCopy *copy = NEW(arena, SolutionCopy, 1);
    copy->comm = heart->space->local_mesh->comm;
    copy->floats = !boundary_list_has_potential(heart->domain->options->boundaries);
    copy->domains[DOMAIN_HEART] = copy_heart(arena, heart);
    if (torso)
        copy->domains[DOMAIN_TORSO] = copy_torso(arena, torso);
    return copy;
}

PointValues polynomial_values(const ElementPolynomials *polynomials, Index element,
                              const Simplex *simplex, const BasisValue *functions) {
    PointValues point;
    for (PotentialKind kind = 0; kind < POTENTIALS; kind++) {
        const double *coefficients = coefficients_of(polynomials, element, kind);
        BasisValue sum = {0};
        for (int i = 0; i < polynomials->basis.size; i++)
            sum = basis_value_combine(1, sum, coefficients[i], functions[i]);
        point.values[kind] = sum.value;
        point.gradients[kind] = basis_value_gradient(sum, simplex);
    }
    return point;
}

Vec3 point_between(const Vec3 *corners, int dimension, const double *weights) {
    Vec3 point = {{0}};
    for (int k = 0; k <= dimension; k++)
        point = vec3_add(point, vec3_scale(weights[k], corners[k]));
    return point;
}

// Within its own size, since two meshes of a curved body end in different places.
static bool is_near(Box element, Box box) {
    const double reach = vec3_distance(element.low, element.high);
    for (int axis = 0; axis < 3; axis++)
        if (element.low.x[axis] > box.high.x[axis] + reach ||
            element.high.x[axis] < box.low.x[axis] - reach)
            return false;
    return true;
}

static void keep_near(Arena *arena, const ElementPolynomials *share, Box box,
                      ElementPolynomials *kept) {
    const size_t corners = share->basis.dimension + 1,
                 width = POTENTIALS * (size_t)share->basis.size;
    const size_t room = (size_t)kept->count + share->count;
    kept->corners = arena_reserve(arena, kept->corners, room * corners, sizeof(Vec3));
    kept->coefficients = arena_reserve(arena, kept->coefficients, room * width, sizeof(double));
    for (Index element = 0; element < share->count; element++) {
        if (!is_near(box_around(element_corners(share, element), (Index)corners), box))
            continue;
        memcpy(kept->corners + kept->count * corners, element_corners(share, element),
               corners * sizeof(Vec3));
        memcpy(kept->coefficients + kept->count * width, share->coefficients + element * width,
               width * sizeof(double));
        kept->count++;
    }
}

// One rank's share at a time, so that none has to hold the whole.
ElementPolynomials polynomials_fetch_near(Arena *arena, const Comm *comm,
                                          const ElementPolynomials *wanted,
                                          const ElementPolynomials *own) {
    const size_t corners = wanted->basis.dimension + 1,
                 width = POTENTIALS * (size_t)wanted->basis.size;
    const Box box = box_around(own->corners, own->count * (Index)corners);
    ElementPolynomials kept = {.basis = wanted->basis};
    for (int rank = 0; rank < comm->size; rank++) {
        Arena *scratch = arena_create(arena);
        ElementPolynomials share = *wanted;
        comm_broadcast(comm, rank, &share.count, sizeof share.count);
        if (rank != comm->rank) {
            share.corners = NEW(scratch, Vec3, share.count * corners);
            share.coefficients = NEW(scratch, double, share.count *width);
        }
        comm_broadcast(comm, rank, share.corners, share.count * corners * sizeof(Vec3));
        comm_broadcast(comm, rank, share.coefficients, share.count * width * sizeof(double));
        keep_near(arena, &share, box, &kept);
        arena_destroy(scratch);
    }
    return kept;
}
