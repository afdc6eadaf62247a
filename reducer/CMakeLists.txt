lamprey_library(reducer)
add_library(lamprey::reducer ALIAS lamprey_reducer)
# Joining two word-sized moves into one makes loads wait for the stores before them.
target_compile_options(lamprey_reducer PRIVATE -fno-tree-slp-vectorize)
