include(PlainLibrary)
find_plain_library(GLPK glpk.h glpk libglpk-dev)
