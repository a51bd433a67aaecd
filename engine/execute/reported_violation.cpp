#include "execute/reported_violation.hpp"

#include "execute/abi_struct.hpp"
#include "execute/draw/value_capture.hpp"

#include <sys/single_threaded.h>

namespace whittle::engine {

Violation withFault(Violation located, const WhittleFault& reported)
{
    const WhittleFault fault = sizedCopy(&reported);
    const auto bounded = [](WhittleText text) { return std::string(viewOf(text).substr(0, limits::stepOutputBytes)); };
    Violation result = std::move(located);
    result.cause = bounded(fault.exception);
    result.message = bounded(fault.message);
    result.expected = bounded(fault.expected);
    result.actual = bounded(fault.actual);
    result.place = {bounded(fault.place.file), fault.place.line};
    result.origin.multithreaded = __libc_single_threaded == 0;
    if (!result.cause.empty()) {
        result.kind = ViolationKind::Exception;

    } else if (result.phase == Phase::Invariant) {
        result.kind = ViolationKind::Invariant;
    } else if (result.phase == Phase::FinalCheck) {
        result.kind = ViolationKind::FinalCheck;
    }
    return result;
}

Violation recordedCheck(const Journal& journal, const TestInfo& test)
{
    const CheckRecord& check = journal.failedCheck;
    CheckRecord::Position at = check.position;
    // What the SUT has started may outlive its step. It is still the SUT's code, whatever runs in the meantime.
    const auto phase = static_cast<Phase>(at.phase);
    const bool runsNoCheck = isTestCode(phase) || phase == Phase::Idle || phase == Phase::Destroy ||
                             (phase == Phase::FinalCheck && !test.hasFinalCheck);
    if (check.source != CheckRecord::Source::OwnThread && runsNoCheck)
        at.phase = WHITTLE_PHASE_SUT;
    Violation violation = withFault(locateViolation(journal, test, at), check.read());
    violation.origin.otherThread = check.source == CheckRecord::Source::OtherThread;
    violation.origin.multithreaded = check.multithreaded != 0;
    return violation;
}

std::optional<Violation> checkBeforeDeath(const Journal& journal, const TestInfo& test)
{
    // A death while a value is shown is left as it is, so that the case is traced again without that value.
    const CheckRecord& check = journal.failedCheck;
    if (check.pending() || (check.taken() && journal.phase != WHITTLE_PHASE_SHOW))
        return recordedCheck(journal, test);
    return std::nullopt;
}

} // namespace whittle::engine
