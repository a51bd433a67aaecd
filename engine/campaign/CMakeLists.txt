target_sources(whittle-engine PRIVATE
    campaign.cpp check.cpp confirm.cpp hints.cpp inquiry.cpp results.cpp runner.cpp saved.cpp script.cpp
    search_driver.cpp serve.cpp server.cpp trace_builder.cpp)
