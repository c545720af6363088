# tests/FOLDER/test_NAME.c is a cmocka program; test_NAME_mpi.c also runs on 2 and 3 ranks.
# tests/system/test_NAME.py runs the program as a user would.
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka was not found, so the tests are not built")
  return()
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC PROJECT_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC ecgsim_core ${CMOCKA_LIBRARY})

# The tests run more ranks than there are cores. Open MPI 4 is told so by OMPI_MCA_ settings, and
# Open MPI 5 by those of its launcher PRRTE.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
    OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
    ECGSIM=$<TARGET_FILE:ecgsim> ECGSIM_BUILD=${PROJECT_BINARY_DIR})

function(ecgsim_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  # Else an mpirun that ends can remove the scratch folder that another is making.
  set(own OMPI_MCA_orte_tmpdir_base=${CMAKE_CURRENT_BINARY_DIR}/mpi/${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment};${own}" SKIP_RETURN_CODE 77
                       TIMEOUT 900)
endfunction()

file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source ${unit_tests})
  string(REGEX REPLACE "(.*)/test_(.*)\\.c" "\\1_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  ecgsim_add_test(${name} ${name})
  if(name MATCHES "_mpi$")
    foreach(ranks 2 3)
      ecgsim_add_test(${name}_${ranks} ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:${name}>)
    endforeach()
  endif()
endforeach()

# Without ECGSIM_FUZZ the fuzzers are only compiled, so that they do not rot.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(source ${fuzzers})
  get_filename_component(name ${source} NAME_WE)
  if(ECGSIM_FUZZ)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE test_support)
endforeach()

# Debian's Python modules belong to the system's interpreter.
find_program(ECGSIM_PYTHON python3 HINTS /usr/bin)
file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(script ${system_tests})
  string(REGEX REPLACE ".*/test_(.*)\\.py" "system_\\1" name ${script})
  ecgsim_add_test(${name} ${ECGSIM_PYTHON} -m pytest -q -rs -p no:cacheprovider ${script})
endforeach()
