#include "threads/branch_plan.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {
namespace {

/// Whether a generator gave the same value again, though its range or pool may have changed.
bool sameDraw(const Choice& left, const Choice& right)
{
    if (left.kind == Choice::Kind::Pick && left.flags != Choice::ByPosition)
        return right.kind == left.kind && right.flags == left.flags && right.low == left.low;
    return left.kind == right.kind && left.value == right.value;
}

/// The states that the model can be in after each number of calls from each branch.
class Lattice {
public:
    enum class Finding : std::uint8_t { Holds, Blocked, OverBudget };

    Lattice(Instance& instance, PluginModel& model, const RewindableModel::Saved& start)
        : instance_(instance), model_(model), source_(instance.journal()), states_{{Point{}, {start}}}
    {
    }

    /// Takes in the last call of a branch, or changes nothing.
    Finding extend(const BranchPlan& plan, std::size_t branch)
    {
        // In the map's order each point comes after those that lead to it.
        std::vector<Point> added;
        for (const auto& entry : states_)
            if (entry.first[branch] + 1 == plan[branch].size())
                ++added.emplace_back(entry.first)[branch];
        Finding finding = Finding::Holds;
        for (std::size_t i = 0; i < added.size() && finding == Finding::Holds; ++i)
            finding = reach(plan, added[i]);
        if (finding != Finding::Holds)
            for (const Point& point : added)
                states_.erase(point);
        return finding;
    }

private:
    using Point = std::array<std::size_t, limits::threads>;

    Finding reach(const BranchPlan& plan, const Point& point)
    {
        std::vector<RewindableModel::Saved>& reached = states_[point];
        for (std::size_t branch = 0; branch < point.size(); ++branch) {
            if (point[branch] == 0)
                continue;
            Point before = point;
            const PlannedCall& call = plan[branch][--before[branch]];
            for (const RewindableModel::Saved& state : states_.at(before)) {
                if (budget_ == 0)
                    return Finding::OverBudget;
                --budget_;
                model_.load(state);
                if (!enabled(call.step))
                    return Finding::Blocked;
                model_.advance(call.kept);
                if (!model_.compares() || std::ranges::none_of(reached, [&](const RewindableModel::Saved& other) {
                        return model_.isAt(other);
                    }))
                    reached.push_back(model_.save());
            }
        }
        return Finding::Holds;
    }

    bool enabled(const TapeStep& step)
    {
        Journal& journal = instance_.journal();
        const Prepared prepared = instance_.prepare(step.id, step.command, step.thread, source_.reading(step.choices));
        if (prepared == Prepared::Blocked)
            return false;
        const bool same = std::ranges::equal(step.choices, journal.choicesOf(journal.stepCount), sameDraw);
        journal.dropStep();
        if (prepared == Prepared::Failed)
            throw ModelFailed{};
        return same;
    }

    Instance& instance_;
    PluginModel& model_;
    TapeChoiceSource source_;
    std::map<Point, std::vector<RewindableModel::Saved>> states_;
    /// Of calls on the model.
    std::uint64_t budget_ = 5000;
};

void journalInOrder(Journal& journal, BranchPlan& plan, std::uint32_t prefix)
{
    while (journal.stepCount > prefix)
        journal.dropStep();
    for (std::vector<PlannedCall>& branch : plan) {
        for (PlannedCall& call : branch) {
            journal.beginStep(call.step.id, call.step.command, call.step.thread);
            for (const Choice& choice : call.step.choices)
                journal.add(choice);
            call.event.number = journal.stepCount;
        }
    }
}

} // namespace

BranchPlan planBranches(StepSource& source, PluginModel& model, const RewindableModel::Saved& start,
                        OrderCheck orderCheck, Tracer* tracer)
{
    Instance& instance = source.instance();
    Journal& journal = instance.journal();
    const std::uint32_t prefix = journal.stepCount;
    BranchPlan plan;
    Lattice lattice(instance, model, start);
    // Each branch's own state; null once the feed has no more for it.
    std::array<RewindableModel::Saved, limits::threads> tips;
    tips.fill(start);

    // Taking turns keeps the branches even when the budget cuts them short.
    for (std::size_t turn = 0; std::ranges::count(tips, nullptr) < std::ssize(tips); ++turn) {
        const std::size_t branch = turn % tips.size();
        const auto thread = static_cast<std::uint8_t>(branch + 1);
        if (!tips[branch])
            continue;
        model.load(tips[branch]);
        const Prepared prepared = source.next(thread);
        if (prepared == Prepared::Failed)
            throw ModelFailed{};
        if (prepared == Prepared::Blocked) {
            tips[branch] = nullptr;
            continue;
        }
        if (plan[branch].size() == limits::branchSteps) {
            journal.dropStep();
            source.veto(thread, "a branch holds at most " + std::to_string(limits::branchSteps) + " steps");
            continue;
        }
        const Journal::Step written = journal.steps[journal.stepCount - 1];
        const std::span<const Choice> choices = journal.choicesOf(journal.stepCount);
        const WhittleStep step{written.command, static_cast<std::uint32_t>(written.id),
                               static_cast<std::uint32_t>(prefix + branch * limits::branchSteps + plan[branch].size())};
        PlannedCall& call = plan[branch].emplace_back();
        call.step = {written.id, written.command, thread, {choices.begin(), choices.end()}};
        if (tracer)
            call.event = tracer->describe(prepared);
        call.kept = instance.table().concurrency->keepCall(instance.handle(), &step);

        const auto finding =
            orderCheck == OrderCheck::EveryOrder ? lattice.extend(plan, branch) : Lattice::Finding::Holds;
        if (finding == Lattice::Finding::Holds) {
            model.load(tips[branch]);
            model.advance(call.kept);
            tips[branch] = model.save();
            continue;
        }
        plan[branch].pop_back();
        journal.dropStep();
        source.veto(thread, finding == Lattice::Finding::Blocked
                                ? "with it, a precondition is false in some order of the branches"
                                : "with it, the branches have too many orders to vet");
    }
    journalInOrder(journal, plan, prefix);
    return plan;
}

} // namespace whittle::engine
