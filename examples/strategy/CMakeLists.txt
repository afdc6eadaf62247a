# Copy this folder anywhere: it needs only an installed lamprey.
cmake_minimum_required(VERSION 3.21)
project(skeleton LANGUAGES CXX)

find_package(lamprey 1.0 REQUIRED)

add_executable(compare_skeleton main.cpp)
target_link_libraries(compare_skeleton PRIVATE lamprey::lamprey lamprey::study)
