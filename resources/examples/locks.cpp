// Two locks taken in opposite orders. It passes on one thread; with `--threads 2`, a transfer each way deadlocks.
#include <whittle/whittle.hpp>

#include <array>

namespace gen = whittle::gen;

namespace {

using Balances = std::array<int, 2>;

class Bank {
public:
    /// To the other account.
    void transfer(unsigned from, int amount)
    {
        const unsigned to = 1 - from;
#ifdef FIXED
        const std::lock_guard first(mutexes_[0]);
        WHITTLE_YIELD();
        const std::lock_guard second(mutexes_[1]);
#else
        const std::lock_guard first(mutexes_[from]);
        WHITTLE_YIELD();
        const std::lock_guard second(mutexes_[to]);
#endif
        balances_[from] -= amount;
        balances_[to] += amount;
    }

    int balance(unsigned account) const
    {
        const std::lock_guard lock(mutexes_[account]);
        return balances_[account];
    }

private:
    mutable std::array<whittle::Mutex, 2> mutexes_;
    Balances balances_{};
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    const auto either = gen::integer<unsigned>(0, 1);

    suite.stateful<Balances, Bank>("locks")
        .model([] { return Balances{}; })
        .sut([] { return Bank{}; })

        .command("transfer")
        .forall("from", either)
        .forall("amount", gen::integer(1, 100))
        .exec([](unsigned from, int amount, Bank& bank) { bank.transfer(from, amount); })
        .next([](unsigned from, int amount, Balances& model) {
            model[from] -= amount;
            model[1 - from] += amount;
        })

        .command("balance")
        .forall("account", either)
        .exec([](unsigned account, Bank& bank) { return bank.balance(account); })
        .expect([](unsigned account, const Balances& model) { return model[account]; });
}
