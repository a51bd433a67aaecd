include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/WhittleTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/WhittlePlugin.cmake")
