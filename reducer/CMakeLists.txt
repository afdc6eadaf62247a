lamprey_library(reducer)
add_library(lamprey::reducer ALIAS lamprey_reducer)
