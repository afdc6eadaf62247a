# What `cmake --install` and the Debian package hold.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lamprey)
install(TARGETS lamprey_runtime lamprey_reducer lamprey_unify lamprey_parser lamprey_platform
        EXPORT lamprey-targets)
if(TARGET lamprey_study)
  install(TARGETS lamprey_study EXPORT lamprey-targets)
  install(DIRECTORY study/include/ TYPE INCLUDE)
endif()
install(EXPORT lamprey-targets NAMESPACE lamprey:: DESTINATION ${package_folder})
install(DIRECTORY reducer/include/ runtime/include/ TYPE INCLUDE)
write_basic_package_version_file(lamprey-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/lamprey-config.cmake ${PROJECT_BINARY_DIR}/lamprey-config-version.cmake
        DESTINATION ${package_folder})

if(NOT LAMPREY_BUILD_CLI)
  return()
endif()

install(TARGETS lamprey)
install(FILES ${PROJECT_BINARY_DIR}/lamprey.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cli/completion.bash RENAME lamprey
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY programs DESTINATION ${CMAKE_INSTALL_DATADIR}/lamprey)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
include(${CMAKE_CURRENT_LIST_DIR}/Notices.cmake)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The lamprey maintainers")
  set(CPACK_PACKAGE_DESCRIPTION
      "Runs λProlog programs, and compares how five ways to normalise λ-terms use the heap.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Line editing reads terminal descriptions, and a program that embeds lamprey links to fmt.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS ncurses-base)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libfmt-dev)
  include(CPack)
endif()
