#include "export/junit.hpp"

#include "core/display/text.hpp"
#include "export/markup.hpp"
#include "export/result_text.hpp"
#include "export/terminal.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

std::string attribute(const std::string& name, const std::string& value)
{
    return ' ' + name + "=\"" + escapeMarkup(printable(value)) + '"';
}

Status outcomeOf(const TestReport& test)
{
    if (!test.failures.empty())
        return Status::Failed;
    return test.status == Status::Running ? Status::Stopped : test.status;
}

std::string testCase(const Subject& subject, const std::string& suite, const TestReport& test)
{
    const std::string text = escapeMarkup(testText(subject, test, Colour::Off));
    std::string xml = "    <testcase" + attribute("name", test.test.name) + attribute("classname", suite) +
                      attribute("time", fixedText(test.seconds.count(), 3)) + ">\n      ";
    switch (outcomeOf(test)) {
    case Status::Failed:
        // CI servers read only one <failure> of a test case, so its text holds all the failures.
        xml += "<failure";
        if (!test.failures.empty())
            xml += attribute("type", std::string(nameOf(test.failures.front().violation.kind))) +
                   attribute("message", verdictText(test.failures.front().violation));
        xml += '>' + text + "</failure>";
        break;
    case Status::Error:
        xml += "<error" + attribute("type", "error") + attribute("message", test.error) + '>' + text + "</error>";
        break;
    case Status::Stopped:
        xml += "<skipped" + attribute("message", "stopped after " + effortText(test)) + "/>";
        break;
    default:
        xml += "<system-out>" + text + "</system-out>";
    }
    return xml + "\n    </testcase>\n";
}

} // namespace

std::string junitXml(const Report& report)
{
    const std::string suite = report.subject.plugin.empty() ? "whittle" : report.subject.plugin.stem().string();
    const auto count = [&](Status status) {
        return std::to_string(std::ranges::count(report.tests, status, outcomeOf));
    };
    Seconds time{0};
    std::string cases;
    for (const TestReport& test : report.tests) {
        time += test.seconds;
        cases += testCase(report.subject, suite, test);
    }
    const std::string totals = attribute("name", suite) + attribute("tests", std::to_string(report.tests.size())) +
                               attribute("failures", count(Status::Failed)) +
                               attribute("errors", count(Status::Error)) +
                               attribute("time", fixedText(time.count(), 3));
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites" + totals + ">\n  <testsuite" + totals +
           attribute("skipped", count(Status::Stopped)) + ">\n" + cases + "  </testsuite>\n</testsuites>\n";
}

} // namespace whittle::engine
