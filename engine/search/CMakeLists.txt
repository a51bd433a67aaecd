target_sources(whittle-engine PRIVATE
    length_chooser.cpp
    nearby_step_source.cpp
    random_choice_source.cpp
    random_numbers.cpp
    random_step_source.cpp
    statistics_counter.cpp)
