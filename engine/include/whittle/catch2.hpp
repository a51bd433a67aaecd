// `WHITTLE_CATCH(test.check());` fails the running Catch2 test case at the line of the check that failed.
// After this header, Catch2's assertions inside a callback fail the step.
#pragma once

#include "check.hpp"

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <set>
#include <sstream>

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

// NOLINTBEGIN(readability-identifier-naming): Catch2's macros need these names
namespace Catch {

/// Stands in for Catch2's AssertionHandler, which all its macros make. Outside a callback it passes everything on.
class WhittleAssertionHandler {
public:
    WhittleAssertionHandler(StringRef macro, const SourceLineInfo& place, StringRef source,
                            ResultDisposition::Flags flags)
        : macro_(macro), source_(source), place_(place), flags_(flags)
    {
        if (!whittle::detail::isInsideTest())
            catch_.emplace(macro, place, source, flags);
    }

    template <class T>
    void handleExpr(const ExprLhs<T>& expression)
    {
        handleExpr(expression.makeUnaryExpr());
    }
    void handleExpr(const ITransientExpression& expression)
    {
        if (catch_)
            return catch_->handleExpr(expression);
        if (expression.getResult() != has(ResultDisposition::FalseTest))
            return;
        std::ostringstream values;
        expression.streamReconstructedExpression(values);
        fail(" failed: " + values.str());
    }
    template <class Message>
    void handleMessage(ResultWas::OfType type, Message&& message)
    {
        if (catch_)
            catch_->handleMessage(type, std::forward<Message>(message));
        else if ((type & ResultWas::FailureBit) != 0)
            fail(": " + std::string(message));
    }
    void handleUnexpectedExceptionNotThrown()
    {
        catch_ ? catch_->handleUnexpectedExceptionNotThrown() : fail(" did not throw");
    }
    void handleUnexpectedInflightException()
    {
        catch_ ? catch_->handleUnexpectedInflightException()
               : fail(" threw " + whittle::detail::thrownType() + ": " + whittle::detail::thrownText());
    }
    void handleExceptionThrownAsExpected() { passOn(&AssertionHandler::handleExceptionThrownAsExpected); }
    void handleExceptionNotThrownAsExpected() { passOn(&AssertionHandler::handleExceptionNotThrownAsExpected); }
    void handleThrowingCallSkipped() { passOn(&AssertionHandler::handleThrowingCallSkipped); }
    bool allowThrows() const { return !catch_ || catch_->allowThrows(); }

    void complete()
    {
        passOn(&AssertionHandler::complete);
        if (failed_ && !has(ResultDisposition::ContinueOnFailure))
            throw whittle::detail::CheckFailed{"a REQUIRE failed", {}, {}, here()};
    }

    /// Serves CHECK_THROWS_WITH. `wanted` is a text or a matcher.
    template <class Wanted, class... Source>
    void matchException(const Wanted& wanted, const Source&... source)
    {
        if (catch_)
            return handleExceptionMatchExpr(*catch_, wanted, source...);
        const std::string text = whittle::detail::thrownText();
        bool matches = false;
        if constexpr (requires { wanted.match(text); })
            matches = wanted.match(text);
        else
            matches = text == wanted;
        if (!matches)
            fail(" got the message " + text);
    }

private:
    bool has(ResultDisposition::Flags flag) const { return (flags_ & flag) != 0; }
    whittle::detail::Here here() const { return {place_.file, static_cast<unsigned>(place_.line)}; }

    void passOn(void (AssertionHandler::*function)())
    {
        if (catch_)
            ((*catch_).*function)();
    }

    void fail(const std::string& what)
    {
        failed_ = !has(ResultDisposition::SuppressFail);
        if (failed_)
            whittle::detail::failAssertion(std::string(macro_) + '(' + std::string(source_) + ')' + what, here());
    }

    StringRef macro_;
    StringRef source_;
    SourceLineInfo place_;
    ResultDisposition::Flags flags_;
    std::optional<AssertionHandler> catch_;
    bool failed_ = false;
};

template <class... Arguments>
void handleExceptionMatchExpr(WhittleAssertionHandler& handler, const Arguments&... arguments)
{
    handler.matchException(arguments...);
}

} // namespace Catch

// Catch2's macros are expanded after this line, and so they make the class above.
#define AssertionHandler WhittleAssertionHandler
// NOLINTEND(readability-identifier-naming)

#define WHITTLE_CATCH(...) ::whittle::detail::reportToCatch((__VA_ARGS__), __FILE__, __LINE__)
