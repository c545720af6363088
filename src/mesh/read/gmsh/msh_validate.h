// Goes through a .msh file before Gmsh sees it. Gmsh trusts the counts in a file, names no line
// in its errors, and runs as a script what it does not recognise.
#pragma once

#include "base/text.h"

enum { MSH_SECTION_COUNT = 6 };

typedef struct {
    int version;               // 2 or 4
    bool names_lack_dimension; // as in version 2.0
    bool has_groups;           // in version 2, whether any element has a physical tag
    // Those that make up the mesh, in the order that Gmsh wants. One that is absent is empty.
    Bytes sections[MSH_SECTION_COUNT];
} MshFile;

// The sections point into the bytes, in which partition tags are blanked.
Status msh_validate(Bytes bytes, const char *path, Report *report, MshFile *file);
