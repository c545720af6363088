#include "workflow/study/convergence.h"

#include "output/chart.h"
#include "output/csv.h"

enum { STEEPEST_GUIDE = 6 };
// Potentials are of the order of 1 to 100 mV, so an error below this is rounding.
static const double ROUND_OFF = 1e-11;

// What a series refines.
typedef enum { BY_H, BY_STEP, BY_LEVEL, ABSCISSAE } Abscissa;

static bool differ(double a, double b) {
    return fabs(a - b) > 1e-6 * fabs(a);
}

static Abscissa refined_between(const StudyLevel *a, const StudyLevel *b) {
    return differ(a->h, b->h) ? BY_H : differ(a->step, b->step) ? BY_STEP : BY_LEVEL;
}

static double position(const ConvergenceSeries *series, int level, Abscissa abscissa) {
    const StudyLevel *at = &series->levels[level];
    return abscissa == BY_H ? at->h : abscissa == BY_STEP ? at->step : level;
}

static bool is_round_off(const StudyLevel *level, ErrorKind kind) {
    return level->errors.norms[kind] < ROUND_OFF;
}

double convergence_order(const ConvergenceSeries *series, int level, ErrorKind kind) {
    if (level == 0)
        return NAN;
    const StudyLevel *now = &series->levels[level], *before = now - 1;
    const Abscissa abscissa = refined_between(before, now);
    if (abscissa == BY_LEVEL || is_round_off(before, kind) || is_round_off(now, kind))
        return NAN;
    return log(before->errors.norms[kind] / now->errors.norms[kind]) /
           log(position(series, level - 1, abscissa) / position(series, level, abscissa));
}

void convergence_warn_of_round_off(const Convergence *convergence, Report *report) {
    for (int s = 0; s < convergence->series_count && convergence->level_count > 1; s++) {
        const ConvergenceSeries *series = &convergence->series[s];
        bool any = false;
        for (int level = 0; level < convergence->level_count; level++)
            for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
                any |= is_round_off(&series->levels[level], kind);
        if (any)
            report_warning(report, NOWHERE,
                           "some orders are left empty: their errors are below "
                           "%g, where rounding outweighs the error of the mesh and the step",
                           ROUND_OFF);
    }
}

void convergence_write_table(Arena *arena, FILE *stream, const Convergence *convergence) {
    static const char *const first_columns[] = {"series", "level", "h", "step"};
    Csv csv = {.stream = stream};
    for (int i = 0; i < LENGTH(first_columns); i++)
        csv_text(&csv, first_columns[i]);
    for (int k = 0; k < 2 * ERROR_KINDS; k++)
        csv_text(&csv, arena_format(arena, "%s_%s", k < ERROR_KINDS ? "error" : "order",
                                    error_names[k % ERROR_KINDS].name));
    csv_end_row(&csv);
    for (int s = 0; s < convergence->series_count; s++)
        for (int level = 0; level < convergence->level_count; level++) {
            const ConvergenceSeries *series = &convergence->series[s];
            csv_text(&csv, series->name);
            csv_number(&csv, level);
            csv_number(&csv, series->levels[level].h);
            csv_number(&csv, series->levels[level].step);
            for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
                csv_number(&csv, series->levels[level].errors.norms[kind]);
            for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
                csv_number(&csv, round(1e3 * convergence_order(series, level, kind)) / 1e3);
            csv_end_row(&csv);
        }
}

static Abscissa abscissa_of(const ConvergenceSeries *series, int level_count) {
    return level_count == 1 ? BY_H
                            : refined_between(series->levels, &series->levels[level_count - 1]);
}

static Curve curve_of(Arena *arena, const ConvergenceSeries *series, int level_count,
                      ErrorKind kind) {
    double *x = NEW(arena, double, level_count), *y = NEW(arena, double, level_count);
    Curve curve = {series->name, x, y, .markers = true};
    for (int level = 0; level < level_count; level++) {
        x[level] = position(series, level, abscissa_of(series, level_count));
        y[level] = series->levels[level].errors.norms[kind];
        if (y[level] > 0)
            curve.count = level + 1;
    }
    return curve;
}

// The guides are the whole orders nearest to those that the curves end with.
static Panel panel_of(Arena *arena, const Convergence *convergence, Abscissa abscissa,
                      ErrorKind kind) {
    static const char *const labels[] = {"h (cm)", "step (ms)", "level"};
    Curve *curves = NULL;
    double *slopes = NULL;
    int curve_count = 0, slope_count = 0;
    bool guided[STEEPEST_GUIDE + 1] = {false};
    for (int s = 0; s < convergence->series_count; s++) {
        const ConvergenceSeries *series = &convergence->series[s];
        const Curve curve = curve_of(arena, series, convergence->level_count, kind);
        if (curve.count == 0 || abscissa_of(series, convergence->level_count) != abscissa)
            continue;
        PUSH(arena, curves, curve_count, curve);
        const double order = round(convergence_order(series, curve.count - 1, kind));
        guided[(int)fmin(fmax(order, 1), STEEPEST_GUIDE)] = true;
    }
    for (int order = 1; order <= STEEPEST_GUIDE; order++)
        if (guided[order])
            PUSH(arena, slopes, slope_count, order);
    return (Panel){.title = error_names[kind].title,
                   .x = {labels[abscissa], .logarithmic = abscissa != BY_LEVEL},
                   .y = {"error", .logarithmic = true},
                   .curves = curves,
                   .curve_count = curve_count,
                   .slopes = slopes,
                   .slope_count = slope_count};
}

void convergence_write_chart(Arena *arena, FILE *stream, const Convergence *convergence,
                             const char *title) {
    // With a torso, the first row is the three errors of Fernandez and Zemzemi.
    static const ErrorKind with_torso[] = {ERROR_VM, ERROR_GRAD_UE, ERROR_GRAD_UT,
                                           ERROR_UI, ERROR_UE,      ERROR_UT};
    static const ErrorKind without[] = {ERROR_VM,        ERROR_UE,        ERROR_UI,
                                        ERROR_ENERGY_VM, ERROR_ENERGY_UE, ERROR_ENERGY_UI};
    bool torso = false;
    for (Abscissa abscissa = 0; abscissa < ABSCISSAE; abscissa++)
        torso |= panel_of(arena, convergence, abscissa, ERROR_UT).curve_count > 0;
    Panel *panels = NULL;
    int count = 0;
    for (Abscissa abscissa = 0; abscissa < ABSCISSAE; abscissa++)
        for (int k = 0; k < LENGTH(without); k++) {
            const Panel panel =
                panel_of(arena, convergence, abscissa, (torso ? with_torso : without)[k]);
            if (panel.curve_count > 0)
                PUSH(arena, panels, count, panel);
        }
    if (count == 0)
        PUSH(arena, panels, count, panel_of(arena, convergence, BY_H, ERROR_VM));
    chart_write(arena, stream, &(Chart){title, panels, count, count < 3 ? count : 3});
}
