target_sources(whittle-engine PRIVATE
    draw/choice_cursor.cpp
    draw/choice_source.cpp
    draw/tape_choice_source.cpp
    draw/value_capture.cpp
    draw/value_choice_source.cpp
    draw/value_recorder.cpp
    fixed_text.cpp
    instance.cpp
    journal.cpp
    play.cpp
    plugin.cpp
    step_source.cpp
    tracer.cpp)
