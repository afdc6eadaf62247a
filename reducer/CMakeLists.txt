lamprey_library(reducer reducer/include/lamprey/heap.hpp)
add_library(lamprey::reducer ALIAS lamprey_reducer)
