target_sources(whittle-engine-cold PRIVATE
    channel.cpp
    messages.cpp
    program_launch.cpp
    request_handler.cpp
    test_runner.cpp
    trace_builder.cpp
    worker_main.cpp
    worker_process.cpp
    worker_template.cpp)
