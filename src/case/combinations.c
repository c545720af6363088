#include "case/combinations.h"

#include "case/conditions.h"

typedef struct {
    bool applies;
    const char *section, *key; // the setting whose line the message names
    const char *message;
} RefusalRule;

static Status refuse_if_any(const Case *parsed, const RefusalRule *rules, int count,
                            Report *report) {
    for (int i = 0; i < count; i++)
        if (rules[i].applies)
            return REFUSE(report, case_origin(parsed, rules[i].section, rules[i].key), "%s",
                          rules[i].message);
    return STATUS_OK;
}

static bool is_coupled_by(const Case *parsed, CouplingKind coupling) {
    return parsed->torso_count > 0 && parsed->scheme.coupling == coupling;
}

static Status check_stability(const Case *parsed, Report *report) {
    const SchemeSettings *scheme = &parsed->scheme;
    const double theta = scheme->theta;
    const bool jacobi =
        parsed->heart.model == HEART_BIDOMAIN && scheme->splitting == SPLITTING_JACOBI;
    const RefusalRule rules[] = {
        {is_coupled_by(parsed, COUPLING_DIRICHLET_NEUMANN) && !scheme->allow_unstable, "scheme",
         "coupling",
         "the coupling dirichlet_neumann is unstable; use robin2, or set scheme.allow_unstable = "
         "true to see it fail"},
        {theta == 0, "scheme", "theta",
         "theta = 0 would make the diffusion explicit, which is not offered; give a theta from 0.5 "
         "to 1"},
        {theta < 0.5 && !scheme->allow_unstable, "scheme", "theta",
         "a theta below 0.5 is unstable at all but tiny steps; give one from 0.5 to 1, or set "
         "scheme.allow_unstable = true"},
        {jacobi && (scheme->method == METHOD_BDF2 || theta < 1), "scheme", "splitting",
         "the splitting jacobi lags both potentials, which is unstable with bdf2 or a theta below "
         "1; use gauss_seidel or coupled"},
    };
    return refuse_if_any(parsed, rules, LENGTH(rules), report);
}

static Status check_space(const Case *parsed, Report *report) {
    const bool discontinuous = parsed->space.method == SPACE_DISCONTINUOUS;
    const bool robin = is_coupled_by(parsed, COUPLING_ROBIN),
               robin2 = is_coupled_by(parsed, COUPLING_ROBIN2);
    const bool facewise = parsed->scheme.flux == FLUX_FACEWISE;
    const RefusalRule rules[] = {
        {!discontinuous && parsed->space.degree > 1, "space", "degree",
         "continuous elements are offered with degree 1 only; set space.method = discontinuous for "
         "a higher degree"},
        {discontinuous && !case_meets(parsed, NEEDS_CELLS), "space", "method",
         "the discontinuous space is for the diffusion of V_m, which eikonal and prescribed hearts "
         "lack; use space.method = continuous"},
        {discontinuous && parsed->torso_count > 0 && !robin && !robin2, "scheme", "coupling",
         "a discontinuous heart shares no nodes with the torso, so only a Robin condition can join "
         "them; use the coupling robin or robin2"},
        {discontinuous && parsed->scheme.mass == MASS_LUMPED, "scheme", "mass",
         "lumping would spoil the order of the discontinuous space, whose mass matrix is already "
         "block-diagonal; use mass = consistent"},
        {facewise && discontinuous && parsed->torso_count > 0, "scheme", "flux",
         "flux = facewise is not offered with the discontinuous space, whose order it would spoil; "
         "use flux = variational"},
        {facewise && robin2, "scheme", "flux",
         "robin2 extrapolates the torso's residual, so it cannot take flux = facewise; use flux = "
         "variational, or coupling = robin"},
    };
    return refuse_if_any(parsed, rules, LENGTH(rules), report);
}

// Whether anything besides V_m drives the potentials.
static bool has_applied_currents(const Case *parsed) {
    // The potential of a single point drives no current.
    const bool one_point = parsed->boundary_count == 1 && parsed->boundaries[0].point.coordinates;
    for (int i = 0; i < parsed->boundary_count && !one_point; i++) {
        const BoundaryOptions *boundary = &parsed->boundaries[i];
        if (!field_is_zero(&boundary->potential) || !field_is_zero(&boundary->flux_i) ||
            !field_is_zero(&boundary->flux_e))
            return true;
    }
    return !field_is_zero(&parsed->membrane_source) ||
           !field_is_zero(&parsed->extracellular_source);
}

static Status check_lead_fields(const Case *parsed, Report *report) {
    if (parsed->scheme.coupling != COUPLING_LEAD_FIELD)
        return STATUS_OK;
    const RefusalRule rules[] = {
        {parsed->heart.model == HEART_BIDOMAIN, "scheme", "coupling",
         "lead_field finds no u_e, which a bidomain needs at every step; use heart.model = "
         "monodomain or eikonal, or another coupling"},
        {!parsed->leads.wanted, "scheme", "coupling",
         "lead_field gives only the leads, and the case has none; add a torso and [leads], or use "
         "another coupling"},
        {has_applied_currents(parsed), "scheme", "coupling",
         "lead_field makes the leads from V_m alone, so it takes no sources and no boundary data "
         "but a zero potential; use coupling = full"},
    };
    return refuse_if_any(parsed, rules, LENGTH(rules), report);
}

Status case_check_combinations(const Case *parsed, Report *report) {
    TRY(check_stability(parsed, report));
    TRY(check_space(parsed, report));
    return check_lead_fields(parsed, report);
}
