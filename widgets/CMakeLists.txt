add_library(whittle-widgets STATIC)
foreach(part
        cases/cases_page
        common/notice common/parts common/rows common/text common/theme
        coverage/bar_chart coverage/bar_plot coverage/chart_data coverage/chart_view coverage/code_page
        coverage/coverage_page coverage/graph_view coverage/overview coverage/search_charts coverage/state_graph
        coverage/heat_map coverage/weights_panel
        export/export_dialog
        failure/draft failure/failure_page failure/fault_editor failure/interleaving_view failure/lanes failure/shrink_chart
        failure/step_details failure/step_list failure/step_model failure/step_states
        failure/step_panel failure/stepper failure/suspect_list failure/verdict
        settings/preferences settings/run_bar
        sidebar/test_tree
        source/place_links source/source_file source/source_pane source/source_search source/source_view
        source/stack_view
        spec/spec_page spec/spec_tables
        start/welcome_page
        state/entry_place state/find_bar state/state_cells state/state_job state/state_model state/state_pane
        state/state_rows state/state_tree state/state_view)
    target_sources(whittle-widgets PRIVATE ${part}.cpp)
    # These folders are too small to be worth a translation unit each.
    if(part MATCHES "^(cases|export|settings|sidebar|spec|start)/")
        set_source_files_properties(${part}.cpp PROPERTIES UNITY_GROUP pages)
    endif()
endforeach()
# QScintilla comes with no CMake package. Its headers are installed among Qt's.
find_library(QSCINTILLA_LIBRARY qscintilla2_qt6 REQUIRED)
target_link_libraries(whittle-widgets PUBLIC whittle-spec Qt6::Widgets
                                      PRIVATE Qt6::Charts Qt6::Svg ${QSCINTILLA_LIBRARY})
target_include_directories(whittle-widgets PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(whittle-widgets PROPERTIES AUTOMOC ON)
target_compile_options(whittle-widgets PRIVATE ${WHITTLE_LIGHT_OPTIMISATION})
target_precompile_headers(whittle-widgets PRIVATE <QAction> <QApplication> <QBoxLayout> <QDialog> <QLabel> <QPainter>
    <QStyledItemDelegate> <QThreadPool> <QTimer> <QTreeWidget> <filesystem> <mutex> <set> <stop_token>)

set(icons_folder ${PROJECT_SOURCE_DIR}/resources/icons)
file(GLOB icons CONFIGURE_DEPENDS ${icons_folder}/*.svg)
qt_add_resources(whittle-widgets icons PREFIX /icons BASE ${icons_folder} FILES ${icons})
qt_add_resources(whittle-widgets style PREFIX /widgets BASE common FILES common/style.qss)
