#include "case/choices.h"

#include "case/case.h"

// DEFINE_NAMES makes the array {[VALUE] = "word", ..., NULL} from a list of pairs. It also makes a
// switch over the same values, so that the compiler refuses a list that lacks a value of the enum
// or has one twice.
#pragma GCC diagnostic error "-Wswitch"
// NOLINTBEGIN(bugprone-macro-parentheses): these macros expand to syntax, not to expressions
#define AS_ONE_MORE(value, word) +1
#define AS_INITIALISER(value, word) [value] = word,
#define AS_CASE(value, word) case value:
#define DEFINE_NAMES(names, Enum, PAIRS)                                                           \
    __attribute__((unused)) static void check_##names(Enum value) {                                \
        switch (value) { PAIRS(AS_CASE) break; }                                                   \
    }                                                                                              \
    const char *const names[1 PAIRS(AS_ONE_MORE)] = {PAIRS(AS_INITIALISER)}
// NOLINTEND(bugprone-macro-parentheses)

// clang-format off
#define HEART_MODELS(PAIR) \
    PAIR(HEART_BIDOMAIN, "bidomain") \
    PAIR(HEART_MONODOMAIN, "monodomain") \
    PAIR(HEART_EIKONAL, "eikonal") \
    PAIR(HEART_PRESCRIBED, "prescribed")
DEFINE_NAMES(heart_model_names, HeartModel, HEART_MODELS);

#define FIBRE_RULES(PAIR) \
    PAIR(FIBRE_RULE_NONE, "none") \
    PAIR(FIBRE_RULE_LDRB, "ldrb")
DEFINE_NAMES(fibre_rule_names, FibreRule, FIBRE_RULES);

#define LESION_KINDS(PAIR) \
    PAIR(LESION_SCAR, "scar") \
    PAIR(LESION_ISCHAEMIC, "ischaemic")
DEFINE_NAMES(lesion_kind_names, LesionKind, LESION_KINDS);

#define BUNDLE_BLOCKS(PAIR) \
    PAIR(BLOCK_NONE, "none") \
    PAIR(BLOCK_LEFT, "left") \
    PAIR(BLOCK_RIGHT, "right")
DEFINE_NAMES(bundle_block_names, BundleBlock, BUNDLE_BLOCKS);

#define ENDOCARDIAL_WALLS(PAIR) \
    PAIR(WALL_LEFT, "left") \
    PAIR(WALL_RIGHT_SEPTAL, "right_septal") \
    PAIR(WALL_RIGHT_FREE, "right_free")
DEFINE_NAMES(endocardial_wall_names, EndocardialWall, ENDOCARDIAL_WALLS);

#define SPACE_METHODS(PAIR) \
    PAIR(SPACE_CONTINUOUS, "continuous") \
    PAIR(SPACE_DISCONTINUOUS, "discontinuous")
DEFINE_NAMES(space_method_names, SpaceMethod, SPACE_METHODS);

#define BASIS_KINDS(PAIR) \
    PAIR(BASIS_DUBINER, "dubiner") \
    PAIR(BASIS_NODAL, "nodal")
DEFINE_NAMES(basis_kind_names, BasisKind, BASIS_KINDS);

#define PENALTY_VARIANTS(PAIR) \
    PAIR(PENALTY_SYMMETRIC, "symmetric") \
    PAIR(PENALTY_INCOMPLETE, "incomplete") \
    PAIR(PENALTY_NONSYMMETRIC, "nonsymmetric")
DEFINE_NAMES(penalty_variant_names, PenaltyVariant, PENALTY_VARIANTS);

#define TIME_METHODS(PAIR) \
    PAIR(METHOD_SEMI_IMPLICIT, "semi_implicit") \
    PAIR(METHOD_BDF2, "bdf2") \
    PAIR(METHOD_OPERATOR_SPLITTING, "operator_splitting") \
    PAIR(METHOD_IMPLICIT, "implicit") \
    PAIR(METHOD_LINEARLY_IMPLICIT, "linearly_implicit") \
    PAIR(METHOD_QUASI_IMPLICIT, "quasi_implicit")
DEFINE_NAMES(time_method_names, TimeMethod, TIME_METHODS);

#define SPLITTINGS(PAIR) \
    PAIR(SPLITTING_GAUSS_SEIDEL, "gauss_seidel") \
    PAIR(SPLITTING_JACOBI, "jacobi") \
    PAIR(SPLITTING_COUPLED, "coupled")
DEFINE_NAMES(splitting_names, Splitting, SPLITTINGS);

#define COUPLING_KINDS(PAIR) \
    PAIR(COUPLING_ROBIN, "robin") \
    PAIR(COUPLING_ROBIN2, "robin2") \
    PAIR(COUPLING_FULL, "full") \
    PAIR(COUPLING_UNCOUPLED, "uncoupled") \
    PAIR(COUPLING_DIRICHLET_NEUMANN, "dirichlet_neumann") \
    PAIR(COUPLING_LEAD_FIELD, "lead_field")
DEFINE_NAMES(coupling_kind_names, CouplingKind, COUPLING_KINDS);

#define FLUX_KINDS(PAIR) \
    PAIR(FLUX_VARIATIONAL, "variational") \
    PAIR(FLUX_FACEWISE, "facewise")
DEFINE_NAMES(flux_kind_names, FluxKind, FLUX_KINDS);

#define REACTION_METHODS(PAIR) \
    PAIR(REACTION_EULER, "euler") \
    PAIR(REACTION_RUSH_LARSEN, "rush_larsen") \
    PAIR(REACTION_RK2, "rk2") \
    PAIR(REACTION_RK4, "rk4") \
    PAIR(REACTION_RUSH_LARSEN2, "rush_larsen2")
DEFINE_NAMES(reaction_method_names, ReactionMethod, REACTION_METHODS);

#define MASS_KINDS(PAIR) \
    PAIR(MASS_CONSISTENT, "consistent") \
    PAIR(MASS_LUMPED, "lumped")
DEFINE_NAMES(mass_kind_names, MassKind, MASS_KINDS);

#define LINEAR_CHOICES(PAIR) \
    PAIR(LINEAR_AUTO, "auto") \
    PAIR(LINEAR_AMG, "amg") \
    PAIR(LINEAR_DIRECT, "direct")
DEFINE_NAMES(linear_choice_names, LinearChoice, LINEAR_CHOICES);
// clang-format on
