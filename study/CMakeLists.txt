if(NOT TARGET nlohmann_json::nlohmann_json)
  find_package(nlohmann_json REQUIRED)
endif()

# The workloads are part of the library, so that the study runs from anywhere.
lamprey_embed(programs/*.mod experiments/workload_sources.cpp [[  if (name == "@name@") return @literal@;]])

lamprey_library(study runtime/include/lamprey/engine.hpp
                ${CMAKE_CURRENT_BINARY_DIR}/experiments/workload_sources.cpp)
lamprey_compile_quickly(lamprey_study)
lamprey_compile_in_batches(lamprey_study)
target_link_libraries(lamprey_study
  PUBLIC lamprey::lamprey
  PRIVATE lamprey_platform $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
add_library(lamprey::study ALIAS lamprey_study)
