lamprey_library(platform platform/descriptors.hpp)
target_link_libraries(lamprey_platform PRIVATE Threads::Threads)

# In a browser, each file of browser/ stands in for the one of its name here.
file(GLOB stand_ins CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} browser/*.cpp)
if(EMSCRIPTEN)
  list(TRANSFORM stand_ins REPLACE ^browser/ "" OUTPUT_VARIABLE unused)
  target_link_options(lamprey_platform INTERFACE --js-library=${CMAKE_CURRENT_SOURCE_DIR}/browser/host.js)
else()
  set(unused ${stand_ins})
endif()
set_source_files_properties(${unused} PROPERTIES HEADER_FILE_ONLY ON)
