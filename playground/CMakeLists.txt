# The engine of the page: engine.wasm, and engine.mjs, which loads it. bundle.ts puts both in the page.
add_executable(engine engine/entry.cpp engine/events.cpp engine/workbench.cpp)
lamprey_configure(engine)
target_link_libraries(engine PRIVATE lamprey::study nlohmann_json::nlohmann_json fmt::fmt)
set_target_properties(engine PROPERTIES SUFFIX .mjs RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/engine/events.js;${PROJECT_SOURCE_DIR}/platform/browser/host.js")

# Nothing in these is hot, and the page should be small.
foreach(target engine lamprey_parser lamprey_study)
  target_compile_options(${target} PRIVATE -Oz)
endforeach()

# A call costs more here than natively, and Clang's `flatten` does not reach as deep as GCC's.
foreach(target lamprey_reducer lamprey_unify lamprey_runtime)
  target_compile_options(${target} PRIVATE "SHELL:-mllvm -inline-threshold=700")
endforeach()

target_link_options(engine PRIVATE --no-entry --js-library=${CMAKE_CURRENT_SOURCE_DIR}/engine/events.js
  -sEXPORTED_FUNCTIONS=_perform -sEXPORTED_RUNTIME_METHODS=stringToNewUTF8
  -sENVIRONMENT=worker -sINCOMING_MODULE_JS_API=instantiateWasm,print,printErr -sDYNAMIC_EXECUTION=0
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sSTACK_SIZE=4MB
  # conda-forge has no Binaryen of the very version that its Emscripten expects.
  -Wno-version-check)
