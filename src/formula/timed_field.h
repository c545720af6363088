// A field that a time scheme samples at its steps, such that each pulse in it delivers its charge.
#pragma once

#include "base/comm.h"
#include "formula/field.h"

// How an equation adds up the samples at t = 0, step, 2 step, ... Each stands for one step, but
// for the first.
typedef struct {
    double step; // in ms; 0 for an equation that needs the value of the instant and adds nothing up
    double end;
    double first_weight; // of the sample at t = 0, in steps
    double lead;         // the share of its step that lies after a sample
} TimeSampling;

typedef struct Pulses Pulses;

typedef struct {
    const Field *field;
    const Pulses *pulses; // NULL if the plain samples serve
} TimedField;

// `places` are where this rank will ask for values. Warns if the pulses cannot be found.
// Collective.
TimedField timed_field_create(Arena *arena, const Comm *comm, const Field *field,
                              const Coordinates *places, Index count, TimeSampling sampling,
                              Report *report);
// `time` is a whole number of steps.
double timed_field_value(TimedField timed, const Coordinates *place, double time);
