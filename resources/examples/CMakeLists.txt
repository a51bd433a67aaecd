include(spec/examples.cmake)
