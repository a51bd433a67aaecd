target_sources(whittle-engine PRIVATE
    capture.cpp channel.cpp crash_note.cpp cursor.cpp death.cpp feed.cpp guard.cpp instance.cpp journal.cpp last_words.cpp
    messages.cpp
    play.cpp plugin.cpp program.cpp sanitizers.cpp source.cpp symbols.cpp tape_source.cpp tracer.cpp value_recorder.cpp
    value_source.cpp worker.cpp)
