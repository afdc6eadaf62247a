lamprey_library(unify unify/store.hpp)
target_link_libraries(lamprey_unify PUBLIC lamprey_reducer)
