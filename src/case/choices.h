// The words that case files use for the values of each enum. Every list is indexed by its enum and
// ends in NULL.
#pragma once

extern const char *const heart_model_names[],
    *const fibre_rule_names[],
        *const lesion_kind_names[],
            *const bundle_block_names[],
                *const endocardial_wall_names[],
                    *const space_method_names[],
                        *const basis_kind_names[],
                            *const penalty_variant_names[],
                                *const time_method_names[],
                                    *const splitting_names[],
                                        *const coupling_kind_names[],
                                            *const flux_kind_names[],
                                                *const reaction_method_names[],
                                                    *const mass_kind_names[],
                                                        *const linear_choice_names[];
