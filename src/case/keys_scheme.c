// [space], [scheme] and [solver].
#include "case/reader.h"

static const Key space_keys[] = {
    {CHOICE("method", Case, space.method, space_method_names),
     "The finite elements in the heart: continuous Galerkin, or discontinuous Galerkin with an "
     "interior penalty.",
     "continuous"},
    {COUNT("degree", Case, space.degree, 1, 3),
     "The polynomial degree of the elements. Continuous elements must have degree 1.", "1"},
    {CHOICE("basis", Case, space.basis, basis_kind_names),
     "The basis functions on each element: the orthogonal polynomials of Dubiner, or Lagrange "
     "polynomials.",
     "dubiner", .needs = NEEDS_DISCONTINUOUS},
    {CHOICE("variant", Case, space.variant, penalty_variant_names),
     "The variant of the interior penalty method, also known as SIPG, IIPG and NIPG.", "symmetric",
     .needs = NEEDS_DISCONTINUOUS},
    {NUMBER("penalty", Case, space.penalty, NONE, POSITIVE),
     "A factor on the interior penalty, which the program computes from the degree, the shape of "
     "each element and the conductivity.",
     "1", .needs = NEEDS_DISCONTINUOUS},
    {0},
};

// The computed penalty is close to the smallest that is stable.
static Status close_space(CaseReader *reader, void *target) {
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
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Chooses the discretisation in space.",
    .keys = space_keys,
    .close = close_space,
};

static const char *default_splitting(const Case *parsed) {
    return method_is_monolithic(parsed->scheme.method) ? "coupled" : "gauss_seidel";
}

static const char *default_coupling(const Case *parsed) {
    return case_meets(parsed, NEEDS_CELLS) ? "robin2" : "full";
}

static const char *default_gamma(const Case *parsed) {
    return parsed->scheme.coupling == COUPLING_ROBIN ? "0.1" : "1";
}

// Strang splitting is of second order only if the integrator of the reaction step is too.
static const char *default_reaction(const Case *parsed) {
    return parsed->scheme.split_fraction == 0.5 ? "rush_larsen2" : "rush_larsen";
}

static const Key scheme_keys[] = {
    {CHOICE("method", Case, scheme.method, time_method_names),
     "The time integration scheme. `semi_implicit` and the second-order `bdf2` treat the diffusion "
     "implicitly and the ionic current explicitly. `operator_splitting` alternates reaction and "
     "diffusion steps. `implicit` solves for both together by Newton's method. `linearly_implicit` "
     "and `quasi_implicit` linearise the ionic current in the new V_m.",
     "semi_implicit", .needs = NEEDS_CELLS},
    {CHOICE("splitting", Case, scheme.splitting, splitting_names),
     "How the two bidomain equations are solved in each step. `gauss_seidel` solves for V_m, and "
     "then for u_e with the new V_m. `jacobi` solves for each with the previous value of the "
     "other. `coupled` solves for both in one system.",
     "gauss_seidel; coupled with implicit, linearly_implicit and quasi_implicit", default_splitting,
     .needs = NEEDS_BIDOMAIN},
    {CHOICE("coupling", Case, scheme.coupling, coupling_kind_names),
     "How the heart and the torso are coupled. `robin` and the more accurate `robin2` solve for "
     "them separately, and exchange Robin conditions once in each step. `full` solves for the "
     "potential of the whole body in one system. `uncoupled` treats the heart as insulated, and "
     "imposes its surface potential on the torso. `dirichlet_neumann` exchanges a potential and a "
     "current, and is unstable. `lead_field` computes only the leads, directly from V_m.",
     "robin2; full with eikonal and prescribed", default_coupling, .needs = NEEDS_TORSO},
    {NUMBER("robin_gamma", Case, scheme.robin_gamma, NONE, POSITIVE),
     "The dimensionless parameter gamma of the Robin condition, which weights the jump in "
     "potential across the interface.",
     "0.1 with robin, 1 with robin2", default_gamma, .needs = NEEDS_ROBIN},
    {CHOICE("flux", Case, scheme.flux, flux_kind_names),
     "How the torso's current through the interface is computed. `variational` takes the residual "
     "of the torso's equations, and `facewise` takes the gradient of the potential on each face.",
     "variational", .needs = NEEDS_INTERFACE_FLUX},
    {NUMBER("theta", Case, scheme.theta, NONE, FRACTION),
     "The weight of the new time level in the diffusion step, or in the whole step of `implicit`. "
     "The value 1 gives backward Euler, and 0.5 gives Crank-Nicolson.",
     "1", .needs = NEEDS_THETA_METHOD},
    {NUMBER("split_fraction", Case, scheme.split_fraction, NONE, FRACTION),
     "The fraction of the reaction step that is taken before the diffusion step. The values 1 and "
     "0 give Godunov splitting, and 0.5 gives Strang splitting.",
     "1", .needs = NEEDS_OPERATOR_SPLITTING},
    {CHOICE("reaction", Case, scheme.reaction, reaction_method_names),
     "The integrator of the cell model in the reaction step: forward Euler, Rush-Larsen of first "
     "or second order, or Runge-Kutta of second or fourth order.",
     "rush_larsen; rush_larsen2 with split_fraction = 0.5", default_reaction,
     .needs = NEEDS_OPERATOR_SPLITTING},
    {COUNT("reaction_substeps", Case, scheme.reaction_substeps, 1, 100000),
     "The number of substeps into which each reaction step is divided.", "1",
     .needs = NEEDS_OPERATOR_SPLITTING},
    {CHOICE("mass", Case, scheme.mass, mass_kind_names),
     "The mass matrix in the equation for V_m. A lumped one is diagonal.", "consistent",
     .needs = NEEDS_CELLS},
    {SWITCH("allow_unstable", Case, scheme.allow_unstable),
     "Whether to run a time step or a scheme that is known to be unstable, instead of refusing it.",
     "false", .needs = NEEDS_EXPLICIT_TERM},
    {0},
};

// A warning tells the user that these keys have no effect, so the solvers must not see them. With
// jacobi, for example, a monodomain's u would come from the V_m of the step before.
static Status close_scheme(CaseReader *reader, void *target) {
    Case *parsed = target;
    (void)reader;
    if (!case_meets(parsed, NEEDS_THETA_METHOD))
        parsed->scheme.theta = 1;
    if (!case_meets(parsed, NEEDS_BIDOMAIN))
        parsed->scheme.splitting = SPLITTING_GAUSS_SEIDEL;
    return STATUS_OK;
}

const Section section_scheme = {
    .kind = "scheme",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Chooses the discretisation in time, and the coupling between the heart and the torso.",
    .keys = scheme_keys,
    .close = close_scheme,
};

static const Key solver_keys[] = {
    {CHOICE("linear", Case, solver.linear, linear_choice_names),
     "The linear solver. `amg` iterates with an algebraic multigrid preconditioner, and `direct` "
     "uses a sparse factorisation. `auto` chooses the one that is predicted to be faster, provided "
     "that it fits in memory.",
     "auto"},
    {NUMBER("tolerance", Case, solver.tolerance, NONE, POSITIVE),
     "The relative residual at which an iterative solver stops. By default the program chooses it, "
     "and chooses a tighter one when errors are measured.",
     .needs = NEEDS_ITERATIVE_SOLVER},
    {COUNT("max_iterations", Case, solver.max_iterations, 1, 1000000000),
     "The largest number of iterations in one linear solve. The run fails if a solve needs more.",
     "500", .needs = NEEDS_ITERATIVE_SOLVER},
    {COUNT("max_newton_iterations", Case, solver.max_newton_iterations, 1, 10000),
     "The largest number of Newton iterations in one time step.", "20", .needs = NEEDS_NEWTON},
    {0},
};

static Status close_solver(CaseReader *reader, void *target) {
    if (((const Case *)target)->solver.tolerance < 1)
        return STATUS_OK;
    return REFUSE(reader->report, reader_origin(reader, "tolerance"),
                  "solver.tolerance is out of range; it must be less than 1, such as 1e-6");
}

const Section section_solver = {
    .kind = "solver",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Controls the linear and nonlinear solvers.",
    .keys = solver_keys,
    .close = close_solver,
};
