find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED libedit)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp
     ${CMAKE_CURRENT_SOURCE_DIR}/static_fmt.cpp)
lamprey_static_library(lamprey_commands runtime/include/lamprey/engine.hpp ${sources})
lamprey_compile_quickly(lamprey_commands)
lamprey_compile_in_batches(lamprey_commands)
target_link_libraries(lamprey_commands PUBLIC lamprey::study lamprey_platform PRIVATE CLI11::CLI11)
target_include_directories(lamprey_commands SYSTEM PRIVATE ${libedit_INCLUDE_DIRS})

add_executable(lamprey main.cpp)
lamprey_configure(lamprey)
target_link_libraries(lamprey PRIVATE lamprey_commands)
set_target_properties(lamprey PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_command(TARGET lamprey POST_BUILD COMMAND lamprey --man > ${PROJECT_BINARY_DIR}/lamprey.1
                   BYPRODUCTS ${PROJECT_BINARY_DIR}/lamprey.1)

# Loading shared libraries would take longer than all the rest of a short run.
option(LAMPREY_LINK_STATICALLY "Link libedit, fmt and the C++ library into the command" ON)
if(LAMPREY_LINK_STATICALLY AND NOT LAMPREY_SANITIZE AND NOT APPLE)
  if(fmt_VERSION_MAJOR EQUAL 9)
    target_sources(lamprey PRIVATE static_fmt.cpp)
    target_link_libraries(lamprey PRIVATE fmt::fmt)
    target_link_options(lamprey PRIVATE -static-libstdc++ -static-libgcc -Wl,--as-needed)
  endif()
  foreach(name IN LISTS libedit_STATIC_LIBRARIES)
    find_library(${name}_archive NAMES lib${name}.a ${name} HINTS ${libedit_LIBRARY_DIRS})
    target_link_libraries(lamprey_commands PRIVATE ${${name}_archive})
    list(APPEND embedded ${${name}_archive})
  endforeach()
else()
  target_link_libraries(lamprey_commands PRIVATE ${libedit_LINK_LIBRARIES})
endif()

# A file of each library whose code becomes part of the command, for the notices.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.a
                OUTPUT_VARIABLE standard_library OUTPUT_STRIP_TRAILING_WHITESPACE)
set(LAMPREY_EMBEDDED ${embedded} ${standard_library} ${fmt_CONFIG} ${CLI11_CONFIG}
    ${nlohmann_json_DIR}/nlohmann_jsonConfig.cmake ${Boost_CONFIG} PARENT_SCOPE)
