#pragma once

#include "core/coverage/feature.hpp"
#include "execute/instrumentation/hooked_modules.hpp"
#include "execute/journal.hpp"

#include <mutex>

namespace whittle::engine {

/// Receives what instrumented code and hints report while cases run. It collects the features that this process has
/// not seen before, and on request writes observations to the journal.
///
/// The hooks have no way to name a recorder, so a process has just one. Hold it through a CoverageRecording.
/// The SUT's threads may call the hooks at any time.
class CoverageRecorder {
public:
    enum class Mode : std::uint8_t {
        Off,
        /// Collects features.
        Features,
        /// Also observes the comparisons that came out unequal, so that the search can answer them.
        FeaturesAndComparisons,
        /// Observes the blocks and the comparisons of numbers, and collects nothing.
        Observations
    };

    void setMode(Mode mode);
    /// Decides which few cases of a large switch are observed.
    void setVariation(std::uint64_t variation) { variation_ = variation; }
    void beginCase();

    /// Call these around the plugin's calls that make or run the SUT. `command` is a position plus 1, or 0.
    /// The engine may share instrumented templates with a program that links it, and must not count as the SUT.
    void enterCall(std::uint32_t command)
    {
        lengthClass_.store(lengthClass(journal_->stepCount), std::memory_order_relaxed);
        call_.store(std::uint64_t{command} + 1, std::memory_order_relaxed);
        stamp_.store(stamp_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
    }
    void leaveCall() { call_.store(0, std::memory_order_relaxed); }

    void addLabel(std::string_view name);
    void addHint(std::uint32_t kind, std::uint64_t site, std::uint64_t value);

    /// Returns the features that were new since the last call.
    std::vector<Feature> takeFeatures();
    /// The operands of the case's observations of texts.
    const std::vector<std::string>& texts() const { return texts_; }

private:
    friend class CoverageRecording;
    class Exclusive;

    static constexpr unsigned cacheBits = 15;

    void attach(Journal& journal, std::size_t moduleCount, std::optional<std::uint64_t> epoch);
    void addEarlyBlocks();

    static void onBlock(std::uintptr_t caller);
    static void onObservedBlock(std::uintptr_t caller);
    template <Mode InMode>
    static void onNumbers(std::uintptr_t caller, std::uint64_t left, std::uint64_t right, std::uint32_t flags);
    static void onSwitch(std::uintptr_t caller, std::uint64_t value, const std::uint64_t* cases);
    static void onTexts(std::uintptr_t caller, const hooks::ComparedTexts& texts);

    std::uint32_t phase() const;
    bool inSut() const;
    bool inCheck() const;
    /// Returns the whole of the literal that starts here, or an empty text if this is no literal of the SUT's.
    std::string_view literalAt(const char* text) const;

    /// The cache spares nearly all events the lock and the FeatureSet. It forgets, which only costs time.
    bool isCached(std::uint64_t key) const;
    void cache(std::uint64_t key, std::uint8_t fromClass);
    void addBlock(std::uintptr_t caller, std::uint64_t call, std::uint64_t key);
    void addValue(Feature::Kind kind, std::uintptr_t caller, std::uint32_t value);
    void addUncachedValue(Feature::Kind kind, std::uintptr_t caller, std::uint32_t value);
    void offer(Feature feature);
    /// Returns false if the same was observed lately in this step.
    bool isFirstInStep(std::uint64_t key);
    void observe(std::uintptr_t caller, Observation observation);

    Journal* journal_ = nullptr;
    std::atomic<Mode> mode_ = Mode::Off;
    /// It is 0 outside the calls that make or run the SUT, and otherwise the argument of `enterCall` plus 1.
    std::atomic<std::uint64_t> call_ = 0;
    std::atomic<std::uint8_t> lengthClass_ = 0;
    /// Changes with every call.
    std::atomic<std::uint64_t> stamp_ = 0;
    std::atomic<std::uint64_t> variation_ = 0;
    std::array<std::atomic<std::uint64_t>, std::size_t{1} << cacheBits> cache_{};
    std::array<std::atomic<std::uint64_t>, 4096> lately_{};

    /// Guards the members below, and the journal's observations.
    std::mutex mutex_;
    std::vector<HookedModule> modules_;
    std::uint64_t epoch_ = 0;
    FeatureSet seen_;
    std::vector<Feature> found_;
    std::vector<std::string> texts_;
};

/// Marks a call of the plugin that makes, runs or checks the SUT. `recorder` may be null.
class RecordedCall {
public:
    explicit RecordedCall(CoverageRecorder* recorder, std::uint32_t command = 0) : recorder_(recorder)
    {
        if (recorder_) [[unlikely]]
            recorder_->enterCall(command);
    }
    RecordedCall(const RecordedCall&) = delete;
    ~RecordedCall()
    {
        if (recorder_) [[unlikely]]
            recorder_->leaveCall();
    }

private:
    CoverageRecorder* recorder_;
};

/// Gives one request the use of the process's recorder, which starts in the mode Off.
class CoverageRecording {
public:
    /// A request that collects features passes an `epoch`. When that changes, all features count as new again.
    CoverageRecording(Journal& journal, const TestInfo& test, std::optional<std::uint64_t> epoch);
    CoverageRecording(const CoverageRecording&) = delete;
    ~CoverageRecording();

    CoverageRecorder& recorder() const { return recorder_; }

private:
    /// Checks on several threads of one program take turns.
    std::unique_lock<std::recursive_mutex> turn_;
    CoverageRecorder& recorder_;
};

} // namespace whittle::engine
