#include "threads/plugin_model.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"

namespace whittle::engine {

void PluginModel::throwIfFailed(int status) const
{
    if (instance_.outcome(status) == WHITTLE_FAILED && instance_.violation)
        throw ModelFailed{};
}

RewindableModel::Saved PluginModel::save()
{
    void* saved = table_.saveModel(instance_.handle());
    if (!saved)
        throw ModelFailed{};
    return {saved, [drop = table_.dropModel, handle = instance_.handle()](void* state) { drop(handle, state); }};
}

void PluginModel::load(const Saved& saved)
{
    instance_.journal().markProgress();
    throwIfFailed(table_.loadModel(instance_.handle(), saved.get()));
}

bool PluginModel::isAt(const Saved& saved)
{
    const int status = compares() ? table_.sameModel(instance_.handle(), saved.get()) : WHITTLE_BLOCKED;
    throwIfFailed(status);
    return status == WHITTLE_OK;
}

void PluginModel::advance(void* call)
{
    throwIfFailed(table_.advanceCall(call));
}

bool PluginModel::apply(std::size_t call)
{
    int status = table_.checkCall(calls[call], 0);
    // A check that fails in `expect` only rules this order out.
    if (!instance_.violation && instance_.takeFailedCheck()) {
        instance_.withdrawViolation();
        status = WHITTLE_FAILED;
    }
    throwIfFailed(status);
    if (status == WHITTLE_OK)
        advance(calls[call]);
    return status == WHITTLE_OK;
}

bool PluginModel::acceptsEnd()
{
    const bool accepted = ends_.accepts(instance_, *this);
    if (instance_.violation)
        throw ModelFailed{};
    return accepted;
}

std::optional<Violation> PluginModel::mismatch(std::size_t call)
{
    instance_.outcome(table_.checkCall(calls[call], 1));
    std::optional<Violation> found = instance_.withdrawViolation();
    if (instance_.violation)
        throw ModelFailed{};
    return found;
}

std::string PluginModel::expected(std::size_t call)
{
    return mismatch(call).value_or(Violation{}).expected;
}

void requireConcurrent(const TestInfo& test)
{
    std::vector<std::string> onePhase;
    std::vector<std::string> reading;
    for (const CommandInfo& command : test.commands) {
        if (!command.twoPhase && !command.sequential)
            onePhase.push_back(inQuotes(command.name));
        if (command.readsSut && !command.sequential)
            reading.push_back(inQuotes(command.name));
    }
    std::string reason;
    if (test.scripted)
        reason = "it is a property, whose steps have a fixed order";
    else if (std::ranges::all_of(test.commands, &CommandInfo::sequential))
        reason = "all its commands are sequential";
    else if (!onePhase.empty())
        reason = "these commands change model and SUT together: " + joined(onePhase, ", ") +
                 ". Split each .run into .exec (the SUT), .next (the model) and .expect (the result), or mark it "
                 ".sequential()";
    else if (!reading.empty())
        reason = "a precondition, generator or weight looks at the SUT in " + joined(reading, ", ") +
                 ". Let it look only at the model";
    else if (!test.hasModel)
        reason = "it has no model to check the results against. Give it one, with stateful<Model, Sut>";
    else if (!test.copiesModel)
        reason = "its model cannot be copied. Give the model a copy constructor";
    if (!reason.empty())
        throw Error("test " + inQuotes(test.name) + " cannot run on several threads: " + reason);
}

} // namespace whittle::engine
