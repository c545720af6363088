#include "workflow/study/runs.h"

#include "base/text.h"
#include "norms/exact.h"

Status study_name_run(const Study *study, const StudyRun *run, Status status) {
    if (status != STATUS_OK)
        report_error(study->report, NOWHERE, "%s (in the study's run: %s)",
                     arena_format(study->arena, "%s", study->report->error), run->label);
    return status;
}

static Status parse(const Study *study, const StudySource *source, const StudySeries *series,
                    StudyRun *run) {
    const int count = source->override_count + series->override_count;
    SettingOverride *overrides = NEW(study->arena, SettingOverride, count);
    for (int i = 0; i < count; i++)
        overrides[i] = i < source->override_count ? source->overrides[i]
                                                  : series->overrides[i - source->override_count];
    run->series = series->name;
    return study_name_run(study, run,
                          case_parse(study->arena, source->text, overrides, count, run->level,
                                     study->report, &run->settings));
}

// A study with no series has one, named after its file.
static Status parse_levels(Study *study, const StudySource *source) {
    Arena *arena = study->arena;
    const StudySettings *settings = &study->plan->settings->study;
    const StudySeries lone = {.name = path_stem(arena, source->text->path)};
    const int count = settings->series_count > 0 ? settings->series_count : 1;
    study->convergence =
        (Convergence){NEW(arena, ConvergenceSeries, count), count, settings->levels};
    study->run_count = count * settings->levels;
    study->runs = NEW(arena, StudyRun, study->run_count + 1) + 1; // after room for the reference
    for (int s = 0; s < count; s++) {
        const StudySeries *series = settings->series_count > 0 ? &settings->series[s] : &lone;
        study->convergence.series[s] =
            (ConvergenceSeries){series->name, NEW(arena, StudyLevel, settings->levels)};
        for (int level = 0; level < settings->levels; level++) {
            StudyRun *run = &study->runs[level * count + s];
            run->label = arena_format(arena, "%s, level %d", series->name, level);
            run->level = level;
            run->result = &study->convergence.series[s].levels[level];
            TRY(parse(study, source, series, run));
            study->has_reference |= !exact_given(&run->settings.exact);
        }
    }
    return STATUS_OK;
}

static Status parse_reference(Study *study, const StudySource *source) {
    const StudySettings *settings = &study->plan->settings->study;
    if (!study->has_reference) {
        if (settings->reference)
            report_warning(study->report, settings->origin,
                           "[study.reference] is not run, since the errors are from [exact]");
        return STATUS_OK;
    }
    study->runs--;
    study->run_count++;
    study->runs[0] = (StudyRun){.label = "reference", .result = NEW(study->arena, StudyLevel, 1)};
    return parse(study, source, settings->reference, &study->runs[0]);
}

static Status check(const Study *study, StudyRun *run) {
    Arena *scratch = arena_create(study->arena);
    StageTimers timers = {0};
    Simulation *simulation = NULL;
    TRY(study_name_run(study, run,
                       simulation_create(scratch, study->plan->cache, &run->settings, &timers,
                                         study->report, &simulation)));
    const SimulationMetrics *metrics = simulation_metrics(simulation);
    run->body = metrics->local_mesh->global;
    run->dimension = metrics->local_mesh->mesh.dimension;
    run->scale = metrics->local_mesh->scale;
    run->predicted_bytes = metrics->plan->predicted_bytes;
    *run->result =
        (StudyLevel){run->body.heart_edge * run->scale, run->settings.step, errors_unknown()};
    arena_destroy(scratch);
    return STATUS_OK;
}

static double end_of(const StudyRun *run) {
    return run->settings.step * (double)run->settings.step_count;
}

// Two meshes of one curved heart end within a part of an edge of each other.
static bool same_heart(const StudyRun *a, const StudyRun *b) {
    const Box *p = &a->body.heart_box, *q = &b->body.heart_box;
    const double gap =
        fmax(vec3_distance(vec3_scale(a->scale, p->low), vec3_scale(b->scale, q->low)),
             vec3_distance(vec3_scale(a->scale, p->high), vec3_scale(b->scale, q->high)));
    return a->dimension == b->dimension && gap < fmax(a->result->h, b->result->h);
}

static Status check_against(const Study *study, const StudyRun *run, const StudyRun *reference) {
    const InputLocation origin = study->plan->settings->study.origin;
    if (fabs(end_of(run) - end_of(reference)) > 1e-3 * reference->settings.step)
        return REFUSE(study->report, case_origin(&run->settings, "time", "end"),
                      "this run ends at %.10g ms and the reference at %.10g ms; give them one "
                      "time.end, and steps that divide it",
                      end_of(run), end_of(reference));
    if (!same_heart(run, reference))
        return REFUSE(study->report, origin,
                      "this run's heart and the reference's do not lie in the same place; let the "
                      "study change the mesh, but not its shape or its unit");
    const bool coarser = reference->result->h > 1.01 * run->result->h &&
                         reference->settings.space.degree <= run->settings.space.degree;
    if (coarser || reference->settings.step > 1.01 * run->settings.step)
        report_warning(study->report, origin,
                       "the reference has a %s than some of the runs that are measured from it; "
                       "set %s in [study.reference], where level is 0",
                       coarser ? "coarser mesh" : "longer step",
                       coarser ? "the mesh" : "time.step");
    return STATUS_OK;
}

Status study_prepare(Study *study, const StudySource *source) {
    TRY(parse_levels(study, source));
    TRY(parse_reference(study, source));
    for (StudyRun *run = study->runs; run < study->runs + study->run_count; run++) {
        TRY(check(study, run));
        if (run > study->runs && study->has_reference && !exact_given(&run->settings.exact))
            TRY(study_name_run(study, run, check_against(study, run, study->runs)));
    }
    return STATUS_OK;
}
