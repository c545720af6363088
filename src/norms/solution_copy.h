// The potentials at one time, copied element by element, so that they outlive their simulation and
// can go to other ranks.
#pragma once

#include "heart/heart.h"
#include "torso/torso.h"

typedef enum { POTENTIAL_VM, POTENTIAL_U, POTENTIALS } PotentialKind;

// Polynomials on some elements of the heart or the torso.
typedef struct {
    Basis basis;
    Index count;
    Vec3 *corners;            // dimension + 1 for each element, in centimetres
    double *coefficients;     // for each element and potential; V_m's are zero in the torso
    Tensor *inside, *outside; // sigma_i, zero in the torso; and sigma_e or sigma_T
} ElementPolynomials;

typedef struct {
    Comm comm;
    ElementPolynomials domains[2]; // of this rank's own elements, for DOMAIN_HEART and DOMAIN_TORSO
    bool floats; // no boundary gives the potential, so it is known up to a constant
} SolutionCopy;

// The potentials at a point, with their gradients per centimetre. NAN means unknown.
typedef struct {
    double values[POTENTIALS];
    Vec3 gradients[POTENTIALS];
} PointValues;

// The ghosts of the potentials must be up to date. `torso` may be NULL.
SolutionCopy *solution_copy_create(Arena *arena, const Heart *heart, const Torso *torso);

static inline const Vec3 *element_corners(const ElementPolynomials *polynomials, Index element) {
    return polynomials->corners + (size_t)element * (polynomials->basis.dimension + 1);
}

// `functions` are the basis at the point.
PointValues polynomial_values(const ElementPolynomials *polynomials, Index element,
                              const Simplex *simplex, const BasisValue *functions);
// The elements of `wanted`, from all ranks, that lie near this rank's elements of `own`. They come
// without their conductivities. Collective.
ElementPolynomials polynomials_fetch_near(Arena *arena, const Comm *comm,
                                          const ElementPolynomials *wanted,
                                          const ElementPolynomials *own);
// The point with these barycentric coordinates.
Vec3 point_between(const Vec3 *corners, int dimension, const double *weights);
