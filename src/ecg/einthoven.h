// Checks a recorded ECG against the identities between its limb leads.
#pragma once

#include "ecg/trace.h"

// Warns if the limb leads that the trace has break the identities, which means that some are scaled
// wrongly or mislabelled. `gains` has the counts per mV with which each column was converted, or is
// NULL. If the raw counts obey the identities, the warning blames the gains.
void einthoven_check(const Trace *trace, const double *gains, Report *report);
