find_package(Threads REQUIRED)

add_library(whittle-sdk INTERFACE)
add_library(whittle::sdk ALIAS whittle-sdk)
target_compile_features(whittle-sdk INTERFACE cxx_std_20)
target_compile_definitions(whittle-sdk INTERFACE WHITTLE_MARKS)
target_include_directories(whittle-sdk INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# One archive that needs only the C++ runtime, so that a user's test program links it with no set-up.
add_library(whittle-engine STATIC)
add_library(whittle::engine ALIAS whittle-engine)
target_link_libraries(whittle-engine PUBLIC whittle-sdk Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(whittle-engine PRIVATE .)
set_target_properties(whittle-engine PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
set_target_properties(whittle-sdk PROPERTIES EXPORT_NAME sdk)
set_target_properties(whittle-engine PROPERTIES EXPORT_NAME engine)

# The folders of the engine that are in no hot loop.
add_library(whittle-engine-cold OBJECT)
target_link_libraries(whittle-engine-cold PRIVATE whittle-sdk)
target_include_directories(whittle-engine-cold PRIVATE .)
target_compile_options(whittle-engine-cold PRIVATE ${WHITTLE_LIGHT_OPTIMISATION})
set_target_properties(whittle-engine-cold PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_sources(whittle-engine PRIVATE $<TARGET_OBJECTS:whittle-engine-cold>)

# Each has its own, because GCC 12 crashes on a precompiled header from another level of optimisation.
foreach(target whittle-engine whittle-engine-cold)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <filesystem> <fstream> <functional> <map> <memory>
        <optional> <set> <stop_token> <string> <thread> <unordered_map> <variant> <vector>)
endforeach()

# The engine with its inner headers, for Whittle's own programs and tests.
add_library(whittle-internal INTERFACE)
target_link_libraries(whittle-internal INTERFACE whittle-engine)
target_include_directories(whittle-internal INTERFACE .)

foreach(layer hooks core execute probe process search threads shrink worker files inspect export campaign embed spec)
    add_subdirectory(${layer})
endforeach()
