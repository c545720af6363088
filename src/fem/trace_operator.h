// Carries functions and loads across the interface, between a space on the heart and the torso's
// continuous space. Two continuous spaces share the interface's nodes, so values are copied. The
// trace of a discontinuous function u is its L2 projection on the interface,
//     B trace = C u,
// where B is the weighted mass matrix of the torso's functions on the interface, and C is that of
// the torso's functions against the heart's. Loads go the other way, by the transpose C^T B^-1.
// Every function is collective.
#pragma once

#include "fem/space.h"
#include "linear/context.h"

typedef struct TraceOperator TraceOperator;

// `weights` are positive on the facets of the interface and zero on the local mesh's other facets.
Status trace_operator_create(Arena *arena, const SolverContext *context, const FunctionSpace *heart,
                             const FunctionSpace *torso, const double *weights,
                             TraceOperator **trace);
// Each sets the entries of its result that lie on the interface. The others must be zero.
Status trace_operator_apply(const TraceOperator *trace, double *in_heart, double *in_torso);
Status trace_operator_apply_transpose(const TraceOperator *trace, const double *in_torso,
                                      double *in_heart);
