lamprey_library(runtime runtime/code/image.hpp)
target_link_libraries(lamprey_runtime PUBLIC lamprey_reducer PRIVATE lamprey_unify lamprey_parser lamprey_platform)
set_target_properties(lamprey_runtime PROPERTIES EXPORT_NAME lamprey)
add_library(lamprey::lamprey ALIAS lamprey_runtime)
target_compile_definitions(lamprey_runtime PRIVATE LAMPREY_VERSION="${PROJECT_VERSION}")

# GCC would otherwise merge the jumps that end the handlers, and they would predict badly. It
# would also hoist addresses out of the whole loop, and spill the program counter to make room for them.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_UNITY_BUILD)
  set_source_files_properties(machine/dispatch.cpp PROPERTIES
    COMPILE_OPTIONS "-fno-gcse;-fno-crossjumping;-fno-move-loop-invariants")
endif()
