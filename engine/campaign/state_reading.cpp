// The verdict never waits for debug information. So a trace is first made without it, and the case then runs again
// while gdb reads its states. Only the states are taken from that second run, and only if it went the same way.
#include "campaign/state_reading.hpp"

#include "inspect/inspector.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

bool isUnreadNote(const Value& value)
{
    return value.kind() == Value::Kind::Opaque && value.text().ends_with(unreadReason);
}

bool holdsUnreadNote(const Value& value)
{
    return isUnreadNote(value) || std::ranges::any_of(value.items(), holdsUnreadNote);
}

/// Returns `value` with another reason in each note on an object that was not read.
Value withUnreadReason(const Value& value, const std::string& reason)
{
    if (isUnreadNote(value))
        return Value::textual(Value::Kind::Opaque,
                              value.text().substr(0, value.text().size() - unreadReason.size()) + reason);
    if (!holdsUnreadNote(value))
        return value;
    std::vector<Value> items;
    items.reserve(value.items().size());
    for (const Value& item : value.items())
        items.push_back(withUnreadReason(item, reason));
    return value.withItems(std::move(items));
}

void markAsUnrepeatable(std::optional<Value>& state)
{
    if (state)
        state = withUnreadReason(*state, "not read, because the case went another way when it was run again");
}

/// Returns the number of frames up to the first branch.
std::size_t sequentialFrameCount(const Trace& trace)
{
    const auto steps = std::ranges::count(trace.input.steps, 0, &Step::thread);
    return std::min(trace.frames.size(), static_cast<std::size_t>(steps) + 1);
}

/// A case that was cut short ends with its final check, which says nothing of that step in the whole case.
bool sameChecks(const Frame& recorded, const Frame& again)
{
    return again.checks.size() >= recorded.checks.size() &&
           std::equal(recorded.checks.begin(), recorded.checks.end(), again.checks.begin());
}

/// Returns the number of leading frames in which the two runs agree.
std::size_t agreeingFrameCount(const Trace& recorded, const Trace& again, std::size_t end)
{
    std::size_t count = 0;
    while (count < std::min(end, again.frames.size()) && sameChecks(recorded.frames[count], again.frames[count]) &&
           recorded.frames[count].result == again.frames[count].result &&
           (again.frames[count].model || again.frames[count].sut || !again.violation || again.violation->step != count))
        ++count;
    return count;
}

bool failsAlike(const Trace& recorded, const Trace& again)
{
    return recorded.violation && again.violation && recorded.violation->step == again.violation->step &&
           recorded.violation->kind == again.violation->kind && recorded.violation->where == again.violation->where;
}

void copyStates(Frame& frame, const Frame& from)
{
    if (!from.model && !from.sut)
        return;
    frame.model = from.model;
    frame.sut = from.sut;
    frame.modelMembers = from.modelMembers;
    frame.sutMembers = from.sutMembers;
    frame.unread = (frame.model && holdsUnreadNote(*frame.model)) || (frame.sut && holdsUnreadNote(*frame.sut));
}

void giveUpOn(Frame& frame)
{
    markAsUnrepeatable(frame.model);
    markAsUnrepeatable(frame.sut);
    frame.unread = false;
}

class StateReader {
public:
    StateReader(Trace& trace, Reading reading, TestRunner& runner, std::uint32_t test, Inspector& inspector)
        : trace_(trace), reading_(reading), runner_(runner), test_(test), inspector_(inspector)
    {
    }

    /// Reads the frames from `first` up to but not including `end`. All are sequential.
    void readSequential(std::size_t first, std::size_t end)
    {
        // Later steps are cut off. They would take time, and one of them may hang.
        Case input = trace_.input;
        input.steps.resize(end - 1);
        input.scheduled = false;
        input.schedule.clear();

        // The fixed heap knows the length of each array, and which memory is freed or was never written.
        Trace again;
        std::size_t agreeing = 0;
        if (input.heap == HeapLayout::System && runner_.usesWorkers()) {
            Case onFixedHeap = input;
            onFixedHeap.heap = HeapLayout::Ascending;
            again = traceAgain(onFixedHeap, first);
            agreeing = agreeingFrameCount(trace_, again, end);
        }
        if (agreeing < end) {
            again = traceAgain(input, first);
            // A result such as a time may differ in every run. If the run still ends the same way, it serves.
            agreeing =
                failsAlike(trace_, again) ? std::min(end, again.frames.size()) : agreeingFrameCount(trace_, again, end);
        }
        for (std::size_t number = first; number < end; ++number) {
            if (number < agreeing)
                copyStates(trace_.frames[number], again.frames[number]);
            else
                giveUpOn(trace_.frames[number]);
        }
    }

    /// Reads the models along the order of the branches' calls, and the SUT after them.
    void readBranches(std::size_t first)
    {
        // Threads that run freely can fail in more than one way.
        constexpr unsigned chances = 4;
        Trace again;
        bool agrees = false;
        for (unsigned chance = 0; chance < (trace_.input.scheduled ? 1 : chances) && !agrees; ++chance) {
            again = traceAgain(trace_.input, first);
            agrees = again.linearization == trace_.linearization &&
                     std::ranges::equal(trace_.frames, again.frames, {}, &Frame::result, &Frame::result);
        }
        for (std::size_t number = first; number < trace_.frames.size(); ++number) {
            if (agrees)
                copyStates(trace_.frames[number], again.frames[number]);
            else
                giveUpOn(trace_.frames[number]);
            trace_.frames[number].unread = false;
        }
        if (agrees)
            trace_.finalSut = again.finalSut;
        else
            markAsUnrepeatable(trace_.finalSut);
    }

private:
    Trace traceAgain(const Case& input, std::size_t first)
    {
        using Clock = std::chrono::steady_clock;
        // The time counts from the first answer, which may have waited for gdb to index a large program.
        std::optional<Clock::time_point> deadline;
        inspector_.beginTrace();
        runner_.readObject = [&](const ObjectQuery& query) {
            if (runner_.stop.stop_requested() || (deadline && Clock::now() > *deadline))
                return unreadNote(query.typeName);
            Value value = inspector_.read(query, runner_.stop);
            deadline = deadline.value_or(Clock::now() + std::chrono::seconds(limits::readingSeconds));
            return value;
        };
        const CaptureLimits capturing{.statesFrom = static_cast<std::uint32_t>(first),
                                      .reading = reading_,
                                      .onlyFailingAttempt = trace_.violation.has_value()};
        Trace again = runner_.trace({.test = test_, .input = input, .capturing = capturing}).trace;
        runner_.readObject = nullptr;
        runner_.discardWorker();
        return again;
    }

    Trace& trace_;
    Reading reading_;
    TestRunner& runner_;
    std::uint32_t test_;
    Inspector& inspector_;
};

} // namespace

void readStatesOfTrace(Trace& trace, FrameRange frames, Reading reading, TestRunner& runner, std::uint32_t test,
                       Inspector& inspector)
{
    const auto isWanted = [&](std::size_t number) {
        return number >= frames.first && number <= frames.last && needsReading(trace.frames[number], reading);
    };
    StateReader reader(trace, reading, runner, test, inspector);
    const std::size_t sequential = sequentialFrameCount(trace);
    std::size_t first = 0;
    std::size_t end = sequential;
    while (first < end && !isWanted(first))
        ++first;
    while (first < end && !isWanted(end - 1))
        --end;
    if (first < end)
        reader.readSequential(first, end);
    // If time ran out, the last state is still worth reading by itself: it is the one that people look at first.
    if (first + 1 < end && trace.frames[end - 1].unread)
        reader.readSequential(end - 1, end);

    bool wantsBranches = false;
    for (std::size_t number = sequential; number < trace.frames.size(); ++number)
        wantsBranches |= isWanted(number) && trace.frames[number].unread;
    if (wantsBranches)
        reader.readBranches(sequential);
}

} // namespace whittle::engine
