// One rank's share of the mesh: the nodes that it owns, and every element that touches one of them.
// So a rank assembles its matrix rows without communication, and heart and torso meet on the same
// rank. It also has the element across each interface facet of an element that it owns.
#pragma once

#include "base/comm.h"
#include "mesh/mesh.h"

enum { MATERIAL_HEART = 0 }; // the torso's materials count from 1

// Which regions make up the heart and the torso. All pointers are borrowed.
typedef struct {
    Names heart;
    const Names *torso; // one list for each material
    int torso_count;
    double scale;            // centimetres in one unit of the mesh
    Origin scale_origin;     // for a warning about the unit; no file if none is wanted
    bool element_neighbours; // also keep the face neighbours of owned heart elements
} BodyPlan;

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
} BodyFacts;

typedef struct {
    Comm comm;
    double scale;
    BodyFacts whole;
    // The owned heart nodes come first, then the other owned nodes, then the ghost nodes. Each of
    // these groups, and the elements, follow a Hilbert curve. Every region, surface and landmark is
    // listed, even if it is empty on this rank.
    Mesh mesh;
    Index owned_nodes;
    int *node_owners;
    int *element_owners; // an element belongs to the owner of its first node
    // Global numbers, from 0 without gaps, and the same on any number of ranks. The heart's
    // elements have the first numbers.
    GlobalIndex *node_keys, *element_keys;
    int *materials;            // for each element
    bool *in_heart, *in_torso; // for each node, counting elements on any rank
    Facet *facets;             // all that touch an owned node or element
    Index facet_count;
} LocalMesh;

// Takes the heart and the torso out of `mesh`, checks them, and distributes them so that each is
// balanced. Collective. Only rank 0 passes a mesh. `arena` owns the result, which keeps no pointer
// into `mesh`.
Status local_mesh_create(Arena *arena, const Comm *comm, const Mesh *mesh, const BodyPlan *plan,
                         Report *report, LocalMesh *local_mesh);
