# This is a library so that tests can drive the real window.
add_library(whittle-window STATIC
    cases_controller.cpp debugger.cpp example_watcher.cpp failure_controller.cpp job.cpp main_window.cpp
    main_window_menus.cpp open_file.cpp rebuild_watcher.cpp run_controller.cpp state_controller.cpp status_text.cpp
    test_listing.cpp terminal_emulator.cpp test_view.cpp workspace.cpp workspace_results.cpp
    source/editor_command.cpp source/source_controller.cpp source/source_finder.cpp)
target_link_libraries(whittle-window PUBLIC whittle-widgets)
set_target_properties(whittle-window PROPERTIES AUTOMOC ON)
target_compile_options(whittle-window PRIVATE ${WHITTLE_LIGHT_OPTIMISATION})
# A precompiled header can be shared only with the same definitions and options.
set(definitions $<TARGET_PROPERTY:whittle-widgets,COMPILE_DEFINITIONS>)
target_compile_definitions(whittle-window PRIVATE ${definitions})
target_precompile_headers(whittle-window REUSE_FROM whittle-widgets)

add_executable(whittle-explorer main.cpp)
target_link_libraries(whittle-explorer PRIVATE whittle-window)
target_compile_definitions(whittle-explorer PRIVATE ${definitions} WHITTLE_VERSION="${PROJECT_VERSION}")
target_compile_options(whittle-explorer PRIVATE -O0)
target_compile_options(whittle-explorer PRIVATE ${WHITTLE_LIGHT_OPTIMISATION})
target_precompile_headers(whittle-explorer REUSE_FROM whittle-widgets)
