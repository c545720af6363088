// Two tetrahedra in regions 3 and 7, with one face marked 8 and fibres along x and y, in each
// format.
#pragma once

#define CARP_POINTS "@pts\n5\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1.5 1.5 1.5\n"
#define CARP_ELEMENTS "@elem\n2\nTt 0 1 2 3 3\nTt 1 2 3 4 7\n"
#define CARP CARP_POINTS CARP_ELEMENTS "@epi.surf\n1\nTr 0 1 2\n@lon\n2\n1 0 0 0 0 1\n0 1 0 0 0 1\n"

#define TETGEN_NODES                                                                               \
    "@node\n# made up\n5 3 1 1\n10 0 0 0 .5 1\n20 1 0 0 .5 1\n\n99 1.5 1.5 1.5D0 .5 0\n"           \
    "30 0 1 0 .5 1 # out of order\n31 0 0 1 .5 1\n"
#define TETGEN_ELEMENTS "@ele\n2 4 1\n1 10 20 30 31 3\n2 20 30 31 99 7.0\n"
#define TETGEN                                                                                     \
    TETGEN_NODES TETGEN_ELEMENTS "@face\n2 1\n1 10 20 30 8\n2 20 30 31 0\n"                        \
                                 "@ortho\n2\n1 0 0 0 0 1 0 -1 0\n0 1 0 0 0 1 1 0 0\n"

#define LEGACY_POINTS                                                                              \
    "@vtk\n# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET UNSTRUCTURED_GRID\n"                  \
    "POINTS 5 float\n0 0 0 1 0 0 0 1 0\n0 0 1 1.5 1.5 1.5\n"
#define LEGACY_ELEMENTS                                                                            \
    LEGACY_POINTS "CELLS 3 14\n4 0 1 2 3\n3 0 1 2\n4 1 2 3 4\nCELL_TYPES 3\n10 5 10\nCELL_DATA "   \
                  "3\n"
#define LEGACY                                                                                     \
    LEGACY_ELEMENTS "SCALARS tissue%20type int 1\nLOOKUP_TABLE default\n3 8 7\n"                   \
                    "VECTORS fiber double\n1 0 0 0 0 0 0 1 0\nMETADATA\nINFORMATION 0\n\n"         \
                    "FIELD more 1\nsheet 3 3 float\n0 0 1 0 0 0 0 0 1\n"

#define XML_ARRAY(type, name, width, values)                                                       \
    "<DataArray type='" type "' Name='" name "' NumberOfComponents='" width                        \
    "' format='ascii'>\n" values "\n</DataArray>\n"
#define XML_START "@vtu\n<VTKFile type='UnstructuredGrid'>\n<UnstructuredGrid>\n"
#define XML_END "</UnstructuredGrid>\n</VTKFile>\n"
// clang-format off
#define XML_PIECE(point_count, element_count, points, connectivity, offsets, types, data)             \
    "<Piece NumberOfPoints='" point_count "' NumberOfCells='" element_count "'>\n"                    \
    "<Points>" XML_ARRAY("Float32", "Points", "3", points) "</Points>\n<Cells>"                    \
    XML_ARRAY("Int64", "connectivity", "1", connectivity)                                          \
    XML_ARRAY("Int64", "offsets", "1", offsets)                                                    \
    XML_ARRAY("UInt8", "types", "1", types) "</Cells>\n" data "</Piece>\n"
#define XML_DATA(tags, fibres, sheets)                                                             \
    "<CellData>" XML_ARRAY("Int32", "tag", "1", tags) XML_ARRAY("Float64", "f0", "3", fibres)      \
    XML_ARRAY("Float64", "s0", "3", sheets) "</CellData>\n"
#define XML_IN_PIECES XML_START                                                                    \
    XML_PIECE("4", "2", "0 0 0 1 0 0 0 1 0 0 0 1", "0 1 2 3 0 1 2", "4 7", "10 5",                 \
              XML_DATA("3 8", "1 0 0 0 0 0", "0 0 1 0 0 0"))                                       \
    XML_PIECE("4", "1", "1.5 1.5 1.5 1 0 0 0 1 0 0 0 1", "1 2 3 0", "4", "10",                     \
              XML_DATA("7", "0 1 0", "0 0 1")) XML_END
#define XML_TETRAHEDRON(connectivity, offsets, types, data) XML_START                              \
    XML_PIECE("4", "1", "0 0 0 1 0 0 0 1 0 0 0 1", connectivity, offsets, types, data) XML_END

#define FACET(a, b, c)                                                                             \
    "facet normal 0 0 0\nouter loop\nvertex " a "\nvertex " b "\nvertex " c "\nendloop\nendfacet\n"
#define STL_OPEN "@stl\nsolid of four\n"                                                           \
    FACET("0 0 0", "0 1 0", "1 0 0") FACET("0 0 0", "1 0 0", "0 0 1") FACET("0 0 0", "0 1 0", "0 0 1")
#define STL STL_OPEN FACET("1 0 0", "0 1 0", "0 0 1") "endsolid of four\n"
// clang-format on
