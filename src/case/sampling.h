// How the time scheme of a case adds up the currents and potentials that are given as formulas.
#pragma once

#include "case/case.h"
#include "formula/timed_field.h"

// In the equation for V_m.
TimeSampling sampling_of_membrane(const Case *settings);
// In the equations for u_e and u_T.
TimeSampling sampling_of_potentials(const Case *settings);
