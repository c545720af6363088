#include "fem/trace_operator.h"

#include "fem/assemble.h"

struct TraceOperator {
    // Between continuous spaces: the owned interface nodes, as degrees of freedom of each.
    Index count, *heart_dofs, *torso_dofs;
    // From a discontinuous space: C, its transpose, and a solver for B.
    const SparseMatrix *from_heart, *to_heart;
    LinearSolver *projection;
    double *work;
    Report *report;
};

static void pair_nodes(Arena *arena, const FunctionSpace *heart, const FunctionSpace *torso,
                       TraceOperator *trace) {
    Index *heart_dofs = space_map(arena, torso, heart);
    trace->heart_dofs = heart_dofs;
    trace->torso_dofs = NEW(arena, Index, torso->layout->owned);
    for (Index i = 0; i < torso->layout->owned; i++)
        if (heart_dofs[i] != NO_INDEX) {
            trace->heart_dofs[trace->count] = heart_dofs[i];
            trace->torso_dofs[trace->count++] = i;
        }
}

// B is completed to a regular matrix with ones on the diagonal away from the interface.
static Status create_projection(Arena *arena, const SolverContext *context,
                                const FunctionSpace *torso, const double *weights,
                                LinearSolver **solver) {
    const VectorLayout *layout = torso->layout;
    const SparseMatrix *mass = assemble_facet_mass(arena, torso, torso, weights);
    SparseMatrix *rest = assemble_lumped_mass(arena, torso);
    for (Index i = 0; i < layout->owned; i++)
        rest->values[i] = mass->starts[i + 1] == mass->starts[i];
    const MatrixTerm terms[] = {{.matrix = mass, 1}, {.matrix = rest, 1}};
    const LinearSystem system = {.name = "interface",
                                 .matrix = matrix_sum(arena, layout, layout, terms, LENGTH(terms))};
    Preconditioner diagonal;
    TRY(solver_context_precondition(arena, context, &system, PRECONDITIONER_JACOBI, &diagonal));
    // The solve is cheap, so it is made accurate enough not to add to the error of the potentials.
    const SolverOptions options = {.name = system.name, GUESS_ZERO, context->plan.tolerance / 100};
    *solver = solver_context_solver(arena, context, &system, diagonal, options);
    return STATUS_OK;
}

Status trace_operator_create(Arena *arena, const SolverContext *context, const FunctionSpace *heart,
                             const FunctionSpace *torso, const double *weights,
                             TraceOperator **trace) {
    TraceOperator *made = *trace = NEW(arena, TraceOperator, 1);
    if (heart->continuous) {
        pair_nodes(arena, heart, torso, made);
        return STATUS_OK;
    }
    *made = (TraceOperator){.from_heart = assemble_facet_mass(arena, torso, heart, weights),
                            .to_heart = assemble_facet_mass(arena, heart, torso, weights),
                            .work = vector_create(arena, torso->layout),
                            .report = context->report};
    return create_projection(arena, context, torso, weights, &made->projection);
}

Status trace_operator_apply(const TraceOperator *trace, double *in_heart, double *in_torso) {
    if (trace->projection) {
        matrix_apply(trace->from_heart, in_heart, trace->work);
        return solver_solve(trace->projection, trace->work, NULL, in_torso, trace->report);
    }
    for (Index k = 0; k < trace->count; k++)
        in_torso[trace->torso_dofs[k]] = in_heart[trace->heart_dofs[k]];
    return STATUS_OK;
}

Status trace_operator_apply_transpose(const TraceOperator *trace, const double *in_torso,
                                      double *in_heart) {
    if (trace->projection) {
        TRY(solver_solve(trace->projection, in_torso, NULL, trace->work, trace->report));
        matrix_apply(trace->to_heart, trace->work, in_heart);
    }
    for (Index k = 0; k < trace->count; k++)
        in_heart[trace->heart_dofs[k]] = in_torso[trace->torso_dofs[k]];
    return STATUS_OK;
}
