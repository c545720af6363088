// One rank's share of the body: its own nodes, and every cell that touches one of them. So a
// rank assembles its rows without communication, and heart and torso meet on the same rank.
// It also holds the cell across each interface facet of a cell that it owns.
#pragma once

#include "base/comm.h"
#include "mesh/mesh.h"

enum { MATERIAL_HEART = 0 }; // the torso's materials count from 1

typedef struct {
    Names heart;
    const Names *torso; // one list for each material
    int torso_count;
    double scale;            // centimetres in one unit of the mesh
    Origin scale_origin;     // for a warning about the unit; no file if none is wanted
    bool element_neighbours; // also hold the face neighbours of each owned heart cell
} BodyPlan;

// A face that bounds the heart, the torso, or both.
typedef struct {
    Index nodes[MAX_CORNERS - 1];
    Index heart_element, torso_element; // NO_INDEX for a side that has none
} Facet;

// What is true of the whole body, on every rank. Lengths are in the mesh's unit.
typedef struct {
    GlobalIndex nodes, elements, heart_nodes, heart_elements, torso_nodes, torso_elements,
        interface_facets;
    Box box, heart_box;
    double heart_edge, heart_volume, interface_area; // the edge is the mean
    Checksum checksum; // of nodes, cells, materials, regions, surfaces and fibres
} BodyFacts;

typedef struct {
    Comm comm;
    double scale;
    BodyFacts whole;
    // Nodes: the owned heart nodes, the other owned nodes, then the ghosts. Each run, and the
    // cells, follow a space-filling curve. All regions, surfaces and landmarks are listed.
    Mesh mesh;
    Index owned_nodes;
    int *node_owners;
    int *element_owners;                   // each cell belongs to the owner of one of its nodes
    GlobalIndex *node_keys, *element_keys; // from 0 without gaps, the same on any number of ranks;
                                           // the heart's cells have the first keys
    int *materials;                        // for each cell
    bool *in_heart, *in_torso;             // for each node, true of the whole body
    Facet *facets;                         // all that touch an owned node or an owned cell
    Index facet_count;
} LocalMesh;

// Picks the body out of `mesh`, which only rank 0 passes, checks it, and shares it out so that
// heart and torso are each balanced. Collective. The part keeps no pointer into `mesh`.
Status local_mesh_create(Arena *arena, const Comm *comm, const Mesh *mesh, const BodyPlan *plan,
                         Report *report, LocalMesh *local_mesh);
