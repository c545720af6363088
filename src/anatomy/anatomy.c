#include "anatomy/anatomy.h"

#include "anatomy/fibres.h"
#include "anatomy/ldrb.h"
#include "anatomy/ventricular_coordinates.h"
#include "base/assert.h"

typedef struct {
    CacheEntry entry;
    MeshCoordinates coordinates;
    Ventricles ventricles;
} CachedCoordinates;

typedef struct {
    CacheEntry entry;
    FibreFrame *frames;
} CachedFibres;

// The coordinates and the rule-based fibres solve the same Laplace problem. It is assembled only if
// one of them is missing from the cache.
typedef struct {
    Arena *scratch;
    SetupCache *cache;
    const AnatomyOptions *options;
    LaplaceProblem laplace;
} AnatomyBuilder;

static const LaplaceProblem *heart_laplacian(AnatomyBuilder *builder, const LocalMesh *local_mesh) {
    if (!builder->laplace.space)
        builder->laplace = laplace_create(builder->scratch, local_mesh);
    return &builder->laplace;
}

static Checksum surfaces_checksum(const SurfaceOptions *surfaces) {
    const NameList lists[] = {surfaces->lv_endo, surfaces->rv_endo, surfaces->epi, surfaces->base};
    Checksum sum = surfaces->given;
    for (int k = 0; k < LENGTH(lists); k++)
        sum = names_checksum(sum, lists[k]);
    return sum;
}

static Status find_coordinates(AnatomyBuilder *builder, Report *report, Anatomy *anatomy) {
    const SurfaceOptions *surfaces = &builder->options->surfaces;
    anatomy->checksum = surfaces_checksum(surfaces);
    CacheEntry *entry = setup_cache_get(builder->cache, "coordinates", anatomy->checksum,
                                        sizeof(CachedCoordinates), report);
    CachedCoordinates *cached = (CachedCoordinates *)entry;
    if (!entry->filled)
        cached->coordinates = mesh_coordinates_create(entry->arena, anatomy->local_mesh);
    if (!entry->filled && surfaces->given)
        entry->status = ventricular_coordinates_solve(
            entry->arena, surfaces, heart_laplacian(builder, anatomy->local_mesh), &entry->report,
            &cached->coordinates, &cached->ventricles);
    anatomy->coordinates = cached->coordinates;
    anatomy->ventricles = surfaces->given ? &cached->ventricles : NULL;
    return setup_cache_use(entry, report);
}

static Status assign_tissues(Arena *arena, Report *report, Anatomy *anatomy) {
    const Mesh *mesh = &anatomy->local_mesh->mesh;
    uint8_t *element_tissues = NEW(arena, uint8_t, mesh->element_count);
    for (int t = 1; t < anatomy->tissue_count; t++) {
        bool *listed = NEW(arena, bool, mesh->element_count);
        TRY(mesh_mark_regions(mesh, anatomy->tissues[t].regions, report, listed));
        for (Index element = 0; element < mesh->element_count; element++)
            element_tissues[element] = listed[element] ? (uint8_t)t : element_tissues[element];
        arena_release(listed);
    }
    anatomy->element_tissues = element_tissues;
    return STATUS_OK;
}

static Status lay_fibres(AnatomyBuilder *builder, const Anatomy *anatomy, Report *report,
                         FibreFrame *frames) {
    for (int t = 0; t < anatomy->tissue_count; t++) {
        const FibreOptions *fibres = &anatomy->tissues[t].fibres;
        Index count = 0;
        const Index *elements = anatomy_tissue_elements(builder->scratch, anatomy, t, &count);
        if (fibres->rule == FIBRE_RULE_LDRB)
            TRY(ldrb_fibres(builder->scratch, fibres, heart_laplacian(builder, anatomy->local_mesh),
                            &anatomy->coordinates, anatomy->ventricles, elements, count, report,
                            frames));
        else
            TRY(comm_agree(&anatomy->local_mesh->comm, report,
                           fibres_from_directions(fibres, &anatomy->coordinates, elements, count,
                                                  report, frames)));
    }
    return STATUS_OK;
}

static Status find_fibres(AnatomyBuilder *builder, Report *report, Anatomy *anatomy) {
    for (int t = 0; t < anatomy->tissue_count; t++)
        anatomy->checksum =
            fibre_options_checksum(names_checksum(anatomy->checksum, anatomy->tissues[t].regions),
                                   &anatomy->tissues[t].fibres);
    CacheEntry *entry =
        setup_cache_get(builder->cache, "fibres", anatomy->checksum, sizeof(CachedFibres), report);
    CachedFibres *cached = (CachedFibres *)entry;
    if (!entry->filled) {
        cached->frames = NEW(entry->arena, FibreFrame, anatomy->local_mesh->mesh.element_count);
        entry->status = lay_fibres(builder, anatomy, &entry->report, cached->frames);
    }
    anatomy->frames = cached->frames;
    return setup_cache_use(entry, report);
}

Status anatomy_create(Arena *arena, SetupCache *cache, const LocalMesh *local_mesh,
                      const AnatomyOptions *options, Report *report, Anatomy *anatomy) {
    ASSERT(options->tissue_count >= 1 && options->tissue_count <= MAX_TISSUES);
    *anatomy = (Anatomy){.local_mesh = local_mesh,
                         .tissues = options->tissues,
                         .tissue_count = options->tissue_count};
    AnatomyBuilder builder = {.scratch = arena_create(arena), .cache = cache, .options = options};
    TRY(find_coordinates(&builder, report, anatomy));
    TRY(assign_tissues(arena, report, anatomy));
    TRY(find_fibres(&builder, report, anatomy));
    arena_destroy(builder.scratch);
    return lesions_mark(arena, options->lesions, options->lesion_count, &anatomy->coordinates,
                        report, &anatomy->lesions);
}

Anatomy anatomy_uniform(Arena *arena, MeshCoordinates coordinates, const Tissue *tissue,
                        FibreFrame frame) {
    const Index count = coordinates.local_mesh->mesh.element_count;
    FibreFrame *frames = NEW(arena, FibreFrame, count);
    for (Index element = 0; element < count; element++)
        frames[element] = frame;
    return (Anatomy){.local_mesh = coordinates.local_mesh,
                     .coordinates = coordinates,
                     .tissues = tissue,
                     .tissue_count = 1,
                     .element_tissues = NEW(arena, uint8_t, count),
                     .frames = frames};
}

Index *anatomy_tissue_elements(Arena *arena, const Anatomy *anatomy, int tissue, Index *count) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    Index *elements = NEW(arena, Index, local_mesh->mesh.element_count);
    *count = 0;
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART &&
            anatomy->element_tissues[element] == tissue)
            elements[(*count)++] = element;
    return elements;
}

Coordinates anatomy_middle(const Anatomy *anatomy) {
    const Box box = anatomy->local_mesh->global.heart_box;
    return (Coordinates){vec3_scale(0.5, vec3_add(box.low, box.high)), .depth = 0.5, .height = 0.5};
}
