// The global mesh: the elements of heart and torso, on rank 0, while they are checked and
// partitioned. local_mesh_create calls these functions in the order in which they are declared.
// None is collective, and `arena` owns what each gives.
#pragma once

#include "mesh/part.h"
#include "mesh/topology.h"

enum { MATERIAL_NONE = -1 };

typedef struct {
    Mesh mesh; // only the elements with a material, numbered along a Hilbert curve
    Buckets stars;
    int *materials;
    bool *in_heart, *in_torso;
    Facet *facets;
    Index facet_count;
    BodyFacts facts;
} Body;

// Refuses a mesh of triangles that is not flat, or a mesh of lines that is not straight.
Status body_check_flat(const Mesh *mesh, Report *report);
// Gives the material of each element of the mesh, or MATERIAL_NONE.
Status body_choose(Arena *arena, const Mesh *mesh, const BodyPlan *plan, Report *report,
                   int **materials);
// Copies the elements that have a material. The facets and the summary are filled in later.
Body body_extract(Arena *arena, const Mesh *mesh, const int *materials);
// Refuses degenerate or overlapping elements and a detached torso, and finds the facets.
Status body_check(Arena *arena, Body *body, const BodyPlan *plan, Report *report);
// Fills in the summary, and warns if the heart's size suggests a wrong unit.
void body_measure(Body *body, const BodyPlan *plan, Report *report);
// Gives the rank that owns each node.
Status body_partition(Arena *arena, const Body *body, int ranks, Report *report, int **owners);

// Splits the global mesh into local meshes. It borrows the global mesh and `owners`.
typedef struct Cutter Cutter;
Cutter *cutter_create(Arena *arena, const Body *body, const int *owners, int ranks,
                      bool element_neighbours);
// Gives one rank's local mesh, without its communicator and scale.
LocalMesh cutter_cut(Arena *arena, Cutter *cutter, int rank);
