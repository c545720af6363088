// The parts of `ecgsim cell`.
#pragma once

#include "cell/protocol.h"
#include "cli/cli.h"
#include "output/folder.h"

typedef struct {
    const CellModel *model;
    Cells *cells; // of one point
    double capacitance;
} SingleCell;

// The cell that the command line describes: a model's, or that of a place in a case.
Status cell_choose(const CommandInvocation *call, SingleCell *cell);

// These print the main figures, and warn of each that is left empty.
void cell_describe_beats(const SingleCell *cell, const PacingProtocol *protocol,
                         const CellBeat *beats, Report *report);
void cell_describe_restitution(const Restitution *curve, Report *report);

extern const char *const cell_result_names[];
// `curve` may be NULL.
Status cell_write_results(const CommandInvocation *call, OutputFolder *folder,
                          const CellModel *model, const PacingProtocol *protocol,
                          const CellRecording *recording, const Restitution *curve);
