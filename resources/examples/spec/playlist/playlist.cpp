// The system behind playlist/spec.yaml. `queue` remembers the wrong place for a track that repeats, so PROP-002 fails.
#include <whittle/spec.hpp>

#include <string>
#include <vector>

namespace gen = whittle::gen;

namespace {

struct Track {
    std::string id;
    std::string title;
    double seconds = 0;
    int repeats = 1;
};

struct Listener {
    std::string email;
    std::string nickname;
    int volume = 0;
};

class Playlist {
public:
    const std::vector<Track>& tracks() const { return tracks_; }

    void assign(std::vector<Track> tracks)
    {
        tracks_ = std::move(tracks);
        queued_.clear();
    }

    void queue(const Track& track)
    {
#ifdef FIXED
        queued_.push_back(tracks_.size());
#else
        queued_.push_back(tracks_.size() + static_cast<std::size_t>(track.repeats) - 1);
#endif
        tracks_.push_back(track);
    }

    /// Takes back the last `queue`, and returns its track.
    std::optional<Track> undo()
    {
        if (queued_.empty())
            return std::nullopt;
        Track track = tracks_.at(queued_.back());
        tracks_.erase(tracks_.begin() + static_cast<std::ptrdiff_t>(queued_.back()));
        queued_.pop_back();
        return track;
    }

    double seconds() const
    {
        double total = 0;
        for (const Track& track : tracks_)
            total += track.seconds * track.repeats;
        return total;
    }

private:
    std::vector<Track> tracks_;
    std::vector<std::size_t> queued_;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto& bindings = suite.extension<whittle::Bindings>();
    bindings.type<Track>("Track")
        .field("id", &Track::id)
        .field("title", &Track::title)
        .field("seconds", &Track::seconds)
        .field("repeats", &Track::repeats);
    bindings.type<Listener>("Listener")
        .field("email", &Listener::email)
        .field("nickname", &Listener::nickname)
        .field("volume", &Listener::volume);
    bindings.type<Playlist>("Playlist")
        .field("tracks", &Playlist::tracks, &Playlist::assign)
        .method("tracks", &Playlist::tracks)
        .method("queue", &Playlist::queue)
        .method("undo", &Playlist::undo)
        .method("seconds", &Playlist::seconds);

    // A plugin can have tests of its own as well.
    suite.stateful<std::size_t, Playlist>("playlist")
        .model([] { return std::size_t{0}; })
        .sut([] { return Playlist{}; })
        .showSut([](const Playlist& playlist) { return playlist.tracks().size(); })

        .command("queue")
        .forall("repeats", gen::integer(1, 9))
        .run([](int repeats, std::size_t& count, Playlist& playlist) {
            playlist.queue({.id = "1", .title = "A", .seconds = 1, .repeats = repeats});
            ++count;
        })

        .command("undo")
        .pre([](const std::size_t& count) { return count > 0; })
        .run([](std::size_t& count, Playlist& playlist) {
            playlist.undo();
            --count;
        })

        .invariant("same length", [](const std::size_t& count, const Playlist& playlist) {
            return playlist.tracks().size() == count;
        });
}
