add_library(whittle-preload MODULE start.cpp ../worker/sanitizer_hook.cpp)
target_link_libraries(whittle-preload PRIVATE whittle-commands whittle-probe whittle-spec)
set_target_properties(whittle-preload PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
                                                 LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_dependencies(whittle whittle-preload)
