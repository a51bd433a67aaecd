target_sources(whittle-engine-cold PRIVATE
    campaign.cpp
    confirm.cpp
    confirm_stage.cpp
    failure_pipeline.cpp
    failure_record.cpp
    failure_tracer.cpp
    heap_dependence.cpp
    hints.cpp
    process_searches.cpp
    replay_timeout.cpp
    same_bug.cpp
    saved_replay.cpp
    search_driver.cpp
    sequential_forms.cpp
    shrink_stage.cpp
    skipped_checks.cpp
    worker_case_runner.cpp)
