# fuzz/run builds the targets. This only puts their sources in the compilation database, for editors and clang-tidy.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *.c)
add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
target_include_directories(fuzz_sources PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fuzz_sources PRIVATE internals)
