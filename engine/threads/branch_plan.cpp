#include "threads/branch_plan.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {
namespace {

/// Returns whether a generator gave the same value again, though its range or pool may have changed.
bool sameDraw(const Choice& left, const Choice& right)
{
    if (left.kind == Choice::Kind::Pick && left.flags != Choice::ByPosition)
        return right.kind == left.kind && right.flags == left.flags && right.low == left.low;
    return left.kind == right.kind && left.value == right.value;
}

/// Checks the preconditions in every interleaving of the branches.
/// It keeps the states that the model can be in after each number of calls from each branch.
class InterleavingChecker {
public:
    enum class Finding : std::uint8_t { Holds, Blocked, OverBudget };

    InterleavingChecker(Instance& instance, PluginModel& model, const RewindableModel::Saved& start)
        : instance_(instance), model_(model), source_(instance.journal()), states_{{Point{}, {start}}}
    {
    }

    /// Adds the last call of a branch. Changes nothing unless the result is Holds.
    Finding extend(const BranchPlan& plan, std::size_t branch)
    {
        // In the map's order each point comes after those that lead to it.
        std::vector<Point> added;
        for (const auto& entry : states_) {
            if (entry.first[branch] + 1 == plan[branch].size()) {
                added.push_back(entry.first);
                ++added.back()[branch];
            }
        }
        Finding finding = Finding::Holds;
        for (std::size_t i = 0; i < added.size() && finding == Finding::Holds; ++i)
            finding = reach(plan, added[i]);
        if (finding != Finding::Holds)
            for (const Point& point : added)
                states_.erase(point);
        return finding;
    }

private:
    // How many calls each branch has made.
    using Point = std::array<std::size_t, limits::threads>;

    Finding reach(const BranchPlan& plan, const Point& point)
    {
        std::vector<RewindableModel::Saved>& reached = states_[point];
        for (std::size_t branch = 0; branch < point.size(); ++branch) {
            if (point[branch] == 0)
                continue;
            Point before = point;
            --before[branch];
            const PlannedCall& call = plan[branch][before[branch]];
            for (const RewindableModel::Saved& state : states_.at(before)) {
                if (budget_ == 0)
                    return Finding::OverBudget;
                --budget_;
                model_.load(state);
                if (!enabled(call.step))
                    return Finding::Blocked;
                model_.advance(call.kept);
                const auto isCurrent = [&](const RewindableModel::Saved& other) { return model_.isAt(other); };
                if (!model_.compares() || std::ranges::none_of(reached, isCurrent))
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
    /// How many more calls may be tried on the model.
    std::uint64_t budget_ = 5000;
};

/// Returns why the command cannot join the branch, or an empty text if it can.
std::string_view reasonToKeepOut(const TestInfo& test, const BranchPlan& plan, std::uint32_t command,
                                 std::uint8_t thread)
{
    const CommandInfo& added = test.commands[command];
    if (added.sequential)
        return "it is sequential, so it cannot be in a branch";
    if (added.thread != 0 && added.thread != thread)
        return "it is kept to another thread";
    // After an `accept` the model is not known until the branches have run, so no precondition can be checked there.
    for (const std::vector<PlannedCall>& branch : plan) {
        for (const PlannedCall& call : branch) {
            const CommandInfo& other = test.commands[call.step.command];
            const bool mayComeLater = call.step.thread != thread;
            if ((added.readsState && other.needsResult) || (added.needsResult && other.readsState && mayComeLater))
                return "with it, a precondition or an argument depends on a result that the SUT chooses";
        }
    }
    return {};
}

void rewriteJournalByBranch(Journal& journal, BranchPlan& plan, std::uint32_t prefix)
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
    InterleavingChecker checker(instance, model, start);
    // The state of the model after each branch's own calls. It is null once the source has no more for that branch.
    std::array<RewindableModel::Saved, limits::threads> branchStates;
    branchStates.fill(start);

    // Taking turns keeps the branches even when the budget cuts them short.
    for (std::size_t turn = 0; std::ranges::count(branchStates, nullptr) < std::ssize(branchStates); ++turn) {
        const std::size_t branch = turn % branchStates.size();
        const auto thread = static_cast<std::uint8_t>(branch + 1);
        if (!branchStates[branch])
            continue;
        model.load(branchStates[branch]);
        const Prepared prepared = source.next(thread);
        if (prepared == Prepared::Failed)
            throw ModelFailed{};
        if (prepared == Prepared::Blocked) {
            branchStates[branch] = nullptr;
            continue;
        }
        if (plan[branch].size() == limits::branchSteps) {
            journal.dropStep();
            source.rejectStep(thread, "a branch holds at most " + std::to_string(limits::branchSteps) + " steps");
            continue;
        }
        const Journal::Step written = journal.steps[journal.stepCount - 1];
        if (const std::string_view reason = reasonToKeepOut(instance.info(), plan, written.command, thread);
            !reason.empty()) {
            journal.dropStep();
            source.rejectStep(thread, reason);
            continue;
        }
        const std::span<const Choice> choices = journal.choicesOf(journal.stepCount);
        const std::size_t position = prefix + branch * limits::branchSteps + plan[branch].size();
        const WhittleStep step{.command = written.command,
                               .id = static_cast<std::uint32_t>(written.id),
                               .position = static_cast<std::uint32_t>(position)};
        PlannedCall& call = plan[branch].emplace_back();
        call.step = {written.id, written.command, thread, {choices.begin(), choices.end()}};
        if (tracer)
            call.event = tracer->describe(prepared);
        call.kept = instance.table().concurrency->keepCall(instance.handle(), &step);
        // Null means that the plugin has reported a failure, which the instance now holds.
        if (!call.kept)
            throw ModelFailed{};

        const auto finding =
            orderCheck == OrderCheck::EveryOrder ? checker.extend(plan, branch) : InterleavingChecker::Finding::Holds;
        if (finding == InterleavingChecker::Finding::Holds) {
            model.load(branchStates[branch]);
            model.advance(call.kept);
            branchStates[branch] = model.save();
            continue;
        }
        plan[branch].pop_back();
        journal.dropStep();
        source.rejectStep(thread, finding == InterleavingChecker::Finding::Blocked
                                      ? "with it, a precondition is false in some order of the branches"
                                      : "with it, the branches have too many orders to vet");
    }
    rewriteJournalByBranch(journal, plan, prefix);
    return plan;
}

} // namespace whittle::engine
