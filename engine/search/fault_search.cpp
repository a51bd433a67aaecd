#include "search/fault_search.hpp"

#include <map>

namespace whittle::engine {

namespace {

using FaultPoints = std::vector<FaultPoint>;

/// Groups the points by their site and kind. The groups are in the order of their first points, because the numbers
/// of the sites depend on what the worker has run before.
std::vector<FaultPoints> groupBySite(const FaultPoints& points)
{
    std::map<std::pair<std::uint32_t, FaultKind>, std::size_t> positions;
    std::vector<FaultPoints> groups;
    for (const FaultPoint& point : points) {
        const auto [position, isNew] = positions.try_emplace({point.site, point.fault.kind}, groups.size());
        if (isNew)
            groups.emplace_back();
        groups[position->second].push_back(point);
    }
    return groups;
}

Tape withFaultAt(Tape tape, const FaultPoint& point, const FaultPoints& all, Random& random)
{
    Fault& fault = tape.steps[point.step - 1].fault = point.fault;
    fault.persistent = canPersist(fault.kind) && random.oneIn(4);
    // Some damage shows only at the next fault.
    if (const FaultPoint& other = all[random.below(all.size())]; other.step != point.step && random.oneIn(6))
        tape.steps[other.step - 1].fault = other.fault;
    // Most damage shows soon or in the final check, so most cases are cut short.
    if (!random.oneIn(4))
        tape.steps.resize(std::min<std::size_t>(tape.steps.size(), point.step + random.below(16)));
    return tape;
}

} // namespace

FaultSearch::FaultSearch(Instance& instance, FaultGroups asked) : instance_(instance), asked_(asked)
{
    instance.surveyedFaults = asked;
    instance.injector().countsSites = true;
}

FaultSearch::~FaultSearch()
{
    instance_.surveyedFaults.reset();
    instance_.injector().countsSites = false;
}

void FaultSearch::tryFaults(Random& random, const std::function<void()>& afterCase)
{
    constexpr std::size_t casesPerRun = 6;
    clean_ = readTape(instance_.journal(), instance_.info());
    const FaultPoints points = std::move(instance_.injector().points);
    std::vector<FaultPoints> groups = groupBySite(points);
    instance_.surveyedFaults.reset();
    // Each site has the same chance, so one that was called once is not drowned by one in a loop.
    for (std::size_t tried = 0; tried < casesPerRun && !groups.empty(); ++tried) {
        std::swap(groups[random.below(groups.size())], groups.back());
        const FaultPoints group = std::move(groups.back());
        groups.pop_back();
        const Tape tape = withFaultAt(clean_, group[random.below(group.size())], points, random);
        TapeStepSource source(instance_, tape);
        play(source);
        afterCase();
        if (instance_.violation || instance_.journal().stopped())
            break;
    }
    instance_.surveyedFaults = asked_;
}

} // namespace whittle::engine
