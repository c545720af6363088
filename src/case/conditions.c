#include "case/conditions.h"

#include "base/assert.h"

#include <string.h>

bool method_is_monolithic(TimeMethod method) {
    return method == METHOD_IMPLICIT || method == METHOD_LINEARLY_IMPLICIT ||
           method == METHOD_QUASI_IMPLICIT;
}

bool field_is_zero(const Field *field) {
    return !field->formula && field->factor == 0;
}

static bool is_in_scar(const Case *parsed, const ResolvedSetting *setting) {
    const char *dot = setting ? strchr(setting->section, '.') : NULL;
    for (int i = 0; dot && i < parsed->tissue_count; i++)
        if (strcmp(parsed->tissues[i].name, dot + 1) == 0)
            return parsed->tissues[i].kind == LESION_SCAR;
    return false;
}

// Whether a source or a boundary value drives a current that its author may expect to excite the
// tissue. A zero or a lone constant potential only grounds the body, and a case with an exact u is
// evidently about u.
static bool is_shock(const Case *parsed, const ResolvedSetting *setting) {
    if (!setting || parsed->exact.ue.given || parsed->exact.ut.given)
        return false;
    if (!setting->is_number)
        return true;
    if (setting->number == 0 || strcmp(setting->key, "potential") != 0)
        return setting->number != 0;
    for (int i = 0; i < parsed->boundary_count; i++) {
        const Field *other = &parsed->boundaries[i].potential;
        if (other->given && (other->formula || other->factor != setting->number))
            return true;
    }
    return false;
}

// Each of the three tables below has the rows of some needs, and leaves the others empty.

static KeyCondition model_condition(const Case *parsed, const ResolvedSetting *setting,
                                    KeyRequirement need) {
    const HeartModel model = parsed->heart.model;
    const double *velocity = parsed->heart.velocity;
    const KeyCondition rows[NEED_COUNT] = {
        [NEEDS_MESH_FILE] = {.holds = !parsed->mesh.model, "with mesh.model"},
        // A user's script may read other files, so nothing could tell that its mesh is stale.
        [NEEDS_BUILT_IN_MESH] = {.holds = parsed->mesh.model != NULL, "with mesh.file"},
        [NEEDS_CACHEABLE_MESH] = {.holds = !parsed->mesh.fibre_file,
                                  "with fibres.file",
                                  NEEDS_BUILT_IN_MESH},
        [NEEDS_PROPAGATION] = {.holds = model != HEART_PRESCRIBED, "with heart.model = prescribed"},
        [NEEDS_CELLS] = {.holds = model != HEART_EIKONAL,
                         "with heart.model = eikonal",
                         NEEDS_PROPAGATION},
        [NEEDS_BIDOMAIN] = {.holds = model == HEART_BIDOMAIN, "unless heart.model is bidomain"},
        [NEEDS_ACTIVATION_TIMES] = {.holds = model == HEART_EIKONAL || model == HEART_PRESCRIBED,
                                    "unless heart.model is eikonal or prescribed"},
        [NEEDS_PRESCRIBED] = {.holds = model == HEART_PRESCRIBED,
                              "unless heart.model is prescribed"},
        [NEEDS_FIBRE_RULE] = {.holds = parsed->fibres.rule != FIBRE_RULE_NONE,
                              "without fibres.rule"},
        [NEEDS_FIBRE_DIRECTION] = {.holds = parsed->fibres.rule == FIBRE_RULE_NONE &&
                                            !parsed->mesh.fibre_file,
                                   "with fibres from a rule or a file"},
        [NEEDS_ISCHAEMIA] = {.holds = need != NEEDS_ISCHAEMIA || !is_in_scar(parsed, setting),
                             "with kind = scar",
                             .lists_default = true},
        [NEEDS_PACED_BEATS] = {.holds = parsed->initial.paced_beats > 0, "without paced_beats"},
        [NEEDS_CONDUCTION] = {.holds = parsed->conduction.given,
                              "without [conduction]",
                              NEEDS_PROPAGATION},
        [NEEDS_BLOCK] = {.holds = parsed->conduction.block != BLOCK_NONE,
                         "unless a bundle is blocked"},
        [NEEDS_BLOCK_AND_VELOCITIES] =
            {.holds = velocity[AXIS_ALONG] > 0 && velocity[AXIS_ACROSS] > 0,
             "in a heart with cells that lacks heart.velocity_along or velocity_across",
             NEEDS_BLOCK,
             .lists_default = true},
        [NEEDS_TORSO] = {.holds = parsed->torso_count > 0, "without a torso"},
    };
    return rows[need];
}

static KeyCondition scheme_condition(const Case *parsed, KeyRequirement need) {
    const TimeMethod method = parsed->scheme.method;
    const CouplingKind coupling = parsed->scheme.coupling;
    const bool robin = coupling == COUPLING_ROBIN || coupling == COUPLING_ROBIN2;
    const bool dirichlet_neumann = coupling == COUPLING_DIRICHLET_NEUMANN;
    const bool cells =
        parsed->heart.model == HEART_BIDOMAIN || parsed->heart.model == HEART_MONODOMAIN;
    const bool discontinuous = parsed->space.method == SPACE_DISCONTINUOUS;
    // A factorisation only preconditions the systems that change in each step, and the
    // discontinuous space projects onto the interface by iteration.
    const bool iterates = parsed->solver.linear != LINEAR_DIRECT || discontinuous ||
                          (cells && method_is_monolithic(method));
    const KeyCondition rows[NEED_COUNT] = {
        [NEEDS_ROBIN] = {.holds = robin, "unless the coupling is robin or robin2", NEEDS_TORSO},
        [NEEDS_INTERFACE_FLUX] = {.holds = robin || dirichlet_neumann,
                                  "unless the torso is coupled by robin or dirichlet_neumann",
                                  NEEDS_TORSO},
        [NEEDS_DISCONTINUOUS] = {.holds = discontinuous, "with space.method = continuous"},
        [NEEDS_THETA_METHOD] =
            {.holds = method == METHOD_SEMI_IMPLICIT || method == METHOD_OPERATOR_SPLITTING ||
                      method == METHOD_IMPLICIT,
             "unless the method is semi_implicit, operator_splitting or implicit",
             NEEDS_CELLS},
        [NEEDS_OPERATOR_SPLITTING] = {.holds = method == METHOD_OPERATOR_SPLITTING,
                                      "unless the method is operator_splitting",
                                      NEEDS_CELLS},
        [NEEDS_NEWTON] = {.holds = method == METHOD_IMPLICIT,
                          "unless scheme.method is implicit",
                          NEEDS_CELLS},
        [NEEDS_EXPLICIT_TERM] =
            {.holds = cells || (dirichlet_neumann && parsed->torso_count > 0),
             "with an eikonal or prescribed heart, unless the coupling is dirichlet_neumann",
             .lists_default = true},
        [NEEDS_ITERATIVE_SOLVER] =
            {.holds = iterates,
             "with solver.linear = direct, unless the space is discontinuous or the method is "
             "implicit, linearly_implicit or quasi_implicit",
             .lists_default = true},
    };
    return rows[need];
}

static KeyCondition result_condition(const Case *parsed, const ResolvedSetting *setting,
                                     KeyRequirement need) {
    static const char only_u[] = "changes only the potential u, and does not reach V_m,";
    const HeartModel model = parsed->heart.model;
    const CouplingKind coupling = parsed->scheme.coupling;
    const bool harmless = !is_shock(parsed, setting);
    const KeyCondition rows[NEED_COUNT] = {
        [NEEDS_SINGLE_RUN] = {.holds = parsed->study.levels == 0,
                              "in a convergence study, which records only errors",
                              .lists_default = true},
        [NEEDS_TRACES] = {.holds = parsed->leads.wanted || parsed->probe_count > 0,
                          "without leads or probes",
                          NEEDS_SINGLE_RUN},
        [NEEDS_LEADS] = {.holds = parsed->leads.wanted, "without leads", NEEDS_SINGLE_RUN},
        [NEEDS_LEAD_FIELDS] = {.holds = coupling == COUPLING_LEAD_FIELD,
                               "unless scheme.coupling is lead_field"},
        [NEEDS_CELLS_TO_REACH_VM] = {.holds = harmless || model == HEART_BIDOMAIN ||
                                              model == HEART_MONODOMAIN,
                                     "with an eikonal or prescribed heart",
                                     .consequence = only_u},
        [NEEDS_BIDOMAIN_TO_REACH_VM] = {.holds = harmless || model == HEART_BIDOMAIN,
                                        "without heart.model = bidomain",
                                        .consequence = only_u},
        [NEEDS_FEEDBACK_TO_REACH_VM] = {.holds = harmless || coupling != COUPLING_UNCOUPLED ||
                                                 parsed->torso_count == 0,
                                        "with scheme.coupling = uncoupled",
                                        NEEDS_BIDOMAIN_TO_REACH_VM,
                                        "cannot reach V_m from the torso"},
    };
    return rows[need];
}

KeyCondition condition_of(const Case *parsed, const ResolvedSetting *setting, KeyRequirement need) {
    KeyCondition condition = model_condition(parsed, setting, need);
    if (!condition.when_unmet)
        condition = scheme_condition(parsed, need);
    if (!condition.when_unmet)
        condition = result_condition(parsed, setting, need);
    ASSERT(condition.when_unmet);
    if (!condition.consequence)
        condition.consequence = "has no effect";
    return condition;
}

KeyCondition condition_unmet(const Case *parsed, const ResolvedSetting *setting,
                             KeyRequirement need) {
    KeyCondition unmet = {.holds = true};
    while (need != NEEDS_NOTHING) {
        const KeyCondition condition = condition_of(parsed, setting, need);
        if (!condition.holds)
            unmet = condition;
        need = condition.prerequisite;
    }
    return unmet;
}

bool case_meets(const Case *parsed, KeyRequirement need) {
    return condition_unmet(parsed, NULL, need).holds;
}
