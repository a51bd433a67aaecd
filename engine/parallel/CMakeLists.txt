target_sources(whittle-engine PRIVATE
    concurrent.cpp crew.cpp linearize.cpp plan.cpp plugin_model.cpp race.cpp scheduler.cpp)
