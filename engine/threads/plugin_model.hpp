#pragma once

#include "execute/instance.hpp"
#include "threads/linearize.hpp"

namespace whittle::engine {

/// Thrown when the model's own code fails. The instance has the fault.
struct ModelFailed {};

/// The model of a plugin's test, and the calls that its instance has kept.
class PluginModel : public RewindableModel {
public:
    explicit PluginModel(Instance& instance) : instance_(instance), table_(*instance.table().concurrency) {}

    Saved save() override;
    void load(const Saved& saved) override;
    bool isAt(const Saved& saved) override;
    bool compares() const override { return instance_.info().comparesModels; }
    bool apply(std::size_t call) override;
    bool acceptsEnd() override;
    std::string expected(std::size_t call) override;

    void advance(void* call);
    /// How the call disagrees with this state, if it does.
    std::optional<Violation> mismatch(std::size_t call);

    std::vector<void*> calls;
    /// What the first order that reached the end then failed.
    std::optional<Violation> endViolation;

private:
    void check(int status) const;

    Instance& instance_;
    const WhittleConcurrency& table_;
};

/// Throws Error, saying what to change, unless the test can run on several threads.
void requireConcurrent(const TestInfo& test);

} // namespace whittle::engine
