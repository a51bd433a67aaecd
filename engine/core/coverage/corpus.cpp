#include "core/coverage/corpus.hpp"

#include "core/error.hpp"
#include "core/limits.hpp"

#include <algorithm>
#include <unordered_set>

namespace whittle::engine {
namespace {

/// Appends a number in LEB128, which takes seven bits to a byte.
void packNumber(std::string& bytes, std::uint64_t number)
{
    for (; number >= 0x80; number >>= 7U)
        bytes += static_cast<char>(number | 0x80U);
    bytes += static_cast<char>(number);
}

void packChoices(std::string& bytes, const Choices& choices)
{
    packNumber(bytes, choices.size());
    for (const Choice& choice : choices)
        for (const std::uint64_t number : {static_cast<std::uint64_t>(choice.kind), std::uint64_t{choice.flags},
                                           choice.value, choice.low, choice.high})
            packNumber(bytes, number);
}

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

    bool atEnd() const { return rest_.empty(); }

    template <class Number = std::uint64_t>
    Number number(std::uint64_t most = UINT64_MAX)
    {
        std::uint64_t value = 0;
        for (unsigned shift = 0;; shift += 7) {
            require(!rest_.empty() && shift < 64);
            const auto byte = static_cast<std::uint8_t>(rest_.front());
            rest_.remove_prefix(1);
            value |= std::uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80)
                break;
        }
        require(value <= most);
        return static_cast<Number>(value);
    }

    Choices choices()
    {
        Choices choices(number(rest_.size()));
        std::size_t depth = 0;
        for (Choice& choice : choices) {
            choice.kind = number<Choice::Kind>(static_cast<std::uint64_t>(Choice::Kind::Close));
            choice.flags = number<std::uint8_t>(UINT8_MAX);
            choice.value = number();
            choice.low = number();
            choice.high = number();
            if (choice.kind == Choice::Kind::Close) {
                require(depth > 0);
                --depth;
            } else if (choice.opens()) {
                ++depth;
            }
        }
        require(depth == 0);
        return choices;
    }

    static void require(bool holds)
    {
        if (!holds)
            throw Error("a case of the corpus is damaged, or belongs to another version of the test");
    }

private:
    std::string_view rest_;
};

} // namespace

bool operator==(const Corpus& left, const Corpus& right)
{
    return std::ranges::equal(left.cases, right.cases,
                              [](const auto& one, const auto& other) { return one == other || *one == *other; });
}

std::vector<ProgressPoint> progressOf(const Corpus& corpus)
{
    // The cases of merged shards are not in the order of their runs.
    auto cases = corpus.cases;
    std::ranges::stable_sort(cases, {}, [](const auto& kept) { return kept->run; });

    std::vector<ProgressPoint> points;
    std::unordered_set<std::uint64_t> seen;
    for (const auto& kept : cases) {
        const std::size_t before = seen.size();
        for (const Feature& feature : kept->features)
            if (feature.guides())
                seen.insert(mixHash(feature.siteKey(), feature.value));
        if (seen.size() == before)
            continue;
        if (points.empty() || points.back().run != kept->run)
            points.push_back({.run = kept->run});
        points.back().features = seen.size();
    }
    return points;
}

std::string packTape(const Tape& tape, std::size_t steps)
{
    std::string bytes;
    packChoices(bytes, tape.start);
    for (const TapeStep& step : std::span(tape.steps).first(std::min(steps, tape.steps.size()))) {
        packNumber(bytes, static_cast<std::uint64_t>(step.id));
        packNumber(bytes, step.command);
        packNumber(bytes, step.thread);
        packChoices(bytes, step.choices);
    }
    return bytes;
}

Tape unpackTape(std::string_view bytes, std::size_t commandCount, std::size_t steps)
{
    Unpacker in(bytes);
    Tape tape;
    tape.start = in.choices();
    while (!in.atEnd() && tape.steps.size() < std::min(steps, limits::steps)) {
        TapeStep& step = tape.steps.emplace_back();
        step.id = in.number<StepId>(INT32_MAX);
        step.command = in.number<std::uint32_t>(commandCount - 1);
        step.thread = in.number<std::uint8_t>(limits::threads);
        step.choices = in.choices();
    }
    return tape;
}

std::string packFeatures(const std::vector<Feature>& features)
{
    std::string bytes;
    for (const Feature& feature : features)
        for (const std::uint64_t number : {static_cast<std::uint64_t>(feature.kind), feature.site,
                                           std::uint64_t{feature.value}, std::uint64_t{feature.step}})
            packNumber(bytes, number);
    return bytes;
}

std::vector<Feature> unpackFeatures(std::string_view bytes)
{
    std::vector<Feature> features;
    for (Unpacker in(bytes); !in.atEnd();) {
        Feature& feature = features.emplace_back();
        feature.kind = in.number<Feature::Kind>(Feature::kindCount - 1);
        feature.site = in.number();
        feature.value = in.number<std::uint32_t>(UINT32_MAX);
        feature.step = in.number<std::uint32_t>(limits::steps);
    }
    return features;
}

} // namespace whittle::engine
