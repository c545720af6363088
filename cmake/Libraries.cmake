# Finds the outside libraries, in the system's folders or under CMAKE_PREFIX_PATH, and gathers
# them in the target ecgsim_libraries. `archives_without_pic` lists the static libraries among them
# that a program can contain, but a shared library cannot.
find_package(MPI REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
add_library(ecgsim_libraries INTERFACE)
set(archives_without_pic "")

function(ecgsim_link_library path)
  target_link_libraries(ecgsim_libraries INTERFACE ${path})
  if(NOT path MATCHES "\\.a$")
    return()
  endif()
  set(source ${PROJECT_BINARY_DIR}/CMakeFiles/empty.c)
  file(WRITE ${source} "int main(void) { return 0; }\n")
  try_compile(has_pic ${PROJECT_BINARY_DIR} ${source}
              LINK_OPTIONS -shared -Wl,--allow-multiple-definition
              LINK_LIBRARIES -Wl,--whole-archive ${path} -Wl,--no-whole-archive)
  if(NOT has_pic)
    set(archives_without_pic ${archives_without_pic} ${path} PARENT_SCOPE)
  endif()
endfunction()

function(ecgsim_use_library name)
  cmake_parse_arguments(ARG "" "HEADER;FOLDER;PACKAGE" "LIBRARY" ${ARGN})
  find_path(${name}_INCLUDE_DIR ${ARG_HEADER} PATH_SUFFIXES ${ARG_FOLDER})
  find_library(${name}_LIBRARY NAMES ${ARG_LIBRARY})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "${name} was not found. Install it (Debian: ${ARG_PACKAGE}), "
                        "or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  target_include_directories(ecgsim_libraries SYSTEM INTERFACE ${${name}_INCLUDE_DIR})
  ecgsim_link_library(${${name}_LIBRARY})
  set(archives_without_pic ${archives_without_pic} PARENT_SCOPE)
endfunction()

# Refuses a hypre whose HYPRE_config.h defines a macro that matches the pattern.
function(ecgsim_refuse_hypre pattern build remedy)
  file(STRINGS ${HYPRE_INCLUDE_DIR}/HYPRE_config.h found REGEX "^#define HYPRE_(${pattern})( |$)")
  if(found)
    message(FATAL_ERROR "The hypre in ${HYPRE_INCLUDE_DIR} is built ${build}, which ecgsim cannot "
                        "use. Put a hypre that is built ${remedy} first in CMAKE_PREFIX_PATH, and "
                        "configure in an empty folder.")
  endif()
endfunction()

ecgsim_use_library(METIS HEADER metis.h LIBRARY metis PACKAGE libmetis-dev)
# METIS 5.1 contains GKlib. METIS 5.2 leaves it to its users to link GKlib.
file(STRINGS ${METIS_INCLUDE_DIR}/metis.h metis_needs_gklib REGEX "define METIS_VER_MINOR +[2-9]")
if(metis_needs_gklib)
  get_filename_component(metis_folder ${METIS_LIBRARY} DIRECTORY)
  find_library(GKLIB_LIBRARY GKlib HINTS ${metis_folder})
  if(GKLIB_LIBRARY)
    ecgsim_link_library(${GKLIB_LIBRARY})
  else()
    message(STATUS "GKlib was not found. If METIS lacks gk_ functions when it is linked, add "
                   "GKlib's prefix to CMAKE_PREFIX_PATH.")
  endif()
endif()
# CHOLMOD may load a METIS of another version, whose functions ours must not replace.
if(METIS_LIBRARY MATCHES "\\.a$")
  target_link_options(ecgsim_libraries INTERFACE LINKER:--exclude-libs=libmetis.a:libGKlib.a)
endif()

ecgsim_use_library(HYPRE HEADER HYPRE.h FOLDER hypre LIBRARY HYPRE PACKAGE libhypre-dev)
ecgsim_refuse_hypre("USING_(GPU|CUDA|HIP|SYCL|DEVICE_OPENMP)" "for GPUs" "for the CPU alone")
ecgsim_refuse_hypre("SEQUENTIAL" "without MPI" "with MPI")
ecgsim_refuse_hypre("SINGLE|LONG_DOUBLE|COMPLEX" "for other numbers than real doubles"
                    "with its default precision")

ecgsim_use_library(CHOLMOD HEADER cholmod.h FOLDER suitesparse LIBRARY cholmod
                   PACKAGE libsuitesparse-dev)
ecgsim_use_library(GMSH HEADER gmshc.h LIBRARY gmsh PACKAGE libgmsh-dev)
ecgsim_use_library(NETCDF HEADER netcdf.h LIBRARY netcdf PACKAGE libnetcdf-dev)
ecgsim_use_library(MUPARSER HEADER muParserDLL.h LIBRARY muparser PACKAGE libmuparser-dev)
ecgsim_use_library(JANSSON HEADER jansson.h LIBRARY jansson PACKAGE libjansson-dev)
ecgsim_use_library(EXPAT HEADER expat.h LIBRARY expat PACKAGE libexpat1-dev)
# Distributions patch their Expat, so its version does not tell whether it has these functions.
file(STRINGS ${EXPAT_INCLUDE_DIR}/expat.h expat_positions_64 REGEX "XML_GetCurrentByteIndex64")
if(expat_positions_64)
  target_compile_definitions(ecgsim_libraries INTERFACE EXPAT_HAS_POSITIONS_64)
endif()
# Distributions patch their Expat, so its version does not tell whether it has these functions.
file(STRINGS ${EXPAT_INCLUDE_DIR}/expat.h expat_positions_64 REGEX "XML_GetCurrentByteIndex64")
if(expat_positions_64)
  target_compile_definitions(ecgsim_libraries INTERFACE EXPAT_HAS_POSITIONS_64)
endif()
ecgsim_use_library(ZLIB HEADER zlib.h LIBRARY z PACKAGE zlib1g-dev)
ecgsim_use_library(LZ4 HEADER lz4.h LIBRARY lz4 PACKAGE liblz4-dev)
ecgsim_use_library(LZMA HEADER lzma.h LIBRARY lzma PACKAGE liblzma-dev)

# These come last, because a static library leaves its own needs to the libraries after it.
target_link_libraries(ecgsim_libraries INTERFACE MPI::MPI_C Threads::Threads m ${CMAKE_DL_LIBS})
