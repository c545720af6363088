// [boundary.NAME], [source] and [exact].
#include "case/keys.h"

#define IN_SPACE_AND_TIME (VARIES_SPACE | VARIES_TIME)
#define IN_HEART_AND_TIME (VARIES_IN_HEART | VARIES_TIME)

static const Key boundary_keys[] = {
    {NAMES("surface", BoundaryOptions, surface), "surfaces of the mesh", .rivals = WORDS("point")},
    {POINT("point", BoundaryOptions, point),
     "in place of a surface, the node nearest to this point"},
    {FIELD("potential", BoundaryOptions, potential, VOLTAGE, ANY, IN_SPACE_AND_TIME),
     "u is held at this value", .rivals = WORDS("flux_i", "flux_e")},
    {FIELD("flux_i", BoundaryOptions, flux_i, CURRENT_PER_AREA, ANY, IN_SPACE_AND_TIME),
     "sigma_i grad (V_m + u_e) . n, with n outwards"},
    {FIELD("flux_e", BoundaryOptions, flux_e, CURRENT_PER_AREA, ANY, IN_SPACE_AND_TIME),
     "sigma_e grad u_e . n"},
    {0},
};

static void *open_boundary(Reader *reader) {
    Case *parsed = reader->parsed;
    BoundaryOptions *boundary = APPEND(reader, parsed->boundaries, parsed->boundary_count);
    *boundary = (BoundaryOptions){.name = reader->section->name, .origin = reader->section->origin};
    return boundary;
}

static Status close_boundary(Reader *reader, void *target) {
    const BoundaryOptions *boundary = target;
    TRY(reader_require_any(reader, WORDS("surface", "point")));
    TRY(reader_require_any(reader, WORDS("potential", "flux_i", "flux_e")));
    if (boundary->point.coordinates > 0 && !boundary->potential.given)
        return REFUSE(reader->report, boundary->point.origin,
                      "a point has no area for a flux; give [%s] a surface, or a potential",
                      reader->section->title);
    return STATUS_OK;
}

const Section section_boundary = {
    .kind = "boundary",
    .presence = SECTION_NAMED,
    .help =
        "A potential or a flux on a `surface`, or a potential at a `point`. All else is insulated. "
        "Where no potential is held, u is written with its mean over the heart taken off.",
    .keys = boundary_keys,
    .open = open_boundary,
    .close = close_boundary,
};

static const Key source_keys[] = {
    {FIELD("membrane", Case, membrane_source, CURRENT_PER_VOLUME, ANY, IN_HEART_AND_TIME),
     "f, on the right of the equation for V_m", .idle = without_cells},
    {FIELD("extracellular", Case, extracellular_source, CURRENT_PER_VOLUME, ANY, IN_HEART_AND_TIME),
     "f_e, on the right of the equation for u_e"},
    {0},
};

const Section section_source = {
    .kind = "source",
    .presence = SECTION_OPTIONAL,
    .help = "Currents in the heart, as for a manufactured solution.",
    .keys = source_keys,
};

static const Key exact_keys[] = {
    {FIELD("vm", Case, exact_vm, VOLTAGE, ANY, IN_SPACE_AND_TIME), "the membrane potential"},
    {FIELD("ue", Case, exact_ue, VOLTAGE, ANY, IN_SPACE_AND_TIME), "the extracellular potential"},
    {FIELD("ut", Case, exact_ut, VOLTAGE, ANY, IN_SPACE_AND_TIME), "the torso's potential",
     .idle = without_torso},
    {0},
};

const Section section_exact = {
    .kind = "exact",
    .presence = SECTION_OPTIONAL,
    .help = "A known solution. `summary.json` and studies give the errors from it.",
    .keys = exact_keys,
};
