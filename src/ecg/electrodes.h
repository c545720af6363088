// The electrodes that leads can use: those of the user's file, then the mesh's landmarks.
#pragma once

#include "base/name_index.h"
#include "mesh/mesh.h"

enum { MAX_ELECTRODES = 4096 };

typedef struct {
    const char *name;
    Vec3 position; // in the mesh's unit
    InputLocation origin;
} Electrode;

// What a case says about its leads.
typedef struct {
    NameList systems;           // names from leads/, or paths of the user's files
    const char *electrode_file; // or NULL; its electrodes win over the mesh's landmarks
    InputLocation origin, electrodes_origin;
    double mesh_scale; // centimetres in one unit of the mesh
} LeadSource;

typedef struct {
    Electrode *electrodes;
    NameIndex by_name;
    int count;
    int file_count; // how many of them the file gave
} ElectrodeSet;

// The set lives in the arena. Not collective.
Status electrodes_load(Arena *arena, const LeadSource *source, const Mesh *mesh, Report *report,
                       ElectrodeSet *set);
