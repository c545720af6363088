// Measures how far a trace is from a reference.
#pragma once

#include "base/report.h"
#include "ecg/trace.h"

// A figure that does not exist is NAN.
typedef struct {
    const char *name;
    double relative_l2; // |a - b| / |b|; NAN if b is zero
    double largest;     // of |a - b|, in mV
    double largest_at;  // in ms
    double correlation; // Pearson's; NAN if either is flat, or has under three samples
} LeadDifference;

typedef struct {
    LeadDifference *leads, overall; // `overall` takes the samples of all leads together
    int lead_count;
    Index sample_count;
    double from, to; // in ms
} EcgComparison;

// Takes the leads that both have, over the time that both cover, and warns of what that leaves
// out and of figures that do not exist. The finer trace is interpolated at the times of the
// coarser. The comparison lives in the arena. Not collective.
Status traces_compare(Arena *arena, const Trace *trace, const Trace *reference, Report *report,
                      EcgComparison *comparison);
