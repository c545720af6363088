// `ecgsim mesh`: lists a mesh, writes the mesh of a case, or builds one from surfaces.
#include "cli/mesh.h"

#include "base/text.h"
#include "case/options.h"
#include "cli/case_input.h"
#include "mesh/build/surfaces/from_surfaces.h"
#include "mesh/partition/distribute.h"
#include "run/mesh_setup.h"

#include <string.h>
#include <unistd.h>

static Status show_case(const CommandInvocation *call) {
    CaseInput *input = NEW(call->arena, CaseInput, 1);
    const Case *settings = &input->settings;
    const CachedMesh *cached = NULL;
    Anatomy anatomy;
    TRY(case_input_read(call, input));
    TRY(mesh_setup(setup_cache_create(call->arena, &call->comm), settings, call->report, &cached));
    MeshResults results = {&cached->local_mesh, &anatomy,
                           .stem = path_stem(call->arena, settings->path)};
    mesh_list(call->arena, &cached->local_mesh.mesh, call->report);
    const LeadSource leads = {.electrode_file = settings->leads.electrodes,
                              .electrodes_origin = settings->leads.electrodes_origin,
                              .mesh_scale = settings->mesh_scale};
    TRY(electrodes_load(call->arena, &leads, &cached->local_mesh.mesh, call->report,
                        &results.electrodes));
    const AnatomyOptions options = case_anatomy_options(call->arena, settings);
    TRY(anatomy_create(call->arena, cached->dependents, &cached->local_mesh, &options, call->report,
                       &anatomy));
    return mesh_write_results(call, &results);
}

// Checks and renumbers the mesh as a run would in which all of it is heart.
static Status distribute_as_heart(const CommandInvocation *call, const Mesh *mesh,
                                  LocalMesh *local_mesh) {
    const char **tags = NEW(call->arena, const char *, mesh->region_count);
    Mesh nameless = *mesh; // so that no name is mistaken for a tag
    nameless.regions = COPY(call->arena, Region, mesh->regions, mesh->region_count);
    for (int i = 0; i < mesh->region_count; i++) {
        tags[i] = arena_format(call->arena, "%d", mesh->regions[i].tag);
        nameless.regions[i].name = "";
    }
    const LocalMeshOptions plan = {.heart = {tags, mesh->region_count, NOWHERE}, .scale = 1};
    TRY(local_mesh_create(call->arena, &call->comm, &nameless, &plan, call->report, local_mesh));
    for (int i = 0; i < mesh->region_count; i++)
        local_mesh->mesh.regions[i].name = mesh->regions[i].name;
    return STATUS_OK;
}

static Status show_mesh(const CommandInvocation *call, const Mesh *mesh, const char *file,
                        bool write) {
    mesh_list(call->arena, mesh, call->report);
    LocalMesh local_mesh;
    const Status status = distribute_as_heart(call, mesh, &local_mesh);
    if (status == STATUS_REFUSED && !write) {
        report_warning(call->report, NOWHERE, "a run would refuse %s", call->report->error);
        return STATUS_OK;
    }
    TRY(status);
    MeshResults results = {&local_mesh, .stem = path_stem(call->arena, file)};
    TRY(electrodes_load(call->arena, &(LeadSource){0}, mesh, call->report, &results.electrodes));
    return write ? mesh_write_results(call, &results) : STATUS_OK;
}

// Without a case, --set takes the keys that say how a mesh is read.
static Status apply_setting(const CommandInvocation *call, const SettingOverride *setting,
                            MeshSource *source) {
    static const char GEOMETRY[] = "geometry.";
    double number = 0;
    const bool numeric = text_to_number(setting->value, &number);
    if (text_same(setting->name, "mesh.region_array"))
        source->region_array = setting->value;
    else if (text_same(setting->name, "fibres.file"))
        source->fibre_file = setting->value;
    else if (text_same(setting->name, "mesh.refine") && numeric && number == floor(number) &&
             number >= 0 && number <= MAX_REFINEMENTS)
        source->refine = (int)number;
    else if (strncmp(setting->name, GEOMETRY, strlen(GEOMETRY)) == 0 && numeric)
        PUSH(call->arena, source->parameters, source->parameter_count,
             ((GeometryParameter){setting->name + strlen(GEOMETRY), number, setting->origin}));
    else
        return REFUSE(call->report, setting->origin,
                      "this cannot be set without a case file; give mesh.refine=COUNT, "
                      "mesh.region_array=NAME, fibres.file=FILE or geometry.NAME=NUMBER");
    return STATUS_OK;
}

static Status show_file(const CommandInvocation *call, MeshSource source) {
    SettingOverride *settings;
    int count;
    TRY(option_overrides(call, &settings, &count));
    for (int i = 0; i < count; i++)
        TRY(apply_setting(call, &settings[i], &source));
    const bool write = option_given(call, "--output") || option_given(call, "--stl");
    source.listing = !write;
    Mesh mesh;
    TRY(mesh_load(call->arena, &source, call->report, &mesh));
    return show_mesh(call, &mesh, call->operands[0], write);
}

static Status read_organs(const CommandInvocation *call, SurfaceMeshOptions *options) {
    Organ *organs = NULL;
    for (const GivenOption *given = call->options; given < call->options + call->option_count;
         given++) {
        if (strcmp(given->name, "--organ") != 0)
            continue;
        const char *equals = strchr(given->value, '=');
        if (!equals || equals == given->value || !equals[1])
            return REFUSE(call->report, NOWHERE,
                          "--organ %s lacks a name or a file; write --organ NAME=FILE.stl",
                          given->value);
        const char *name =
            arena_format(call->arena, "%.*s", (int)(equals - given->value), given->value);
        PUSH(call->arena, organs, options->organ_count, ((Organ){name, equals + 1}));
    }
    options->organs = organs;
    return STATUS_OK;
}

static Status build_from_surfaces(const CommandInvocation *call) {
    SurfaceMeshOptions options = {.heart = option_text(call, "--heart"),
                                  .torso = option_text(call, "--torso")};
    if (call->operand_count > 0 || option_given(call, "--set"))
        return REFUSE(call->report, NOWHERE,
                      "--heart builds a new mesh, and takes no mesh, case or --set; leave it out");
    TRY(read_organs(call, &options));
    TRY(option_number(call, "--heart-size", DIMENSION_NONE, RANGE_POSITIVE, &options.heart_size));
    TRY(option_number(call, "--torso-size", DIMENSION_NONE, RANGE_POSITIVE, &options.torso_size));
    Mesh mesh;
    TRY(mesh_from_surfaces(call->arena, &options, call->report, &mesh));
    return show_mesh(call, &mesh, options.heart, true);
}

static Status run_alone(const CommandInvocation *call) {
    static const char *const of_surfaces[] = {"--torso", "--organ", "--heart-size", "--torso-size"};
    TRY(mesh_check_output(call));
    if (option_given(call, "--heart"))
        return build_from_surfaces(call);
    for (int i = 0; i < LENGTH(of_surfaces); i++)
        if (option_given(call, of_surfaces[i]))
            return REFUSE(call->report, NOWHERE, "%s needs the heart too; add --heart FILE.stl",
                          of_surfaces[i]);
    if (call->operand_count == 0)
        return REFUSE(call->report, NOWHERE,
                      "an argument is missing; name a mesh, a model or a case, or give surfaces "
                      "with --heart");
    const char *input = call->operands[0];
    if (!strpbrk(input, "./") && access(input, F_OK) != 0)
        return show_file(call, (MeshSource){.model = input});
    if (text_same(path_extension(input), "ini") || !*path_extension(input))
        return show_case(call);
    return show_file(call, (MeshSource){.file = input});
}

static Status run(const CommandInvocation *call) {
    CommandInvocation alone = *call;
    alone.comm = comm_create(call->arena, MPI_COMM_SELF);
    return call->comm.rank == 0 ? run_alone(&alone) : STATUS_OK;
}

static const Option options[] = {
    {"--set", "SECTION.KEY=VALUE", "Change a setting, such as mesh.refine or geometry.NAME."},
    {"--output", "DIR|FILE.msh", "Write to this folder or file. The default is NAME_mesh.out."},
    {"--overwrite", NULL, "Replace earlier output."},
    {"--stl", NULL, "Also write the closed surfaces of the body and of each region."},
    {"--heart", "FILE.stl", "Build a mesh from this closed surface of the heart muscle."},
    {"--torso", "FILE.stl", "Take the skin from this closed surface."},
    {"--organ", "NAME=FILE.stl", "Add a region within the torso. This option may be repeated."},
    {"--heart-size", "LENGTH", "Set the edge length in the heart, in the unit of the surfaces."},
    {"--torso-size", "LENGTH", "Set the edge length far from the heart."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_mesh = {
    .name = "mesh",
    .operands = "[FILE|MODEL|CASE.ini]",
    .max_operands = 1,
    .summary = "Inspect or convert a mesh, or build one from surfaces.",
    .description =
        "Lists the regions, surfaces, size and quality of a mesh file, of a .geo script, or of a "
        "built-in geometry such as 'thorax'. With --output, it also writes the mesh. Given a case, "
        "it writes the case's mesh with its regions, surfaces, fibres and electrodes. With "
        "--heart, it builds a conforming mesh of the heart and the torso from closed surfaces.",
    .options = options,
    .parallel = true,
    .run = run,
};
