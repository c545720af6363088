// How a coupling that solves heart and torso separately treats the Dirichlet conditions.
//
// Such a coupling does not conserve current exactly in a step. Where the potentials float, the
// error only changes their constant. But a small ground would carry it away as a concentrated
// current, which distorts the leads. Every function here is collective.
#pragma once

#include "heart/heart.h"
#include "torso/torso.h"

typedef enum {
    GROUND_NONE,
    // One node. It is not constrained: the solvers let the potentials float, the net applied
    // current is drawn from the node, and the constant is added for the output.
    GROUND_REFERENCE,
    // A few nodes, or a small patch. They are constrained, and the coupling corrects each step so
    // that current is conserved.
    GROUND_SMALL,
    GROUND_PLAIN, // constrained, with nothing more to do
} GroundKind;

typedef struct {
    GroundKind kind;
    Heart *heart;
    Torso *torso;
    DirichletSet set;
    bool has_currents; // whether f_e or a boundary flux is given
    double *heart_load, *torso_load, *work;
} Ground;

// Must be called before heart and torso are connected. `torso_follows` says that the torso takes
// the heart's potential as Dirichlet data, so that a ground in the heart needs no care.
Ground *ground_create(Arena *arena, Heart *heart, Torso *torso, bool torso_follows);
// Returns the load on the heart's or the torso's space, with the current that leaves by a reference
// node in that space. `load` may be NULL for zero. The result is `load` itself if there is nothing
// to add, and otherwise belongs to the ground until the next call.
const double *ground_load(Ground *ground, const FunctionSpace *space, double time,
                          const double *load);
// Adds the constant that gives a reference node its potential; and takes it off again, which leaves
// a mean of zero over the heart.
void ground_apply_reference(const Ground *ground);
void ground_remove_reference(const Ground *ground);
