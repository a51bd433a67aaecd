target_sources(whittle-engine PRIVATE
    nearby_step_source.cpp
    random_choice_source.cpp
    random_numbers.cpp
    random_step_source.cpp
    statistics_counter.cpp)
