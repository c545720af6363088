// [boundary.NAME], [source] and [exact].
#include "case/reader.h"

#define IN_SPACE_AND_TIME (VARIES_SPACE | VARIES_TIME)
#define IN_HEART_AND_TIME (VARIES_IN_HEART | VARIES_TIME)

static const Key boundary_keys[] = {
    {NAMES("surface", BoundaryOptions, surface),
     "The surfaces of the mesh on which the condition applies.", .excludes = WORDS("point")},
    {POINT("point", BoundaryOptions, point),
     "A point to use instead of a surface. The potential is prescribed at the nearest node."},
    {FIELD("potential", BoundaryOptions, potential, VOLTAGE, ANY, IN_SPACE_AND_TIME),
     "The prescribed value of u (a Dirichlet condition), where u is the extracellular potential in "
     "the heart and the torso potential outside it. Use 0 for a ground.",
     .needs = NEEDS_FEEDBACK_TO_REACH_VM, .excludes = WORDS("flux_i", "flux_e")},
    {FIELD("flux_i", BoundaryOptions, flux_i, CURRENT_PER_AREA, ANY, IN_SPACE_AND_TIME),
     "The current density into the intracellular space (a Neumann condition). It equals sigma_i "
     "grad (V_m + u_e) . n, where n is the outward normal.",
     .needs = NEEDS_CELLS_TO_REACH_VM},
    {FIELD("flux_e", BoundaryOptions, flux_e, CURRENT_PER_AREA, ANY, IN_SPACE_AND_TIME),
     "The current density into the extracellular space or the torso (a Neumann condition). It "
     "equals sigma_e grad u_e . n, where n is the outward normal.",
     .needs = NEEDS_FEEDBACK_TO_REACH_VM},
    {0},
};

static void *open_boundary(CaseReader *reader) {
    Case *parsed = reader->parsed;
    BoundaryOptions *boundary = APPEND(reader, parsed->boundaries, parsed->boundary_count);
    *boundary = (BoundaryOptions){.name = reader->section->name, .origin = reader->section->origin};
    return boundary;
}

static Status close_boundary(CaseReader *reader, void *target) {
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
        "Prescribes a potential or a current on a `surface`, or a potential at a `point`. The rest "
        "of the outer boundary is insulated. Where two of these sections overlap, their currents "
        "add up, a potential takes the place of `flux_e`, and the later of two potentials applies "
        "(discontinuous elements take their mean). If no potential is prescribed anywhere, u is "
        "defined only up to a constant, and is written with a mean of zero over the heart.",
    .keys = boundary_keys,
    .open = open_boundary,
    .close = close_boundary,
};

static const Key source_keys[] = {
    {FIELD("membrane", Case, membrane_source, CURRENT_PER_VOLUME, ANY, IN_HEART_AND_TIME),
     "The source term f on the right-hand side of the equation for V_m.", .needs = NEEDS_CELLS},
    {FIELD("extracellular", Case, extracellular_source, CURRENT_PER_VOLUME, ANY, IN_HEART_AND_TIME),
     "The source term f_e on the right-hand side of the equation for u_e.",
     .needs = NEEDS_BIDOMAIN_TO_REACH_VM},
    {0},
};

const Section section_source = {
    .kind = "source",
    .presence = SECTION_OPTIONAL,
    .help = "Adds volume currents to the equations of the heart, as a manufactured solution needs.",
    .keys = source_keys,
};

static const Key exact_keys[] = {
    {FIELD("vm", Case, exact.vm, VOLTAGE, ANY, IN_SPACE_AND_TIME),
     "The exact membrane potential V_m."},
    {FIELD("ue", Case, exact.ue, VOLTAGE, ANY, IN_SPACE_AND_TIME),
     "The exact extracellular potential u_e."},
    {FIELD("ut", Case, exact.ut, VOLTAGE, ANY, IN_SPACE_AND_TIME), "The exact torso potential u_T.",
     .needs = NEEDS_TORSO},
    {0},
};

const Section section_exact = {
    .kind = "exact",
    .presence = SECTION_OPTIONAL,
    .help = "Gives a known solution. The errors from it are written to `summary.json`, or to the "
            "table of a convergence study.",
    .keys = exact_keys,
};
