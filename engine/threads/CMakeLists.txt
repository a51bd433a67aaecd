target_sources(whittle-engine PRIVATE
    branch_plan.cpp
    branch_runner.cpp
    concurrent_player.cpp
    end_checker.cpp
    linearize.cpp
    plugin_model.cpp
    process_copy.cpp
    scheduler.cpp
    thread_pool.cpp)
