target_sources(whittle-engine PRIVATE near_feed.cpp random_feed.cpp random_numbers.cpp random_source.cpp tally.cpp)
