# A project of its own, which knows lamprey only as an installed package.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

find_package(lamprey 1.0 REQUIRED)
find_package(Threads REQUIRED)

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE lamprey::lamprey lamprey::study Threads::Threads)
