# What `cmake --install` and `cpack` deliver.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# On a cluster the libraries lie outside the system's folders.
set_target_properties(ecgsim PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ecgsim)

if(TARGET libecgsim)
  set_target_properties(libecgsim PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS libecgsim EXPORT ecgsim INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY include/ecgsim TYPE INCLUDE)

  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ecgsim)
  install(EXPORT ecgsim NAMESPACE ecgsim:: FILE ecgsimConfig.cmake DESTINATION ${package_folder})
  write_basic_package_version_file(ecgsimConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(FILES ${PROJECT_BINARY_DIR}/ecgsimConfigVersion.cmake DESTINATION ${package_folder})

  # Its paths are relative, so that it holds for any prefix given at installation.
  file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  configure_file(cmake/ecgsim.pc.in ecgsim.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/ecgsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

set(manual ${PROJECT_BINARY_DIR}/ecgsim.1)
add_custom_command(OUTPUT ${manual} COMMAND ecgsim --manual > ${manual} DEPENDS ecgsim)
add_custom_target(manual ALL DEPENDS ${manual})
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(DIRECTORY geometry leads examples DESTINATION ${CMAKE_INSTALL_DATADIR}/ecgsim
        PATTERN "*.out" EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE CITATION.cff TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ecgsim authors")
set(CPACK_PACKAGE_DESCRIPTION "ecgsim computes the electrical activity of a heart in its torso,
and the ECG on the skin, in parallel. It is for research, not for diagnosis.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# No linker knows of mpirun, nor that the reference BLAS would be many times slower.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libopenblas0")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
