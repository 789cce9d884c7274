include(PlainLibrary)
find_plain_library(AMD amd.h amd libsuitesparse-dev suitesparse)
