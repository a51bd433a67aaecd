#include "campaign/coverage/corpus_builder.hpp"

#include "core/limits.hpp"

#include <atomic>

namespace whittle::engine {

std::uint64_t newEpoch()
{
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

bool CorpusBuilder::offer(KeptCase find, std::uint64_t usableFrom)
{
    // A full corpus still counts the lines that are reached.
    const bool isFull = corpus_.cases.size() >= limits::corpusCases || bytes_ >= limits::corpusBytes;
    std::vector<Feature> accepted;
    for (const Feature& feature : find.features)
        if (!(isFull && feature.guides()) && seen_.offer(feature))
            accepted.push_back(feature);
    if (accepted.empty())
        return false;

    const bool guides = std::ranges::any_of(accepted, &Feature::guides);
    // A worker cuts the case after the last feature that was new to it, which depends on the number of jobs.
    if (!find.tape.empty() && !isFull)
        find.tape =
            packTape(unpackTape(find.tape, limits::commands), std::ranges::max(accepted, {}, &Feature::step).step);
    else
        find.tape.clear();
    bytes_ += find.tape.size();
    corpus_.add({.tape = std::move(find.tape),
                 .features = std::move(accepted),
                 .run = find.run,
                 .shard = shard_,
                 .usableFrom = usableFrom});
    return guides;
}

} // namespace whittle::engine
