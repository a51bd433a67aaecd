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

#if defined(CATCH_VERSION_MAJOR) && CATCH_VERSION_MAJOR == 2 && CATCH_VERSION_MINOR == 13
/// Catch2 asks its configuration how to show a string, and in a worker no main() has made one.
class WhittleConfig : public IConfig {
    bool allowThrows() const override { return true; }
    std::ostream& stream() const override { return Catch::cout(); }
    std::string name() const override { return {}; }
    bool includeSuccessfulResults() const override { return false; }
    bool shouldDebugBreak() const override { return false; }
    bool warnAboutMissingAssertions() const override { return false; }
    bool warnAboutNoTests() const override { return false; }
    int abortAfter() const override { return -1; }
    bool showInvisibles() const override { return false; }
    ShowDurations::OrNot showDurations() const override { return ShowDurations::Never; }
    double minDuration() const override { return -1; }
    const TestSpec& testSpec() const override { throw std::logic_error("a worker has no tests of Catch2's"); }
    bool hasTestFilters() const override { return false; }
    const std::vector<std::string>& getTestsOrTags() const override { return none_; }
    RunTests::InWhatOrder runOrder() const override { return RunTests::InDeclarationOrder; }
    unsigned rngSeed() const override { return 0; }
    UseColour::YesOrNo useColour() const override { return UseColour::No; }
    const std::vector<std::string>& getSectionsToRun() const override { return none_; }
    Verbosity verbosity() const override { return Verbosity::Normal; }
    bool benchmarkNoAnalysis() const override { return true; }
    int benchmarkSamples() const override { return 0; }
    double benchmarkConfidenceInterval() const override { return 0; }
    unsigned benchmarkResamples() const override { return 0; }
    std::chrono::milliseconds benchmarkWarmupTime() const override { return {}; }

    std::vector<std::string> none_;
};

inline bool whittleCanShowValues()
{
    if (!getCurrentContext().getConfig())
        getCurrentMutableContext().setConfig(std::make_shared<WhittleConfig>());
    return true;
}

/// Holds the message of an INFO or a CAPTURE. Inside a callback, where Catch2 may have no test running, it is dropped.
class WhittleMessage {
public:
    explicit WhittleMessage(const MessageBuilder& message)
    {
        if (!whittle::detail::isInsideTest())
            info_.emplace(message);
    }
    template <class... Values>
    WhittleMessage(const SourceLineInfo& place, StringRef names, const Values&... values)
    {
        if (!whittle::detail::isInsideTest())
            captured_.emplace("CAPTURE", place, ResultWas::Info, names).captureValues(0, values...);
    }

private:
    std::optional<ScopedMessage> info_;
    std::optional<Capturer> captured_;
};

#ifdef INTERNAL_CATCH_INFO
#undef INTERNAL_CATCH_INFO
#undef INTERNAL_CATCH_CAPTURE
// NOLINTBEGIN(bugprone-macro-parentheses): `text` is a chain of operands for <<
#define INTERNAL_CATCH_INFO(macro, text)                                                                               \
    const Catch::WhittleMessage INTERNAL_CATCH_UNIQUE_NAME(whittleMessage)(                                            \
        Catch::MessageBuilder(macro, CATCH_INTERNAL_LINEINFO, Catch::ResultWas::Info) << text)
#define INTERNAL_CATCH_CAPTURE(variable, macro, ...)                                                                   \
    const Catch::WhittleMessage variable(CATCH_INTERNAL_LINEINFO, #__VA_ARGS__, __VA_ARGS__)
// NOLINTEND(bugprone-macro-parentheses)
#endif
#else
inline bool whittleCanShowValues()
{
    return static_cast<bool>(getCurrentContext().getConfig());
}
#endif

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
        if (whittleCanShowValues())
            expression.streamReconstructedExpression(values << ": ");
        fail(" failed" + values.str());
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
