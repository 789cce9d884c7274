# The man page and the manual of options, both made from what the command says to --help.
# The target `manual` brings docs/options.md up to date.
add_custom_command(OUTPUT bilevelbnb.1 options.md
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:bilevelbnb> -DVERSION=${PROJECT_VERSION}
          -P ${CMAKE_CURRENT_LIST_DIR}/manual.cmake
  DEPENDS bilevelbnb cmake/manual.cmake cmake/bilevelbnb.1.in
  VERBATIM)
add_custom_target(man_page ALL DEPENDS bilevelbnb.1)
add_custom_target(manual COMMAND ${CMAKE_COMMAND} -E copy_if_different options.md ${PROJECT_SOURCE_DIR}/docs)
add_dependencies(manual man_page)
