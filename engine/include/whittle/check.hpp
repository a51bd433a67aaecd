// Runs tests from an ordinary program, with no plugin and no window. Link whittle::engine.
#pragma once

#include "result.hpp"
#include "script.hpp"
#include "whittle.hpp"

namespace whittle {

/// Runs the test of that name from this program's WHITTLE_TESTS blocks, as `whittle run` would: in workers, which are
/// new processes of this program, and with saved failures. A test's own `.check()` runs in this process instead.
Result check(std::string_view name, const Options& options = {});

} // namespace whittle

namespace whittle::detail {

Result checkSuite(const WhittleSuite& suite, const Options& options);
Result checkSuite(const WhittleSuite& suite, const Script& script);

template <class Request>
requires std::is_same_v<Request, Options> || std::is_same_v<Request, Script>
struct Checker<Request> {
    static Result run(const std::shared_ptr<TestDefinition>& test, const Request& request)
    {
        const PublishedSuite suite({test}, {});
        return checkSuite(suite.table, request);
    }
};

} // namespace whittle::detail
