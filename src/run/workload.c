#include "run/workload.h"

#include "fem/size_estimate.h"
#include "norms/exact.h"

// Besides its states and parameters, about this many vectors are stored for V_m.
enum { MEMBRANE_VECTORS = 30 };
// In a step of an implicit scheme, the Krylov method applies the preconditioner as often as this
// many solves with a projected guess would.
enum { SOLVES_IN_AN_IMPLICIT_STEP = 20 };

static bool iterates(TimeMethod method) {
    return method == METHOD_IMPLICIT || method == METHOD_LINEARLY_IMPLICIT ||
           method == METHOD_QUASI_IMPLICIT;
}

static double count_solves(const Case *settings, bool each_step) {
    const OutputSettings *output = &settings->output;
    const bool skin = settings->leads.wanted && settings->scheme.coupling != COUPLING_LEAD_FIELD;
    const double steps = (double)settings->step_count;
    if (each_step)
        return steps + 1;
    if (skin || settings->probe_count)
        return steps / (double)output->ecg_every + 1;
    if (output->field_every)
        return steps / (double)output->field_every + 1;
    return output->profile || settings->exact.ue.given || settings->study.levels;
}

Workload workload_of(const Case *settings, const LocalMesh *local_mesh) {
    const SystemSizes sizes = estimate_system_sizes(local_mesh, &settings->space);
    const CouplingKind coupling = settings->scheme.coupling;
    const bool bidomain = settings->heart.model == HEART_BIDOMAIN,
               isolated = !settings->torso_count;
    const bool as_one = !isolated && (coupling == COUPLING_FULL || coupling == COUPLING_LEAD_FIELD);
    const bool each_step = !isolated && !as_one && coupling != COUPLING_UNCOUPLED;
    Workload load = {.dimension = local_mesh->mesh.dimension,
                     .elements = local_mesh->global.elements,
                     .whole_body = !isolated && coupling == COUPLING_FULL,
                     .measures_error = settings->study.levels > 0 || exact_given(&settings->exact),
                     .potentials = {as_one ? sizes.body : sizes.heart, sizes.torso},
                     .potential_solves = count_solves(settings, bidomain || each_step),
                     .coupled = bidomain && settings->scheme.splitting == SPLITTING_COUPLED};
    if (load.coupled && iterates(settings->scheme.method))
        load.potential_solves *= SOLVES_IN_AN_IMPLICIT_STEP;
    if (load.potential_solves > 0)
        load.potential_count = isolated || as_one ? 1 : 2;
    const CellModel *model = settings->cell.model;
    if (model) {
        load.membrane = sizes.heart;
        load.cell_arrays = MEMBRANE_VECTORS + model->state_count + model->parameter_count;
    }
    if (!isolated && (coupling == COUPLING_LEAD_FIELD || (each_step && settings->initial.vm.given)))
        load.once = sizes.body;
    return load;
}
