// The theta method for the states at each point. For a trial potential V^{n+1} it solves
//
//     y^{n+1} = y^n + h (theta f(V^{n+1}, y^{n+1}) + (1 - theta) f(V^n, y^n)),
//
// where h is the step and f = drive - decay y. Theta = 1 is backward Euler, and theta = 1/2 is
// Crank-Nicolson. V^{n+1} has a tiny imaginary part, which passes through the solve, so that the
// current comes with its exact derivative (Squire and Trapp, SIAM Review 40, 1998).
#include "base/assert.h"
#include "cell/cells.h"
#include "cell/storage.h"

// A few iterations usually suffice, but a state that excites itself, as calcium release does, can
// need thousands.
enum { MAX_ITERATIONS = 50000 };

typedef struct {
    const CellModel *model;
    double p[CELL_CONSTANTS];
    double v_old, v_switch;
    Complex y[MAX_CELL_STATES];
    double known[MAX_CELL_STATES]; // y^n + (1 - theta) step dy/dt^n
} ThetaStep;

// Fills in `known`. Returns the current at t^n, or 0 if its weight is 0.
static double take_explicit_part(ThetaStep *trial, double weight) {
    Complex drive[MAX_CELL_STATES], decay[MAX_CELL_STATES];
    const int states = trial->model->state_count;
    for (int s = 0; s < states; s++)
        trial->known[s] = creal(trial->y[s]);
    if (weight == 0)
        return 0;
    const Complex current = trial->model->kernels->equations(trial->p, trial->v_old, trial->v_old,
                                                             trial->y, drive, decay);
    for (int s = 0; s < states; s++)
        trial->known[s] += weight * creal(drive[s] - decay[s] * trial->y[s]);
    return creal(current);
}

static bool has_settled(Complex next, Complex last, double known) {
    const double size = fabs(creal(next)) + fabs(known);
    return fabs(creal(next - last)) <= 1e-14 * size &&
           fabs(cimag(next - last)) <= 1e-12 * (fabs(cimag(next)) + COMPLEX_STEP * size);
}

// Iterates the linearly implicit step to its fixed point. A gate gets there in one iteration, and
// the other states are slow enough for the iteration to contract.
static bool solve_states(ThetaStep *trial, Complex v, double weight, Complex *current) {
    Complex drive[MAX_CELL_STATES], decay[MAX_CELL_STATES];
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        *current =
            trial->model->kernels->equations(trial->p, v, trial->v_switch, trial->y, drive, decay);
        if (!isfinite(creal(*current)))
            return false;
        bool settled = true;
        for (int s = 0; s < trial->model->state_count; s++) {
            const Complex next =
                (trial->known[s] + weight * drive[s]) * INVERSE(1 + weight * decay[s]);
            settled = settled && has_settled(next, trial->y[s], trial->known[s]);
            trial->y[s] = next;
        }
        if (settled)
            return true;
    }
    return false;
}

bool cells_try_theta(Cells *cells, TrialPotentials v, double step, double theta, double *current,
                     double *slope) {
    ThetaStep trial = {.model = cells->model};
    const int states = cells->model->state_count;
    ASSERT(states == 0 || cells->trial[0]);
    Index scars_passed = 0;
    for (Index point = 0; point < cells->count; point++) {
        for (int s = 0; s < states; s++)
            trial.y[s] = cells->trial[s][point] = cells->states[s][point];
        if (scars_passed < cells->scar_count && cells->scars[scars_passed].point == point) {
            const ScarPoint *scar = &cells->scars[scars_passed++];
            current[point] =
                theta * scar_current(scar, v.after) + (1 - theta) * scar_current(scar, v.before);
            slope[point] = scar->leak;
            continue;
        }
        point_arrays_at(cells->constants, point, trial.p);
        trial.v_old = v.before[point];
        trial.v_switch = v.switches[point];
        const double before = take_explicit_part(&trial, (1 - theta) * step);
        Complex after;
        if (!solve_states(&trial, complex_of(v.after[point], COMPLEX_STEP), theta * step, &after))
            return false;
        current[point] = theta * creal(after) + (1 - theta) * before;
        slope[point] = cimag(after) / COMPLEX_STEP;
        for (int s = 0; s < states; s++)
            cells->trial[s][point] = creal(trial.y[s]);
    }
    return true;
}

void cells_accept(Cells *cells) {
    for (int s = 0; s < cells->model->state_count; s++)
        memcpy(cells->states[s], cells->trial[s], cells->count * sizeof(double));
}
