# Copy this folder anywhere: on its own it builds against an installed bilevelbnb.
cmake_minimum_required(VERSION 3.18)
project(bilevelbnb_examples LANGUAGES C)

if(NOT TARGET bilevelbnb::bilevelbnb)
  find_package(bilevelbnb REQUIRED)
endif()

add_executable(embed embed.c)
target_link_libraries(embed PRIVATE bilevelbnb::bilevelbnb)

add_executable(embed_static embed.c)
target_link_libraries(embed_static PRIVATE bilevelbnb::static)

add_library(branching_rule MODULE branching_rule.c)
target_link_libraries(branching_rule PRIVATE bilevelbnb::bilevelbnb)
set_target_properties(branching_rule PROPERTIES PREFIX "")
