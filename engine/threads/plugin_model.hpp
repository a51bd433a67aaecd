#pragma once

#include "threads/end_checker.hpp"

namespace whittle::engine {

/// Thrown when the model's own code fails. The instance holds the violation.
struct ModelFailed {};

/// Presents the model of a plugin's test as a RewindableModel. Fill in `calls` before passing it to `linearize`.
class PluginModel : public RewindableModel {
public:
    PluginModel(Instance& instance, EndChecker& ends)
        : instance_(instance), ends_(ends), table_(*instance.table().concurrency)
    {
    }
    ~PluginModel() override { ends_.endAttempt(); }

    Saved save() override;
    void load(const Saved& saved) override;
    bool isAt(const Saved& saved) override;
    bool compares() const override { return instance_.info().comparesModels; }
    bool apply(std::size_t call) override;
    bool acceptsEnd() override;
    std::string expected(std::size_t call) override;

    /// Applies a kept call to the model, without checking its result.
    void advance(void* call);
    /// Returns how the call's result disagrees with the current state, if it does.
    std::optional<Violation> mismatch(std::size_t call);

    /// The plugin's handles for the calls of the history.
    std::vector<void*> calls;

private:
    void throwIfFailed(int status) const;

    Instance& instance_;
    EndChecker& ends_;
    const WhittleConcurrency& table_;
};

/// Throws Error, saying what to change, unless the test can run on several threads.
void requireConcurrent(const TestInfo& test);

} // namespace whittle::engine
