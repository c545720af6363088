// The whole of heart and torso on rank 0, on its way from a mesh to the ranks' parts.
#pragma once

#include "mesh/part.h"
#include "mesh/topology.h"

enum { MATERIAL_NONE = -1 };

typedef struct {
    Mesh mesh; // only what the plan uses, numbered along a space-filling curve
    Buckets stars;
    int *materials;
    bool *in_heart, *in_torso;
    Facet *facets;
    Index facet_count;
    BodyFacts facts;
} Body;

// The steps of local_mesh_create, in their order.
// Refuses a curved surface or line.
Status body_check_flat(const Mesh *mesh, Report *report);
// The material of each cell of the mesh.
Status body_choose(Arena *arena, const Mesh *mesh, const BodyPlan *plan, Report *report,
                   int **materials);
// All of the body but its facets and facts.
Body body_extract(Arena *arena, const Mesh *mesh, const int *materials);
// Refuses what cannot be solved on, and finds the facets.
Status body_check(Arena *arena, Body *body, const BodyPlan *plan, Report *report);
// Finds the facts, and warns of a unit that seems wrong.
void body_measure(Body *body, const BodyPlan *plan, Report *report);
// The rank that owns each node.
Status body_partition(Arena *arena, const Body *body, int ranks, Report *report, int **owners);

typedef struct Cutter Cutter;
Cutter *cutter_create(Arena *arena, const Body *body, const int *owners, int ranks,
                      bool element_neighbours);
// One rank's part, but for its communicator and scale.
LocalMesh cutter_cut(Arena *arena, Cutter *cutter, int rank);
