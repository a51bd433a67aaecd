target_sources(whittle-engine PRIVATE
    check_record.cpp
    draw/choice_cursor.cpp
    draw/choice_source.cpp
    draw/tape_choice_source.cpp
    draw/value_capture.cpp
    draw/value_choice_source.cpp
    draw/value_recorder.cpp
    fixed_text.cpp
    forked_child.cpp
    instance.cpp
    journal.cpp
    lingering_threads.cpp
    play.cpp
    plugin.cpp
    reported_violation.cpp
    step_source.cpp
    tracer.cpp)
