#pragma once

#include "core/random.hpp"
#include "core/tape.hpp"
#include "execute/draw/choice_cursor.hpp"
#include "execute/draw/choice_source.hpp"

#include <array>
#include <functional>

namespace whittle::engine {

/// Invents arguments. Uniform values almost never meet a boundary or repeat, so each run has its own mix of ways
/// to choose one, and some of them return to what the case has already used.
class RandomChoiceSource : public ChoiceSource {
public:
    RandomChoiceSource(Journal& journal, Random& random);

    /// Forgets the last case and draws a new mix.
    void beginRun();
    /// For this run, favours simple values and those of `tape`.
    void focusOn(const Tape& tape);
    const WhittleDraws& draws()
    {
        reset();
        copying_ = 0;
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
    bool reject(std::uint32_t attempt, Why why);
    void accept() { ++filterAccepted; }

    /// Since they were last cleared.
    std::uint64_t filterAccepted = 0;
    std::uint64_t filterRejected = 0;
    /// While it is set, each pick from a fixed pool is passed to it with its place in the journal.
    std::function<void(std::uint32_t, Value)> onFixedPick;

private:
    enum Way : std::uint8_t { Uniform, End, Small, Round, Reuse, Neighbour };
    using Mix = std::array<std::uint64_t, Neighbour + 1>;

    void setMix(const Mix& mix);
    Way chooseWay() { return retrying_ ? Uniform : ways_[random_.below(ways_.size())]; }
    std::uint64_t numberBy(Way way, const Choice& choice);
    double realBy(Way way, const Choice& choice);
    const Choice* earlierLike(const Choice& choice);
    std::uint64_t lengthOf(const Choice& group);
    /// Starts to copy an earlier group like this one, now and then.
    void enter(const Choice& group);
    void leave();
    const Choice* copied(Choice::Kind kind) { return copying_ > 0 ? cursor_.leaf(kind) : nullptr; }

    Random& random_;
    WhittleDraws draws_;
    /// Each way fills its share of the slots.
    std::array<Way, 64> ways_{};
    /// The numbers of this case.
    Choices numbers_;
    /// The groups of this case, as places in the journal, and those of the tape in focus.
    std::vector<std::uint32_t> groups_;
    std::vector<std::span<const Choice>> focusGroups_;
    /// How many groups deep a copy is, and what it reads.
    std::size_t copying_ = 0;
    Choices original_;
    ChoiceCursor cursor_;
    /// Texts use only this many letters, so that they share prefixes and collide; 0 is the whole alphabet.
    std::uint64_t fewLetters_ = 0;
    std::uint64_t typicalLength_ = 0;
    /// After a refusal the favoured values may all be used up or filtered out.
    bool retrying_ = false;
};

} // namespace whittle::engine
