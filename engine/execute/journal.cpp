#include "execute/journal.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <cstring>
#include <sys/mman.h>

namespace whittle::engine {

namespace {

std::size_t stepsIn(const Journal& journal)
{
    return std::min<std::size_t>(journal.stepCount, limits::steps);
}

/// Copies the choices up to the first invalid one, and closes the groups that a crash left open.
Choices wellFormed(std::span<const Choice> written)
{
    Choices choices;
    choices.reserve(written.size());
    std::size_t depth = 0;
    for (const Choice& choice : written) {
        const bool closes = choice.kind == Choice::Kind::Close;
        if (choice.kind > Choice::Kind::Close || (closes && depth == 0))
            break;
        if (closes)
            --depth;
        else if (choice.opens())
            ++depth;
        choices.push_back(choice);
    }
    choices.insert(choices.end(), depth, {.kind = Choice::Kind::Close});
    return choices;
}

/// Returns the number, from 1, of the first call that began and has not returned, or else that of the last step.
std::uint32_t unfinishedCall(const Journal& journal)
{
    std::array<std::size_t, limits::threads + 1> seen{};
    for (std::uint32_t i = 0; i < stepsIn(journal); ++i) {
        const std::size_t thread = journal.steps[i].thread;
        if (thread == 0 || thread > limits::threads || seen[thread] >= limits::branchSteps)
            continue;
        const Journal::Ticks ticks = journal.ticks[thread][seen[thread]++];
        if (ticks.began != 0 && ticks.ended == 0)
            return i + 1;
    }
    return static_cast<std::uint32_t>(stepsIn(journal));
}

std::span<const Journal::FaultRecord> faultRecordsIn(const Journal& journal)
{
    const auto written = std::span(journal.faults).first(std::min<std::size_t>(journal.faultCount, limits::faults));
    return {written.begin(), std::ranges::find_if(written, [&](const Journal::FaultRecord& record) {
                return record.step == 0 || record.step > stepsIn(journal) || record.fault.kind > FaultKind::ShortWrite;
            })};
}

Descriptor newSharedMemory()
{
    Descriptor memory(memfd_create("whittle-journal", MFD_CLOEXEC));
    if (memory.get() < 0 || ftruncate(memory.get(), sizeof(Journal)) != 0)
        throw Error(std::string("cannot make shared memory for a worker: ") + std::strerror(errno));
    return memory;
}

} // namespace

std::span<const Choice> Journal::choicesOf(std::size_t number) const
{
    const std::size_t count = std::min<std::size_t>(choiceCount, limits::choices);
    const std::size_t end = number < stepsIn(*this) ? std::min<std::size_t>(steps[number].firstChoice, count) : count;
    const std::size_t begin = number == 0 ? 0 : std::min<std::size_t>(steps[number - 1].firstChoice, end);
    return std::span(choices).subspan(begin, end - begin);
}

Tape readTape(const Journal& journal, const TestInfo& test)
{
    Tape tape;
    tape.start = wellFormed(journal.choicesOf(0));
    for (std::size_t i = 0; i < stepsIn(journal); ++i) {
        const Journal::Step& step = journal.steps[i];
        const bool backwards = i > 0 && step.firstChoice < journal.steps[i - 1].firstChoice;
        if (step.command >= test.commands.size() || step.thread > limits::threads || step.id == StepId{} || backwards)
            break;
        tape.steps.push_back({step.id, step.command, step.thread, wellFormed(journal.choicesOf(i + 1))});
    }
    for (const Journal::FaultRecord& record : faultRecordsIn(journal))
        if (record.step <= tape.steps.size())
            tape.steps[record.step - 1].fault = record.fault;
    if (!std::ranges::is_sorted(tape.steps, {}, &TapeStep::thread))
        std::ranges::stable_sort(tape.steps, {}, &TapeStep::thread);
    tape.heap = journal.heap;
    tape.scheduled = journal.scheduled != 0;
    tape.schedule.assign(journal.switches.begin(),
                         journal.switches.begin() + std::min<std::size_t>(journal.switchCount, Journal::maxSwitches));
    return tape;
}

std::vector<Observation> readObservations(const Journal& journal, const TestInfo& test)
{
    const auto written =
        std::span(journal.observations).first(std::min<std::size_t>(journal.observationCount, limits::observations));
    const auto isCorrupt = [&](const Observation& observation) {
        return observation.kind > Observation::Kind::Reals || observation.step > stepsIn(journal) ||
               observation.width > 8 || moduleOf(observation.site) >= test.instrumented.size();
    };
    return {written.begin(), std::ranges::find_if(written, isCorrupt)};
}

std::vector<RawThreadEvent> readThreadEvents(const Journal& journal, const TestInfo& test)
{
    const auto written =
        std::span(journal.threadEvents).first(std::min<std::size_t>(journal.threadEventCount, limits::threadEvents));
    const auto isCorrupt = [&](const RawThreadEvent& event) {
        return event.kind > ThreadEvent::Kind::Spins || event.step > stepsIn(journal) ||
               event.thread >= limits::scheduledThreads || std::ranges::any_of(event.stack, [&](Site site) {
                   return moduleOf(site) >= test.scheduledModules.size();
               });
    };
    return {written.begin(), std::ranges::find_if(written, isCorrupt)};
}

std::vector<StackFrame> readFrames(std::span<const Journal::CrashRecord::Frame> frames, std::size_t count)
{
    std::vector<StackFrame> stack;
    for (const Journal::CrashRecord::Frame& frame : frames.first(std::min(count, frames.size())))
        stack.push_back(
            {.function = textIn(frame.symbol), .place = {}, .module = textIn(frame.module), .offset = frame.offset});
    return stack;
}

std::vector<FailedCall> readFailedCalls(const Journal& journal)
{
    std::vector<FailedCall> calls;
    for (const Journal::FaultRecord& record : faultRecordsIn(journal))
        calls.push_back({record.step, textIn(record.function), readFrames(record.frames, record.frameCount)});
    return calls;
}

Violation locateViolation(const Journal& journal, const TestInfo& test)
{
    return locateViolation(journal, test, journal.position());
}

Violation locateViolation(const Journal& journal, const TestInfo& test, CheckRecord::Position at)
{
    Violation violation;
    violation.phase =
        at.phase <= static_cast<std::uint32_t>(Phase::Fixture) ? static_cast<Phase>(at.phase) : Phase::Sut;
    violation.step = std::min(at.step, static_cast<std::uint32_t>(stepsIn(journal)));
    const std::uint32_t command = violation.step > 0 ? journal.steps[violation.step - 1].command : UINT32_MAX;
    if (at.inBranches != 0) {
        // Which call crashes depends on the timing, so the call is not part of the failure's name.
        violation.step = unfinishedCall(journal);
        violation.where = concurrentCalls;
    } else if (violation.phase == Phase::Invariant && at.check < test.invariants.size()) {
        violation.where = test.invariants[at.check].name;
    } else if (violation.phase == Phase::Label && at.check < test.labels.size()) {
        violation.where = test.labels[at.check].name;
    } else if (violation.phase == Phase::FinalCheck) {
        violation.where = "final check";
    } else if (violation.phase == Phase::Destroy || violation.phase == Phase::Cleanup) {
        violation.where = "clean-up";
    } else {
        violation.where = command < test.commands.size() ? test.commands[command].name : "start";
    }
    return violation;
}

JournalMemory::JournalMemory() : JournalMemory(newSharedMemory()) {}

JournalMemory::JournalMemory(Descriptor shared)
    : shared_(std::move(shared)),
      journal_(
          static_cast<Journal*>(mmap(nullptr, sizeof(Journal), PROT_READ | PROT_WRITE, MAP_SHARED, shared_.get(), 0)))
{
    if (journal_ == MAP_FAILED)
        throw Error(std::string("cannot map a worker's journal: ") + std::strerror(errno));
}

JournalMemory::~JournalMemory()
{
    munmap(journal_, sizeof(Journal));
}

} // namespace whittle::engine
