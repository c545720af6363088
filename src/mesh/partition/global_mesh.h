// The global mesh: the elements of heart and torso, on rank 0, while they are checked and
// partitioned. local_mesh_create calls these functions in the order in which they are declared.
// None is collective, and `arena` owns what each gives.
#pragma once

#include "mesh/partition/local_mesh.h"
#include "mesh/topology.h"

enum { MATERIAL_NONE = -1 };

typedef struct {
    Mesh mesh; // only the elements with a material, numbered along a Hilbert curve
    IndexLists stars;
    int *materials;
    bool *in_heart, *in_torso;
    Facet *facets;
    Index facet_count;
    MeshSummary summary;
} GlobalMesh;

// Refuses a mesh of triangles that is not flat, or a mesh of lines that is not straight.
Status global_mesh_check_flat(const Mesh *mesh, Report *report);
// Gives the material of each element of the mesh, or MATERIAL_NONE.
Status global_mesh_assign_materials(Arena *arena, const Mesh *mesh, const LocalMeshOptions *options,
                                    Report *report, int **materials);
// Copies the elements that have a material. The facets and the summary are filled in later.
GlobalMesh global_mesh_extract(Arena *arena, const Mesh *mesh, const int *materials);
// Refuses degenerate or overlapping elements and a detached torso, and finds the facets.
Status global_mesh_check(Arena *arena, GlobalMesh *global, const LocalMeshOptions *options,
                         Report *report);
// Fills in the summary, and warns if the heart's size suggests a wrong unit.
void global_mesh_summarise(GlobalMesh *global, const LocalMeshOptions *options, Report *report);
// Gives the rank that owns each node.
Status global_mesh_partition(Arena *arena, const GlobalMesh *global, int ranks, Report *report,
                             int **owners);

// Splits the global mesh into local meshes. It borrows the global mesh and `owners`.
typedef struct MeshSplitter MeshSplitter;
MeshSplitter *splitter_create(Arena *arena, const GlobalMesh *global, const int *owners, int ranks,
                              bool element_neighbours);
// Gives one rank's local mesh, without its communicator and scale.
LocalMesh splitter_extract(Arena *arena, MeshSplitter *splitter, int rank);
