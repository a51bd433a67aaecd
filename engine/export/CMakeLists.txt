target_sources(whittle-engine-cold PRIVATE
    coverage_text.cpp
    cpp_literals.cpp
    export.cpp
    html.cpp
    html_charts.cpp
    html_interleaving.cpp
    html_state.cpp
    junit.cpp
    markdown.cpp
    markup.cpp
    observations.cpp
    replay_command.cpp
    result_text.cpp
    script_code.cpp
    standalone_code.cpp
    terminal.cpp)
