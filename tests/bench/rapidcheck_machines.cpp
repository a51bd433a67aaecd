// RapidCheck on the ten machines.
#include "machines/machines.hpp"
#include "report.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>
#include <rapidcheck/state.h>

using machines::Number;

namespace {

struct Model {
    explicit Model(const machines::Definition& of) : definition(&of), machine(of.make(nullptr)) {}
    Model(const Model& other) : definition(other.definition), machine(definition->make(other.machine.get())) {}
    Model(Model&&) = default;
    Model& operator=(Model other)
    {
        machine = std::move(other.machine);
        return *this;
    }

    const machines::Definition* definition;
    std::unique_ptr<machines::Machine> machine;
};

struct Record {
    bool failed = false;
    std::uint64_t stepsShrinking = 0;
    std::vector<std::string> lastFailure;
};

struct Sut {
    std::unique_ptr<machines::Machine> machine;
    Record& record;
    std::vector<std::string> steps{};
};

class Call : public rc::state::Command<Model, Sut> {
public:
    Call(const Model& model, int index)
        : index_(index), command_(model.definition->commands[static_cast<std::size_t>(index)])
    {
        RC_PRE(model.machine->enabled(index));
        for (std::size_t i = 0; i < command_.arguments.size(); ++i) {
            const machines::Argument& argument = command_.arguments[i];
            // At its own size, inRange would stay near the bottom of the range in early runs.
            values_.at(i) = argument.isHandle
                                ? *rc::gen::elementOf(model.machine->handles)
                                : *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(argument.min, argument.max + 1));
        }
    }

    void checkPreconditions(const Model& model) const override
    {
        RC_PRE(model.machine->enabled(index_));
        if (!command_.arguments.empty() && command_.arguments[0].isHandle)
            RC_PRE(std::ranges::count(model.machine->handles, values_[0]) > 0);
    }
    void apply(Model& model) const override { model.machine->apply(index_, values_[0], values_[1]); }
    void run(const Model&, Sut& sut) const override
    {
        sut.record.stepsShrinking += sut.record.failed ? 1 : 0;
        sut.steps.push_back(command_.name);
        for (const Number value : values_)
            sut.steps.back().append(1, ' ').append(std::to_string(value));
        sut.machine->apply(index_, values_[0], values_[1]);
        if (!sut.machine->agreed) {
            sut.record.failed = true;
            sut.record.lastFailure = sut.steps;
        }
        RC_ASSERT(sut.machine->agreed);
    }

private:
    int index_;
    const machines::Command& command_;
    std::array<Number, 2> values_{};
};

Record check(const machines::Definition& definition, std::uint64_t seed)
{
    Record record;
    rc::detail::TestParams params;
    params.seed = seed;
    params.maxSuccess = 200;
    params.maxSize = 100;
    rc::detail::TestListenerAdapter silent;
    const auto generate = [&](const Model& model) {
        return rc::gen::exec([model]() -> std::shared_ptr<const rc::state::Command<Model, Sut>> {
            const auto count = static_cast<int>(model.definition->commands.size());
            return std::make_shared<Call>(model, *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, count)));
        });
    };
    rc::detail::checkTestable(
        [&] {
            Sut sut{definition.make(nullptr), record};
            rc::state::check(Model(definition), sut, generate);
        },
        rc::detail::TestMetadata{}, params, silent);
    return record;
}

} // namespace

int main()
{
    for (const machines::Definition& definition : machines::definitions()) {
        bench::Score score;
        for (std::uint64_t seed = 1; seed <= 20; ++seed) {
            const Record record = check(definition, seed);
            std::string form;
            for (const std::string& step : record.lastFailure)
                form += step;
            if (record.failed)
                score.add(form, record.lastFailure.size() == definition.shortest, record.stepsShrinking);
        }
        score.print("ten", "RapidCheck", definition.name);
    }
}
