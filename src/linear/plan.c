#include "linear/plan.h"

#include "base/machine.h"

// The relative residual of the potentials. It moves an ECG by about 0.1%, which benchmarks/run.py
// prints as each run's error.
static const double USUAL_TOLERANCE = 3e-4;
// For runs that measure their own error, and for Newton's method. Both lie well below any error of
// discretisation that a study reaches, and well above round-off.
static const double STUDY_TOLERANCE = 1e-8, NEWTON_TOLERANCE = 1e-9;
// A factor with fewer entries takes under 5 MB. It stays in the processor's cache, where iteration
// cannot beat it.
static const double SMALL_FACTOR = 6e5;
// The share of the memory up to which `auto` lets a factorisation bring the run. The tests hold the
// prediction to a factor of 1.5, and 1.5 times this share still fits.
static const double MEMORY_SHARE = 0.6;

// The constants below are empirical, and benchmarks/solver_costs.py measures them under these
// names. An entry is one of the matrix, or of the Cholesky factor, as the workload estimates them.
//
// Times in nanoseconds on one core. Only their ratios matter, and only near the point where both
// solvers take equally long, so an error of a factor of 2 costs little.
static const double ORDERING = 15000;      // METIS and the symbolic factorisation, for a row
static const double MULTIPLICATION = 0.15; // the numeric one, for a pair of entries in a row
static const double SWEEPS = 1.0;          // both triangular solves, for an entry of the factor
static const double HIERARCHY = 450;       // BoomerAMG's set-up, for an entry of the matrix
static const double CYCLE = 25;            // an iteration with it, for an entry of the matrix
// Iterations of a solve at USUAL_TOLERANCE: with multigrid from a zero guess; and on average over
// a beat, from a projected guess, with multigrid and with a factor in single precision. The script
// gives 5, 1.0 and 0.9 while the wave travels, and the quiet rest of a beat takes fewer.
static const double FIRST_CYCLES = 5, LATER_CYCLES = 0.9, LATER_SWEEPS = 0.55;

// Peak memory in bytes. Together these predict the script's runs to about 5%.
static const double PER_RANK = 66e6;        // the program and its libraries, with a tiny mesh
static const double PER_ELEMENT = 250;      // the mesh, its partition and the conductivities
static const double MEMBRANE_ENTRY = 75;    // the mass, stiffness and system matrices of V_m
static const double POTENTIAL_ENTRY = 35;   // a potential's matrix, in its two storage formats
static const double POTENTIAL_ROW = 250;    // its vectors, most of them for the projected guess
static const double HIERARCHY_ENTRY = 45;   // hypre's copy of the matrix, and the coarse levels
static const double FACTORISING_ENTRY = 11; // CHOLMOD's own factor and workspace, while it works

static bool direct_is_faster(const Workload *load, int ranks, double tolerance) {
    // Multigrid gains a digit a cycle; a factorisation gains them all at once.
    const double more_cycles = fmax(0, log10(USUAL_TOLERANCE / tolerance));
    double direct = 0, multigrid = 0;
    for (const SystemSize *size = load->potentials; size < load->potentials + load->potential_count;
         size++) {
        // One rank has all the separators, whose share of the factor grows with the ranks.
        const double parallel = fmax(1, ranks * (1 - pow(ranks, -0.25)) + 0.7);
        const double entries = size->factor_entries, solves = load->potential_solves;
        direct += parallel * (ORDERING * size->unknowns + SWEEPS * entries * LATER_SWEEPS * solves +
                              MULTIPLICATION * entries * entries / size->unknowns);
        const double cycles = FIRST_CYCLES + (LATER_CYCLES + more_cycles) * solves;
        multigrid += size->entries * (HIERARCHY + CYCLE * cycles);
    }
    return direct < multigrid;
}

// Of V_m and all potentials, if each were factorised.
static double all_factor_entries(const Workload *load) {
    double entries = load->membrane.factor_entries * (load->coupled ? 4 : 1);
    for (int k = 0; k < load->potential_count; k++)
        entries += load->potentials[k].factor_entries;
    return entries;
}

static double solver_bytes(const Workload *load, const LinearPlan *plan) {
    double bytes = load->once.entries * (POTENTIAL_ENTRY + HIERARCHY_ENTRY);
    double largest = plan->all_direct ? load->membrane.factor_entries * (load->coupled ? 4 : 1) : 0;
    for (const SystemSize *size = load->potentials; size < load->potentials + load->potential_count;
         size++) {
        bytes += POTENTIAL_ENTRY * size->entries + POTENTIAL_ROW * size->unknowns;
        if (plan->elliptic == PRECONDITIONER_AMG)
            bytes += HIERARCHY_ENTRY * 14 * fmin(size->unknowns, size->entries / 14);
        else if (!plan->all_direct)
            bytes += sizeof(float) * size->factor_entries;
        largest = fmax(largest, plan->elliptic == PRECONDITIONER_AMG ? 0 : size->factor_entries);
    }
    if (plan->all_direct)
        bytes += sizeof(double) * all_factor_entries(load) +
                 (plan->elliptic == PRECONDITIONER_DIRECT) * FACTORISING_ENTRY *
                     load->once.factor_entries;
    return bytes + FACTORISING_ENTRY * largest;
}

static double predict_bytes(const Workload *load, int ranks, const LinearPlan *plan) {
    return PER_RANK * ranks + PER_ELEMENT * (double)load->elements +
           MEMBRANE_ENTRY * load->membrane.entries * (load->coupled ? 2.5 : 1) +
           (double)sizeof(double) * load->cell_arrays * load->membrane.unknowns +
           solver_bytes(load, plan);
}

static LinearPlan plan_tolerances(const LinearOptions *options, const Workload *load,
                                  double usual) {
    const double given = options->tolerance;
    const double tolerance = given > 0 ? given : load->measures_error ? STUDY_TOLERANCE : usual;
    return (LinearPlan){.elliptic = PRECONDITIONER_AMG,
                        .tolerance = tolerance,
                        .membrane_tolerance = tolerance / 30,
                        .carried_tolerance = fmin(30 * tolerance, 0.01),
                        .newton_tolerance = given > 0 ? given : NEWTON_TOLERANCE,
                        .max_iterations = options->max_iterations,
                        .max_newton_iterations = options->max_newton_iterations,
                        .name = "amg"};
}

LinearPlan plan_linear(const Comm *comm, const LinearOptions *options, const Workload *load) {
    // On the whole body, the residual that multigrid leaves is smooth, and so reaches the skin.
    LinearPlan multigrid =
        plan_tolerances(options, load, USUAL_TOLERANCE / (load->whole_body ? 3 : 1));
    LinearPlan direct = plan_tolerances(options, load, USUAL_TOLERANCE);
    direct.name = "direct";
    direct.all_direct =
        options->linear == LINEAR_DIRECT || load->dimension == 1 ||
        all_factor_entries(load) + load->once.factor_entries < SMALL_FACTOR ||
        (load->dimension == 2 && (load->coupled || direct.tolerance <= STUDY_TOLERANCE));
    direct.elliptic = direct.all_direct ? PRECONDITIONER_DIRECT : PRECONDITIONER_DIRECT_SINGLE;
    multigrid.predicted_bytes = predict_bytes(load, comm->size, &multigrid);
    direct.predicted_bytes = predict_bytes(load, comm->size, &direct);
    direct.available_bytes = multigrid.available_bytes = machine_memory_per_rank(comm) * comm->size;
    if (options->linear != LINEAR_AUTO)
        return options->linear == LINEAR_DIRECT ? direct : multigrid;
    const bool faster = direct.all_direct || direct_is_faster(load, comm->size, direct.tolerance);
    const bool fits = direct.predicted_bytes < MEMORY_SHARE * direct.available_bytes;
    return faster && fits ? direct : multigrid;
}

Checksum plan_checksum(Checksum sum, const LinearPlan *plan) {
    return CHECKSUM_NUMBERS(sum, plan->elliptic, plan->all_direct, plan->tolerance,
                            plan->membrane_tolerance, plan->carried_tolerance,
                            plan->newton_tolerance, plan->max_iterations,
                            plan->max_newton_iterations);
}
