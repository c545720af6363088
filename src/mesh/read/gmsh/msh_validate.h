// Validates a .msh file before Gmsh reads it. Gmsh trusts the counts in a file, names no line in
// its errors, and runs as a script whatever it does not recognise.
#pragma once

#include "mesh/read/gmsh/msh_sections.h"

// The sections point into `bytes`, in which the partition tags are overwritten with 0.
Status msh_validate(Bytes bytes, const char *path, Report *report, MshFile *file);
