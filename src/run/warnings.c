#include "run/warnings.h"

#include "norms/exact.h"

// Currents that balance exactly leave this much when they are integrated on a coarse mesh.
static const double UNBALANCED = 0.02;
// A mismatch on the interface from which the error of the ECG is worth a warning.
static const double LARGE_MISMATCH = 0.05;

void warn_of_memory(const Case *settings, const LinearPlan *plan, Report *report) {
    if (plan->predicted_bytes > plan->available_bytes)
        report_warning(report, case_origin(settings, "solver", "linear"),
                       "the run needs about %.3g GB, and its ranks have %.3g GB; %s",
                       plan->predicted_bytes / 1e9, plan->available_bytes / 1e9,
                       plan->elliptic == PRECONDITIONER_AMG ? "use more nodes, or a coarser mesh"
                                                            : "set solver.linear = amg");
}

void warn_before_run(const Case *settings, const SimulationMetrics *metrics, Report *report) {
    const LocalMesh *local_mesh = metrics->local_mesh;
    const double spacing =
        local_mesh->global.heart_edge * local_mesh->scale / settings->space.degree;
    if (spacing > metrics->front_width && settings->heart.velocity[AXIS_ALONG] == 0)
        report_warning(
            report, settings->mesh.origin,
            "the mesh is too coarse for the wave front: its nodes are %.3g mm apart, and "
            "the front is about %.2g mm wide, so the velocity depends on the mesh; "
            "refine it, or set heart.velocity_along and velocity_across",
            10 * spacing, 10 * metrics->front_width);
    if (metrics->currents.imbalance > UNBALANCED)
        report_warning(report, case_origin(settings, "source", "extracellular"),
                       "the applied currents do not balance: at t = %g ms, %.0f%% of f_e and the "
                       "boundary fluxes has nowhere to go, and leaves at one node; make them add "
                       "up to zero, or ground a boundary",
                       metrics->currents.time, 100 * metrics->currents.imbalance);
}

static void warn_of_velocities(InputLocation origin, const MeasuredVelocities *measured,
                               int dimension, Report *report) {
    for (Axis axis = 0; (int)axis < dimension && axis < AXES; axis++)
        if (measured->verdicts[axis] == VELOCITY_BENT_FRONT)
            report_warning(report, origin,
                           "velocity.%s_m_per_s is left empty: too little of the front ran along "
                           "that axis, and a "
                           "front that a bath or a surface bends does not show it; to measure it, "
                           "start a plane front along the axis",
                           axis_name(axis));
        else if (measured->verdicts[axis] == VELOCITY_NOT_CONDUCTED)
            report_warning(report, origin,
                           "the velocities are left empty: the tissue fired almost at once, and "
                           "not by conduction; to measure them, fire only a part of it");
}

static const char *remedy_for_no_firing(const Case *settings, const ActivationSummary *summary) {
    if (isfinite(summary->activation.first))
        return "its first activation comes after the end of the run, so raise time.end";
    if (settings->stimulus_count == 0 && !settings->conduction.given)
        return "add a [stimulus.NAME] or [conduction]";
    return "give a stimulus that starts before time.end, or make it stronger, longer or wider";
}

static void warn_of_activation(const Case *settings, const SimulationMetrics *metrics,
                               Report *report) {
    const ActivationSummary *summary = metrics->activation;
    const InputLocation origin = IN_FILE(settings->path);
    if (summary->refired_share > 0)
        report_warning(
            report, origin,
            "%.3g%% of the heart's nodes were excited again before they had repolarised, "
            "so their repolarisation times are left empty; to measure them, leave more "
            "time after the first beat",
            100 * summary->refired_share);
    // A run against an exact solution verifies a scheme, and need not have a front at all.
    if (summary->has_velocities && !exact_given(&settings->exact))
        warn_of_velocities(origin, &summary->velocities, metrics->local_mesh->mesh.dimension,
                           report);
    const double end = settings->step * (double)settings->step_count;
    if (summary->activation.first > end && settings->step_count > 0)
        report_warning(report, origin, "the tissue never fired; %s",
                       remedy_for_no_firing(settings, summary));
    else if (!summary->propagated && summary->repolarisation.share > 0 &&
             summary->activation.share < 1)
        report_warning(report, origin,
                       "only the stimulated tissue fired, and no wave left it; widen the stimulus, "
                       "refine the mesh, or check the conductivities");
}

// The mismatch at the nodes lies mostly at the front, and fades before it reaches the skin. That of
// the dipole can be a ratio of two small numbers. So a warning needs both to be large, unless the
// mismatch is as large as the potential itself.
static void warn_of_mismatch(const Case *settings, const CouplingResults *results, Report *report) {
    const InputLocation origin = case_origin(settings, "scheme", "coupling");
    const bool robin2 = settings->scheme.coupling == COUPLING_ROBIN2;
    if (robin2 && results->mismatch > 1)
        report_warning(
            report, origin,
            "the two sides of the interface differ by %.1f times its potential, so the "
            "coupling may be unstable; take a smaller time.step, or set scheme.coupling = full",
            results->mismatch);
    else if (results->mismatch > LARGE_MISMATCH && results->dipole_mismatch > LARGE_MISMATCH)
        report_warning(
            report, origin,
            "the two sides of the interface disagree, so the ECG may be some %.0f%% from that of "
            "full coupling; take a smaller time.step, or set scheme.coupling = %s",
            100 * results->dipole_mismatch, robin2 ? "full" : "robin2");
}

void warn_after_run(const Case *settings, const SimulationMetrics *metrics, Report *report) {
    if (metrics->activation)
        warn_of_activation(settings, metrics, report);
    warn_of_mismatch(settings, metrics->coupling, report);
}
