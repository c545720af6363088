// [space], [scheme] and [solver].
#include "case/keys.h"

static const char *when_continuous(const Case *parsed) {
    return parsed->space.method == SPACE_CONTINUOUS ? "with space.method = continuous" : NULL;
}

static const Key space_keys[] = {
    {CHOICE("method", Case, space.method, "continuous", "discontinuous"),
     "the finite elements of the heart", "continuous"},
    {COUNT("degree", Case, space.degree, 1, 3), "of the polynomials; continuous ones are linear",
     "1"},
    {CHOICE("basis", Case, space.basis, "dubiner", "nodal"), "the basis on each element", "dubiner",
     .idle = when_continuous},
    {CHOICE("variant", Case, space.variant, "symmetric", "incomplete", "nonsymmetric"),
     "of the interior penalty method", "symmetric", .idle = when_continuous},
    {NUMBER("penalty", Case, space.penalty, NONE, POSITIVE),
     "a multiple of the program's own, which follows degree, shape and conductivity", "1",
     .idle = when_continuous},
    {0},
};

// The program's own penalty is close to the least that is stable.
static Status close_space(Reader *reader, void *target) {
    const SpaceOptions *space = &((const Case *)target)->space;
    if (space->method == SPACE_DISCONTINUOUS && space->penalty < 1 &&
        space->variant != PENALTY_NONSYMMETRIC)
        report_warning(reader->report, reader_origin(reader, "penalty"),
                       "a space.penalty below 1 can make the run unstable at any step; if it does, "
                       "raise the penalty, or set space.variant = nonsymmetric");
    return STATUS_OK;
}

const Section section_space = {
    .kind = "space",
    .presence = SECTION_STANDARD,
    .help = "The discretisation in space.",
    .keys = space_keys,
    .close = close_space,
};

static bool is_one_system(Method method) {
    return method == METHOD_IMPLICIT || method == METHOD_LINEARLY_IMPLICIT ||
           method == METHOD_QUASI_IMPLICIT;
}

static const char *usual_splitting(const Case *parsed) {
    return is_one_system(parsed->scheme.method) ? "coupled" : "gauss_seidel";
}

static const char *usual_coupling(const Case *parsed) {
    return without_cells(parsed) ? "full" : "robin2";
}

static const char *usual_gamma(const Case *parsed) {
    return parsed->scheme.coupling == COUPLING_ROBIN ? "0.1" : "1";
}

// Strang splitting is of second order only if its reaction is.
static const char *usual_reaction(const Case *parsed) {
    return parsed->scheme.split_fraction == 0.5 ? "rush_larsen2" : "rush_larsen";
}

static const char *unless_bidomain(const Case *parsed) {
    return parsed->heart.model == HEART_BIDOMAIN ? NULL : "unless heart.model is bidomain";
}

static const char *unless_robin(const Case *parsed) {
    const CouplingKind coupling = parsed->scheme.coupling;
    return coupling == COUPLING_ROBIN || coupling == COUPLING_ROBIN2
               ? without_torso(parsed)
               : "unless the coupling is robin or robin2";
}

static const char *unless_flux_is_passed(const Case *parsed) {
    return parsed->scheme.coupling != COUPLING_DIRICHLET_NEUMANN && unless_robin(parsed)
               ? "unless the torso is coupled by robin or dirichlet_neumann"
               : without_torso(parsed);
}

static const char *unless_split(const Case *parsed) {
    return parsed->scheme.method == METHOD_OPERATOR_SPLITTING
               ? without_cells(parsed)
               : "unless the method is operator_splitting";
}

const char *without_theta(const Case *parsed) {
    const Method method = parsed->scheme.method;
    return method == METHOD_SEMI_IMPLICIT || method == METHOD_OPERATOR_SPLITTING ||
                   method == METHOD_IMPLICIT
               ? without_cells(parsed)
               : "unless the method is semi_implicit, operator_splitting or implicit";
}

static const Key scheme_keys[] = {
    {CHOICE("method", Case, scheme.method, "semi_implicit", "bdf2", "operator_splitting",
            "implicit", "linearly_implicit", "quasi_implicit"),
     "the time scheme", "semi_implicit", .idle = without_cells},
    {CHOICE("splitting", Case, scheme.splitting, "gauss_seidel", "jacobi", "coupled"),
     "V_m and u_e are solved in turn, each from the other's last value, or together",
     "gauss_seidel; coupled with implicit, linearly_implicit and quasi_implicit", usual_splitting,
     .idle = unless_bidomain},
    {CHOICE("coupling", Case, scheme.coupling, "robin", "robin2", "full", "uncoupled",
            "dirichlet_neumann", "lead_field"),
     "how heart and torso are joined", "robin2; full with eikonal and prescribed", usual_coupling,
     .idle = without_torso},
    {NUMBER("robin_gamma", Case, scheme.robin_gamma, NONE, POSITIVE),
     "the weight of the Robin condition", "0.1 with robin, 1 with robin2", usual_gamma,
     .idle = unless_robin},
    {CHOICE("flux", Case, scheme.flux, "variational", "facewise"),
     "the torso's current across the interface is its residual there, or its gradient on each face",
     "variational", .idle = unless_flux_is_passed},
    {NUMBER("theta", Case, scheme.theta, NONE, FRACTION),
     "of the diffusion step and of `implicit`: 1 is backward Euler, 0.5 Crank-Nicolson", "1",
     .idle = without_theta},
    {NUMBER("split_fraction", Case, scheme.split_fraction, NONE, FRACTION),
     "the part of the reaction step that is taken first: 1 or 0 is Godunov, 0.5 Strang", "1",
     .idle = unless_split},
    {CHOICE("reaction", Case, scheme.reaction, "euler", "rush_larsen", "rk2", "rk4",
            "rush_larsen2"),
     "the cells' integrator in `operator_splitting`",
     "rush_larsen; rush_larsen2 with split_fraction = 0.5", usual_reaction, .idle = unless_split},
    {COUNT("reaction_substeps", Case, scheme.reaction_substeps, 1, 100000),
     "how many steps that integrator takes in each reaction step", "1", .idle = unless_split},
    {CHOICE("mass", Case, scheme.mass, "consistent", "lumped"), "the mass matrix", "consistent",
     .idle = without_cells},
    {SWITCH("allow_unstable", Case, scheme.allow_unstable),
     "run a step or a scheme that is known to be unstable", "false"},
    {0},
};

static Status close_scheme(Reader *reader, void *target) {
    (void)target;
    if (without_theta(reader->parsed)) // the user is told that it has no effect
        reader->parsed->scheme.theta = 1;
    return STATUS_OK;
}

const Section section_scheme = {
    .kind = "scheme",
    .presence = SECTION_STANDARD,
    .help = "The discretisation in time, and the coupling to the torso.",
    .keys = scheme_keys,
    .close = close_scheme,
};

static const char *without_newton(const Case *parsed) {
    return parsed->scheme.method == METHOD_IMPLICIT ? NULL : "unless scheme.method is implicit";
}

static const Key solver_keys[] = {
    {CHOICE("linear", Case, solver.linear, "auto", "amg", "direct"),
     "multigrid, a factorisation, or whichever is faster and fits in memory", "auto"},
    {NUMBER("tolerance", Case, solver.tolerance, NONE, POSITIVE),
     "the relative residual at which an iterative solve stops; the program picks one if it is not "
     "given"},
    {COUNT("max_iterations", Case, solver.max_iterations, 1, 1000000000), "of one linear solve",
     "500"},
    {COUNT("max_newton_iterations", Case, solver.max_newton_iterations, 1, 10000),
     "of one step of `implicit`", "20", .idle = without_newton},
    {0},
};

static Status close_solver(Reader *reader, void *target) {
    if (((const Case *)target)->solver.tolerance < 1)
        return STATUS_OK;
    return REFUSE(reader->report, reader_origin(reader, "tolerance"),
                  "solver.tolerance is out of range; it must be less than 1, such as 1e-6");
}

const Section section_solver = {
    .kind = "solver",
    .presence = SECTION_STANDARD,
    .help = "The linear and nonlinear solvers.",
    .keys = solver_keys,
    .close = close_solver,
};
