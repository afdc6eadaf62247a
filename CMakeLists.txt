cmake_minimum_required(VERSION 3.21)
project(lamprey VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "A λProlog system with pluggable reduction strategies")

include(GNUInstallDirs)
include(cmake/Options.cmake)

find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(platform)
add_subdirectory(reducer)
add_subdirectory(unify)
add_subdirectory(parser)
add_subdirectory(runtime)
if(LAMPREY_BUILD_CLI OR LAMPREY_BUILD_STUDY)
  add_subdirectory(study)
endif()
if(LAMPREY_BUILD_CLI)
  add_subdirectory(cli)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING AND (LAMPREY_BUILD_CLI OR LAMPREY_FUZZ))
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
