#include "heart/domain.h"

#include "fem/assemble.h"

Status heart_domain_create(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                           const HeartOptions *options, const AxisScales *scales,
                           HeartDomain **domain) {
    const FunctionSpace *space = space_on_heart(arena, anatomy->local_mesh, &options->space);
    const QuadraturePoints *points = quadrature_points_create(arena, space, options->scheme.mass);
    HeartDomain *made = *domain = NEW(arena, HeartDomain, 1);
    *made = (HeartDomain){.arena = arena,
                          .context = context,
                          .options = options,
                          .anatomy = anatomy,
                          .scales = scales,
                          .space = space,
                          .points = points,
                          .coordinates =
                              quadrature_points_coordinates(arena, points, &anatomy->coordinates)};
    const Comm *comm = &space->layout->comm;
    made->membrane_source =
        timed_field_create(arena, comm, &options->membrane_source, made->coordinates, points->count,
                           options->sampling.membrane, context->report);
    made->extracellular_source =
        timed_field_create(arena, comm, &options->extracellular_source, made->coordinates,
                           points->count, options->sampling.potentials, context->report);
    TRY(conductivity_create(arena, anatomy, space, heart_is_bidomain(options), scales,
                            context->report, &made->conductivity));
    return boundary_conditions_create(arena, &anatomy->coordinates, options->boundaries, space,
                                      conductivity_field(made->conductivity, SIGMA_EXTRACELLULAR),
                                      context->report, &made->boundary);
}

const SparseMatrix *heart_domain_pattern(const HeartDomain *domain) {
    return domain->intracellular ? domain->intracellular : domain->points->stiffness_pattern;
}

SparseMatrix *heart_domain_stiffness(Arena *arena, const HeartDomain *domain,
                                     const FunctionSpace *space, SigmaKind kind) {
    const TimedStage before = timers_switch(domain->context->timers, STAGE_ASSEMBLY);
    SparseMatrix *matrix = assemble_new_stiffness(
        arena, space, conductivity_field(domain->conductivity, kind), heart_domain_pattern(domain));
    timers_switch(domain->context->timers, before);
    return matrix;
}

SparseMatrix *heart_domain_intracellular(HeartDomain *domain) {
    if (!domain->intracellular)
        domain->intracellular = matrix_prepare(
            domain->arena,
            heart_domain_stiffness(domain->arena, domain, domain->space, SIGMA_INTRACELLULAR));
    return domain->intracellular;
}

void heart_domain_add_source(const HeartDomain *domain, TimedField source, double time,
                             double scale, double *work, double *load) {
    if (!source.field->given)
        return;
    for (Index i = 0; i < domain->points->count; i++)
        work[i] = timed_field_value(source, &domain->coordinates[i], time);
    quadrature_points_integrate(domain->points, scale, work, load);
}

void heart_domain_add_applied(const HeartDomain *domain, const BoundaryConditions *boundary,
                              double time, double scale, double *work, double *load) {
    heart_domain_add_source(domain, domain->extracellular_source, time, scale, work, load);
    boundary_add(boundary, DATA_INTRACELLULAR, time, scale, load);
    boundary_add(boundary, DATA_EXTRACELLULAR, time, scale, load);
}
