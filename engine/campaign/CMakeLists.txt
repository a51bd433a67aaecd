target_sources(whittle-engine-cold PRIVATE
    campaign.cpp
    confirm.cpp
    failure_pipeline.cpp
    failure_record.cpp
    failure_tracer.cpp
    hints.cpp
    replay_timeout.cpp
    saved_replay.cpp
    search_driver.cpp
    shrink_stage.cpp
    worker_case_runner.cpp)
