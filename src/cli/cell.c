// `ecgsim cell`: one cell under a pacing protocol.
#include "cli/cell.h"

#include "base/text.h"

enum { MOST_BEATS = 100000 };
static const double MOST_STEPS = 2e9, MOST_SAMPLES = 5e6;

static Status option_beats(const CommandInvocation *call, const char *name, int *beats) {
    double number = *beats;
    TRY(option_number(call, name, DIMENSION_NONE, RANGE_POSITIVE, &number));
    if (number != floor(number) || number > MOST_BEATS)
        return REFUSE(call->report, NOWHERE, "%s is %g; give a whole number from 1 to %d", name,
                      number, MOST_BEATS);
    *beats = (int)number;
    return STATUS_OK;
}

// The default pulse keeps its charge when only its duration is given.
static Status read_pulse(const CommandInvocation *call, const SingleCell *cell, CellPulse *pulse) {
    const CellPulse usual = cells_pulse(cell->cells);
    *pulse = (CellPulse){.duration = usual.duration, .step = usual.step / 2};
    TRY(option_number(call, "--duration", DIMENSION_TIME, RANGE_POSITIVE, &pulse->duration));
    TRY(option_number(call, "--step", DIMENSION_TIME, RANGE_POSITIVE, &pulse->step));
    double current = usual.strength * usual.duration / pulse->duration * cell->capacitance;
    TRY(option_number(call, "--strength", DIMENSION_CURRENT_PER_AREA, RANGE_ANY, &current));
    pulse->strength = current / cell->capacitance;
    const double limit = cells_reaction_step_limit(cell->cells, REACTION_RUSH_LARSEN);
    if (pulse->step > limit)
        return REFUSE(call->report, NOWHERE,
                      "a step of %g ms is unstable for this cell; take one below %.3g ms",
                      pulse->step, limit);
    return STATUS_OK;
}

static Status check_protocol(const PacingProtocol *protocol, Report *report) {
    if (protocol->start + protocol->pulse.duration >= protocol->period)
        return REFUSE(report, NOWHERE,
                      "the pulse ends at %g ms, which is not within the period of %g ms; give a "
                      "longer --period",
                      protocol->start + protocol->pulse.duration, protocol->period);
    const double steps = protocol->beats * protocol->period / protocol->pulse.step;
    if (steps > MOST_STEPS)
        return REFUSE(report, NOWHERE,
                      "this would take %.2g steps, and the limit is %.2g; give fewer --beats or a "
                      "longer --step",
                      steps, MOST_STEPS);
    const double samples = protocol->recorded_beats * protocol->period /
                           fmax(protocol->interval, protocol->pulse.step);
    if (samples > MOST_SAMPLES)
        return REFUSE(report, NOWHERE,
                      "this would write %.2g rows, and the limit is %.2g; --record fewer beats or "
                      "give a longer --interval",
                      samples, MOST_SAMPLES);
    return STATUS_OK;
}

static Status read_protocol(const CommandInvocation *call, const SingleCell *cell,
                            PacingProtocol *protocol) {
    *protocol =
        (PacingProtocol){.beats = 10, .recorded_beats = 10, .period = cell->model->default_period};
    TRY(option_beats(call, "--beats", &protocol->beats));
    TRY(option_beats(call, "--record", &protocol->recorded_beats));
    if (protocol->recorded_beats > protocol->beats)
        protocol->recorded_beats = protocol->beats;
    TRY(option_number(call, "--period", DIMENSION_TIME, RANGE_POSITIVE, &protocol->period));
    protocol->start = protocol->period / 100;
    protocol->interval = cell->model->default_period / 2000;
    TRY(option_number(call, "--start", DIMENSION_TIME, RANGE_NOT_NEGATIVE, &protocol->start));
    TRY(option_number(call, "--interval", DIMENSION_TIME, RANGE_POSITIVE, &protocol->interval));
    TRY(read_pulse(call, cell, &protocol->pulse));
    return check_protocol(protocol, call->report);
}

static Status run(const CommandInvocation *call) {
    SingleCell cell;
    PacingProtocol protocol;
    TRY(cell_choose(call, &cell));
    TRY(read_protocol(call, &cell, &protocol));
    // The suffix keeps these results apart from those of the case's own run.
    const char *path =
        option_given(call, "--output")
            ? option_text(call, "--output")
            : arena_format(call->arena, "%s_cell.out", path_stem(call->arena, call->operands[0]));
    const FolderMode mode = option_given(call, "--overwrite") ? FOLDER_OVERWRITE : FOLDER_KEEP;
    OutputFolder *folder;
    TRY(folder_open(call->arena, path, mode, cell_result_names, call->report, &folder));

    double v;
    CellRecording recording;
    cells_rest_potential(cell.cells, &v);
    TRY(protocol_pace(call->arena, cell.cells, &protocol, call->report, &v, &recording));
    cell_describe_beats(&cell, &protocol, recording.beats, call->report);
    Restitution *curve =
        option_given(call, "--restitution") ? NEW(call->arena, Restitution, 1) : NULL;
    if (curve) {
        TRY(protocol_restitution(cell.cells, &protocol, recording.beats, call->report, v, curve));
        cell_describe_restitution(curve, call->report);
    }
    return cell_write_results(call, folder, cell.model, &protocol, &recording, curve);
}

static const Option options[] = {
    {"--set", "KEY=VALUE", "Change a parameter of the cell, or any SECTION.KEY of the case."},
    {"--ischaemia", "SEVERITY", "Make the cell ischaemic, from 0 (healthy) to 1 (severe)."},
    {"--at", "PLACE", "Take the parameters at this place in the case, such as x=10,depth=0.5."},
    {"--part", "NAME", "Take the parameters of the case's section [cell.NAME]."},
    {"--beats", "N", "Pace this many beats. The default is 10."},
    {"--period", "TIME",
     "Set the time from one pulse to the next. The default for a heart cell is 1000 ms."},
    {"--start", "TIME",
     "Set when the pulse begins within each period. The default is 1% of the period."},
    {"--duration", "TIME", "Set the duration of the pulse."},
    {"--strength", "CURRENT",
     "Set the current of the pulse, such as 52uA/cm2. The default is enough to excite the cell."},
    {"--step", "TIME", "Set the longest time step."},
    {"--record", "N", "Write this many of the last beats to cell.csv. The default is 10."},
    {"--interval", "TIME",
     "Set the time between the rows of cell.csv. The default for a heart cell is 0.5 ms."},
    {"--restitution", NULL,
     "Also measure APD90 against the diastolic interval, with an S1-S2 protocol."},
    {"--output", "DIR", "Write the results to this folder. The default is NAME_cell.out."},
    {"--overwrite", NULL, "Replace the results of an earlier run."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_cell = {
    .name = "cell",
    .operands = "MODEL|CASE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Pace a single cell, and measure its action potential.",
    .description = "Paces a single cell from rest. The cell is that of a model (see 'ecgsim keys "
                   "cell'), or that of the [cell] section of a case. The command writes all states "
                   "to cell.csv, draws the last beat in cell.svg, and lists the resting potential, "
                   "peak, upstroke velocity, APD50 and APD90 of each beat in beats.csv.",
    .options = options,
    .run = run,
};
