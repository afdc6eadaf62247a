lamprey_library(platform platform/descriptors.hpp)
target_link_libraries(lamprey_platform PRIVATE Threads::Threads)
