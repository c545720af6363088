// What `ecgsim mesh` prints.
#include "cli/mesh.h"

#include "base/text.h"
#include "mesh/duplicates.h"
#include "mesh/statistics.h"

#include <string.h>

enum { WIDEST_NAME = 40, BAR_LENGTH = 40, NAMES_ON_A_LINE = 16 };

static const char *const simplices[] = {"points", "lines", "triangles", "tetrahedra"};
static const char *const measures[] = {"", "length", "area", "volume"};

static const char *shown(const char *name) {
    return *name ? name : "-";
}

static int name_width(const Mesh *mesh) {
    size_t width = strlen("name");
    for (int i = 0; i < mesh->region_count + mesh->surface_count; i++) {
        const size_t length =
            strnlen(i < mesh->region_count ? mesh->regions[i].name
                                           : mesh->surfaces[i - mesh->region_count].name,
                    WIDEST_NAME);
        width = length > width ? length : width;
    }
    return (int)width;
}

// A flat mesh need not lie at z = 0.
static const char *extent(Arena *arena, int dimension, Box box) {
    const char *sides[3];
    int count = 0;
    for (int k = 0; k < 3; k++)
        if (k < dimension || box.low.x[k] != 0 || box.high.x[k] != 0)
            sides[count++] =
                arena_format(arena, "%c %.5g to %.5g", "xyz"[k], box.low.x[k], box.high.x[k]);
    return text_join(arena, sides, count);
}

static void list_regions(Arena *arena, const Mesh *mesh, int width, Report *report) {
    report_note(report, "\n%7s  %-*s %10s %11s %10s %13s  extent", "region", width, "name", "cells",
                measures[mesh->dimension], "mean edge", "least quality");
    for (const Region *region = mesh->regions; region < mesh->regions + mesh->region_count;
         region++) {
        if (region->count == 0)
            continue;
        const MeshStatistics statistics = mesh_statistics(mesh, region);
        report_note(report, "%7d  %-*s %10d %11.5g %10.3g %13.2g  %s", region->tag, width,
                    shown(region->name), statistics.elements, statistics.measure,
                    statistics.mean_edge, statistics.least_quality,
                    extent(arena, mesh->dimension, statistics.box));
    }
}

static void list_surfaces(Arena *arena, const Mesh *mesh, int width, Report *report) {
    if (mesh->surface_count > 0)
        report_note(report, "\n%7s  %-*s %10s", "surface", width, "name", "elements");
    for (int i = 0; i < mesh->surface_count; i++) {
        const Surface distinct = surface_without_duplicates(arena, &mesh->surfaces[i]),
                      *surface = &distinct;
        const int dimension = surface->corners - 1;
        if (surface->count > 0)
            report_note(report, "%7d  %-*s %10d %s%s", surface->tag, width, shown(surface->name),
                        surface->count, simplices[dimension],
                        dimension ? arena_format(arena, ", %s %.5g", measures[dimension],
                                                 surface_measure(mesh, surface))
                                  : "");
    }
}

static void list_landmarks(Arena *arena, const Mesh *mesh, Report *report) {
    for (int first = 0; first < mesh->landmark_count; first += NAMES_ON_A_LINE) {
        const char *names[NAMES_ON_A_LINE];
        int count = 0;
        for (; count < NAMES_ON_A_LINE && first + count < mesh->landmark_count; count++)
            names[count] = mesh->landmarks[first + count].name;
        report_note(report, "%s%s",
                    first ? "              " : "\nnamed points: ", text_join(arena, names, count));
    }
}

static void list_quality(Arena *arena, const MeshStatistics *statistics, Report *report) {
    static const char bar[BAR_LENGTH + 1] = "########################################";
    report_note(report, "\nquality (1 regular, 0 flat): mean %.2f, least %.2g near %s",
                statistics->mean_quality, statistics->least_quality,
                mesh_position(arena, 3, statistics->worst_place));
    for (int k = 0; k < QUALITY_BINS; k++)
        report_note(
            report, "  %.1f to %.1f %10d  %.*s", (double)k / QUALITY_BINS, (k + 1.0) / QUALITY_BINS,
            statistics->histogram[k],
            (int)lround((double)BAR_LENGTH * statistics->histogram[k] / statistics->elements), bar);
}

void mesh_list(Arena *arena, const Mesh *mesh, Report *report) {
    const MeshStatistics whole = mesh_statistics(mesh, NULL);
    report_note(report, "%s: %dD, %d nodes, %d %s", mesh->path, mesh->dimension, mesh->node_count,
                mesh->element_count, simplices[mesh->dimension]);
    report_note(report, "extent, in the mesh's unit: %s",
                extent(arena, mesh->dimension, whole.box));
    report_note(report, "edges: %.3g to %.3g, mean %.3g", whole.shortest_edge, whole.longest_edge,
                whole.mean_edge);
    const int width = name_width(mesh);
    list_regions(arena, mesh, width, report);
    list_surfaces(arena, mesh, width, report);
    list_landmarks(arena, mesh, report);
    if (mesh->dimension > 1)
        list_quality(arena, &whole, report);
}
