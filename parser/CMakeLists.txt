lamprey_library(parser)
target_link_libraries(lamprey_parser PRIVATE Threads::Threads)
