#include "execute/instance.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace whittle::engine {

static_assert(static_cast<int>(Phase::Show) == WHITTLE_PHASE_SHOW && static_cast<int>(Phase::Sut) == WHITTLE_PHASE_SUT);
static_assert(static_cast<int>(Prepared::Blocked) == WHITTLE_BLOCKED &&
              static_cast<int>(Prepared::Failed) == WHITTLE_FAILED);

namespace {

void onFail(void* self, const WhittleFault* reported)
{
    Instance& instance = *static_cast<Instance*>(self);
    if (!instance.violation)
        instance.violation = instance.violationFrom(*reported);
}

void onLabel(void* self, WhittleText name)
{
    constexpr std::size_t mostLabels = 100;
    std::vector<std::string>& labels = static_cast<Instance*>(self)->labels;
    if (labels.size() < mostLabels && std::ranges::find(labels, viewOf(name)) == labels.end())
        labels.emplace_back(viewOf(name));
}

} // namespace

Instance::Instance(const WhittleTest& test, const TestInfo& info, Journal& journal)
    : test_(test), info_(info),
      journal_(journal), host_{sizeof(WhittleHost), this, &journal.phase, nullptr, nullptr, &onFail, &onLabel},
      self_(test.create(test.self, &host_))
{
}

void Instance::beginCase()
{
    journal_.beginCase();
    violation.reset();
    labels.clear();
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
    return test_.start(self_, static_cast<std::uint32_t>(mode)) == WHITTLE_OK &&
           (mode == Mode::ModelOnly || checkInvariants());
}

bool Instance::finish()
{
    journal_.markProgress();
    return mode_ == Mode::ModelOnly || test_.finish(self_) == WHITTLE_OK;
}

void Instance::stop()
{
    journal_.markProgress();
    test_.stop(self_);
    journal_.phase = WHITTLE_PHASE_IDLE;
}

std::optional<double> Instance::weigh(std::uint32_t command)
{
    // The step stays in the journal if this fails, so that the fault has a command to name and a replay meets it.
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
    test_.show(self_, what, journal_.stepCount > 0 ? journal_.steps[journal_.stepCount - 1].command : 0,
               capture.writer());
    return capture.take();
}

void Instance::trace(ValueRecorder* recorder, const ValueCapture* results)
{
    recorder_ = recorder;
    host_.result = results ? results->writer() : nullptr;
}

Violation Instance::violationFrom(const WhittleFault& reported) const
{
    const auto bounded = [](WhittleText text) { return std::string(viewOf(text).substr(0, limits::stepOutputBytes)); };
    Violation made = locateViolation(journal_, info_);
    made.cause = bounded(reported.exception);
    made.message = bounded(reported.message);
    made.expected = bounded(reported.expected);
    made.actual = bounded(reported.actual);
    made.place = {bounded(reported.place.file), reported.place.line};
    if (!made.cause.empty()) {
        made.kind = ViolationKind::Exception;
        made.message = "threw " + made.cause + (made.message.empty() ? "" : ": ") + made.message;
    } else if (made.phase == Phase::Invariant) {
        made.kind = ViolationKind::Invariant;
    } else if (made.phase == Phase::FinalCheck) {
        made.kind = ViolationKind::FinalCheck;
    }
    return made;
}

void Instance::throwTooLarge() const
{
    throw Error("test " + inQuotes(info_.name) + ": one case drew more than " + counted(limits::choices, "value") +
                ". Use fewer commands or smaller arguments");
}

} // namespace whittle::engine
