target_sources(whittle-engine PRIVATE
    campaign.cpp check.cpp confirm.cpp hints.cpp inquiry.cpp runner.cpp saved.cpp search_driver.cpp serve.cpp server.cpp
    trace_builder.cpp)
