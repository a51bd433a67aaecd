#pragma once

#include "core/report.hpp"

#include <array>
#include <tuple>

/// The JSON keys and enumeration names of the files. They have been released, so add to them but change none.
namespace whittle::engine::schema {

/// A file has the second version only if its cases have something that a reader of the first would misread.
constexpr int firstVersion = 1;
constexpr int version = 2;
constexpr std::string_view reportFormat = "whittle-report";
constexpr std::string_view replayFormat = "whittle-replay";

/// Most members are left out of a file while they have their default value.
enum class Written : std::uint8_t { UnlessDefault, Always };

template <class Owner, class Type>
struct Member {
    std::string_view key;
    Type Owner::*pointer;
    Written written;
};

template <class Owner, class Type>
constexpr Member<Owner, Type> key(std::string_view name, Type Owner::*pointer)
{
    return {name, pointer, Written::UnlessDefault};
}

template <class Owner, class Type>
constexpr Member<Owner, Type> always(std::string_view name, Type Owner::*pointer)
{
    return {name, pointer, Written::Always};
}

/// Lists the members of `T` that map directly to JSON keys. The reader and the writer handle the others by hand.
template <class T>
inline constexpr auto members = nullptr;

template <>
inline constexpr auto members<Place> = std::tuple{always("file", &Place::file), always("line", &Place::line)};

template <>
inline constexpr auto members<StackFrame> =
    std::tuple{key("function", &StackFrame::function), key("place", &StackFrame::place),
               key("module", &StackFrame::module), key("offset", &StackFrame::offset)};

template <>
inline constexpr auto members<Origin> = std::tuple{key("function", &Origin::function),
                                                   key("library", &Origin::library),
                                                   key("offset", &Origin::offset),
                                                   key("fixedText", &Origin::fixedText),
                                                   key("literalMessage", &Origin::literalMessage),
                                                   key("stackOverflow", &Origin::stackOverflow),
                                                   key("otherThread", &Origin::otherThread),
                                                   key("multithreaded", &Origin::multithreaded)};
template <>
inline constexpr auto members<Violation> = std::tuple{
    always("kind", &Violation::kind),   always("where", &Violation::where), always("message", &Violation::message),
    always("phase", &Violation::phase), key("cause", &Violation::cause),    key("expected", &Violation::expected),
    key("actual", &Violation::actual),  key("place", &Violation::place),    always("step", &Violation::step),
    key("stack", &Violation::stack),    key("origin", &Violation::origin)};

template <>
inline constexpr auto members<Switch> = std::tuple{always("point", &Switch::point), always("thread", &Switch::thread),
                                                   key("step", &Switch::step), key("ownThread", &Switch::ownThread)};

template <>
inline constexpr auto members<Fault> =
    std::tuple{always("kind", &Fault::kind), always("call", &Fault::call), key("persistent", &Fault::persistent)};

template <>
inline constexpr auto members<FailedCall> = std::tuple{
    always("step", &FailedCall::step), always("function", &FailedCall::function), key("stack", &FailedCall::stack)};

template <>
inline constexpr auto members<FaultSite> =
    std::tuple{always("function", &FaultSite::function), key("stack", &FaultSite::stack),
               always("met", &FaultSite::met), always("failed", &FaultSite::failed)};

template <>
inline constexpr auto members<Case> = std::tuple{key("start", &Case::start), key("scheduled", &Case::scheduled),
                                                 key("schedule", &Case::schedule), key("heap", &Case::heap)};

template <>
inline constexpr auto members<Check> = std::tuple{always("name", &Check::name), always("verdict", &Check::verdict)};

template <>
inline constexpr auto members<LinesRun> =
    std::tuple{always("file", &LinesRun::file), always("lines", &LinesRun::lines)};

template <>
inline constexpr auto members<Frame> = std::tuple{key("shown", &Frame::shown),
                                                  key("description", &Frame::description),
                                                  key("result", &Frame::result),
                                                  key("model", &Frame::model),
                                                  key("sut", &Frame::sut),
                                                  key("checks", &Frame::checks),
                                                  key("labels", &Frame::labels),
                                                  key("output", &Frame::output),
                                                  key("began", &Frame::began),
                                                  key("ended", &Frame::ended),
                                                  key("modelMembers", &Frame::modelMembers),
                                                  key("sutMembers", &Frame::sutMembers),
                                                  key("unread", &Frame::unread),
                                                  key("ran", &Frame::ran)};

template <>
inline constexpr auto members<Refusal> =
    std::tuple{always("kind", &Refusal::kind), always("step", &Refusal::step), always("message", &Refusal::message)};

template <>
inline constexpr auto members<Linearization> =
    std::tuple{always("outcome", &Linearization::outcome), key("order", &Linearization::order),
               key("stuck", &Linearization::stuck), key("possible", &Linearization::possible)};

template <>
inline constexpr auto members<ThreadEvent> =
    std::tuple{always("kind", &ThreadEvent::kind),      always("thread", &ThreadEvent::thread),
               key("other", &ThreadEvent::other),       key("step", &ThreadEvent::step),
               key("location", &ThreadEvent::location), key("value", &ThreadEvent::value),
               key("place", &ThreadEvent::place),       key("code", &ThreadEvent::code),
               key("races", &ThreadEvent::races),       key("omitted", &ThreadEvent::omitted)};

template <>
inline constexpr auto members<Trace> = std::tuple{key("fault", &Trace::violation),
                                                  key("refusal", &Trace::refusal),
                                                  key("linearization", &Trace::linearization),
                                                  key("finalSut", &Trace::finalSut),
                                                  key("frames", &Trace::frames),
                                                  key("interleaving", &Trace::interleaving),
                                                  key("failedCalls", &Trace::failedCalls)};

template <>
inline constexpr auto members<Shrinking::Point> =
    std::tuple{always("attempt", &Shrinking::Point::attempt), always("length", &Shrinking::Point::length)};

template <>
inline constexpr auto members<Shrinking> =
    std::tuple{always("finished", &Shrinking::finished), always("stepsToFirstMinimum", &Shrinking::stepsToFirstMinimum),
               always("steps", &Shrinking::steps), key("attempts", &Shrinking::attempts),
               key("history", &Shrinking::history)};

template <>
inline constexpr auto members<Recurrence> = std::tuple{always("replays", &Recurrence::replays),
                                                       always("failures", &Recurrence::failures),
                                                       key("firstDifferingStep", &Recurrence::firstDifferingStep),
                                                       key("leaksState", &Recurrence::needsEarlierRuns),
                                                       key("needsFreshProcess", &Recurrence::needsFreshProcess),
                                                       key("spoilsProcess", &Recurrence::spoilsProcess),
                                                       key("varies", &Recurrence::varies)};

template <>
inline constexpr auto members<ArgumentRole> =
    std::tuple{always("step", &ArgumentRole::step), always("name", &ArgumentRole::name),
               always("essential", &ArgumentRole::essential)};

template <>
inline constexpr auto members<Suspect> =
    std::tuple{always("file", &Suspect::file),      always("line", &Suspect::line),
               key("lastLine", &Suspect::lastLine), key("function", &Suspect::function),
               key("step", &Suspect::step),         key("sign", &Suspect::sign),
               key("failing", &Suspect::failing),   key("ofFailing", &Suspect::ofFailing),
               key("passing", &Suspect::passing),   key("ofPassing", &Suspect::ofPassing)};

template <>
inline constexpr auto members<Failure> = std::tuple{key("run", &Failure::run),
                                                    always("shrinking", &Failure::shrinking),
                                                    always("recurrence", &Failure::recurrence),
                                                    key("roles", &Failure::roles),
                                                    key("hints", &Failure::hints),
                                                    key("savedAs", &Failure::savedAs),
                                                    key("alsoFailsAs", &Failure::alsoFailsAs),
                                                    always("suspects", &Failure::suspects)};

template <>
inline constexpr auto members<CommandInfo> = std::tuple{always("name", &CommandInfo::name),
                                                        key("arguments", &CommandInfo::arguments),
                                                        key("weight", &CommandInfo::weight),
                                                        key("varyingWeight", &CommandInfo::varyingWeight),
                                                        key("twoPhase", &CommandInfo::twoPhase),
                                                        key("readsSut", &CommandInfo::readsSut),
                                                        key("makesRef", &CommandInfo::makesRef),
                                                        key("checked", &CommandInfo::checked),
                                                        key("hasPost", &CommandInfo::hasPost),
                                                        key("place", &CommandInfo::place),
                                                        key("code", &CommandInfo::code),
                                                        key("sequential", &CommandInfo::sequential),
                                                        key("thread", &CommandInfo::thread),
                                                        key("needsResult", &CommandInfo::needsResult),
                                                        key("readsState", &CommandInfo::readsState),
                                                        key("faults", &CommandInfo::faults)};

template <>
inline constexpr auto members<InvariantInfo> =
    std::tuple{always("name", &InvariantInfo::name), key("code", &InvariantInfo::code)};

template <>
inline constexpr auto members<LabelInfo> = std::tuple{
    always("name", &LabelInfo::name), key("ofStates", &LabelInfo::ofStates), key("required", &LabelInfo::required)};

template <>
inline constexpr auto members<InstrumentedModule> =
    std::tuple{always("path", &InstrumentedModule::path), always("blockHook", &InstrumentedModule::blockHook)};

template <>
inline constexpr auto members<TestInfo> = std::tuple{key("givens", &TestInfo::givens),
                                                     always("commands", &TestInfo::commands),
                                                     key("invariants", &TestInfo::invariants),
                                                     key("labels", &TestInfo::labels),
                                                     key("hasModel", &TestInfo::hasModel),
                                                     key("hasFinalCheck", &TestInfo::hasFinalCheck),
                                                     key("wantsLeakCheck", &TestInfo::wantsLeakCheck),
                                                     key("checksLeaks", &TestInfo::checksLeaks),
                                                     key("modelNeedsSut", &TestInfo::modelNeedsSut),
                                                     key("copiesModel", &TestInfo::copiesModel),
                                                     key("comparesModels", &TestInfo::comparesModels),
                                                     key("scripted", &TestInfo::scripted),
                                                     key("verbose", &TestInfo::verbose),
                                                     key("seed", &TestInfo::seed),
                                                     key("runs", &TestInfo::runs),
                                                     key("minCommands", &TestInfo::minCommands),
                                                     key("maxCommands", &TestInfo::maxCommands),
                                                     key("includesCode", &TestInfo::includesCode),
                                                     key("setupCode", &TestInfo::setupCode),
                                                     key("finalCheckCode", &TestInfo::finalCheckCode),
                                                     key("hasHints", &TestInfo::hasHints),
                                                     key("instrumented", &TestInfo::instrumented),
                                                     key("scheduledModules", &TestInfo::scheduledModules),
                                                     key("marksCalls", &TestInfo::marksCalls),
                                                     key("faults", &TestInfo::faults),
                                                     key("faultObstacle", &TestInfo::faultObstacle)};

template <>
inline constexpr auto members<Bin> = std::tuple{always("position", &Bin::position), always("label", &Bin::label)};

template <>
inline constexpr auto members<CommandStatistics> =
    std::tuple{always("run", &CommandStatistics::run),
               always("blocked", &CommandStatistics::blocked),
               key("next", &CommandStatistics::next),
               key("inState", &CommandStatistics::inState),
               key("filterAccepted", &CommandStatistics::filterAccepted),
               key("filterRejected", &CommandStatistics::filterRejected),
               key("arguments", &CommandStatistics::arguments),
               key("timedSteps", &CommandStatistics::timedSteps),
               key("timedNanoseconds", &CommandStatistics::timedNanoseconds)};

template <>
inline constexpr auto members<StateEdge> =
    std::tuple{always("from", &StateEdge::from), always("command", &StateEdge::command), always("to", &StateEdge::to)};

template <>
inline constexpr auto members<RunStatistics> = std::tuple{
    key("lengths", &RunStatistics::lengths),           key("labels", &RunStatistics::labels),
    key("endedEarly", &RunStatistics::endedEarly),     key("gaveUp", &RunStatistics::gaveUp),
    key("undecided", &RunStatistics::undecided),       key("fingerprints", &RunStatistics::fingerprints),
    key("limited", &RunStatistics::limited),           key("guidedRuns", &RunStatistics::guidedRuns),
    key("guidedLabels", &RunStatistics::guidedLabels), key("stateEdges", &RunStatistics::stateEdges),
    key("schedules", &RunStatistics::schedules),       key("runsWithConflicts", &RunStatistics::runsWithConflicts),
    key("freeRuns", &RunStatistics::freeRuns),         key("faultedCases", &RunStatistics::faultedCases),
    key("faultSites", &RunStatistics::faultSites)};

template <>
inline constexpr auto members<SearchParameters> = std::tuple{always("seed", &SearchParameters::seed),
                                                             key("minCommands", &SearchParameters::minCommands),
                                                             always("maxCommands", &SearchParameters::maxCommands),
                                                             key("threads", &SearchParameters::threads),
                                                             key("weights", &SearchParameters::weights),
                                                             always("search", &SearchParameters::search),
                                                             key("guided", &SearchParameters::guided),
                                                             key("faults", &SearchParameters::faults)};

template <>
inline constexpr auto members<SavedOutcome> = std::tuple{
    always("file", &SavedOutcome::file), always("state", &SavedOutcome::state), key("message", &SavedOutcome::message)};

template <>
inline constexpr auto members<CorpusPrefix> =
    std::tuple{always("index", &CorpusPrefix::index), always("steps", &CorpusPrefix::steps)};

template <>
inline constexpr auto members<LineCoverage> =
    std::tuple{always("line", &LineCoverage::line), always("reached", &LineCoverage::reached),
               key("commands", &LineCoverage::commands), key("example", &LineCoverage::example)};

template <>
inline constexpr auto members<FunctionCoverage> =
    std::tuple{always("name", &FunctionCoverage::name), always("lines", &FunctionCoverage::lines)};

template <>
inline constexpr auto members<FileCoverage> =
    std::tuple{always("file", &FileCoverage::file), always("functions", &FileCoverage::functions)};

template <>
inline constexpr auto members<KeptCase> =
    std::tuple{key("run", &KeptCase::run), key("shard", &KeptCase::shard), key("usableFrom", &KeptCase::usableFrom)};

template <>
inline constexpr auto members<TestReport> =
    std::tuple{key("error", &TestReport::error), key("runsAsked", &TestReport::runsAsked),
               always("seconds", &TestReport::seconds), always("warnings", &TestReport::warnings),
               key("saved", &TestReport::saved)};

template <>
inline constexpr auto members<Subject> = std::tuple{key("plugin", &Subject::plugin), key("spec", &Subject::spec)};

template <>
inline constexpr auto members<Shard> = std::tuple{always("index", &Shard::index), always("count", &Shard::count)};

template <>
inline constexpr auto members<Report> = std::tuple{key("shard", &Report::shard), key("keepGoing", &Report::keepGoing)};

template <>
inline constexpr auto members<Replay> = std::tuple{key("seed", &Replay::seed), key("unfinished", &Replay::unfinished),
                                                   key("flaky", &Replay::flaky), key("failure", &Replay::violation)};

/// Lists the names of an enumeration's values, in order. ViolationKind and Phase have their names in core.
template <class Enum>
inline constexpr auto words = nullptr;

template <>
inline constexpr auto words<Status> = std::array{"stopped", "passed", "failed", "stopped", "error"};
template <>
inline constexpr auto words<Suspect::Sign> = std::array{"ran", "branched", "compared"};
template <>
inline constexpr auto words<ThreadEvent::Kind> =
    std::array{"call",   "read",  "write",     "lock",           "unlock",           "refused",
               "notify", "start", "overtaken", "waits-for-lock", "waits-for-thread", "waits-for-signal",
               "sleeps", "spins"};
template <>
inline constexpr auto words<FaultKind> = faultKindNames;
template <>
inline constexpr auto words<FaultGroups> = faultGroupNames;
template <>
inline constexpr auto words<Verdict> = std::array{"passed", "failed", "not-run"};
template <>
inline constexpr auto words<Refusal::Kind> = std::array{"blocked", "stale"};
template <>
inline constexpr auto words<SavedOutcome::State> = std::array{"fixed", "still-failing", "stale"};
template <>
inline constexpr auto words<Linearization::Outcome> = std::array{"linearizable", "not-linearizable", "out-of-budget"};

} // namespace whittle::engine::schema
