lamprey_library(parser)
target_link_libraries(lamprey_parser PRIVATE Threads::Threads)

# The standard library is part of the code, so that it needs no path.
file(GLOB library CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/programs/library/*.mod)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library})
foreach(file IN LISTS library)
  get_filename_component(name ${file} NAME)
  file(READ ${file} text)
  string(APPEND library_rows "LibraryFile{\"${name}\", R\"library(${text})library\"},\n")
endforeach()
configure_file(library_sources.cpp.in library_sources.cpp @ONLY)
target_sources(lamprey_parser PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/library_sources.cpp)
