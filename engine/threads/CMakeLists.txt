target_sources(whittle-engine PRIVATE
    branch_plan.cpp
    branch_runner.cpp
    concurrent_player.cpp
    linearize.cpp
    plugin_model.cpp
    scheduler.cpp
    thread_pool.cpp)
