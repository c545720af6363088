// The contents of a .msh file's sections, each checked from after its title to before its end.
#pragma once

#include "mesh/read/gmsh/msh_scanner.h"
#include "mesh/read/gmsh/msh_validate.h"

Status msh_screen_names(MshCursor *cursor, ScreenedMsh *file);
Status msh_screen_entities(MshCursor *cursor, ScreenedMsh *file);
Status msh_screen_partitions(MshCursor *cursor, ScreenedMsh *file);
Status msh_screen_nodes(MshCursor *cursor, ScreenedMsh *file);
Status msh_screen_elements(MshCursor *cursor, ScreenedMsh *file);
