// `WHITTLE_CATCH(test.check());` fails the running Catch2 test case at the line of the check that failed.
#pragma once

#include "check.hpp"

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <set>

namespace whittle::detail {

inline void reportToCatch(const Result& result, const char* file, unsigned line)
{
    // Some of Catch2's reporters keep the pointer until the program ends.
    static std::set<std::string> files;
    const Catch::SourceLineInfo place =
        result.file.empty() ? Catch::SourceLineInfo(file, line)
                            : Catch::SourceLineInfo(files.insert(result.file).first->c_str(), result.line);
    Catch::AssertionHandler handler("WHITTLE_CATCH", place, {}, Catch::ResultDisposition::ContinueOnFailure);
    handler.handleMessage(result.passed() ? Catch::ResultWas::Ok : Catch::ResultWas::ExplicitFailure,
                          std::string(result.text));
    handler.complete();
}

} // namespace whittle::detail

#define WHITTLE_CATCH(...) ::whittle::detail::reportToCatch((__VA_ARGS__), __FILE__, __LINE__)
