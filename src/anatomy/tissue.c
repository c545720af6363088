#include "anatomy/tissue.h"

// A front in human ventricular muscle runs at about 0.6 m/s along the fibres, and half as fast
// across them. The manual's page on the heart gives the sources.
static const double USUAL_VELOCITY = 0.06, USUAL_ANISOTROPY = 2;

double tissue_conductivity(const Tissue *tissue, Axis axis, const Coordinates *point) {
    return monodomain_conductivity(field_value(&tissue->sigma_i[axis], point, 0),
                                   field_value(&tissue->sigma_e[axis], point, 0));
}

void velocities_or_usual(const double asked[AXES], double velocities[AXES]) {
    velocities[AXIS_ALONG] = asked[AXIS_ALONG] > 0 ? asked[AXIS_ALONG] : USUAL_VELOCITY;
    velocities[AXIS_ACROSS] =
        asked[AXIS_ACROSS] > 0 ? asked[AXIS_ACROSS] : velocities[AXIS_ALONG] / USUAL_ANISOTROPY;
    velocities[AXIS_NORMAL] = asked[AXIS_NORMAL] > 0 ? asked[AXIS_NORMAL] : velocities[AXIS_ACROSS];
}

Checksum names_checksum(Checksum sum, NameList names) {
    for (int k = 0; k < names.count; k++)
        sum = checksum_text(sum, names.names[k]);
    return CHECKSUM_NUMBERS(sum, names.count);
}

Checksum fibre_options_checksum(Checksum sum, const FibreOptions *fibres) {
    sum = field_checksum(sum, fibres->direction, LENGTH(fibres->direction));
    sum = field_checksum(sum, fibres->sheet, LENGTH(fibres->sheet));
    return CHECKSUM_NUMBERS(sum, fibres->rule, fibres->helix_endo, fibres->helix_epi,
                            fibres->sheet_endo, fibres->sheet_epi);
}

static Checksum patch_checksum(Checksum sum, const CellModel *model, const CellPatch *patch) {
    sum = names_checksum(checksum_text(sum, patch->name ? patch->name : ""), patch->regions);
    return field_checksum(field_checksum(sum, &patch->where, 1), patch->parameters,
                          model->parameter_count);
}

Checksum cell_options_checksum(Checksum sum, const CellOptions *cell) {
    sum = patch_checksum(checksum_text(sum, cell->model->name), cell->model, &cell->base);
    for (int k = 0; k < cell->patch_count; k++)
        sum = patch_checksum(sum, cell->model, &cell->patches[k]);
    return sum;
}
