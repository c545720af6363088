// The STL files that a mesh is built from, and its element sizes. All pointers are borrowed.
#pragma once

typedef struct {
    const char *name, *path; // files with one name make one region
} Organ;

typedef struct {
    const char *heart; // the surface of the muscle
    const char *torso; // NULL for a heart alone
    const Organ *organs;
    int organ_count;
    double heart_size, torso_size; // edge lengths in the files' unit; 0 chooses one
} SurfaceMeshOptions;
