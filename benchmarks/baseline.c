// The baseline: the semi-implicit Gauss-Seidel Robin scheme of Fernandez and Zemzemi, (4.37) to
// (4.40), solved with PETSc. It takes its mesh, matrices and cells from ecgsim, so that the two
// differ only in how they solve. Its first argument is `amg`, `cholmod`, or a number N: CHOLMOD
// then carries the run, and every Nth step is also solved by multigrid, to sample its cost.
#include "baseline_solver.h"
#include "frame.h"

#include "base/text.h"
#include "fem/assemble.h"
#include "heart/reaction_diffusion/reaction_diffusion.h"
#include "output/atomic_file.h"
#include "output/csv.h"

#include <string.h>

typedef enum { SOLVE_VM, SOLVE_UE, SOLVE_TORSO, SOLVES } Solve;

// One way to do the elliptic solves.
typedef struct {
    Technique technique;
    Equations *equations[SOLVES];
    Cost costs[SOLVES];
} Way;

// The heart or the torso.
typedef struct {
    const FunctionSpace *space;
    SparseMatrix *robin;
    SparseMatrix *from_other; // the Robin term of the other side's potential
    double *u, *load;
} Subdomain;

typedef struct {
    const Bench *bench;
    Heart *heart;
    Subdomain inner, outer;
    SparseMatrix *intracellular, *torso_stiffness;
    const Index *torso_entries; // of the heart's, or NO_INDEX
    double *rate, *flux, *spare;
    Way carrier, sampled;
    int every; // 0 if nothing is sampled
} Baseline;

static Status check_case(const Bench *bench, const SimulationParts *solvers) {
    const Case *settings = bench->settings;
    const SchemeSettings *scheme = &settings->scheme;
    const double *v = solvers->heart->v;
    bool fits = settings->heart.model == HEART_BIDOMAIN && solvers->torso &&
                settings->leads.wanted && space_is_on_nodes(solvers->heart->space) &&
                scheme->method == METHOD_SEMI_IMPLICIT && scheme->theta == 1 &&
                scheme->splitting == SPLITTING_GAUSS_SEIDEL && scheme->coupling == COUPLING_ROBIN &&
                scheme->flux == FLUX_VARIATIONAL && settings->boundary_count == 0 &&
                !settings->membrane_source.given && !settings->extracellular_source.given &&
                conductivity_diffusion_is_intracellular(solvers->heart->domain->conductivity);
    for (Index i = 0; i < solvers->heart->space->layout->owned; i++)
        fits &= v[i] == v[0];
    return fits
               ? STATUS_OK
               : REFUSE(bench->report, IN_FILE(settings->path),
                        "the baseline runs only a bidomain heart from rest, in a torso with leads, "
                        "with the default scheme and space, and with no [boundary], [source] or "
                        "velocity; change the case with --set");
}

static Status choose_ways(const char *word, Baseline *baseline) {
    double every = 0;
    const bool amg = strcmp(word, "amg") == 0;
    if (!amg && strcmp(word, "cholmod") != 0 &&
        !(text_to_number(word, &every) && every >= 1 &&
          every <= (double)baseline->bench->settings->step_count))
        return REFUSE(
            baseline->bench->report, NOWHERE,
            "'%s' is no method; give amg, cholmod, or a number from 1 to that of the steps", word);
    baseline->carrier.technique = amg ? KRYLOV_AMG : FACTOR_CHOLMOD;
    baseline->sampled.technique = KRYLOV_AMG;
    baseline->every = (int)every;
    return STATUS_OK;
}

static double *robin_weights(const Bench *bench, const Torso *torso) {
    const LocalMesh *local_mesh = torso->space->local_mesh;
    const int dimension = local_mesh->mesh.dimension;
    double *weights = NEW(bench->arena, double, local_mesh->facet_count);
    for (Index f = 0; f < local_mesh->facet_count; f++) {
        const Facet *facet = &local_mesh->facets[f];
        if (facet->heart_element == NO_INDEX || facet->torso_element == NO_INDEX)
            continue;
        const double h =
            dimension > 1
                ? mean_edge(local_mesh, facet->nodes, dimension)
                : mean_edge(local_mesh, mesh_element(&local_mesh->mesh, facet->torso_element), 2);
        weights[f] = bench->settings->scheme.robin_gamma *
                     torso->sigma[torso->space->slots[facet->torso_element]] / h;
    }
    return weights;
}

static Subdomain create_subdomain(Arena *arena, const FunctionSpace *own,
                                  const FunctionSpace *other, const double *weights) {
    return (Subdomain){own, assemble_facet_mass(arena, own, own, weights),
                       matrix_prepare(arena, assemble_facet_mass(arena, own, other, weights)),
                       vector_create(arena, own->layout), vector_create(arena, own->layout)};
}

static SparseMatrix *sum(Arena *arena, const SparseMatrix *a, double scale, const SparseMatrix *b) {
    return matrix_sum(arena, a->rows, a->rows,
                      (MatrixTerm[]){{.matrix = a, 1}, {.matrix = b, scale}}, 2);
}

static void set_up(Baseline *baseline, Torso *torso) {
    Arena *arena = baseline->bench->arena;
    Heart *heart = baseline->heart;
    const double *weights = robin_weights(baseline->bench, torso);
    baseline->inner = create_subdomain(arena, heart->space, torso->space, weights);
    baseline->outer = create_subdomain(arena, torso->space, heart->space, weights);
    baseline->outer.u = torso->u;
    baseline->intracellular = heart_domain_intracellular(heart->domain);
    baseline->torso_stiffness = matrix_prepare(arena, torso_stiffness(torso));
    baseline->torso_entries = space_map(arena, heart->space, torso->space);
    baseline->rate = quadrature_points_array(arena, heart->domain->points);
    baseline->flux = vector_create(arena, torso->space->layout);
    baseline->spare = NEW(arena, double, heart->space->local_mesh->mesh.node_count);
    const SparseMatrix *const matrices[SOLVES] = {
        sum(arena, baseline->intracellular,
            heart_capacity(heart->domain->options) / baseline->bench->settings->step,
            heart->domain->points->mass),
        sum(arena, heart_domain_stiffness(arena, heart->domain, heart->space, SIGMA_BULK), 1,
            baseline->inner.robin),
        sum(arena, baseline->torso_stiffness, 1, baseline->outer.robin)};
    equations_begin(arena);
    Way *carrier = &baseline->carrier, *sampled = &baseline->sampled;
    for (Solve solve = 0; solve < SOLVES; solve++) {
        carrier->equations[solve] = equations_create(
            arena, matrices[solve], solve == SOLVE_VM ? KRYLOV_JACOBI : carrier->technique,
            &carrier->costs[solve]);
        if (baseline->every && solve != SOLVE_VM)
            sampled->equations[solve] = equations_create(arena, matrices[solve], sampled->technique,
                                                         &sampled->costs[solve]);
    }
}

static Status solve_potential(Baseline *baseline, Solve solve, const Subdomain *side) {
    Report *report = baseline->bench->report;
    if (baseline->every && baseline->heart->steps % baseline->every == baseline->every / 2) {
        vector_copy(side->space->layout, side->u, baseline->spare);
        TRY(equations_solve(baseline->sampled.equations[solve], side->load, baseline->spare,
                            report));
    }
    return equations_solve(baseline->carrier.equations[solve], side->load, side->u, report);
}

static Status step_membrane(Baseline *baseline) {
    Heart *heart = baseline->heart;
    const VectorLayout *layout = heart->space->layout;
    const double step = baseline->bench->settings->step;
    double *load = baseline->inner.load;
    TimeStepper *stepper = reaction_diffusion_stepper(heart);
    stepper->rate = baseline->rate;
    membrane_step(&stepper->membrane, heart->v, step, baseline->rate);
    scheme_add_stimuli(stepper);
    vector_axpby(layout, 1 / step, heart->v, 1, baseline->rate);
    vector_zero(layout, load);
    quadrature_points_integrate(heart->domain->points, heart_capacity(heart->domain->options),
                                baseline->rate, load);
    matrix_apply_add(baseline->intracellular, -1, baseline->inner.u, load);
    return equations_solve(baseline->carrier.equations[SOLVE_VM], load, heart->v,
                           baseline->bench->report);
}

static Status take_step(Baseline *baseline) {
    const Subdomain *inner = &baseline->inner, *outer = &baseline->outer;
    baseline->heart->steps++;
    TRY(step_membrane(baseline));
    matrix_apply(baseline->torso_stiffness, outer->u, baseline->flux);
    matrix_apply(inner->from_other, outer->u, inner->load);
    matrix_apply_add(baseline->intracellular, -1, baseline->heart->v, inner->load);
    vector_zero(outer->space->layout, outer->load);
    for (Index i = 0; i < inner->space->layout->owned; i++) {
        const Index shared = baseline->torso_entries[i];
        if (shared != NO_INDEX) {
            inner->load[i] -= baseline->flux[shared];
            outer->load[shared] = baseline->flux[shared];
        }
    }
    TRY(solve_potential(baseline, SOLVE_UE, inner));
    matrix_apply_add(outer->from_other, 1, inner->u, outer->load);
    return solve_potential(baseline, SOLVE_TORSO, outer);
}

static void add_costs(const Baseline *baseline, const Way *way) {
    static const char *const names[SOLVES] = {"vm", "ue", "torso"};
    const JsonNode entry = json_node_object(baseline->bench->results,
                                            way->technique == KRYLOV_AMG ? "amg" : "cholmod");
    const Cost *ue = &way->costs[SOLVE_UE], *torso = &way->costs[SOLVE_TORSO];
    json_node_number(entry, "steps", (double)ue->solves);
    json_node_number(entry, "setup_seconds", ue->setup_seconds + torso->setup_seconds);
    json_node_number(entry, "seconds", ue->seconds + torso->seconds);
    for (Solve solve = 0; solve < SOLVES; solve++) {
        const Cost *cost = &(solve == SOLVE_VM ? &baseline->carrier : way)->costs[solve];
        const JsonNode solver = json_node_object(json_node_object(entry, "solvers"), names[solve]);
        json_node_number(solver, "solves", (double)cost->solves);
        json_node_number(solver, "iterations_per_solve",
                         (double)cost->iterations / (double)cost->solves);
    }
}

static Status simulate(Baseline *baseline, const SimulationParts *solvers, Trace *trace) {
    const Bench *bench = baseline->bench;
    const GlobalIndex every = bench->settings->output.ecg_every;
    const LeadSystem *system = &solvers->leads->system;
    double *potentials = NEW(bench->arena, double, system->electrode_count);
    double *leads = NEW(bench->arena, double, system->lead_count);
    *trace = trace_create(bench->arena, bench->settings->path, system->lead_count,
                          (Index)(1 + bench->settings->step_count / every));
    trace->names = system->lead_names;
    trace->row_count = 1; // at rest, every lead is zero
    while (baseline->heart->steps < bench->settings->step_count) {
        TRY(take_step(baseline));
        if (baseline->heart->steps % every != 0)
            continue;
        skin_electrodes_read(&solvers->leads->electrodes, solvers->torso, potentials);
        lead_system_apply(system, potentials, leads);
        for (int lead = 0; lead < trace->column_count; lead++)
            trace->columns[lead][trace->row_count] = leads[lead];
        trace->times[trace->row_count++] = heart_time(baseline->heart);
    }
    return STATUS_OK;
}

static Status run(const Bench *bench) {
    const SimulationParts solvers = simulation_solvers(bench->simulation);
    Baseline *baseline = NEW(bench->arena, Baseline, 1);
    *baseline = (Baseline){.bench = bench, .heart = solvers.heart};
    TRY(check_case(bench, &solvers));
    TRY(choose_ways(bench->arguments[0], baseline));
    AtomicFile *ecg;
    TRY(atomic_file_open(bench->arena, bench->arguments[1], bench->report, &ecg));
    set_up(baseline, solvers.torso);
    Trace trace;
    TRY(simulate(baseline, &solvers, &trace));
    csv_write_trace(ecg->stream, &trace);
    add_costs(baseline, &baseline->carrier);
    if (baseline->every)
        add_costs(baseline, &baseline->sampled);
    return atomic_file_commit(ecg, bench->report);
}

const Benchmark benchmark = {"amg|cholmod|N ECG.csv ", 2, run};
