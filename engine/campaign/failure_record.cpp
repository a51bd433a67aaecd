#include "campaign/failure_record.hpp"

#include "campaign/hints.hpp"
#include "core/text.hpp"
#include "files/saved_failures.hpp"

namespace whittle::engine {

FailureRecord::FailureRecord(const TestContext& context, Publisher& publisher, const FoundFailure& found)
    : context_(context), publisher_(publisher)
{
    Failure& added = publisher_.test().failures.emplace_back();
    added.violation = found.violation();
    added.run = found.run;
    added.savedAs = found.savedAs;
}

void FailureRecord::setOriginal(const TraceResult& traced, const Violation& target)
{
    setShrunk(traced, target);
    failure().original = traced.trace;
}

void FailureRecord::setShrunk(const TraceResult& traced, const Violation& target)
{
    failure().shrunk = traced.trace;
    failure().violation = failsAs(traced.trace.violation, target) ? *traced.trace.violation : target;
    showViolation_ = traced.showViolation;
}

void FailureRecord::revertToOriginal(const Violation& target)
{
    failure().shrunk = failure().original;
    failure().violation = target;
}

void FailureRecord::save()
{
    if (const auto& folder = context_.setup.settings.savedDirectory)
        saveFailure(*folder, context_.setup.subject, publisher_.test(), failure());
}

void FailureRecord::finish(const FoundFailure& found, const ShrinkEvidence& evidence)
{
    failure().hints = hintsFor(context_.info(), failure(), evidence);
    if (showViolation_)
        publisher_.test().warnings.push_back("Showing a value " + showViolation_->message + " at step " +
                                             std::to_string(showViolation_->step) +
                                             ", so states are missing from there on. Either the test's own code "
                                             "for showing it is at fault, or the value was already corrupt.");
    if (found.metWhileShrinking)
        failure().hints.emplace_back("It was met while an earlier failure was shrunk, so it may have the same cause.");
    if (!found.alreadyShrunk)
        save();
}

void FailureRecord::withdrawAsUnconfirmedHang(const FoundFailure& found)
{
    const Violation& hang = found.violation();
    std::string warning =
        "An unconfirmed timeout: step " + std::to_string(hang.step) + " (" + printable(hang.where) + ")";
    if (found.run > 0)
        warning += " of run " + std::to_string(found.run);
    warning += " once took longer than the step timeout, and never again when the case was replayed. It does not count "
               "as a failure.";
    if (!failure().savedAs.empty())
        warning += " Its steps stay in " + printable(failure().savedAs.string()) + '.';
    publisher_.test().warnings.push_back(std::move(warning));
    publisher_.test().failures.pop_back();
}

} // namespace whittle::engine
