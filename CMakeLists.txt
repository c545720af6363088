cmake_minimum_required(VERSION 3.18)
project(ecgsim VERSION 1.0.0 LANGUAGES C DESCRIPTION "A heart-torso ECG simulator")

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR "ecgsim needs Linux, and this system is ${CMAKE_SYSTEM_NAME}. On Windows, "
                      "use WSL 2; on other systems, use a virtual machine or a container.")
endif()

option(ECGSIM_WERROR "Treat warnings as errors" OFF)
option(ECGSIM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(ECGSIM_FUZZ "Build the fuzzers of tests/fuzz, with clang and the sanitizers" OFF)
option(BUILD_TESTING "Build the tests, and check the assertions of base/assert.h" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700 ECGSIM_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla -Wcast-qual
                    -fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=fast)
if(ECGSIM_WERROR)
  add_compile_options(-Werror)
endif()
if(ECGSIM_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(ECGSIM_SANITIZE OR ECGSIM_FUZZ)
  add_compile_options(-g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(BUILD_TESTING OR ECGSIM_SANITIZE OR ECGSIM_FUZZ)
  add_compile_definitions(ECGSIM_ASSERTIONS)
  # Assertions then name their files from the top of the project, and not by where it was built.
  add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
endif()

include(cmake/Libraries.cmake)
include(cmake/Assets.cmake)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER core_sources EXCLUDE REGEX "/src/(api|cli)/[^/]*$")
add_library(ecgsim_core STATIC ${core_sources} ${asset_table})
target_include_directories(ecgsim_core PUBLIC src include)
target_link_libraries(ecgsim_core PUBLIC ecgsim_libraries)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(ecgsim ${cli_sources})
target_link_libraries(ecgsim PRIVATE ecgsim_core)

if(archives_without_pic)
  list(JOIN archives_without_pic " and " archives)
  message(WARNING "The program is built, but the C library libecgsim is not, because a shared "
                  "library cannot contain ${archives}. To have it, rebuild that with -fPIC.")
else()
  file(GLOB api_sources CONFIGURE_DEPENDS src/api/*.c)
  add_library(libecgsim SHARED ${api_sources})
  target_link_libraries(libecgsim PRIVATE ecgsim_core)
  target_include_directories(libecgsim INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(libecgsim PROPERTIES OUTPUT_NAME ecgsim EXPORT_NAME ecgsim
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endif()

include(cmake/Install.cmake)

add_subdirectory(benchmarks EXCLUDE_FROM_ALL)

if(BUILD_TESTING OR ECGSIM_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
