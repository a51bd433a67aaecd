#include "campaign/pipeline/failure_record.hpp"

#include "campaign/pipeline/hints.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "files/saved_failures.hpp"

#include <algorithm>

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
    failure().original = failure().shrunk;
}

void FailureRecord::setShrunk(const TraceResult& traced, const Violation& target)
{
    failure().shrunk = traced.trace;
    failure().violation = failsAs(traced.trace.violation, target) ? *traced.trace.violation : target;
    failure().violation.standsForAny = false;
    if (heapDependence_ == HeapDependence::None)
        failure().shrunk.input.heap = HeapLayout::System;
    showViolation_ = traced.showViolation;
}

void FailureRecord::revertToOriginal(const Violation& target)
{
    failure().shrunk = failure().original;
    const std::optional<Violation>& original = failure().original.violation;
    failure().violation = failsAs(original, target) ? *original : target;
    failure().violation.standsForAny = false;
}

void FailureRecord::addOtherWay(const Violation& violation)
{
    std::vector<Violation>& ways = failure().alsoFailsAs;
    if (std::ranges::none_of(ways, [&](const Violation& known) { return sameFailure(known, violation); }))
        ways.emplace_back(violation).stack.clear();
}

void FailureRecord::save()
{
    if (const auto& folder = context_.setup.settings.savedDirectory)
        saveFailure(*folder, context_.setup.subject, publisher_.test(), failure());
}

void FailureRecord::finish(const FoundFailure& found, const ShrinkEvidence& evidence)
{
    std::erase_if(failure().alsoFailsAs, [&](const Violation& way) { return sameFailure(way, failure().violation); });
    failure().hints = hintsFor(publisher_.test(), failure(), evidence, heapDependence_);
    if (showViolation_)
        publisher_.test().warnings.push_back("Showing a value " + showViolation_->message + " at step " +
                                             std::to_string(showViolation_->step) +
                                             ", so states are missing from there on. Either the test's own code "
                                             "for showing it is at fault, or the value was already corrupt.");
    if (found.metWhileShrinking)
        addHint(failure(), "It was met while an earlier failure was shrunk, so it may have the same cause.");
    if (!found.alreadyShrunk)
        save();
}

void FailureRecord::withdrawAsUnconfirmed(const FoundFailure& found)
{
    const Violation& seen = found.violation();
    const std::string run = found.run > 0 ? " of run " + std::to_string(found.run) : "";
    std::string warning;
    if (isHang(seen))
        warning = "An unconfirmed timeout: step " + std::to_string(seen.step) + " (" + printable(seen.where) + ")" +
                  run +
                  " once took longer than the step timeout, and never again when the case was replayed. It does not "
                  "count as a failure.";
    else
        warning = "Step " + std::to_string(seen.step) + run +
                  " failed in a worker that had failed before, and never in a fresh one: " + violationText(seen) + '.';
    if (const std::filesystem::path file = withdraw(); !file.empty())
        warning += " Its steps stay in " + printable(file.string()) + '.';
    publisher_.test().warnings.push_back(std::move(warning));
}

std::filesystem::path FailureRecord::withdraw()
{
    std::filesystem::path file = std::move(failure().savedAs);
    publisher_.test().failures.pop_back();
    return file;
}

} // namespace whittle::engine
