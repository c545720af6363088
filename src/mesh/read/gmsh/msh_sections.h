// Validates the contents of each section of a .msh file. Each function starts after the section's
// title line, and stops before its closing line.
#pragma once

#include "mesh/read/gmsh/msh_scanner.h"

enum { MSH_SECTION_COUNT = 6 };

typedef struct {
    int version;               // 2 or 4
    bool names_lack_dimension; // as in version 2.0
    bool has_groups;           // in version 2, whether any element has a physical tag
    // The sections that make up the mesh, in the order that Gmsh needs. An absent one is empty.
    Bytes sections[MSH_SECTION_COUNT];
} MshFile;

Status msh_check_names(MshScanner *scanner, MshFile *file);
Status msh_check_entities(MshScanner *scanner, MshFile *file);
Status msh_check_partitions(MshScanner *scanner, MshFile *file);
Status msh_check_nodes(MshScanner *scanner, MshFile *file);
Status msh_check_elements(MshScanner *scanner, MshFile *file);
