# Build options, and the settings that all of lamprey's own targets share.

option(LAMPREY_BUILD_CLI "Build the lamprey command" ${PROJECT_IS_TOP_LEVEL})
option(LAMPREY_BUILD_STUDY "Build lamprey::study, even without the command" OFF)
option(LAMPREY_WERROR "Treat warnings as errors" OFF)
option(LAMPREY_FUZZ "Build the libFuzzer target in place of the tests; needs Clang" OFF)
set(LAMPREY_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # -O3 is no faster here, and takes much longer to compile.
  string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  option(BUILD_TESTING "Build the tests" ON)
endif()

if(LAMPREY_SANITIZE)
  add_compile_options(-fsanitize=${LAMPREY_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${LAMPREY_SANITIZE})
  add_compile_definitions(LAMPREY_SANITIZED)
endif()

if(LAMPREY_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(lamprey_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${LAMPREY_WERROR}>:-Werror>)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD_BATCH_SIZE 0
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  # GCC gives the first for correct uses of small_vector, and GCC 12 the second for std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wno-stringop-overread
      $<$<VERSION_LESS:$<CXX_COMPILER_VERSION>,13>:-Wno-restrict>)
  endif()
endfunction()

# Sets RESULT to whether the file includes the header, however indirectly.
function(lamprey_includes file header result)
  set(unread ${file})
  set(seen "")
  while(unread AND NOT header IN_LIST seen)
    list(POP_FRONT unread next)
    file(STRINGS ${next} lines REGEX "^#include \"")
    list(TRANSFORM lines REPLACE "^#include \"(.*)\"" "\\1")
    foreach(name IN LISTS lines)
      foreach(folder "" reducer/include/ runtime/include/ study/include/)
        if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}${name} AND NOT ${folder}${name} IN_LIST seen)
          list(APPEND seen ${folder}${name})
          list(APPEND unread ${PROJECT_SOURCE_DIR}/${folder}${name})
        endif()
      endforeach()
    endforeach()
  endwhile()
  list(FIND seen ${header} position)
  string(COMPARE NOTEQUAL ${position} -1 found)
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Reading headers is most of the time that a small file takes to compile. Only a source that includes
# this one anyway gets it precompiled, so that a missing include still shows.
function(lamprey_precompile target header)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/${header})
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    lamprey_includes(${source} ${header} is_included)
    if(NOT is_included)
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# Makes SOURCE in the build folder from SOURCE.in, with `@rows@` as one ROW for each file that the
# pattern matches. In a row, `@name@` is the file's name without its extension and `@literal@` its text.
function(lamprey_embed pattern source row)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${pattern})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(rows "")
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WE)
    file(READ ${file} text)
    set(literal "R\"program(${text})program\"")
    string(CONFIGURE "${row}" line @ONLY)
    string(APPEND rows "${line}\n")
  endforeach()
  configure_file(${source}.in ${source} @ONLY)
endfunction()

# A static library, and the header that most of its sources include.
function(lamprey_static_library target header)
  add_library(${target} STATIC ${ARGN})
  lamprey_configure(${target})
  if(NOT EMSCRIPTEN)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  endif()
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:Boost::headers> fmt::fmt)
  lamprey_precompile(${target} ${header})
endfunction()

# For a target outside the machine, whose sources spend most of their time on the same templates.
function(lamprey_compile_in_batches target)
  if(NOT CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16
      DISABLE_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

# For a target in which nothing is hot, and whose libraries are slow to optimise.
function(lamprey_compile_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  if(LAMPREY_SANITIZE)
    target_compile_options(${target} PRIVATE -O0)
  endif()
endfunction()

# A library of all the sources in the current folder, and any that follow. Its
# public headers, if any, are in include/.
function(lamprey_library name header)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  lamprey_static_library(lamprey_${name} ${header} ${sources} ${ARGN})
  set_target_properties(lamprey_${name} PROPERTIES EXPORT_NAME ${name})
  # A wide load of what narrow stores have just written stalls, so small structs must be copied
  # field by field.
  set(by_field -fno-tree-vectorize --param=sra-max-scalarization-size-Ospeed=128)
  target_compile_options(lamprey_${name} PRIVATE
    "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:${by_field}>")
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/include)
    target_include_directories(lamprey_${name} PUBLIC
      $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  endif()
endfunction()
