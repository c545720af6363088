// A linear operator that is known only by its action: a matrix, a matrix-free Jacobian or a
// preconditioner. Each implementation is a struct whose first member is an Operator.
#pragma once

typedef struct LinearOperator {
    // y = A x, on the owned entries. It may update the ghosts of x. Collective.
    void (*apply)(struct LinearOperator *self, double *x, double *y);
} LinearOperator;

// The message of every preconditioner whose set-up meets a pivot that is not positive.
#define NOT_DEFINITE                                                                               \
    "a matrix is not positive definite; look for nearly flat elements in the mesh and for "        \
    "conductivities that differ by many orders, and leave space.penalty at 1 or more"
