// What a setting needs from the rest of the case in order to have an effect. Each key and section
// names its need in the table of keys. From that come the warning for a setting that cannot act,
// the note on the reference page, and the rule that such a key is never required.
#pragma once

#include "case/case.h"

typedef enum {
    NEEDS_NOTHING,
    NEEDS_MESH_FILE,
    NEEDS_BUILT_IN_MESH,
    NEEDS_CACHEABLE_MESH,
    NEEDS_PROPAGATION,
    NEEDS_CELLS,
    NEEDS_BIDOMAIN,
    NEEDS_ACTIVATION_TIMES,
    NEEDS_PRESCRIBED,
    NEEDS_FIBRE_RULE,
    NEEDS_FIBRE_DIRECTION,
    NEEDS_ISCHAEMIA,
    NEEDS_PACED_BEATS,
    NEEDS_CONDUCTION,
    NEEDS_BLOCK,
    NEEDS_BLOCK_AND_VELOCITIES,
    NEEDS_TORSO,
    NEEDS_ROBIN,
    NEEDS_INTERFACE_FLUX,
    NEEDS_DISCONTINUOUS,
    NEEDS_THETA_METHOD,
    NEEDS_OPERATOR_SPLITTING,
    NEEDS_NEWTON,
    NEEDS_EXPLICIT_TERM,
    NEEDS_ITERATIVE_SOLVER,
    NEEDS_SINGLE_RUN,
    NEEDS_TRACES,
    NEEDS_LEADS,
    NEEDS_LEAD_FIELDS,
    // An applied current or potential always acts on u. These say when it also reaches V_m.
    NEEDS_CELLS_TO_REACH_VM,
    NEEDS_BIDOMAIN_TO_REACH_VM,
    NEEDS_FEEDBACK_TO_REACH_VM,
    NEED_COUNT
} KeyRequirement;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the rows list the members in this order
typedef struct {
    bool holds;
    const char *when_unmet;      // as in "with heart.model = eikonal"
    KeyRequirement prerequisite; // which is tested first
    const char *consequence;     // as in "has no effect"
    bool lists_default; // summary.json lists the default of the key even where it has no effect
} KeyCondition;

// The condition for one need, without its prerequisites. `setting` is the one that has the need; it
// is NULL for a whole section.
KeyCondition condition_of(const Case *parsed, const ResolvedSetting *setting, KeyRequirement need);
// The first condition that fails among the need's prerequisites and the need itself. If none fails,
// the result has `holds` set.
KeyCondition condition_unmet(const Case *parsed, const ResolvedSetting *setting,
                             KeyRequirement need);
bool case_meets(const Case *parsed, KeyRequirement need);

// Whether the time scheme solves for the reaction and the diffusion in one system.
bool method_is_monolithic(TimeMethod method);
// Whether the field is the constant 0.
bool field_is_zero(const Field *field);
