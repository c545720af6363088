#include "run/summary_metrics.h"

static const double M_PER_S = 10; // in one cm/ms

static void add(JsonNode root, const char *group, const char *name, double value) {
    json_node_number(json_node_object(root, group), name, value);
}

static void add_if_any(JsonNode root, const char *group, const char *name, double value) {
    if (!isnan(value))
        add(root, group, name, value);
}

static void add_mesh(JsonNode mesh, const LocalMesh *local_mesh) {
    const MeshSummary *global = &local_mesh->global;
    json_node_number(mesh, "dimension", local_mesh->mesh.dimension);
    json_node_number(mesh, "nodes", (double)global->nodes);
    json_node_number(mesh, "elements", (double)global->elements);
    json_node_number(mesh, "heart_nodes", (double)global->heart_nodes);
    json_node_number(mesh, "heart_elements", (double)global->heart_elements);
    json_node_number(mesh, "torso_nodes", (double)global->torso_nodes);
    json_node_number(mesh, "torso_elements", (double)global->torso_elements);
    json_node_number(mesh, "interface_faces", (double)global->interface_facets);
    json_node_number(mesh, "heart_mean_edge_cm", global->heart_edge * local_mesh->scale);
}

static void add_velocities(Arena *arena, JsonNode root, const SimulationMetrics *metrics) {
    const int dimension = metrics->local_mesh->mesh.dimension;
    for (Axis axis = 0; metrics->scales && (int)axis < dimension; axis++) {
        add(root, "velocity", arena_format(arena, "conductivity_factor_%s", axis_name(axis)),
            metrics->scales->conductivity[axis]);
        add(root, "velocity", arena_format(arena, "mesh_correction_%s", axis_name(axis)),
            metrics->scales->propagation[axis]);
    }
    const ActivationSummary *summary = metrics->activation;
    for (Axis axis = 0; summary && summary->has_velocities && (int)axis < dimension; axis++)
        add(root, "velocity", arena_format(arena, "%s_m_per_s", axis_name(axis)),
            M_PER_S * summary->velocities.velocity[axis]);
}

static void add_times(Arena *arena, JsonNode root, const char *group, const TimeRange *range,
                      const Probes *probes) {
    add(root, group, "first_ms", range->first);
    add(root, group, "last_ms", range->last);
    add(root, group, "share_of_nodes", range->share);
    const char *probe_group = arena_format(arena, "probe_%s_ms", group);
    for (int p = 0; p < probes->count; p++)
        if (probes->probes[p].in_heart)
            add(root, probe_group, probes->probes[p].name, range->at_probes[p]);
}

static void add_newton(Arena *arena, JsonNode root, const NewtonStatistics *newton) {
    if (newton->steps == 0)
        return;
    add(root, "newton", "iterations", (double)newton->iterations);
    add(root, "newton", "most_iterations", newton->most_iterations);
    for (int k = 0; k <= newton->most_iterations && k < KEPT_RESIDUALS; k++)
        add(root, "newton", arena_format(arena, "residual_%d", k), newton->residuals[k]);
}

static void add_coupling(JsonNode root, const CouplingResults *results) {
    add_if_any(root, "interface", "largest_gain", results->largest_gain);
    add_if_any(root, "interface", "relaxation", results->relaxation);
    add_if_any(root, "interface", "mismatch", results->mismatch);
    add_if_any(root, "interface", "dipole_mismatch", results->dipole_mismatch);
}

void summary_add_metrics(Arena *arena, JsonNode root, const SimulationMetrics *metrics) {
    add_mesh(json_node_object(root, "mesh"), metrics->local_mesh);
    add_if_any(root, "mesh", "front_width_cm", metrics->front_width);
    add_velocities(arena, root, metrics);
    add_if_any(root, "electrodes", "farthest_from_skin_cm", metrics->farthest_from_skin);
    add_if_any(root, "applied_currents", "imbalance", metrics->currents.imbalance);
    add(root, "partition", "heart_imbalance", metrics->heart_partition.imbalance);
    add(root, "partition", "heart_largest_halo", metrics->heart_partition.largest_halo);
    add_if_any(root, "partition", "torso_imbalance", metrics->torso_partition.imbalance);
    add_if_any(root, "partition", "torso_largest_halo", metrics->torso_partition.largest_halo);
    if (metrics->coupling)
        add_coupling(root, metrics->coupling);
    add_newton(arena, root, metrics->newton);
    if (metrics->activation) {
        add_times(arena, root, "activation", &metrics->activation->activation, metrics->probes);
        add_times(arena, root, "repolarisation", &metrics->activation->repolarisation,
                  metrics->probes);
    }
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
        add_if_any(root, "errors", error_names[kind].name, metrics->errors.norms[kind]);
    json_node_text(root, "linear_solver", metrics->plan->name);
}
