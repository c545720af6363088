// When each node depolarises and repolarises, beat by beat.
#pragma once

#include "anatomy/anatomy.h"

// For each owned node, in ms; INFINITY where the tissue does not fire.
typedef struct {
    double *depolarisation, *repolarisation;
} Sequence;

// One of the sequences, played later by `shift`.
typedef struct {
    int sequence;
    double shift;
} Beat;

// The first beat is the first sequence, with no shift.
typedef struct {
    Sequence *sequences;
    Beat *beats;
    int sequence_count, beat_count;
} Rhythm;

// The beats that [conduction] and the stimuli start before the run ends. Collective.
Status rhythm_from_sources(Arena *arena, const Case *settings, const LocalMesh *local_mesh,
                           const Anatomy *anatomy, Report *report, Rhythm *rhythm);
// One beat, from the nearest samples of activation.file. Collective.
Status rhythm_from_file(Arena *arena, const ActivationOptions *settings,
                        const LocalMesh *local_mesh, const Anatomy *anatomy, Report *report,
                        Rhythm *rhythm);
