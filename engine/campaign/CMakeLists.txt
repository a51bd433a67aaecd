target_sources(whittle-engine-cold PRIVATE
    campaign.cpp
    confirm/heap_dependence.cpp
    confirm/process_searches.cpp
    confirm/recurrence.cpp
    confirm/sequential_forms.cpp
    pipeline/confirm_stage.cpp
    pipeline/failure_pipeline.cpp
    pipeline/failure_record.cpp
    pipeline/failure_tracer.cpp
    pipeline/hints.cpp
    pipeline/replay_timeout.cpp
    pipeline/same_bug.cpp
    pipeline/shrink_stage.cpp
    pipeline/worker_case_runner.cpp
    saved_replay.cpp
    search_driver.cpp
    skipped_checks.cpp)
