#include "norms/errors.h"

const ErrorName error_names[ERROR_KINDS] = {
    [ERROR_VM] = {"vm", "V_m in L2"},
    [ERROR_GRAD_UE] = {"grad_ue", "σ_e ∇u_e in L2"},
    [ERROR_GRAD_UT] = {"grad_ut", "σ_T ∇u_T in L2"},
    [ERROR_UE] = {"ue", "u_e in L2"},
    [ERROR_UI] = {"ui", "u_i in L2"},
    [ERROR_UT] = {"ut", "u_T in L2"},
    [ERROR_ENERGY_VM] = {"energy_vm", "V_m in the energy norm"},
    [ERROR_ENERGY_UE] = {"energy_ue", "u_e in the energy norm"},
    [ERROR_ENERGY_UI] = {"energy_ui", "u_i in the energy norm"},
};

// Welford's update, with the volume already counted in `total`.
static void add_value(ErrorIntegrals *integrals, ErrorKind kind, double volume, double total,
                      double value) {
    const double offset = value - integrals->means[kind];
    integrals->means[kind] += volume / total * offset;
    integrals->squares[kind] += volume * offset * (value - integrals->means[kind]);
}

static double energy(const Tensor *sigma, Vec3 gradient) {
    return vec3_dot(gradient, tensor_apply(sigma, gradient));
}

void error_integrals_add(ErrorIntegrals *integrals, Domain domain,
                         const ElementPolynomials *polynomials, Index element, double volume,
                         const PointValues *a, const PointValues *b) {
    if (!(volume > 0))
        return;
    const Tensor *inside = &polynomials->inside[element], *outside = &polynomials->outside[element];
    const double total = integrals->volumes[domain] += volume;
    const double u = a->values[POTENTIAL_U] - b->values[POTENTIAL_U];
    const Vec3 grad_u = vec3_sub(a->gradients[POTENTIAL_U], b->gradients[POTENTIAL_U]);
    const Vec3 current = tensor_apply(outside, grad_u);
    const bool heart = domain == DOMAIN_HEART;
    add_value(integrals, heart ? ERROR_UE : ERROR_UT, volume, total, u);
    integrals->squares[heart ? ERROR_GRAD_UE : ERROR_GRAD_UT] +=
        volume * vec3_dot(current, current);
    if (!heart)
        return;
    const double vm = a->values[POTENTIAL_VM] - b->values[POTENTIAL_VM];
    const Vec3 grad_vm = vec3_sub(a->gradients[POTENTIAL_VM], b->gradients[POTENTIAL_VM]);
    add_value(integrals, ERROR_VM, volume, total, vm);
    add_value(integrals, ERROR_UI, volume, total, vm + u);
    integrals->squares[ERROR_ENERGY_VM] += volume * energy(inside, grad_vm);
    integrals->squares[ERROR_ENERGY_UE] += volume * energy(outside, grad_u);
    integrals->squares[ERROR_ENERGY_UI] += volume * energy(inside, vec3_add(grad_vm, grad_u));
}

static Domain domain_of(ErrorKind kind) {
    return kind == ERROR_UT || kind == ERROR_GRAD_UT ? DOMAIN_TORSO : DOMAIN_HEART;
}

static double mean_of(const Comm *comm, const ErrorIntegrals *integrals, ErrorKind kind) {
    const double volume = integrals->volumes[domain_of(kind)];
    return comm_sum(comm, volume * integrals->means[kind]) / comm_sum(comm, volume);
}

ErrorNorms error_integrals_norms(const Comm *comm, const ErrorIntegrals *integrals, bool floats) {
    double constant = floats ? mean_of(comm, integrals, ERROR_UE) : 0;
    if (isnan(constant))
        constant = mean_of(comm, integrals, ERROR_UT);
    ErrorNorms errors;
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++) {
        const bool shifts = kind == ERROR_UE || kind == ERROR_UI || kind == ERROR_UT;
        const double volume = integrals->volumes[domain_of(kind)];
        const double offset = integrals->means[kind] - (shifts ? constant : 0);
        const double square = comm_sum(comm, integrals->squares[kind] + volume * offset * offset);
        errors.norms[kind] = comm_any(comm, volume > 0) ? sqrt(fabs(square)) : NAN;
    }
    return errors;
}

ErrorNorms errors_unknown(void) {
    ErrorNorms errors;
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
        errors.norms[kind] = NAN;
    return errors;
}
