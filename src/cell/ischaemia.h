// What acute ischaemia does to the muscle, for every model of the heart. Each figure holds at
// severity 1, and the change is linear in the severity. The three causes are those of Shaw and Rudy
// (Cardiovasc. Res. 35, 1997): hyperkalaemia, acidosis and hypoxia.
#pragma once

// A model with ionic currents takes the causes. Extracellular potassium rises by this many mmol/l,
#define ISCHAEMIA_POTASSIUM_RISE 3.6
// acidosis blocks this share of the sodium and L-type calcium currents,
#define ISCHAEMIA_ACID_BLOCK 0.25
// and hypoxia opens ATP-sensitive potassium channels with this conductance, in nS/pF.
#define ISCHAEMIA_G_KATP 0.01

// The other models take the effects. The action potential loses this share of its duration,
#define ISCHAEMIA_SHORTENING 0.25
// its peak falls by this share of its height,
#define ISCHAEMIA_PEAK_FALL 0.15
// and its rest rises by one of these shares. The second is for the cells of Mitchell and Schaeffer,
// whose gate lies at 0.13 of the height: a higher rest would inactivate their healthy neighbours.
#define ISCHAEMIA_REST_RISE 0.15
#define ISCHAEMIA_REST_RISE_BELOW_GATE 0.12
// An eikonal front loses this share of its speed, and a cell's upstroke takes this much longer.
#define ISCHAEMIA_SLOWING 0.25
