#include "mesh/build/surfaces/nesting.h"

#include "base/text.h"
#include "mesh/build/surfaces/cavities.h"

#include <string.h>

// What is known of each surface while the nesting is worked out.
typedef struct {
    int file, tag; // its file's first surface, and its file's region
    double volume;
    Box box;
} SurfaceInfo;

static Status find_tag(Arena *arena, const Organ *organ, Report *report, NestedSurfaces *nested,
                       int *tag) {
    for (*tag = REGION_MYOCARDIUM; *tag < nested->name_count; ++*tag)
        if (text_same(nested->names[*tag], organ->name))
            break;
    double number;
    if (*tag < REGION_LV_BLOOD || !*organ->name || strpbrk(organ->name, ",#;\"\n") ||
        text_to_number(organ->name, &number))
        return REFUSE(report, IN_FILE(organ->path),
                      "an organ cannot be named '%s'; choose a plain word other than myocardium "
                      "and torso",
                      organ->name);
    if (*tag == nested->name_count)
        PUSH(arena, nested->names, nested->name_count, organ->name);
    return STATUS_OK;
}

static Status add_file(Arena *arena, const char *path, int tag, Report *report,
                       NestedSurfaces *nested, SurfaceInfo *infos) {
    const int first = nested->count;
    TRY(closed_surfaces_read(arena, path, report, &nested->surfaces, &nested->count));
    for (int i = first; i < nested->count; i++) {
        const ClosedSurface *closed = &nested->surfaces[i];
        infos[i] = (SurfaceInfo){first, tag, closed_surface_volume(closed),
                                 box_around(closed->points, closed->point_count)};
    }
    return STATUS_OK;
}

// Adds an octahedron that encloses all the surfaces with a wide margin.
static void add_bounding_surface(Arena *arena, NestedSurfaces *nested, SurfaceInfo *infos) {
    static const Index corners[] = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4,
                                    2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5};
    Box box = EMPTY_BOX;
    for (int i = 0; i < nested->count; i++) {
        box_include(&box, infos[i].box.low);
        box_include(&box, infos[i].box.high);
    }
    ClosedSurface closed = {
        nested->surfaces->path, 6, 8, NEW(arena, Vec3, 6), COPY(arena, Index, corners, 24),
        NEW(arena, Index, 24)};
    for (int i = 0; i < 6; i++) {
        closed.points[i] = vec3_scale(0.5, vec3_add(box.low, box.high));
        closed.points[i].x[i / 2] += (i % 2 ? -1.5 : 1.5) * vec3_distance(box.low, box.high);
    }
    for (Index half_edge = 0; half_edge < 24; half_edge++)
        for (Index twin = 0; twin < 24; twin++)
            if (corners[twin] == corners[half_edge_next(half_edge)] &&
                corners[half_edge_next(twin)] == corners[half_edge])
                closed.twins[half_edge] = twin;
    infos[nested->count] = (SurfaceInfo){
        nested->count, REGION_TORSO, closed_surface_volume(&closed), box_around(closed.points, 6)};
    PUSH(arena, nested->surfaces, nested->count, closed);
}

static Status read_files(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                         NestedSurfaces *nested, SurfaceInfo *infos) {
    TRY(add_file(arena, options->heart, REGION_MYOCARDIUM, report, nested, infos));
    nested->heart_count = nested->count;
    for (const Organ *organ = options->organs; organ < options->organs + options->organ_count;
         organ++) {
        int tag;
        TRY(find_tag(arena, organ, report, nested, &tag));
        TRY(add_file(arena, organ->path, tag, report, nested, infos));
    }
    if (options->torso)
        return add_file(arena, options->torso, REGION_TORSO, report, nested, infos);
    add_bounding_surface(arena, nested, infos);
    return STATUS_OK;
}

// Since no two surfaces intersect, one point tells whether a surface lies inside another.
static int find_parent(const NestedSurfaces *nested, const SurfaceInfo *infos, int inner) {
    const Vec3 point = nested->surfaces[inner].points[0];
    int parent = NO_INDEX;
    for (int i = 0; i < nested->count; i++)
        if (infos[i].volume > infos[inner].volume &&
            (parent == NO_INDEX || infos[i].volume < infos[parent].volume) &&
            box_meets(&infos[i].box, &(Box){point, point}) &&
            closed_surface_contains(&nested->surfaces[i], point))
            parent = i;
    return parent;
}

// A surface that lies directly in the region of its own file bounds a hole, which is filled with
// the region around that one.
static int find_region(const NestedSurfaces *nested, const SurfaceInfo *infos, int closed) {
    int depth = 0, around = closed;
    for (; around != NO_INDEX && infos[around].file == infos[closed].file; depth++)
        around = nested->subdomains[around].parent;
    if (depth % 2 == 1)
        return infos[closed].tag;
    return around == NO_INDEX ? REGION_TORSO : find_region(nested, infos, around);
}

static Status check_place(Arena *arena, const SurfaceMeshOptions *options,
                          const NestedSurfaces *nested, const SurfaceInfo *infos, int closed,
                          Report *report) {
    const SurfaceInfo *info = &infos[closed];
    if (nested->subdomains[closed].parent != NO_INDEX || info->tag == REGION_TORSO)
        return STATUS_OK;
    const Box torso = infos[nested->count - 1].box;
    return REFUSE(report, IN_FILE(nested->surfaces[closed].path),
                  "the surface, from %s to %s, is not inside the torso '%s', from %s to %s; check "
                  "which file is which, and that all have the same unit and origin",
                  mesh_position(arena, 3, info->box.low), mesh_position(arena, 3, info->box.high),
                  options->torso, mesh_position(arena, 3, torso.low),
                  mesh_position(arena, 3, torso.high));
}

Status nested_surfaces_read(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                            NestedSurfaces *nested) {
    static const char *const names[] = {"", "myocardium", "torso", "lv_blood", "rv_blood"};
    *nested = (NestedSurfaces){.names = COPY(arena, const char *, names, LENGTH(names)),
                               .name_count = LENGTH(names)};
    SurfaceInfo *infos = NEW(arena, SurfaceInfo, MAX_CLOSED_SURFACES + 1);
    TRY(read_files(arena, options, report, nested, infos));
    Intersection intersection;
    if (closed_surfaces_intersect(arena, nested->surfaces, nested->count, &intersection))
        return REFUSE(report, NOWHERE, "%s; %s", describe_intersection(arena, nested, intersection),
                      intersection.surfaces[0] == intersection.surfaces[1]
                          ? "repair it there"
                          : "move or shrink one of them, so that a gap is left");
    nested->subdomains = NEW(arena, Subdomain, nested->count);
    for (int i = 0; i < nested->count; i++) {
        nested->subdomains[i].parent = find_parent(nested, infos, i);
        TRY(check_place(arena, options, nested, infos, i, report));
    }
    for (int i = 0; i < nested->count; i++)
        nested->subdomains[i].tag = find_region(nested, infos, i);
    return STATUS_OK;
}

const char *describe_intersection(Arena *arena, const NestedSurfaces *nested,
                                  Intersection intersection) {
    const char *first = nested->surfaces[intersection.surfaces[0]].path;
    const char *second = nested->surfaces[intersection.surfaces[1]].path;
    const char *position = mesh_position(arena, 3, intersection.position);
    if (intersection.surfaces[0] == intersection.surfaces[1])
        return arena_format(arena, "the surface '%s' crosses itself near %s", first, position);
    return arena_format(arena, "the surfaces '%s' and '%s' cross or touch near %s", first, second,
                        position);
}

double subdomain_volume(const NestedSurfaces *nested, const ClosedSurface *surfaces,
                        int subdomain) {
    double volume = closed_surface_volume(&surfaces[subdomain]);
    for (int i = 0; i < nested->count; i++)
        volume -=
            nested->subdomains[i].parent == subdomain ? closed_surface_volume(&surfaces[i]) : 0;
    return volume;
}
