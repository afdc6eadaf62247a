# The libraries are part of the code, so that they need no path.
lamprey_embed(programs/library/*.mod modules/library_sources.cpp [[LibraryFile{"@name@.mod", @literal@},]])
lamprey_embed(programs/library/elpi/*.elpi dialects/elpi/library.cpp [[LibraryFile{"@name@.elpi", @literal@},]])

lamprey_library(parser parser/syntax/tree.hpp ${CMAKE_CURRENT_BINARY_DIR}/modules/library_sources.cpp
                ${CMAKE_CURRENT_BINARY_DIR}/dialects/elpi/library.cpp)
lamprey_compile_in_batches(lamprey_parser)
target_link_libraries(lamprey_parser PRIVATE lamprey_platform)
