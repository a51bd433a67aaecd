// Use after release, with leases that cannot be copied. A released lease must be refused, but it works again once
// its buffer has a new owner. That shrinks to acquire, release, acquire, and a use of the first lease.
#include <whittle/whittle.hpp>

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace gen = whittle::gen;

namespace {

constexpr std::size_t capacity = 4;

struct Ticket {
    std::size_t index;
    int generation;
};
using Lease = std::unique_ptr<Ticket>;

class Pool {
public:
    /// There must be a free buffer.
    Lease acquire()
    {
        std::size_t index = 0;
        while (buffers_.at(index))
            ++index;
        buffers_[index] = 0;
        return std::make_unique<Ticket>(Ticket{index, ++generations_[index]});
    }
    void release(const Lease& lease) { buffers_[lease->index].reset(); }
    void write(const Lease& lease, int byte) { buffers_[lease->index] = byte; }

    /// Nothing for a lease that was released.
    std::optional<int> read(const Lease& lease) const
    {
#ifdef FIXED
        if (lease->generation != generations_[lease->index])
            return std::nullopt;
#endif
        return buffers_[lease->index];
    }

private:
    std::array<std::optional<int>, capacity> buffers_{};
    std::array<int, capacity> generations_{};
};

// Whittle keeps each lease until the run ends, and the model holds references to them.
using LeaseRef = whittle::Ref<Lease>;

struct Model {
    std::map<LeaseRef, int> held;
    std::vector<LeaseRef> released;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Pool>("pool");
    test.model([] { return Model{}; }).sut([] { return Pool{}; });

    const auto heldLease = [](const Model& model) { return gen::keyOf(model.held); };

    test.command("acquire")
        .pre([](const Model& model) { return model.held.size() < capacity; })
        .exec([](Pool& pool) { return pool.acquire(); })
        .next([](Model& model, LeaseRef lease) { model.held[lease] = 0; });

    test.command("release")
        .forall("lease", heldLease)
        .exec([](const Lease& lease, Pool& pool) { pool.release(lease); })
        .next([](LeaseRef lease, Model& model) {
            model.held.erase(lease);
            model.released.push_back(lease);
        });

    test.command("write")
        .forall("lease", heldLease)
        .forall("byte", gen::integer(0, 255))
        .exec([](const Lease& lease, int byte, Pool& pool) { pool.write(lease, byte); })
        .next([](LeaseRef lease, int byte, Model& model) { model.held[lease] = byte; });

    test.command("read")
        .forall("lease", heldLease)
        .exec([](const Lease& lease, Pool& pool) { return pool.read(lease); })
        .expect([](LeaseRef lease, const Model& model) { return model.held.at(lease); });

    // Misuse that the system promises to catch is a command like any other.
    test.command("readReleased")
        .forall("lease", [](const Model& model) { return gen::elementOf(model.released); })
        .exec([](const Lease& lease, Pool& pool) { return pool.read(lease); })
        .expect([](LeaseRef, const Model&) { return std::nullopt; });
}
