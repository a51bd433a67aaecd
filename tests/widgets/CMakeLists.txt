whittle_add_test_plugin(gallery plugins/gallery.cpp)
target_compile_options(plugin-gallery PRIVATE -g)
whittle_add_test_plugin(plain-stack ${PROJECT_SOURCE_DIR}/resources/examples/stack.cpp)

add_library(whittle-driver STATIC driver.cpp)
target_link_libraries(whittle-driver PUBLIC whittle-test-support whittle-window)
target_include_directories(whittle-driver PUBLIC .)
target_compile_options(whittle-driver PRIVATE -O0)
target_precompile_headers(whittle-driver PRIVATE <QApplication> <QBoxLayout> <QDialog> <QLabel> <QMainWindow>
    <QStyledItemDelegate> <QTest> <QThreadPool> <QTreeWidget> <filesystem> <mutex> <set> <stop_token>)

set(driven whittle whittle-worker plugin-gallery examples)
whittle_add_test(widget_models_test LIBRARIES whittle-driver PCH whittle-driver)
whittle_add_test(state_pane_test LIBRARIES whittle-driver PCH whittle-driver)
whittle_add_test(terminal_emulator_test LIBRARIES whittle-driver PCH whittle-driver)
whittle_add_test(source_files_test LIBRARIES whittle-driver PCH whittle-driver)
whittle_add_test(explorer_source_test LIBRARIES whittle-driver PCH whittle-driver
                 NEEDS whittle-worker plugin-gallery plugin-plain-stack example-stack)
foreach(part coverage failures files spec states)
    whittle_add_test(explorer_${part}_test LIBRARIES whittle-driver PCH whittle-driver NEEDS ${driven})
endforeach()
add_dependencies(explorer_states_test program-in_program)
add_dependencies(explorer_failures_test plugin-primitives plugin-error-paths)
add_dependencies(explorer_coverage_test plugin-guarded)

# whittle_add_driven_program(name sources...) builds a program that drives the window, when it is asked for.
function(whittle_add_driven_program name)
    add_executable(${name} EXCLUDE_FROM_ALL ${ARGN})
    target_link_libraries(${name} PRIVATE whittle-driver)
    target_compile_options(${name} PRIVATE -O0)
    target_precompile_headers(${name} REUSE_FROM whittle-driver)
    add_dependencies(${name} whittle whittle-worker plugin-gallery examples)
endfunction()

whittle_add_driven_program(draw-screenshots screenshots.cpp)
add_custom_target(screenshots COMMAND draw-screenshots ${PROJECT_SOURCE_DIR}/docs/images)
