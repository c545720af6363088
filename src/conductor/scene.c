#include "conductor/scene.h"

#include <string.h>

static Figure *find_figure(const Ledger *ledger, const char *group, const char *name) {
    for (int k = 0; k < ledger->figure_count; k++)
        if (strcmp(ledger->figures[k].group, group) == 0 &&
            strcmp(ledger->figures[k].name, name) == 0)
            return &ledger->figures[k];
    return NULL;
}

void scene_figure(const Scene *scene, const char *group, const char *name, double value) {
    Ledger *ledger = scene->ledger;
    Figure *known = find_figure(ledger, group, name);
    if (known)
        known->value = value;
    else
        PUSH(ledger->arena, ledger->figures, ledger->figure_count, ((Figure){group, name, value}));
}

bool scene_has_figure(const Scene *scene, const char *group, const char *name) {
    return find_figure(scene->ledger, group, name) != NULL;
}

double scene_figure_value(const Scene *scene, const char *group, const char *name) {
    const Figure *known = find_figure(scene->ledger, group, name);
    return known ? known->value : 0;
}

Solver *scene_solver(Arena *arena, const Scene *scene, const System *system,
                     Preconditioner preconditioner, SolverOptions options) {
    options.max_iterations = scene->settings->solver.max_iterations;
    SolverFacts **last = &scene->ledger->solvers;
    while (*last)
        last = &(*last)->next;
    options.facts = *last = NEW(scene->ledger->arena, SolverFacts, 1);
    return solver_create(arena, system, preconditioner, &options);
}

Status scene_precondition(Arena *arena, const Scene *scene, const System *system, Precondition kind,
                          Preconditioner *preconditioner) {
    const Stage before = timers_switch(scene->timers, STAGE_SOLVER_SETUP);
    TRY(preconditioner_create(arena, scene->inverses, system, kind, scene->report, preconditioner));
    timers_switch(scene->timers, before);
    return STATUS_OK;
}

Status scene_sample(const Scene *scene, const Field *field, const Coordinates *places, Index count,
                    double time, double *values) {
    return comm_agree(&scene->local_mesh->comm, scene->report,
                      field_sample(field, places, count, time, scene->report, values));
}

Status scene_sample_elements(Arena *arena, const Scene *scene, const Field *field,
                             const Index *elements, Index count, double *values) {
    const Index distinct = field->varies_in_space || count == 0 ? count : 1;
    Coordinates *places = NEW(arena, Coordinates, distinct);
    for (Index i = 0; i < distinct; i++)
        places[i] = anatomy_place(scene->anatomy, &scene->local_mesh->mesh, elements[i], NULL);
    TRY(scene_sample(scene, field, places, distinct, 0, values));
    for (Index i = distinct; i < count; i++)
        values[i] = values[0];
    arena_release(places);
    return STATUS_OK;
}

Status scene_check_point(const Scene *scene, const PointOption *point) {
    const int dimension = scene->local_mesh->mesh.dimension;
    bool fits = point->coordinates == 0 || point->coordinates >= dimension;
    for (int axis = dimension; axis < LENGTH(point->position.x); axis++)
        fits &= point->position.x[axis] == 0;
    if (fits)
        return STATUS_OK;
    return REFUSE(scene->report, point->origin,
                  "this point has %d coordinates, and the mesh has %d dimensions; give %d",
                  point->coordinates, dimension, dimension);
}

bool scene_grounded(const Scene *scene) {
    for (int b = 0; b < scene->settings->boundary_count; b++)
        if (scene->settings->boundaries[b].potential.given)
            return true;
    return false;
}
