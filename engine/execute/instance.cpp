#include "execute/instance.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "execute/abi_struct.hpp"
#include "execute/fixed_text.hpp"
#include "execute/fixtures.hpp"
#include "execute/leak_check.hpp"
#include "execute/reported_violation.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace whittle::engine {

static_assert(static_cast<int>(Phase::Show) == WHITTLE_PHASE_SHOW && static_cast<int>(Phase::Sut) == WHITTLE_PHASE_SUT);
static_assert(static_cast<int>(Prepared::Blocked) == WHITTLE_BLOCKED &&
              static_cast<int>(Prepared::Failed) == WHITTLE_FAILED);

namespace {

// The plugin calls these two, so they must not throw even when memory runs out.

void onFail(void* self, const WhittleFault* reported) noexcept
{
    const EngineScope scope;
    Instance& instance = *static_cast<Instance*>(self);
    endIfForkedChild(EXIT_FAILURE);
    try {
        // An earlier check comes first, even if the SUT has turned its exception into this one.
        instance.takeFailedCheck();
        if (!instance.violation)
            instance.violation = instance.violationFrom(*reported);
    } catch (const std::bad_alloc&) {
        instance.violation.emplace().kind = ViolationKind::Exception;
    }
}

void onLabel(void* self, WhittleText name) noexcept
{
    const EngineScope scope;
    Instance& instance = *static_cast<Instance*>(self);
    addLabel(instance.labels, viewOf(name));
    if (instance.coverage)
        instance.coverage->addLabel(viewOf(name));
}

void onHint(void* self, std::uint32_t kind, std::uint64_t site, std::uint64_t value) noexcept
{
    const EngineScope scope;
    if (CoverageRecorder* coverage = static_cast<Instance*>(self)->coverage)
        coverage->addHint(kind, site, value);
}

} // namespace

void addLabel(std::vector<std::string>& labels, std::string_view name) noexcept
{
    constexpr std::size_t maxLabels = 100;
    if (labels.size() >= maxLabels || std::ranges::find(labels, name) != labels.end())
        return;
    try {
        labels.emplace_back(name);
    } catch (const std::bad_alloc&) { // NOLINT(bugprone-empty-catch): the case can go on without its label
    }
}

Instance::Instance(const WhittleTest& test, const TestInfo& info, Journal& journal)
    : test_(test), info_(info), journal_(journal), host_{.size = sizeof(WhittleHost),
                                                         .self = this,
                                                         .phase = &journal.phase,
                                                         .draws = nullptr,
                                                         .result = nullptr,
                                                         .fail = &onFail,
                                                         .label = &onLabel,
                                                         .failCheck = &onFailCheck,
                                                         .forked = &inForkedChild,
                                                         .showObject = &onShowObject,
                                                         .enterObject = &onEnterObject,
                                                         .scratch = &onScratch,
                                                         .makeFixture = &onMakeFixture,
                                                         .hint = &onHint,
                                                         .calling = &journal.calling,
                                                         .faulted = &faulted}
{
    journal.calling = info.marksCalls ? 0 : 1;
    watchForForks();
    create();
}

Instance::~Instance()
{
    if (self_)
        test_.destroy(self_);
}

void Instance::create()
{
    self_ = test_.create(test_.self, &host_);
    if (!self_)
        throw Error("test " + inQuotes(info_.name) + ": the plugin could not create an instance of it" +
                    (violation ? ": " + violation->message : ""));
}

void Instance::beginCase()
{
    journal_.beginCase();
    thread_.store(std::this_thread::get_id(), std::memory_order_relaxed);
    violation.reset();
    labels.clear();
    plannedFault_ = {};
    faulted = 0;
    if (coverage)
        coverage->beginCase();
    journal_.heap = HeapLayout::System;
    if (wantedHeap_ == HeapLayout::System || !probes.resetHeap)
        return;
    // The plugin keeps the SUT's own storage from case to case. Making the instance anew puts that on the fixed heap.
    test_.destroy(self_);
    create();
    if (probes.resetHeap(wantedHeap_, &journal_.phase))
        journal_.heap = wantedHeap_;
}

Prepared Instance::drawStart(const WhittleDraws& draws)
{
    journal_.beginCase();
    return drawn(test_.draw(select(draws)));
}

bool Instance::start(Mode mode)
{
    mode_ = mode;
    journal_.markProgress();
    if (mode == Mode::Whole)
        endDeadFixtures(journal_);
    const HeapScope scope(journal_.heap);
    const RecordedCall recorded(coverage);
    return outcome(test_.start(self_, static_cast<std::uint32_t>(mode))) == WHITTLE_OK &&
           (mode == Mode::ModelOnly || checkInvariants());
}

bool Instance::executeWithFaults()
{
    const CommandInfo& command = info_.commands[step_.command];
    Fault fault = std::exchange(plannedFault_, {});
    if (!includes(faultsOf(command, FaultGroups::All), fault.kind))
        fault = {};
    faulted = 0;
    injector_.recordsStacks = recorder_ != nullptr;
    const FaultInjector::Armed armed(injector_, fault,
                                     surveyedFaults ? faultsOf(command, *surveyedFaults) : FaultGroups::None);
    const int status = test_.execute(self_, &step_);
    const EngineScope scope;
    return outcome(status) == WHITTLE_OK;
}

bool Instance::finish()
{
    journal_.markProgress();
    const HeapScope scope(journal_.heap);
    const RecordedCall recorded(coverage);
    return mode_ == Mode::ModelOnly || outcome(test_.finish(self_)) == WHITTLE_OK;
}

void Instance::stop()
{
    journal_.markProgress();
    const HeapScope scope(journal_.heap);
    const RecordedCall recorded(coverage);
    outcome(test_.stop(self_));
    scratch_.remove();
    journal_.phase = WHITTLE_PHASE_IDLE;
}

void Instance::checkLeaks()
{
    if (!info_.checksLeaks || violation || mode_ == Mode::ModelOnly)
        return;
    // The plugin keeps the storage of the SUT, whose stale pointers would hide what it has leaked.
    test_.destroy(self_);
    create();
    journal_.markProgress();
    journal_.phase = WHITTLE_PHASE_DESTROY;
    abortIfLeaked();
    journal_.phase = WHITTLE_PHASE_IDLE;
}

WhittleText Instance::onScratch(void* self) noexcept
{
    ScratchFolder* ofFixture = folderOfFixtureInMaking();
    const std::string_view path = (ofFixture ? *ofFixture : static_cast<Instance*>(self)->scratch_).path();
    return {path.data(), path.size()};
}

int Instance::onMakeFixture(void* self, const WhittleFixture* fixture)
{
    return makeFixture(sizedCopy(fixture), static_cast<Instance*>(self)->journal_);
}

std::optional<double> Instance::weigh(std::uint32_t command)
{
    // If this fails, the step stays in the journal. The violation then has a command to name, and a replay reaches it.
    journal_.beginStep(StepId{journal_.stepCount + 1}, command, 0);
    double weight = 0;
    if (outcome(test_.weigh(self_, command, &weight)) != WHITTLE_OK)
        return std::nullopt;
    journal_.dropStep();
    return weight;
}

Prepared Instance::inState(std::uint32_t label)
{
    journal_.check = label;
    const auto answer = static_cast<Prepared>(outcome(test_.inState(self_, label)));
    if (coverage && answer == Prepared::Ready)
        coverage->addLabel(info_.labels[label].name);
    return answer;
}

std::optional<Value> Instance::show(std::uint32_t what, ValueCapture& capture)
{
    journal_.markProgress();
    const std::uint32_t command = journal_.stepCount > 0 ? journal_.steps[journal_.stepCount - 1].command : 0;
    test_.show(self_, what, command, capture.writer());
    return capture.take();
}

std::optional<Value> Instance::showState(std::uint32_t what, StateCapture& capture)
{
    journal_.markProgress();
    state_ = &capture;
    test_.show(self_, what, 0, capture.values.writer());
    state_ = nullptr;
    return capture.take();
}

void Instance::onShowObject(void* self, const WhittleObject* object)
{
    if (StateCapture* state = static_cast<Instance*>(self)->state_)
        state->showObject(sizedCopy(object));
}

int Instance::onEnterObject(void* self, const WhittleObject* object)
{
    StateCapture* state = static_cast<Instance*>(self)->state_;
    return state && state->enterObject(sizedCopy(object)) ? 1 : 0;
}

void Instance::trace(ValueRecorder* recorder, const ValueCapture* results)
{
    recorder_ = recorder;
    host_.result = results ? results->writer() : nullptr;
}

Violation Instance::violationFrom(const WhittleFault& reported) const
{
    Violation result = withFault(locateViolation(journal_, info_), reported);
    if (result.kind == ViolationKind::Exception) {
        if (probes.stackOfCaughtException)
            result.stack = probes.stackOfCaughtException();
        findFixedText(result.origin, result.message, reinterpret_cast<const void*>(test_.execute), result.stack);
        result.message = "threw " + result.cause + (result.message.empty() ? "" : ": ") + result.message;
    }
    return result;
}

bool Instance::takeFailedCheck()
{
    CheckRecord& check = journal_.failedCheck;
    if (!check.pending())
        return false;
    const EngineScope scope;
    if (!violation)
        violation = recordedCheck(journal_, info_);
    check.state = CheckRecord::State::Taken;
    return true;
}

std::optional<Violation> Instance::withdrawViolation()
{
    CheckRecord& check = journal_.failedCheck;
    if (check.taken() && check.source == CheckRecord::Source::OtherThread)
        return std::nullopt;
    check.forgetTaken();
    return std::exchange(violation, std::nullopt);
}

int Instance::afterInterruption()
{
    endIfForkedChild(EXIT_SUCCESS);
    takeFailedCheck();
    return WHITTLE_FAILED;
}

void Instance::onFailCheck(void* self, const WhittleFault* reported) noexcept
{
    using Source = CheckRecord::Source;
    const EngineScope scope;
    const Instance& instance = *static_cast<Instance*>(self);
    Source source = Source::OwnThread;
    if (inForkedChild != 0)
        source = Source::ForkedChild;
    else if (std::this_thread::get_id() != instance.thread_.load(std::memory_order_relaxed))
        source = Source::OtherThread;
    const CheckRecord::Position position = instance.journal_.position();
    // Values are shown only in a trace, where a check of the showing code must not displace the case's own failure.
    if (source != Source::OwnThread || position.phase != WHITTLE_PHASE_SHOW)
        instance.journal_.failedCheck.write(*reported, position, source);
    endIfForkedChild(EXIT_FAILURE);
}

void Instance::throwTooLarge() const
{
    throw Error("test " + inQuotes(info_.name) + ": one case drew more than " + counted(limits::choices, "value") +
                ". Use fewer commands or smaller arguments");
}

} // namespace whittle::engine
