#include "execute/instance.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "execute/abi_struct.hpp"
#include "execute/fixed_text.hpp"

#include <algorithm>
#include <sys/single_threaded.h>

namespace whittle::engine {

static_assert(static_cast<int>(Phase::Show) == WHITTLE_PHASE_SHOW && static_cast<int>(Phase::Sut) == WHITTLE_PHASE_SUT);
static_assert(static_cast<int>(Prepared::Blocked) == WHITTLE_BLOCKED &&
              static_cast<int>(Prepared::Failed) == WHITTLE_FAILED);

namespace {

// The plugin calls these two, so they must not throw even when memory runs out.

void onFail(void* self, const WhittleFault* reported) noexcept
{
    const HeapScope scope(HeapLayout::System);
    Instance& instance = *static_cast<Instance*>(self);
    if (instance.violation)
        return;
    try {
        instance.violation = instance.violationFrom(*reported);
    } catch (const std::bad_alloc&) {
        instance.violation.emplace().kind = ViolationKind::Exception;
    }
}

void onLabel(void* self, WhittleText name) noexcept
{
    constexpr std::size_t maxLabels = 100;
    const HeapScope scope(HeapLayout::System);
    std::vector<std::string>& labels = static_cast<Instance*>(self)->labels;
    if (labels.size() >= maxLabels || std::ranges::find(labels, viewOf(name)) != labels.end())
        return;
    try {
        labels.emplace_back(viewOf(name));
    } catch (const std::bad_alloc&) { // NOLINT(bugprone-empty-catch): the case can go on without its label
    }
}

} // namespace

Instance::Instance(const WhittleTest& test, const TestInfo& info, Journal& journal)
    : test_(test), info_(info), journal_(journal), host_{.size = sizeof(WhittleHost),
                                                         .self = this,
                                                         .phase = &journal.phase,
                                                         .draws = nullptr,
                                                         .result = nullptr,
                                                         .fail = &onFail,
                                                         .label = &onLabel}
{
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
    violation.reset();
    labels.clear();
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
    const HeapScope scope(journal_.heap);
    return test_.start(self_, static_cast<std::uint32_t>(mode)) == WHITTLE_OK &&
           (mode == Mode::ModelOnly || checkInvariants());
}

bool Instance::finish()
{
    journal_.markProgress();
    const HeapScope scope(journal_.heap);
    return mode_ == Mode::ModelOnly || test_.finish(self_) == WHITTLE_OK;
}

void Instance::stop()
{
    journal_.markProgress();
    const HeapScope scope(journal_.heap);
    test_.stop(self_);
    journal_.phase = WHITTLE_PHASE_IDLE;
}

std::optional<double> Instance::weigh(std::uint32_t command)
{
    // If this fails, the step stays in the journal. The violation then has a command to name, and a replay reaches it.
    journal_.beginStep(StepId{journal_.stepCount + 1}, command, 0);
    double weight = 0;
    if (test_.weigh(self_, command, &weight) != WHITTLE_OK)
        return std::nullopt;
    journal_.dropStep();
    return weight;
}

Prepared Instance::inState(std::uint32_t label)
{
    journal_.check = label;
    return static_cast<Prepared>(test_.inState(self_, label));
}

std::optional<Value> Instance::show(std::uint32_t what, ValueCapture& capture)
{
    journal_.markProgress();
    const std::uint32_t command = journal_.stepCount > 0 ? journal_.steps[journal_.stepCount - 1].command : 0;
    test_.show(self_, what, command, capture.writer());
    return capture.take();
}

void Instance::trace(ValueRecorder* recorder, const ValueCapture* results)
{
    recorder_ = recorder;
    host_.result = results ? results->writer() : nullptr;
}

Violation Instance::violationFrom(const WhittleFault& reported) const
{
    const WhittleFault fault = sizedCopy(&reported);
    const auto bounded = [](WhittleText text) { return std::string(viewOf(text).substr(0, limits::stepOutputBytes)); };
    Violation result = locateViolation(journal_, info_);
    result.cause = bounded(fault.exception);
    result.message = bounded(fault.message);
    result.expected = bounded(fault.expected);
    result.actual = bounded(fault.actual);
    result.place = {bounded(fault.place.file), fault.place.line};
    result.origin.multithreaded = __libc_single_threaded == 0;
    if (!result.cause.empty()) {
        result.kind = ViolationKind::Exception;
        if (probes.stackOfCaughtException)
            result.stack = probes.stackOfCaughtException();
        findFixedText(result.origin, result.message, reinterpret_cast<const void*>(test_.execute), result.stack);
        result.message = "threw " + result.cause + (result.message.empty() ? "" : ": ") + result.message;
    } else if (result.phase == Phase::Invariant) {
        result.kind = ViolationKind::Invariant;
    } else if (result.phase == Phase::FinalCheck) {
        result.kind = ViolationKind::FinalCheck;
    }
    return result;
}

void Instance::throwTooLarge() const
{
    throw Error("test " + inQuotes(info_.name) + ": one case drew more than " + counted(limits::choices, "value") +
                ". Use fewer commands or smaller arguments");
}

} // namespace whittle::engine
