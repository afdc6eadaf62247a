lamprey_library(reducer reducer/include/lamprey/heap.hpp)
target_link_libraries(lamprey_reducer PRIVATE lamprey_platform)
add_library(lamprey::reducer ALIAS lamprey_reducer)
