target_sources(whittle-engine PRIVATE
    fault_search.cpp
    guided/feature_pool.cpp
    guided/guided_step_source.cpp
    guided/number_answers.cpp
    guided/tape_mutations.cpp
    guided/text_answers.cpp
    length_chooser.cpp
    nearby_step_source.cpp
    random_choice_source.cpp
    random_numbers.cpp
    random_step_source.cpp
    statistics_counter.cpp)
