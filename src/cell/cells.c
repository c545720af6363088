// Sets up the cells at all points from their parameters, and answers questions about them.
#include "cell/cells.h"
#include "base/assert.h"
#include "cell/storage.h"

// One point's parameters, and all that follows from them.
typedef struct {
    double given[CELL_CONSTANTS], p[CELL_CONSTANTS];
    CellState rest;
    CellTraits traits;
} PointSetup;

// The points must be set in order from 0. The array grows to its full length at the first point
// that differs from point 0.
static void point_array_set(const Cells *cells, PointArray *array, Index point, double value) {
    if (point == 0) {
        for (int i = 0; i < CELL_BLOCK; i++)
            array->values[i] = value;
        return;
    }
    if (!array->varies && bits_of(value) != bits_of(array->values[0])) {
        double *values = NEW(cells->arena, double, cells->count);
        for (Index i = 0; i < point; i++)
            values[i] = array->values[0];
        *array = (PointArray){values, true};
    }
    if (array->varies)
        array->values[point] = value;
}

static PointArray point_array_create(Arena *arena) {
    return (PointArray){NEW(arena, double, CELL_BLOCK), false};
}

static Cells *allocate(Arena *arena, const CellsSetup *setup) {
    const CellKernels *kernels = setup->model->kernels;
    Cells *cells = NEW(arena, Cells, 1);
    *cells = (Cells){.arena = arena,
                     .model = setup->model,
                     .level = simd_level(),
                     .count = setup->count,
                     .capacitance = setup->capacitance,
                     .rest = point_array_create(arena),
                     .threshold = point_array_create(arena),
                     .recovery = point_array_create(arena),
                     .traits = {.threshold = INFINITY,
                                .recovery = INFINITY,
                                .low = INFINITY,
                                .high = -INFINITY,
                                .step_limit = INFINITY,
                                .rise_time = INFINITY},
                     .tables = kernels->tabulate ? kernels->tabulate(arena) : NULL,
                     .scratch = NEW(arena, CellScratch, 1)};
    for (int c = 0; c < CELL_CONSTANTS; c++) {
        cells->given[c] = point_array_create(arena);
        cells->constants[c] = point_array_create(arena);
    }
    for (int s = 0; s < setup->model->state_count; s++) {
        cells->states[s] = NEW(arena, double, setup->count);
        if (setup->multistep) {
            cells->earlier[s] = NEW(arena, double, setup->count);
            cells->trial[s] = NEW(arena, double, setup->count);
        }
    }
    return cells;
}

// Replaces the previous point's parameters by this point's, and tells whether any differ.
static bool read_given(const CellsSetup *setup, Index point, double *given) {
    const bool scar = setup->scar && setup->scar[point];
    const double ischaemia = setup->ischaemia && !scar ? setup->ischaemia[point] : 0;
    bool changed = point == 0 || given[ISCHAEMIA] != ischaemia;
    given[ISCHAEMIA] = ischaemia;
    given[PER_CAPACITANCE] = 1 / setup->capacitance;
    for (int c = 0; c < setup->model->parameter_count; c++) {
        changed = changed || given[c] != setup->parameters[c][point];
        given[c] = setup->parameters[c][point];
    }
    return changed;
}

static Status derive_point(const CellModel *model, InputLocation origin, Report *report,
                           PointSetup *cell) {
    const CellKernels *kernels = model->kernels;
    if (cell->given[ISCHAEMIA] > 0 && !kernels->has_ischaemia)
        return REFUSE(report, origin,
                      "the cell model %s has no ischaemic form; use mitchell_schaeffer or "
                      "ten_tusscher_2006, or change its parameters in a [cell.NAME] section",
                      model->name);
    const char *contradiction = kernels->contradiction ? kernels->contradiction(cell->given) : NULL;
    if (contradiction)
        return REFUSE(report, origin, "in the cell model %s, %s", model->name, contradiction);
    memcpy(cell->p, cell->given, sizeof cell->p);
    if (kernels->derive)
        kernels->derive(cell->p);
    cell->rest = kernels->rest(cell->p);
    cell->traits = kernels->traits(cell->p);
    return STATUS_OK;
}

// Unlike fmin, this keeps the NAN of cells that cannot fire.
static double least(double so_far, double value) {
    return so_far < value ? so_far : value;
}

static void widen(CellTraits *all, const CellTraits *one) {
    *all = (CellTraits){.threshold = least(all->threshold, one->threshold),
                        .recovery = least(all->recovery, one->recovery),
                        .low = least(all->low, one->low),
                        .high = -least(-all->high, -one->high),
                        .step_limit = least(all->step_limit, one->step_limit),
                        .rise_time = least(all->rise_time, one->rise_time),
                        .fastest_decay = -least(-all->fastest_decay, -one->fastest_decay)};
}

static void store(Cells *cells, Index point, const PointSetup *cell) {
    for (int c = 0; c < CELL_CONSTANTS; c++) {
        point_array_set(cells, &cells->given[c], point, cell->given[c]);
        point_array_set(cells, &cells->constants[c], point, cell->p[c]);
    }
    point_array_set(cells, &cells->rest, point, cell->rest.v);
    point_array_set(cells, &cells->threshold, point, cell->traits.threshold);
    point_array_set(cells, &cells->recovery, point, cell->traits.recovery);
    for (int s = 0; s < cells->model->state_count; s++) {
        cells->states[s][point] = cell->rest.y[s];
        if (cells->earlier[s])
            cells->earlier[s][point] = cell->rest.y[s];
    }
    widen(&cells->traits, &cell->traits);
}

// Scar leaks as the healthy cell does at rest, so it is stable at any step that the cell is.
static ScarPoint scar_at(const CellModel *model, Index point, const PointSetup *cell) {
    Complex y[MAX_CELL_STATES], drive[MAX_CELL_STATES], decay[MAX_CELL_STATES];
    for (int s = 0; s < model->state_count; s++)
        y[s] = cell->rest.y[s];
    const double v = cell->rest.v;
    const Complex current =
        model->kernels->equations(cell->p, complex_of(v, COMPLEX_STEP), v, y, drive, decay);
    return (ScarPoint){point, v, fabs(cimag(current)) / COMPLEX_STEP};
}

Status cells_create(Arena *arena, const CellsSetup *setup, InputLocation origin, Report *report,
                    Cells **cells) {
    ASSERT(setup->model->parameter_count <= MAX_CELL_PARAMETERS);
    ASSERT(setup->model->state_count <= MAX_CELL_STATES);
    Cells *made = allocate(arena, setup);
    PointSetup cell = {0};
    for (Index point = 0; point < setup->count; point++) {
        if (read_given(setup, point, cell.given))
            TRY(derive_point(setup->model, origin, report, &cell));
        store(made, point, &cell);
        if (setup->scar && setup->scar[point])
            PUSH(arena, made->scars, made->scar_count, scar_at(setup->model, point, &cell));
    }
    made->scar_v = NEW(arena, double, made->scar_count);
    *cells = made;
    return STATUS_OK;
}

void cells_rest_potential(const Cells *cells, double *v) {
    for (Index point = 0; point < cells->count; point++)
        v[point] = point_array_at(cells->rest, point);
}

double *cells_state(Cells *cells, int state) {
    ASSERT(state >= 0 && state < cells->model->state_count);
    return cells->states[state];
}

double *cells_earlier_state(Cells *cells, int state) {
    return cells->earlier[state];
}

CellTraits cells_traits(const Cells *cells) {
    return cells->traits;
}

void cells_crossing_levels(const Cells *cells, double *threshold, double *recovery) {
    for (Index point = 0; point < cells->count; point++) {
        threshold[point] = point_array_at(cells->threshold, point);
        recovery[point] = point_array_at(cells->recovery, point);
    }
}

double cells_reaction_step_limit(const Cells *cells, ReactionMethod method) {
    const double of_potential = cells->traits.step_limit;
    if (method == REACTION_RUSH_LARSEN || method == REACTION_RUSH_LARSEN2)
        return of_potential;
    // The stable interval on the real axis is 2 long for Euler and RK2, and 2.785 for RK4.
    const double reach = method == REACTION_RK4 ? 2.785 : 2;
    return reach * fmin(of_potential / 2, 1 / cells->traits.fastest_decay);
}
