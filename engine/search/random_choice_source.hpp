#pragma once

#include "core/random.hpp"
#include "core/tape.hpp"
#include "execute/draw/choice_cursor.hpp"
#include "execute/draw/choice_source.hpp"
#include "search/length_chooser.hpp"

#include <array>
#include <functional>

namespace whittle::engine {

/// Invents the arguments of steps. A step source calls `beginRun` for each run, and passes `draws()` to the plugin.
///
/// Uniform values almost never hit a boundary or repeat, so there are several ways to choose a value.
/// Some of them reuse what the case already holds. Each run has its own mix of the ways.
class RandomChoiceSource : public ChoiceSource {
public:
    RandomChoiceSource(Journal& journal, Random& random);

    /// Forgets the last case and draws a new mix for run number `run`.
    void beginRun(std::uint64_t run);
    /// Favours simple values and the values of `tape` for the rest of this run.
    void focusOn(const Tape& tape);
    /// Draws numbers uniformly for the rest of this run, so that few of them repeat.
    void spreadNumbers() { setMix({1, 0, 0, 0, 0, 0}); }
    /// Lets later draws reuse the values of a step that came from elsewhere, and is the last in the journal.
    void rememberLastStep();
    /// Starts a new step, and returns the callbacks through which the plugin draws its arguments.
    const WhittleDraws& draws()
    {
        reset();
        copyDepth_ = 0;
        return draws_;
    }

    std::uint64_t integer(Choice choice);
    double real(Choice choice);
    WhittleText text(const WhittleAlphabet& alphabet, const Choice& group);
    std::size_t pick(const WhittlePool& pool);
    std::size_t option(Choice choice, const double* weights);
    void open(const Choice& group);
    bool more();
    void close();
    bool reject(std::uint32_t attempt, RejectReason why);
    void accept() { ++filterAccepted; }

    /// How many values filters have accepted and rejected. The caller resets these.
    std::uint64_t filterAccepted = 0;
    std::uint64_t filterRejected = 0;
    /// Whether a limit has kept some declared lengths out of this run.
    bool limited = false;
    /// While it is set, each pick from a fixed pool is passed to it with its place in the journal.
    std::function<void(std::uint32_t, Value)> onFixedPick;

private:
    /// The ways to choose a value: uniformly, at an end of the range, near the simplest value,
    /// near a power of two or ten, equal to an earlier value, or close to an earlier value.
    enum Way : std::uint8_t { Uniform, End, Small, Round, Reuse, Neighbour };
    /// The relative share of each Way.
    using Mix = std::array<std::uint64_t, Neighbour + 1>;

    void setMix(const Mix& mix);
    Way chooseWay() { return retrying_ ? Uniform : ways_[random_.below(ways_.size())]; }
    std::uint64_t drawNumber(Way way, const Choice& choice);
    double drawReal(Way way, const Choice& choice);
    /// Returns an earlier number of this case, of the same range if one is found, or else of the same kind, or null.
    const Choice* findEarlierNumber(const Choice& choice);
    std::uint64_t drawLength(const Choice& group);
    /// Returns whether the value that is being drawn is already so large that its remaining parts should be small.
    bool isCrowded() const;
    /// Returns the alternative that a recursive value needs to grow deep or to end, or nothing if chance may decide.
    std::optional<std::uint64_t> steerRecursion(const Choice& option);
    /// Returns the node at the start of `from` if the case can afford a copy of it, and otherwise an empty span.
    std::span<const Choice> affordableNode(std::span<const Choice> from);
    /// Called when a group opens. Sometimes it starts to copy an earlier group of the same kind.
    void enter(const Choice& group);
    void leave();
    /// Returns the next choice of the group that is being copied, or null.
    const Choice* copied(Choice::Kind kind) { return copyDepth_ > 0 ? cursor_.leaf(kind) : nullptr; }

    Random& random_;
    WhittleDraws draws_;
    LengthChooser lengths_;
    /// A lookup table for `chooseWay`, in which each way fills its share of the slots.
    std::array<Way, 64> ways_{};
    /// The numbers that this case has drawn so far.
    Choices numbers_;
    /// The groups of this case, as positions in the journal.
    std::vector<std::uint32_t> groups_;
    /// The groups of the tape that was given to `focusOn`.
    std::vector<std::span<const Choice>> focusGroups_;
    /// How many groups are open in the current copy, or 0 if nothing is being copied.
    std::size_t copyDepth_ = 0;
    /// The group that is being copied. `cursor_` reads it.
    Choices original_;
    ChoiceCursor cursor_;
    /// Texts use only this many letters, so that they share prefixes and collide. 0 means the whole alphabet.
    std::uint64_t letterLimit_ = 0;
    /// Whether recursive values go to their full depth in this run, which even odds at each level would seldom do.
    bool growsDeep_ = false;
    /// Set after a rejection, when the favoured values may all be used up or filtered out. The next draw is uniform.
    bool retrying_ = false;
};

} // namespace whittle::engine
