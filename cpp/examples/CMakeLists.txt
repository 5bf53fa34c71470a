cmake_minimum_required(VERSION 3.18...3.31)
project(embed LANGUAGES CXX)

find_package(panelroots REQUIRED)
add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE panelroots::core)
