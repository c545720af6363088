// One rank's share of the mesh: the nodes that it owns, and every element that touches one of them.
// So a rank assembles its matrix rows without communication, and heart and torso meet on the same
// rank. It also has the element across each interface facet of an element that it owns.
#pragma once

#include "base/comm.h"
#include "mesh/mesh.h"

enum { MATERIAL_HEART = 0 }; // the torso's materials count from 1

// Which regions make up the heart and the torso. All pointers are borrowed.
typedef struct {
    NameList heart;
    const NameList *torso; // one list for each material
    int torso_count;
    double scale;               // centimetres in one unit of the mesh
    InputLocation scale_origin; // for a warning about the unit; no file if none is wanted
    bool element_neighbours;    // also keep the face neighbours of owned heart elements
} LocalMeshOptions;

// A face that bounds the heart, the torso, or both.
typedef struct {
    Index nodes[MAX_CORNERS - 1];
    Index heart_element, torso_element; // NO_INDEX for a side that has none
} Facet;

// A summary of the global mesh, the same on every rank. Lengths are in the mesh's unit.
typedef struct {
    GlobalIndex nodes, elements, heart_nodes, heart_elements, torso_nodes, torso_elements,
        interface_facets;
    Box box, heart_box;
    double heart_edge, heart_volume, interface_area; // the edge is the mean
    Checksum checksum; // of nodes, elements, materials, regions, surfaces and fibres
} MeshSummary;

typedef struct {
    Comm comm;
    double scale;
    MeshSummary global;
    // The owned heart nodes come first, then the other owned nodes, then the ghost nodes. Each of
    // these groups, and the elements, follow a Hilbert curve. Every region, surface and landmark is
    // listed, even if it is empty on this rank.
    Mesh mesh;
    Index owned_nodes;
    int *node_owners;
    int *element_owners; // an element belongs to the owner of its first node
    // Global numbers, from 0 without gaps, and the same on any number of ranks. The heart's
    // elements have the first numbers.
    GlobalIndex *global_node_numbers, *global_element_numbers;
    int *materials;            // for each element
    bool *in_heart, *in_torso; // for each node, counting elements on any rank
    Facet *facets;             // all that touch an owned node or element
    Index facet_count;
} LocalMesh;
