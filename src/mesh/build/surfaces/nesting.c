#include "mesh/build/surfaces/nesting.h"

#include "base/text.h"
#include "mesh/build/surfaces/cavities.h"

#include <string.h>

// What is known of each shell while they are sorted out.
typedef struct {
    int file, tag; // of its file, and the region that the file stands for
    double volume;
    Box box;
} Source;

static Status find_tag(Arena *arena, const Organ *organ, Report *report, Nest *nest, int *tag) {
    for (*tag = REGION_MYOCARDIUM; *tag < nest->name_count; ++*tag)
        if (text_same(nest->names[*tag], organ->name))
            break;
    double number;
    if (*tag < REGION_LV_BLOOD || !*organ->name || strpbrk(organ->name, ",#;\"\n") ||
        text_to_number(organ->name, &number))
        return REFUSE(report, IN_FILE(organ->path),
                      "an organ cannot be named '%s'; choose a plain word other than myocardium "
                      "and torso",
                      organ->name);
    if (*tag == nest->name_count)
        PUSH(arena, nest->names, nest->name_count, organ->name);
    return STATUS_OK;
}

static Status add_file(Arena *arena, const char *path, int tag, Report *report, Nest *nest,
                       Source *sources) {
    const int first = nest->count;
    TRY(shells_read(arena, path, report, &nest->shells, &nest->count));
    for (int i = first; i < nest->count; i++) {
        const Shell *shell = &nest->shells[i];
        sources[i] = (Source){first, tag, shell_volume(shell),
                              box_around(shell->points, shell->point_count)};
    }
    return STATUS_OK;
}

// An octahedron, well clear of all that there is.
static void add_wrapping(Arena *arena, Nest *nest, Source *sources) {
    static const Index corners[] = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4,
                                    2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5};
    Box box = EMPTY_BOX;
    for (int i = 0; i < nest->count; i++) {
        box_include(&box, sources[i].box.low);
        box_include(&box, sources[i].box.high);
    }
    Shell shell = {nest->shells->path,   6, 8, NEW(arena, Vec3, 6), COPY(arena, Index, corners, 24),
                   NEW(arena, Index, 24)};
    for (int i = 0; i < 6; i++) {
        shell.points[i] = vec3_scale(0.5, vec3_add(box.low, box.high));
        shell.points[i].x[i / 2] += (i % 2 ? -1.5 : 1.5) * vec3_distance(box.low, box.high);
    }
    for (Index side = 0; side < 24; side++)
        for (Index twin = 0; twin < 24; twin++)
            if (corners[twin] == corners[side_next(side)] &&
                corners[side_next(twin)] == corners[side])
                shell.twins[side] = twin;
    sources[nest->count] =
        (Source){nest->count, REGION_TORSO, shell_volume(&shell), box_around(shell.points, 6)};
    PUSH(arena, nest->shells, nest->count, shell);
}

static Status read_files(Arena *arena, const FillJob *job, Report *report, Nest *nest,
                         Source *sources) {
    TRY(add_file(arena, job->heart, REGION_MYOCARDIUM, report, nest, sources));
    nest->heart_count = nest->count;
    for (const Organ *organ = job->organs; organ < job->organs + job->organ_count; organ++) {
        int tag;
        TRY(find_tag(arena, organ, report, nest, &tag));
        TRY(add_file(arena, organ->path, tag, report, nest, sources));
    }
    if (job->torso)
        return add_file(arena, job->torso, REGION_TORSO, report, nest, sources);
    add_wrapping(arena, nest, sources);
    return STATUS_OK;
}

// As no two shells cross, one point tells whether a shell lies in another.
static int find_parent(const Nest *nest, const Source *sources, int inner) {
    const Vec3 point = nest->shells[inner].points[0];
    int parent = NO_INDEX;
    for (int i = 0; i < nest->count; i++)
        if (sources[i].volume > sources[inner].volume &&
            (parent == NO_INDEX || sources[i].volume < sources[parent].volume) &&
            box_meets(&sources[i].box, &(Box){point, point}) &&
            shell_contains(&nest->shells[i], point))
            parent = i;
    return parent;
}

// A shell directly in the region of its own file is a hole, filled with what lies around that.
static int find_region(const Nest *nest, const Source *sources, int shell) {
    int depth = 0, around = shell;
    for (; around != NO_INDEX && sources[around].file == sources[shell].file; depth++)
        around = nest->spaces[around].parent;
    if (depth % 2 == 1)
        return sources[shell].tag;
    return around == NO_INDEX ? REGION_TORSO : find_region(nest, sources, around);
}

static Status check_place(Arena *arena, const FillJob *job, const Nest *nest, const Source *sources,
                          int shell, Report *report) {
    const Source *source = &sources[shell];
    if (nest->spaces[shell].parent != NO_INDEX || source->tag == REGION_TORSO)
        return STATUS_OK;
    const Box torso = sources[nest->count - 1].box;
    return REFUSE(report, IN_FILE(nest->shells[shell].path),
                  "the surface, from %s to %s, is not inside the torso '%s', from %s to %s; check "
                  "which file is which, and that all have the same unit and origin",
                  mesh_position(arena, 3, source->box.low),
                  mesh_position(arena, 3, source->box.high), job->torso,
                  mesh_position(arena, 3, torso.low), mesh_position(arena, 3, torso.high));
}

Status nest_read(Arena *arena, const FillJob *job, Report *report, Nest *nest) {
    static const char *const names[] = {"", "myocardium", "torso", "lv_blood", "rv_blood"};
    *nest = (Nest){.names = COPY(arena, const char *, names, LENGTH(names)),
                   .name_count = LENGTH(names)};
    Source *sources = NEW(arena, Source, MAX_SHELLS + 1);
    TRY(read_files(arena, job, report, nest, sources));
    Crossing crossing;
    if (shells_cross(arena, nest->shells, nest->count, &crossing))
        return REFUSE(report, NOWHERE, "%s; %s", nest_describe(arena, nest, crossing),
                      crossing.shells[0] == crossing.shells[1]
                          ? "repair it there"
                          : "move or shrink one of them, so that a gap is left");
    nest->spaces = NEW(arena, Space, nest->count);
    for (int i = 0; i < nest->count; i++) {
        nest->spaces[i].parent = find_parent(nest, sources, i);
        TRY(check_place(arena, job, nest, sources, i, report));
    }
    for (int i = 0; i < nest->count; i++)
        nest->spaces[i].tag = find_region(nest, sources, i);
    return STATUS_OK;
}

const char *nest_describe(Arena *arena, const Nest *nest, Crossing crossing) {
    const char *first = nest->shells[crossing.shells[0]].path;
    const char *second = nest->shells[crossing.shells[1]].path;
    const char *position = mesh_position(arena, 3, crossing.position);
    if (crossing.shells[0] == crossing.shells[1])
        return arena_format(arena, "the surface '%s' crosses itself near %s", first, position);
    return arena_format(arena, "the surfaces '%s' and '%s' cross or touch near %s", first, second,
                        position);
}

double nest_volume(const Nest *nest, const Shell *shells, int space) {
    double volume = shell_volume(&shells[space]);
    for (int i = 0; i < nest->count; i++)
        volume -= nest->spaces[i].parent == space ? shell_volume(&shells[i]) : 0;
    return volume;
}
