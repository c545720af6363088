// Finite element spaces on the heart, the torso, or both: continuous and linear on each element,
// or discontinuous and of any degree. Only fem/ asks which of the two a space is.
#pragma once

#include "fem/basis.h"
#include "fem/options.h"
#include "linear/layout.h"

typedef enum { DOMAIN_HEART, DOMAIN_TORSO, DOMAIN_BODY } Domain;

// The variant of the interior penalty method in a discontinuous space.
typedef struct {
    double symmetry; // 1 symmetric, 0 incomplete, -1 nonsymmetric
    double factor;   // times the penalty that the program derives
} InteriorPenalty;

typedef struct {
    const LocalMesh *local_mesh;
    const Basis *basis;
    const VectorLayout *layout;
    bool continuous;
    InteriorPenalty penalty;
    Index element_count;
    Index *elements; // the domain's local elements; if discontinuous, the owned ones come first
    Index *slots;    // for each element of the local mesh, its position in `elements`, or NO_INDEX
    Index *dofs;     // basis->size degrees of freedom for each of `elements`
    // If continuous: the degree of freedom of each node or NO_INDEX, and the reverse. The owned
    // heart nodes come first, in the heart's space and in the body's alike.
    Index *node_dofs, *dof_nodes;
    double *one;     // the coefficients of the constant function
    double *volumes; // the integral of each owned basis function, in cm^d
} FunctionSpace;

// The functions that create a space are collective. The local mesh must outlive the space.
FunctionSpace *space_continuous(Arena *arena, const LocalMesh *local_mesh, Domain domain);
// On the heart. The local mesh must hold the face neighbours of its elements.
FunctionSpace *space_discontinuous(Arena *arena, const LocalMesh *local_mesh, const Basis *basis,
                                   InteriorPenalty penalty);
// Whichever of the two the options ask for, on the heart.
FunctionSpace *space_on_heart(Arena *arena, const LocalMesh *local_mesh,
                              const SpaceOptions *options);
// The continuous linear functions within a space. For a continuous space that is the space itself.
const FunctionSpace *space_linear_part(Arena *arena, const FunctionSpace *space);
// The same discontinuous space with the symmetric penalty terms.
FunctionSpace *space_symmetric(Arena *arena, const FunctionSpace *space);

// Whether a space with these options needs the face neighbours of the owned elements.
bool space_needs_neighbours(const SpaceOptions *options);
// Continues `sum` over the options.
Checksum space_options_checksum(Checksum sum, const SpaceOptions *options);

// Whether the coefficients of a function on the heart are its values at the mesh's nodes.
static inline bool space_is_on_nodes(const FunctionSpace *space) {
    return space->continuous;
}

static inline bool space_has(const FunctionSpace *space, Index element) {
    return element != NO_INDEX && space->slots[element] != NO_INDEX;
}

// Of an element of the local mesh, which must be in the domain.
static inline const Index *space_dofs(const FunctionSpace *space, Index element) {
    return space->dofs + (size_t)space->slots[element] * space->basis->size;
}

// The value and the derivatives of the function x at a point. Its ghosts must be up to date.
BasisValue space_evaluate(const FunctionSpace *space, const double *x, ElementPoint point);
// Its value at one corner of an element.
double space_corner_value(const FunctionSpace *space, const double *x, Index element, int corner);
// For each local degree of freedom of one continuous space, its position in another, or NO_INDEX.
Index *space_map(Arena *arena, const FunctionSpace *from, const FunctionSpace *to);

// A tensor that is constant in each element, such as a conductivity. An implementation is a struct
// that begins with this one.
typedef struct TensorField {
    Tensor (*at)(const struct TensorField *field, Index element);
} TensorField;

// The tensor in each of the space's elements, in their order.
Tensor *space_sample_tensors(Arena *arena, const FunctionSpace *space, const TensorField *field);
