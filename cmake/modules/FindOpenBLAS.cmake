include(PlainLibrary)
find_plain_library(OpenBLAS cblas.h openblas libopenblas-dev openblas)
