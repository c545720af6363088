// The partitioned mesh of a case, by way of the set-up cache.
#pragma once

#include "base/setup_cache.h"
#include "case/case.h"
#include "mesh/partition/local_mesh.h"

typedef struct {
    CacheEntry entry;
    LocalMesh local_mesh;
    // All other set-up depends on the mesh. It is kept here, and is freed with the mesh.
    SetupCache *dependents;
} CachedMesh;

// Begins a simulation in the cache. Loads and partitions the case's mesh, unless the cache has it.
// The result is valid until the next call. Collective.
Status mesh_setup(SetupCache *cache, const Case *settings, Report *report, const CachedMesh **mesh);
