lamprey_library(unify)
target_link_libraries(lamprey_unify PUBLIC lamprey_reducer)
# Joining two word-sized moves into one makes loads wait for the stores before them.
target_compile_options(lamprey_unify PRIVATE -fno-tree-slp-vectorize)
