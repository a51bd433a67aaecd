#include "search/nearby_step_source.hpp"

namespace whittle::engine {

NearbyStepSource::NearbyStepSource(Instance& instance, const SearchParameters& parameters, StatisticsCounter& counter,
                                   const Tape& near)
    : RandomStepSource(instance, parameters, counter), near_(near), copiedChoices_(instance.journal()),
      userWeights_(weights_)
{
}

void NearbyStepSource::beginRun(std::uint64_t run, StatisticsCounter::Arguments)
{
    RandomStepSource::beginRun(run, StatisticsCounter::Arguments::Skipped);
    choices_.focusOn(near_);
    plan_.reset();
    keepsStart_ = random_.oneIn(2);
    if (instance_.info().scripted)
        return;

    // A shorter way to the failure may need a command that this one lacks.
    const double weightOfOthers = near_.steps.empty() || random_.oneIn(2) ? 1 : 0;
    for (std::size_t i = 0; i < weights_.size(); ++i)
        weights_[i] = userWeights_[i] > 0 ? weightOfOthers : 0;
    for (const TapeStep& step : near_.steps)
        weights_[step.command] += 1;
    const auto length = static_cast<std::uint32_t>(near_.steps.size());
    stepsLeft_ = {
        std::min<std::uint32_t>(length + static_cast<std::uint32_t>(random_.upTo(length + 2)), limits::steps)};
    if (random_.oneIn(2))
        planEdits();
}

void NearbyStepSource::planEdits()
{
    std::vector<const TapeStep*>& plan = plan_.emplace();
    for (std::size_t i = near_.steps.size(); i-- > 0;) {
        plan.push_back(&near_.steps[i]);
        lastId_ = std::max(lastId_, static_cast<std::uint32_t>(near_.steps[i].id));
    }
    for (std::uint64_t edits = 1 + random_.below(4); edits > 0 && !plan.empty() && plan.size() < limits::steps;
         --edits) {
        const auto randomPlace = [&] { return plan.begin() + static_cast<std::ptrdiff_t>(random_.below(plan.size())); };
        const auto place = randomPlace();
        const std::uint64_t edit = random_.below(5);
        if (edit == 0)
            plan.erase(place);
        else if (edit == 1)
            plan.insert(place + static_cast<std::ptrdiff_t>(random_.below(2)), nullptr);
        else if (edit == 2)
            std::iter_swap(place, randomPlace());
        else
            *place = nullptr;
    }
}

Prepared NearbyStepSource::drawStart()
{
    return keepsStart_ ? instance_.drawStart(copiedChoices_.reading(near_.start)) : RandomStepSource::drawStart();
}

Prepared NearbyStepSource::next(std::uint8_t thread)
{
    if (!plan_)
        return RandomStepSource::next(thread);
    Prepared prepared = Prepared::Blocked;
    for (; prepared == Prepared::Blocked && !plan_->empty(); plan_->pop_back()) {
        stepsLeft_[0] = 1;
        const TapeStep* step = plan_->back();
        prepared = step ? instance_.prepare(step->id, step->command, 0, copiedChoices_.reading(step->choices))
                        : RandomStepSource::next(0);
    }
    return prepared;
}

} // namespace whittle::engine
