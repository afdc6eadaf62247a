if(LAMPREY_FUZZ)
  add_executable(source_fuzzer fuzz/source_fuzzer.cpp)
  lamprey_configure(source_fuzzer)
  target_link_libraries(source_fuzzer PRIVATE lamprey::lamprey)
  target_link_options(source_fuzzer PRIVATE -fsanitize=fuzzer)
  return()
endif()

find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# The reference implementations are not what is tested, and would take most of a sanitized run.
set(references support/lambda.cpp support/programs.cpp support/reference.cpp)
add_library(lamprey_references STATIC ${references})
lamprey_configure(lamprey_references)
target_compile_options(lamprey_references PRIVATE -O1 -fno-sanitize=all)
target_link_libraries(lamprey_references PRIVATE lamprey::lamprey)

file(GLOB suites CONFIGURE_DEPENDS support/harness.cpp reducer/*.cpp unify/*.cpp parser/*.cpp runtime/*.cpp study/*.cpp)
add_executable(lamprey_tests ${suites})
lamprey_configure(lamprey_tests)
lamprey_compile_in_batches(lamprey_tests)
target_compile_options(lamprey_tests PRIVATE -O0)
target_link_libraries(lamprey_tests PRIVATE lamprey::study lamprey_references fmt::fmt GTest::gmock_main rapidcheck Threads::Threads)
gtest_discover_tests(lamprey_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT 900)

find_package(nlohmann_json REQUIRED)
add_executable(lamprey_resident support/resident.cpp)
lamprey_configure(lamprey_resident)
target_compile_options(lamprey_resident PRIVATE -O0)
target_link_libraries(lamprey_resident PRIVATE lamprey_commands nlohmann_json::nlohmann_json)

function(add_script_test name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  # These are the long ones, so they start first.
  set_tests_properties(${name} PROPERTIES TIMEOUT 1800 COST 10
    ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};LAMPREY=$<TARGET_FILE:lamprey>;LAMPREY_BUILD=${PROJECT_BINARY_DIR};LAMPREY_SANITIZE=${LAMPREY_SANITIZE}")
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cases cases/*)
list(REMOVE_ITEM folders README.md)
foreach(folder IN LISTS folders)
  add_script_test(cases.${folder} tools/run_cases.py cases/${folder} --resident $<TARGET_FILE:lamprey_resident>)
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_script_test(cli.${name} ${script})
endforeach()
