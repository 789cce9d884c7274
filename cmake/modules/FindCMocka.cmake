include(PlainLibrary)
find_plain_library(CMocka cmocka.h cmocka libcmocka-dev)
