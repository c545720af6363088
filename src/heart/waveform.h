// V_m without a cell model: an action potential of fixed shape, laid on the activation times of
// each beat.
#pragma once

#include "anatomy/anatomy.h"
#include "heart/options.h"

// When each owned node depolarises and repolarises, in ms; INFINITY where it does not fire.
typedef struct {
    double *depolarisation, *repolarisation;
} ActivationSequence;

// One of the sequences, played later by `shift` ms.
typedef struct {
    int sequence;
    double shift;
} ScheduledBeat;

// The first beat is the first sequence, with no shift.
typedef struct {
    ActivationSequence *sequences;
    ScheduledBeat *beats;
    int sequence_count, beat_count;
} Rhythm;

typedef struct Waveform Waveform;

// The rhythm's arrays must outlive the waveform.
Waveform *waveform_create(Arena *arena, const Anatomy *anatomy, const ActivationOptions *options,
                          Rhythm rhythm);
// V_m at the owned heart nodes, which are the first nodes of the local mesh.
void waveform_evaluate(const Waveform *waveform, double time, double *v);
