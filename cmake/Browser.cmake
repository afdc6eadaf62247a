# For Emscripten, which builds the playground's engine in place of the command.

set(LAMPREY_BUILD_CLI OFF)
set(LAMPREY_BUILD_STUDY ON)
add_compile_options(-fwasm-exceptions)
add_link_options(-fwasm-exceptions)

# The libraries are used as headers alone, which are the same for every system. They get a folder of
# their own, since theirs also holds the headers of this system's C library.
set(headers ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${headers})
function(lamprey_borrow_headers target folder header)
  find_path(${folder}_headers ${folder}/${header} REQUIRED NO_CMAKE_FIND_ROOT_PATH
            PATHS /usr/include /usr/local/include /opt/homebrew/include)
  file(CREATE_LINK ${${folder}_headers}/${folder} ${headers}/${folder} SYMBOLIC)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${headers})
  target_compile_definitions(${target} INTERFACE ${ARGN})
endfunction()

# Boost 1.74 names a class that libc++ has dropped, and Clang 20 refuses the compile-time checks of fmt 9.
lamprey_borrow_headers(Boost::headers boost version.hpp BOOST_NO_CXX98_FUNCTION_BASE)
lamprey_borrow_headers(fmt::fmt fmt format.h FMT_HEADER_ONLY FMT_CONSTEVAL=)
lamprey_borrow_headers(nlohmann_json::nlohmann_json nlohmann json.hpp)
add_library(Threads::Threads INTERFACE IMPORTED)
