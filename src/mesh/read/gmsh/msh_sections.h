// The contents of a .msh file's sections, each checked from after its title to before its end.
#pragma once

#include "mesh/read/gmsh/msh_scanner.h"
#include "mesh/read/gmsh/msh_validate.h"

Status msh_check_names(MshScanner *scanner, MshFile *file);
Status msh_check_entities(MshScanner *scanner, MshFile *file);
Status msh_check_partitions(MshScanner *scanner, MshFile *file);
Status msh_check_nodes(MshScanner *scanner, MshFile *file);
Status msh_check_elements(MshScanner *scanner, MshFile *file);
