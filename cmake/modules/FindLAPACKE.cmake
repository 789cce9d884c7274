include(PlainLibrary)
find_plain_library(LAPACKE lapacke.h lapacke liblapacke-dev)
