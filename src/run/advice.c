#include "run/advice.h"

// Of a travelling front, from 10% to 90%, in units of sqrt(diffusivity times the rise time).
static const double FRONT_WIDTH = 2.1;
// Exact data that balance leave this much when they are integrated on a coarse mesh.
static const double UNBALANCED = 0.02;
enum { MOMENTS = 16 };

void advise_on_resolution(const Heart *heart) {
    const Scene *scene = heart->scene;
    const Case *settings = scene->settings;
    if (!heart->cells || isnan(heart->traits.threshold) || settings->step_count == 0)
        return;
    const double diffusivity =
        conductivity_typical(heart->conductivity, AXIS_ALONG) / heart_capacity(heart);
    const double width = FRONT_WIDTH * sqrt(diffusivity * heart->traits.rise_time);
    const double spacing = scene->local_mesh->whole.heart_edge * scene->local_mesh->scale /
                           heart->space->basis->degree;
    scene_figure(scene, "mesh", "front_width_cm", width);
    if (spacing > width && settings->heart.velocity[AXIS_ALONG] == 0)
        report_warning(
            scene->report, settings->mesh.origin,
            "the mesh is too coarse for the wave front: its nodes are %.3g mm apart, and "
            "the front is about %.2g mm wide, so the velocity depends on the mesh; "
            "refine it, or set heart.velocity_along and velocity_across",
            10 * spacing, 10 * width);
}

void advise_on_memory(const Scene *scene) {
    const LinearPlan *plan = &scene->plan;
    if (plan->predicted_bytes > plan->available_bytes)
        report_warning(scene->report, case_origin(scene->settings, "solver", "linear"),
                       "the run needs about %.3g GB, and its ranks have %.3g GB; %s",
                       plan->predicted_bytes / 1e9, plan->available_bytes / 1e9,
                       plan->elliptic == PRECONDITION_AMG ? "use more nodes, or a coarser mesh"
                                                          : "set solver.linear = amg");
}

// Adds the total of a load, and the total of its parts without their signs.
static void add_totals(const Space *space, const double *load, double totals[2]) {
    for (Index i = 0; i < space->layout->owned; i++) {
        totals[0] += space->one[i] * load[i];
        totals[1] += fabs(space->one[i] * load[i]);
    }
}

static double imbalance_at(Arena *arena, const Heart *heart, const Torso *torso, double time) {
    double totals[2] = {0}, *load = vector_create(arena, heart->space->layout);
    heart_add_source(heart, heart->extracellular_source, time, 1,
                     quadrature_points_array(arena, heart->samples), load);
    boundary_add(heart->conditions, DATA_INTRACELLULAR, time, 1, load);
    boundary_add(heart->conditions, DATA_EXTRACELLULAR, time, 1, load);
    add_totals(heart->space, load, totals);
    if (torso) {
        load = vector_create(arena, torso->space->layout);
        boundary_add(torso->conditions, DATA_EXTRACELLULAR, time, 1, load);
        add_totals(torso->space, load, totals);
    }
    comm_sum_array(&heart->space->layout->comm, totals, 2);
    return totals[1] > 0 ? fabs(totals[0]) / totals[1] : 0;
}

void advise_on_balance(Arena *arena, const Heart *heart, const Torso *torso) {
    const Scene *scene = heart->scene;
    const Case *settings = scene->settings;
    if (scene_grounded(scene) ||
        !(settings->extracellular_source.given || settings->boundary_count))
        return;
    double worst = 0, when = 0;
    for (int k = 0; k <= MOMENTS; k++) { // closer together at the start, where pulses are
        const double share = (double)k / MOMENTS;
        const double time = settings->step * ceil((double)settings->step_count * pow(share, 3));
        Arena *scratch = arena_create(arena);
        const double imbalance = imbalance_at(scratch, heart, torso, time);
        arena_destroy(scratch);
        when = imbalance > worst ? time : when;
        worst = fmax(worst, imbalance);
    }
    scene_figure(scene, "applied_currents", "imbalance", worst);
    if (worst > UNBALANCED)
        report_warning(scene->report, case_origin(settings, "source", "extracellular"),
                       "the applied currents do not balance: at t = %g ms, %.0f%% of f_e and the "
                       "boundary fluxes has nowhere to go, and leaves at one node; make them add "
                       "up to zero, or ground a boundary",
                       when, 100 * worst);
}

// The nodes' mismatch lies mostly at the front, and fades before the skin; the dipole's can be a
// ratio of zeros. So both must be large, unless the gap is as large as the potential itself.
void advise_on_mismatch(const Scene *scene) {
    const double large = 0.05, nodes = scene_figure_value(scene, "interface", "mismatch"),
                 dipole = scene_figure_value(scene, "interface", "dipole_mismatch");
    const Origin origin = case_origin(scene->settings, "scheme", "coupling");
    const bool robin2 = scene->settings->scheme.coupling == COUPLING_ROBIN2;
    if (robin2 && nodes > 1)
        report_warning(
            scene->report, origin,
            "the two sides of the interface differ by %.1f times its potential, so the "
            "coupling may be unstable; take a smaller time.step, or set scheme.coupling = full",
            nodes);
    else if (nodes > large && dipole > large)
        report_warning(
            scene->report, origin,
            "the two sides of the interface disagree, so the ECG may be some %.0f%% from that of "
            "full coupling; take a smaller time.step, or set scheme.coupling = %s",
            100 * dipole, robin2 ? "full" : "robin2");
}
