#include "fem/space.h"

#include "base/assert.h"

static bool in_domain(const LocalMesh *local_mesh, Domain domain, Index element) {
    return domain == DOMAIN_BODY ||
           (local_mesh->materials[element] == MATERIAL_HEART) == (domain == DOMAIN_HEART);
}

static FunctionSpace *space_begin(Arena *arena, const LocalMesh *local_mesh, Domain domain,
                                  const Basis *basis, bool continuous) {
    const Index element_count = local_mesh->mesh.element_count;
    FunctionSpace *space = NEW(arena, FunctionSpace, 1);
    *space = (FunctionSpace){.local_mesh = local_mesh,
                             .basis = basis,
                             .continuous = continuous,
                             .elements = NEW(arena, Index, element_count),
                             .slots = NEW(arena, Index, element_count)};
    for (Index element = 0; element < element_count; element++)
        space->slots[element] = NO_INDEX;
    for (int ghosts = 0; ghosts < 2; ghosts++)
        for (Index element = 0; element < element_count; element++)
            if (in_domain(local_mesh, domain, element) &&
                (!continuous && local_mesh->element_owners[element] != local_mesh->comm.rank) ==
                    ghosts) {
                space->slots[element] = space->element_count;
                space->elements[space->element_count++] = element;
            }
    space->dofs = NEW(arena, Index, (size_t)space->element_count * basis->size);
    return space;
}

static void measure_functions(Arena *arena, FunctionSpace *space) {
    const Basis *basis = space->basis;
    double one[MAX_BASIS], means[MAX_BASIS] = {0};
    for (int i = 0; i < basis->size; i++)
        one[i] = !basis->modal || i == 0;
    for (int i = 0; i < basis->size; i++)
        for (int j = 0; j < basis->size; j++)
            means[i] += basis->mass[i * basis->size + j] * one[j];
    space->one = vector_create(arena, space->layout);
    space->volumes = vector_create(arena, space->layout);
    for (Index slot = 0; slot < space->element_count; slot++) {
        const Index *dofs = space_dofs(space, space->elements[slot]);
        const double volume = simplex_of(space->local_mesh, space->elements[slot]).volume;
        for (int i = 0; i < basis->size; i++) {
            space->one[dofs[i]] = one[i];
            space->volumes[dofs[i]] += volume * means[i];
        }
    }
}

FunctionSpace *space_continuous(Arena *arena, const LocalMesh *local_mesh, Domain domain) {
    const Mesh *mesh = &local_mesh->mesh;
    const Basis *basis = basis_create(arena, mesh->dimension, 1, false);
    FunctionSpace *space = space_begin(arena, local_mesh, domain, basis, true);
    space->node_dofs = NEW(arena, Index, mesh->node_count);
    space->dof_nodes = NEW(arena, Index, mesh->node_count);
    GlobalIndex *keys = NEW(arena, GlobalIndex, mesh->node_count);
    int *owners = NEW(arena, int, mesh->node_count);
    Index count = 0;
    for (Index node = 0; node < mesh->node_count; node++) {
        const bool inside = (domain != DOMAIN_TORSO && local_mesh->in_heart[node]) ||
                            (domain != DOMAIN_HEART && local_mesh->in_torso[node]);
        space->node_dofs[node] = inside ? count : NO_INDEX;
        if (inside) {
            keys[count] = local_mesh->global_node_numbers[node];
            owners[count] = local_mesh->node_owners[node];
            space->dof_nodes[count++] = node;
        }
    }
    space->layout = layout_create(arena, &local_mesh->comm, count, keys, owners);
    arena_release(keys);
    arena_release(owners);
    for (Index slot = 0; slot < space->element_count; slot++)
        for (int k = 0; k < basis->size; k++)
            space->dofs[(size_t)slot * basis->size + k] =
                space->node_dofs[mesh_element(mesh, space->elements[slot])[k]];
    measure_functions(arena, space);
    return space;
}

FunctionSpace *space_discontinuous(Arena *arena, const LocalMesh *local_mesh, const Basis *basis,
                                   InteriorPenalty penalty) {
    FunctionSpace *space = space_begin(arena, local_mesh, DOMAIN_HEART, basis, false);
    space->penalty = penalty;
    if (space->element_count > INT32_MAX / basis->size)
        arena_exhausted(arena);
    const Index count = space->element_count * basis->size;
    GlobalIndex *keys = NEW(arena, GlobalIndex, count);
    int *owners = NEW(arena, int, count);
    for (Index dof = 0; dof < count; dof++) {
        const Index element = space->elements[dof / basis->size];
        space->dofs[dof] = dof;
        keys[dof] = local_mesh->global_element_numbers[element] * basis->size + dof % basis->size;
        owners[dof] = local_mesh->element_owners[element];
    }
    VectorLayout *layout = layout_create(arena, &local_mesh->comm, count, keys, owners);
    layout->block = basis->size;
    space->layout = layout;
    arena_release(keys);
    arena_release(owners);
    measure_functions(arena, space);
    return space;
}

FunctionSpace *space_on_heart(Arena *arena, const LocalMesh *local_mesh,
                              const SpaceOptions *options) {
    static const double symmetries[] = {
        [PENALTY_SYMMETRIC] = 1, [PENALTY_INCOMPLETE] = 0, [PENALTY_NONSYMMETRIC] = -1};
    if (options->method == SPACE_CONTINUOUS)
        return space_continuous(arena, local_mesh, DOMAIN_HEART);
    const Basis *basis = basis_create(arena, local_mesh->mesh.dimension, options->degree,
                                      options->basis == BASIS_DUBINER);
    return space_discontinuous(arena, local_mesh, basis,
                               (InteriorPenalty){symmetries[options->variant], options->penalty});
}

const FunctionSpace *space_linear_part(Arena *arena, const FunctionSpace *space) {
    return space->continuous ? space : space_continuous(arena, space->local_mesh, DOMAIN_HEART);
}

bool space_needs_neighbours(const SpaceOptions *options) {
    return options->method == SPACE_DISCONTINUOUS;
}

Checksum space_options_checksum(Checksum sum, const SpaceOptions *options) {
    return CHECKSUM_NUMBERS(sum, options->method, options->degree, options->basis, options->variant,
                            options->penalty);
}

BasisValue space_evaluate(const FunctionSpace *space, const double *x, ElementPoint point) {
    ASSERT(space_has(space, point.element));
    BasisValue functions[MAX_BASIS], sum = {0};
    basis_evaluate(space->basis, point.weights, functions);
    const Index *dofs = space_dofs(space, point.element);
    for (int i = 0; i < space->basis->size; i++)
        sum = basis_value_combine(1, sum, x[dofs[i]], functions[i]);
    return sum;
}

double space_corner_value(const FunctionSpace *space, const double *x, Index element, int corner) {
    if (space->continuous)
        return x[space_dofs(space, element)[corner]];
    ElementPoint point = {.element = element};
    point.weights[corner] = 1;
    return space_evaluate(space, x, point).value;
}

Index *space_map(Arena *arena, const FunctionSpace *from, const FunctionSpace *to) {
    ASSERT(from->continuous && to->continuous && from->local_mesh == to->local_mesh);
    Index *map = NEW(arena, Index, from->layout->local);
    for (Index dof = 0; dof < from->layout->local; dof++)
        map[dof] = to->node_dofs[from->dof_nodes[dof]];
    return map;
}

FunctionSpace *space_symmetric(Arena *arena, const FunctionSpace *space) {
    FunctionSpace *symmetric = COPY(arena, FunctionSpace, space, 1);
    symmetric->penalty.symmetry = 1;
    symmetric->penalty.factor = fmax(space->penalty.factor, 1);
    return symmetric;
}

Tensor *space_sample_tensors(Arena *arena, const FunctionSpace *space, const TensorField *field) {
    Tensor *tensors = NEW(arena, Tensor, space->element_count);
    for (Index slot = 0; slot < space->element_count; slot++)
        tensors[slot] = field->at(field, space->elements[slot]);
    return tensors;
}
