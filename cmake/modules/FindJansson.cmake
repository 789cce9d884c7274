include(PlainLibrary)
find_plain_library(Jansson jansson.h jansson libjansson-dev)
