// Piecewise polynomials on the heart, the torso, or both.
#pragma once

#include "fem/basis.h"
#include "linear/layout.h"

typedef enum { DOMAIN_HEART, DOMAIN_TORSO, DOMAIN_BODY } Domain;

// Interior penalty: how the jumps between discontinuous elements are dealt with.
typedef struct {
    double symmetry; // 1 symmetric, 0 incomplete, -1 nonsymmetric
    double factor;   // times the penalty that the program derives
} InteriorPenalty;

typedef struct {
    const LocalMesh *local_mesh;
    const Basis *basis;
    const Layout *layout;
    bool continuous;
    InteriorPenalty penalty;
    Index element_count;
    Index *elements; // the domain's local elements; if discontinuous, the owned ones first
    Index *slots;    // for each element of the local mesh, its place in `elements`, or NO_INDEX
    Index *dofs;     // basis->size vector entries for each of `elements`
    // If continuous: the entry of each node or NO_INDEX, and the node of each entry. The owned
    // heart nodes are the first entries of the heart and of the body alike.
    Index *node_dofs, *dof_nodes;
    double *one;     // the constant function
    double *volumes; // the integral of each owned basis function
} Space;

// Linear on each element. Collective.
Space *space_continuous(Arena *arena, const LocalMesh *local_mesh, Domain domain);
// On the heart. The local mesh must hold the neighbours of its elements. Collective.
Space *space_discontinuous(Arena *arena, const LocalMesh *local_mesh, const Basis *basis,
                           InteriorPenalty penalty);

// Of an element of the local mesh, which must be in the domain.
static inline const Index *space_dofs(const Space *space, Index element) {
    return space->dofs + (size_t)space->slots[element] * space->basis->size;
}

static inline bool space_has(const Space *space, Index element) {
    return element != NO_INDEX && space->slots[element] != NO_INDEX;
}

// A function and its slopes at a site. The ghosts of x must be up to date.
BasisValue space_evaluate(const Space *space, const double *x, ElementPoint site);
// For each local entry of one continuous space, its place in another, or NO_INDEX.
Index *space_map(Arena *arena, const Space *from, const Space *to);
// The same discontinuous space with the symmetric penalty terms.
Space *space_symmetric(Arena *arena, const Space *space);
