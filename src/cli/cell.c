// `ecgsim cell`: one cell under a pacing protocol.
#include "cli/cell.h"

#include "base/text.h"

enum { MOST_BEATS = 100000 };
static const double most_steps = 2e9, most_samples = 5e6;

static Status option_beats(const Invocation *call, const char *name, int *beats) {
    double number = *beats;
    TRY(option_number(call, name, DIMENSION_NONE, RANGE_POSITIVE, &number));
    if (number != floor(number) || number > MOST_BEATS)
        return REFUSE(call->report, NOWHERE, "%s is %g; give a whole number from 1 to %d", name,
                      number, MOST_BEATS);
    *beats = (int)number;
    return STATUS_OK;
}

// The usual pulse keeps its charge when only its duration is given.
static Status read_pulse(const Invocation *call, const LoneCell *lone, CellPulse *pulse) {
    const CellPulse usual = cells_pulse(lone->cells);
    *pulse = (CellPulse){.duration = usual.duration, .step = usual.step / 2};
    TRY(option_number(call, "--duration", DIMENSION_TIME, RANGE_POSITIVE, &pulse->duration));
    TRY(option_number(call, "--step", DIMENSION_TIME, RANGE_POSITIVE, &pulse->step));
    double current = usual.strength * usual.duration / pulse->duration * lone->capacitance;
    TRY(option_number(call, "--strength", DIMENSION_CURRENT_PER_AREA, RANGE_ANY, &current));
    pulse->strength = current / lone->capacitance;
    const double limit = cells_reaction_limit(lone->cells, REACTION_RUSH_LARSEN);
    if (pulse->step > limit)
        return REFUSE(call->report, NOWHERE,
                      "a step of %g ms is unstable for this cell; take one below %.3g ms",
                      pulse->step, limit);
    return STATUS_OK;
}

static Status check_protocol(const Protocol *protocol, Report *report) {
    if (protocol->start + protocol->pulse.duration >= protocol->period)
        return REFUSE(report, NOWHERE,
                      "the pulse ends at %g ms, which is not within the period of %g ms; give a "
                      "longer --period",
                      protocol->start + protocol->pulse.duration, protocol->period);
    const double steps = protocol->beats * protocol->period / protocol->pulse.step;
    if (steps > most_steps)
        return REFUSE(report, NOWHERE,
                      "this would take %.2g steps, and the limit is %.2g; give fewer --beats or a "
                      "longer --step",
                      steps, most_steps);
    const double samples = protocol->recorded_beats * protocol->period /
                           fmax(protocol->interval, protocol->pulse.step);
    if (samples > most_samples)
        return REFUSE(report, NOWHERE,
                      "this would write %.2g rows, and the limit is %.2g; --record fewer beats or "
                      "give a longer --interval",
                      samples, most_samples);
    return STATUS_OK;
}

static Status read_protocol(const Invocation *call, const LoneCell *lone, Protocol *protocol) {
    *protocol = (Protocol){.beats = 10, .recorded_beats = 10, .period = lone->model->usual_period};
    TRY(option_beats(call, "--beats", &protocol->beats));
    TRY(option_beats(call, "--record", &protocol->recorded_beats));
    if (protocol->recorded_beats > protocol->beats)
        protocol->recorded_beats = protocol->beats;
    TRY(option_number(call, "--period", DIMENSION_TIME, RANGE_POSITIVE, &protocol->period));
    protocol->start = protocol->period / 100;
    protocol->interval = lone->model->usual_period / 2000;
    TRY(option_number(call, "--start", DIMENSION_TIME, RANGE_NOT_NEGATIVE, &protocol->start));
    TRY(option_number(call, "--interval", DIMENSION_TIME, RANGE_POSITIVE, &protocol->interval));
    TRY(read_pulse(call, lone, &protocol->pulse));
    return check_protocol(protocol, call->report);
}

static Status run(const Invocation *call) {
    LoneCell lone;
    Protocol protocol;
    TRY(cell_choose(call, &lone));
    TRY(read_protocol(call, &lone, &protocol));
    // Not the folder of the case's own run.
    const char *path =
        option_given(call, "--output")
            ? option_text(call, "--output")
            : arena_format(call->arena, "%s_cell.out", path_stem(call->arena, call->operands[0]));
    const FolderMode mode = option_given(call, "--overwrite") ? FOLDER_OVERWRITE : FOLDER_KEEP;
    Folder *folder;
    TRY(folder_open(call->arena, path, mode, cell_result_names, call->report, &folder));

    double v;
    Recording recording;
    cells_rest_potential(lone.cells, &v);
    TRY(protocol_pace(call->arena, lone.cells, &protocol, call->report, &v, &recording));
    cell_describe_beats(&lone, &protocol, recording.beats, call->report);
    Restitution *curve =
        option_given(call, "--restitution") ? NEW(call->arena, Restitution, 1) : NULL;
    if (curve) {
        TRY(protocol_restitution(lone.cells, &protocol, recording.beats, call->report, v, curve));
        cell_describe_restitution(curve, call->report);
    }
    return cell_write_results(call, folder, lone.model, &protocol, &recording, curve);
}

static const Option options[] = {
    {"--set", "KEY=VALUE", "change a parameter of the cell, or any section.key of the case"},
    {"--ischaemia", "SEVERITY", "from 0 (healthy) to 1 (severe)"},
    {"--at", "PLACE", "where in the case the cell lies, such as x=10,depth=0.5"},
    {"--part", "NAME", "take the parameters of the case's [cell.NAME]"},
    {"--beats", "N", "how many beats (default 10)"},
    {"--period", "TIME", "from one pulse to the next (default 1000 ms for a heart cell)"},
    {"--start", "TIME", "of the pulse within each period (default 1% of it)"},
    {"--duration", "TIME", "of the pulse"},
    {"--strength", "CURRENT", "of the pulse, such as 52uA/cm2 (default: enough to fire)"},
    {"--step", "TIME", "the longest time step"},
    {"--record", "N", "how many of the last beats go into cell.csv (default 10)"},
    {"--interval", "TIME", "between its rows (default 0.5 ms for a heart cell)"},
    {"--restitution", NULL, "also measure APD90 against the diastolic interval (S1-S2)"},
    {"--output", "DIR", "the folder for the results (default ./NAME_cell.out)"},
    {"--overwrite", NULL, "replace the results that are there"},
    {"--quiet", NULL, "print only warnings and errors"},
    {0},
};

const Command command_cell = {
    .name = "cell",
    .operands = "MODEL|CASE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "pace one cell: its states, APD90 and restitution",
    .description =
        "Paces a lone cell from rest: one of a model (see 'ecgsim keys cell'), or the [cell] of a\n"
        "case. Writes all states to cell.csv, draws the last beat in cell.svg, and lists each\n"
        "beat's rest, peak, upstroke, APD50 and APD90 in beats.csv.",
    .options = options,
    .run = run,
};
