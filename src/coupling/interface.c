#include "coupling/interface.h"

Interface *interface_create(Arena *arena, Coupling *coupling) {
    const FunctionSpace *space = coupling->torso->space;
    const LocalMesh *local_mesh = space->local_mesh;
    Interface *interface = NEW(arena, Interface, 1);
    *interface = (Interface){.coupling = coupling,
                             .heart = coupling->heart,
                             .torso = coupling->torso,
                             .ground = coupling->ground,
                             .nodes = NEW(arena, Index, space->layout->owned),

                             .mask = NEW(arena, bool, space->layout->local),
                             .ones = NEW(arena, double, local_mesh->facet_count)};
    for (Index i = 0; i < space->layout->local; i++) {
        interface->mask[i] = local_mesh->in_heart[space->dof_nodes[i]];
        if (interface->mask[i] && i < space->layout->owned)
            interface->nodes[interface->count++] = i;
    }
    for (Index f = 0; f < local_mesh->facet_count; f++)
        interface->ones[f] = local_mesh->facets[f].heart_element != NO_INDEX &&
                             local_mesh->facets[f].torso_element != NO_INDEX;
    return interface;
}

InterfaceFlux flux_create(Arena *arena, const Interface *interface) {
    const Torso *torso = interface->torso;
    const bool facewise = interface->coupling->options.flux == FLUX_FACEWISE;
    return (InterfaceFlux){interface, facewise ? torso_facewise_flux(torso, interface->ones) : NULL,
                           vector_create(arena, torso->space->layout)};
}

void flux_update(InterfaceFlux *flux) {
    const Interface *interface = flux->interface;
    Torso *torso = interface->torso;
    if (flux->facewise) {
        matrix_apply(flux->facewise, torso->u, flux->values);
        return;
    }
    torso_residual(torso, heart_time(interface->heart), flux->values);
    for (Index i = 0; i < torso->space->layout->owned; i++)
        flux->values[i] *= interface->mask[i];
}
