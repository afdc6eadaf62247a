lamprey_library(parser)
target_link_libraries(lamprey_parser PRIVATE Threads::Threads)

# The standard library is part of the code, so that it needs no path.
lamprey_embed(programs/library library_sources.cpp [[LibraryFile{"@name@.mod", @literal@},]])
target_sources(lamprey_parser PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/library_sources.cpp)
